//! Conflicts as data.

use crate::automaton::StateId;
use crate::grammar::{ProductionId, TerminalId};
use crate::prelude::*;

/// A state and token with more than one action left after precedence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The state, in the automaton as built.
    pub state: StateId,
    /// The lookahead.
    pub token: TerminalId,
    /// Whether shifting the token is one of the actions.
    pub shift: bool,
    /// The reductions among the actions, in ascending order.
    pub reductions: Vec<ProductionId>,
    /// Whether the token is the end of the input and one of the reductions accepts. That one wins,
    /// and is counted as Bison's shift of the end marker.
    pub accepts: bool,
}

/// How many conflicts there are, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// One for each state and token with a shift and a reduction.
    pub shift_reduce: usize,
    /// One for each state, token and reduction beyond the first.
    pub reduce_reduce: usize,
}

impl Counts {
    /// Counts `conflicts`.
    pub fn of(conflicts: &[Conflict]) -> Self {
        let mut counts = Self::default();
        for conflict in conflicts {
            counts.shift_reduce += usize::from(conflict.shift || conflict.accepts);
            counts.reduce_reduce += conflict.reductions.len() - 1 - usize::from(conflict.accepts);
        }
        counts
    }
}
