//! The one automaton type that every construction yields.

use crate::grammar::{NonterminalId, ProductionId, TerminalId, TokenSet};
use crate::id;
use crate::index::IdVec;

id!(
    /// A state of an [`Automaton`] or of a [`Table`](crate::table::Table).
    pub StateId
);

/// A production with a position in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols have been read.
    pub dot: u32,
}

/// A production to reduce, and the lookaheads on which to do so.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// The production.
    pub production: ProductionId,
    /// The tokens that may follow it here.
    pub lookahead: TokenSet,
}

/// One state. Every list is sorted by its first field.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// The items that are not added by closure.
    pub kernel: Vec<Item>,
    /// Transitions on tokens.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Transitions on rules.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// The complete items, `S' → S ·` included.
    pub reductions: Vec<Reduction>,
}

/// An LR automaton as built, conflicts and all. State `n` starts the grammar's `n`th entry point.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    /// The states.
    pub states: IdVec<StateId, State>,
}
