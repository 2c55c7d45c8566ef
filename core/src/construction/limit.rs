//! The limit on the size of an automaton.

use crate::BuildError;

/// The most states that an automaton may have. PostgreSQL's grammar needs 6,451.
const MAX_STATES: usize = 200_000;

/// The most items that its states may hold in all, closures included. This bounds time and memory
/// where states are few but huge.
const MAX_ITEMS: usize = 50_000_000;

/// What to do when even the LR(0) automaton is too large.
pub const SIMPLIFY: &str = "no construction needs fewer, so split the grammar into smaller ones, \
    or look for a rule with many optional parts, and make it a list of them";

/// What to do when keeping contexts apart makes the automaton too large.
pub const USE_DEFAULT: &str = "use the default construction, which needs far fewer states";

/// Refuses an automaton that has grown to this many states and items.
pub fn check(states: usize, items: usize, advice: &str) -> Result<(), BuildError> {
    let excess = if states > MAX_STATES {
        format!("{MAX_STATES} states")
    } else if items > MAX_ITEMS {
        format!("{MAX_ITEMS} items in its states")
    } else {
        return Ok(());
    };
    let message = format!("the parser would need more than the limit of {excess}: {advice}");
    Err(BuildError { message, productions: Vec::new() })
}
