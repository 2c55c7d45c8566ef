//! Conflicts as data.

use crate::automaton::StateId;
use crate::grammar::{ProductionId, TerminalId};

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
        Self {
            shift_reduce: conflicts.iter().filter(|conflict| conflict.shift).count(),
            reduce_reduce: conflicts.iter().map(|conflict| conflict.reductions.len() - 1).sum(),
        }
    }
}
