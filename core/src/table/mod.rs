//! The table: one action for each state and token, or several where the grammar forks.

mod decisions;
mod same_line;

pub use same_line::SameLine;

use crate::automaton::{State, StateId};
use crate::collections::index::IdVec;
use crate::grammar::{ProductionId, TerminalId};
use crate::id;
use crate::prelude::*;

id!(
    /// A node of a [`Table`]'s decision graph.
    pub DecisionId
);

/// What the parser does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Refuse the token.
    Error,
    /// Take the token and enter this state.
    Shift(StateId),
    /// Reduce this production, or accept if it is an entry point's.
    Reduce(ProductionId),
    /// The state and one token do not suffice: look further.
    Decide(DecisionId),
}

/// A look beyond the top state and the next token. Branches are sorted, and a missing one is an
/// error.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// Branches on a later token. The `n`th such node on a path reads the `n`th token after the
    /// lookahead; past the end of the input, every token is [`TerminalId::END`].
    Ahead(Vec<(TerminalId, Action)>),
    /// Branches on an earlier state. The `n`th such node on a path reads the `n`th state below the
    /// top of the stack.
    Below(Vec<(StateId, Action)>),
}

/// One state's actions. A token has more than one only in a [fork](Table::fork).
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The state, less the shifts and lookaheads that lost a conflict. Reductions left with no
    /// lookahead are gone.
    pub state: State,
    /// Tokens that `nonassoc` made errors, in ascending order. Unlike other errors, these may not
    /// be replaced by a default reduction.
    pub forbidden: Vec<TerminalId>,
    /// Tokens on which this reduction of a fork wins a tie against the shift, as precedence asks.
    pub favoured: Vec<(TerminalId, ProductionId)>,
    /// Tokens that need a [`Decision`], in ascending order.
    pub decided: Vec<(TerminalId, DecisionId)>,
}

/// An automaton with every conflict settled and every unreachable state pruned. State `n` starts
/// the grammar's `n`th entry point.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// The rows, by state.
    pub rows: IdVec<StateId, Row>,
    /// The decision graph. It is empty for an LR(1) construction.
    pub decisions: IdVec<DecisionId, Decision>,
}

impl Table {
    /// What to do in `state` when the next token is `token`. Of a fork, it is one of the actions.
    pub fn action(&self, state: StateId, token: TerminalId) -> Action {
        let row = &self.rows[state];
        if let Some(target) = row.state.shift(token) {
            return Action::Shift(target);
        }
        for reduction in &row.state.reductions {
            if reduction.lookahead.contains(token) {
                return Action::Reduce(reduction.production);
            }
        }
        match row.decided.binary_search_by_key(&token, |entry| entry.0) {
            Ok(position) => Action::Decide(row.decided[position].1),
            Err(_) => Action::Error,
        }
    }
}
