//! SLR(1): a production is reduced on the tokens that can follow its rule anywhere.

use super::lr0;
use crate::automaton::Automaton;
use crate::construction::BuildError;
use crate::grammar::{Analysis, Sets};
use crate::prelude::*;

pub fn build(analysis: &Analysis) -> Result<Automaton, BuildError> {
    let follow = Sets::of(analysis.grammar).follow;
    let mut automaton = lr0::cores(analysis)?;
    for reduction in automaton.states.raw.iter_mut().flat_map(|state| &mut state.reductions) {
        let rule = analysis.grammar.productions[reduction.production].lhs;
        reduction.lookahead.union_with(&follow[rule]);
    }
    Ok(automaton)
}
