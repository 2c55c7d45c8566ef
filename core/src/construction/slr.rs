//! SLR(1): a production is reduced on the tokens that can follow its rule anywhere.

use super::{Context, lr0};
use crate::BuildError;
use crate::automaton::Automaton;
use crate::grammar::Sets;

pub fn build(context: &Context) -> Result<Automaton, BuildError> {
    let follow = Sets::of(context.grammar).follow;
    let mut automaton = lr0::cores(context)?;
    for reduction in automaton.states.raw.iter_mut().flat_map(|state| &mut state.reductions) {
        let rule = context.grammar.productions[reduction.production].lhs;
        reduction.lookahead.union_with(&follow[rule]);
    }
    Ok(automaton)
}
