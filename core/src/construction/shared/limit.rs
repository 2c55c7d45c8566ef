//! The limits on the size of an automaton, and on the work of building it.

use crate::construction::BuildError;
use crate::prelude::*;

/// The most tokens that a grammar may have. The runtime numbers them in 16 bits.
const MAX_TOKENS: usize = 65_000;

/// The most states that an automaton may have. PostgreSQL's grammar needs 6,451.
const MAX_STATES: usize = 500_000;

/// The most items that its states may hold in all, closures included. This bounds time and memory
/// where states are few but huge.
const MAX_ITEMS: usize = 30_000_000;

/// The most contributions that IELR may trace from a state to its predecessors.
const MAX_TRACING: usize = 10_000_000;

/// What to do when even the LR(0) automaton is too large.
pub const SIMPLIFY: &str = "no construction needs fewer, so split the grammar into smaller ones, \
    or look for a rule with many optional parts, and make it a list of them";

/// What to do when the canonical automaton is too large.
pub const USE_DEFAULT: &str =
    "use the default construction, `ielr`, which parses as `canonical` does with far fewer states";

/// What to do when even the splits that are needed are too many.
pub const USE_LALR: &str =
    "use the construction `lalr`, which never splits a state, and remove the conflicts it shows";

/// Refuses an automaton that has grown to this many states and items.
pub fn check(states: usize, items: usize, advice: &str) -> Result<(), BuildError> {
    within(states, MAX_STATES, "states", advice)?;
    within(items, MAX_ITEMS, "items in its states", advice)
}

/// Refuses to trace conflicts for more than this many steps.
pub fn check_tracing(steps: usize) -> Result<(), BuildError> {
    within(steps, MAX_TRACING, "steps to trace its conflicts", USE_LALR)
}

/// Refuses a grammar with this many tokens, if they are too many.
pub fn check_tokens(tokens: usize) -> Result<(), BuildError> {
    within(tokens, MAX_TOKENS, "tokens", "match similar tokens with one regex")
}

fn within(count: usize, limit: usize, what: &str, advice: &str) -> Result<(), BuildError> {
    if count <= limit {
        return Ok(());
    }
    let message = format!("the parser would need more than the limit of {limit} {what}: {advice}");
    Err(BuildError { message, productions: Vec::new() })
}
