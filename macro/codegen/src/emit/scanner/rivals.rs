//! Where a lexer has no choice to make, though its tokens are contextual.
//!
//! If no other pattern matches on the way to a state, its match is the token whether it fits or
//! not. Generated code can take those, and need not ask the parser.

use rightmost_core::index::IdVec;

use crate::lexer::{Dfa, DfaStateId, PatternId};
use crate::prelude::*;

/// The patterns that match in a state, or in one on the way to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Met {
    Nothing,
    Only(PatternId),
    Several,
}

impl Met {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, met) | (met, Self::Nothing) => met,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// What has been met in each state. It is empty if no token is contextual.
pub(super) fn met(dfa: &Dfa) -> IdVec<DfaStateId, Met> {
    if !dfa.patterns.iter().any(|pattern| pattern.contextual) {
        return IdVec::default();
    }
    let own = |ranked: &Vec<PatternId>| {
        ranked.iter().fold(Met::Nothing, |met, &id| met.and(Met::Only(id)))
    };
    let mut met: IdVec<DfaStateId, Met> = dfa.ranked.iter().map(own).collect();
    let mut open = met.ids().filter(|&state| met[state] != Met::Nothing).gather();
    while let Some(state) = open.pop() {
        for &next in dfa.row(state).iter().filter(|&&next| next != Dfa::DEAD.0) {
            let next = DfaStateId(next);
            let joined = met[next].and(met[state]);
            if std::mem::replace(&mut met[next], joined) != joined {
                open.push(next);
            }
        }
    }
    met
}
