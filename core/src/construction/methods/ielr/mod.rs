//! Denny and Malloy's IELR(1): LALR(1), with a state split only where merging would change which
//! action wins.
//!
//! Phase 0 is [`lalr`], and phase 1's tables are [`Lanes`]. Phase 2 is [`annotations`]. Phase 3 is
//! [`merge`] under [`compatibility`], phase 4 is [`lalr::set_lookaheads`] again, and phase 5 is the
//! resolution that every construction goes through.
//!
//! Why the result is exact: by induction on a path, each annotation of the state that it reaches
//! has the outcome that it has in the canonical state, unless it has none there. A state's final
//! lookaheads are the union of those canonical states', and outcomes are merge-stable. Where the
//! canonical state has no action, the token cannot continue the input, so a reduction only puts
//! off the error until before the next shift. Should such reductions go round a cycle, the table is
//! reported as endless.

mod annotations;
mod compatibility;
mod inadequacy;

use compatibility::SameOutcomes;

use super::lalr;
use crate::automaton::Automaton;
use crate::construction::BuildError;
use crate::construction::shared::lanes::Lanes;
use crate::construction::shared::merge;
use crate::grammar::Analysis;
use crate::prelude::*;

pub fn build(analysis: &Analysis) -> Result<Automaton, BuildError> {
    let automaton = lalr::build(analysis)?;
    Ok(refine(analysis, &automaton)?.unwrap_or(automaton))
}

/// Splits the states of `automaton` until it parses as the canonical one does, or returns `None` if
/// it does already. Its lookaheads must be those of [`lalr::set_lookaheads`].
pub fn refine(analysis: &Analysis, automaton: &Automaton) -> Result<Option<Automaton>, BuildError> {
    let grammar = analysis.grammar;
    let (inadequacies, manifestations) = inadequacy::find(grammar, automaton);
    if manifestations.is_empty() {
        return Ok(None);
    }
    let lanes = Lanes::new(analysis, automaton);
    let annotations = annotations::annotate(grammar, &lanes, &inadequacies, &manifestations)?;
    if annotations.is_empty() {
        return Ok(None);
    }
    let mut test = SameOutcomes::new(grammar, lanes.states, &inadequacies, annotations);
    let mut split = merge::split(analysis, &lanes, &mut test)?;
    if let Some(automaton) = &mut split {
        lalr::set_lookaheads(analysis, automaton);
    }
    Ok(split)
}
