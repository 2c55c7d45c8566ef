//! Denny and Malloy's IELR(1): LALR(1), with a state split only where merging would change which
//! action wins.
//!
//! Phase 0 is [`lalr`], and phase 1's tables are [`Lanes`]. Phase 2 is [`annotations`]. Phase 3 is
//! [`merge`] under the test below, phase 4 is [`lalr::set_lookaheads`] again, and phase 5 is the
//! resolution that every construction goes through.
//!
//! Why the result is exact: by induction on a path, each annotation of the state that it reaches
//! has the outcome that it has in the canonical state, unless it has none there. A state's final
//! lookaheads are the union of those canonical states', and outcomes are merge-stable. Where the
//! canonical state has no action, the token cannot continue the input, so a reduction only puts
//! off the error until before the next shift.

mod annotations;
mod inadequacy;

use annotations::Annotations;

use super::lanes::Lanes;
use super::merge::{self, Compatibility};
use super::{Context, lalr};
use crate::BuildError;
use crate::automaton::Automaton;
use crate::bits::{self, BitMatrix};

pub fn build(context: &Context) -> Result<Automaton, BuildError> {
    let automaton = lalr::build(context)?;
    Ok(refine(context, &automaton)?.unwrap_or(automaton))
}

/// Splits the states of `automaton` until it parses as the canonical one does, or returns `None` if
/// it does already. Its lookaheads must be those of [`lalr::set_lookaheads`].
pub fn refine(context: &Context, automaton: &Automaton) -> Result<Option<Automaton>, BuildError> {
    let inadequacies = inadequacy::find(context.grammar, automaton);
    if inadequacies.is_empty() {
        return Ok(None);
    }
    let lanes = Lanes::new(context, automaton);
    let mut annotations = Annotations::new(context.grammar, &lanes, inadequacies)?;
    if annotations.by_state.iter().all(Vec::is_empty) {
        return Ok(None);
    }
    let mut split = merge::split(context, &lanes, &mut annotations)?;
    if let Some(automaton) = &mut split {
        lalr::set_lookaheads(context, automaton);
    }
    Ok(split)
}

impl Compatibility for Annotations<'_> {
    fn matters(&self, core: usize) -> bool {
        !self.by_state[core].is_empty()
    }

    fn filter(&self, core: usize, contexts: &mut BitMatrix) {
        if let Some(filter) = &self.filters[core] {
            bits::intersect(&mut contexts.words, &filter.words);
        }
    }

    /// Each annotation must have one outcome in both, or none in one of them.
    fn compatible(&mut self, core: usize, old: &BitMatrix, new: &BitMatrix) -> bool {
        old.words == new.words
            || self.by_state[core].iter().all(|annotation| {
                let inadequacy = &self.inadequacies[annotation.inadequacy];
                let outcome = |contexts| {
                    let made = |n: usize| annotation.contributions[n].is_made(inadequacy, contexts);
                    inadequacy.outcome(self.grammar, made)
                };
                outcome(new).is_none_or(|new| outcome(old).is_none_or(|old| old == new))
            })
    }
}
