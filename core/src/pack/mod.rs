//! Optimises a [`Table`] and lays it out as the runtime reads it. `format.rs` defines that layout.
//!
//! No step changes which token is refused, nor which actions run on a sentence. On a bad token the
//! packed table may reduce further than the plain one before it refuses.

mod chains;
mod encode;
mod matrix;
mod questions;
mod recovery;
mod rows;
mod units;
mod vocabulary;
mod write;

pub use vocabulary::{Soft, Vocabulary};
pub use write::*;

use crate::automaton::StateId;
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::index::IdVec;
use crate::prelude::*;
use crate::table::Table;

/// The most cells that a plain table may have and get its pass-through rules skipped.
const SKIPPING_CELLS: usize = 1 << 20;

/// A parser's [`Tables`], and what the code that is generated for them needs to know.
#[derive(Clone, Debug)]
pub struct Packed {
    /// The tables. They keep every position, unless the caller says that it needs fewer.
    pub tables: Tables,
    /// Whether some action reduces each production, with a shift or without.
    pub reduced: IdVec<ProductionId, bool>,
    /// The state that each nonterminal leads to, if it is always the same.
    pub targets: IdVec<NonterminalId, Option<usize>>,
    /// The actions that each token can meet, or nothing if the table is large.
    pub columns: IdVec<TerminalId, Column>,
    /// For each state, the state of the plain table whose kernel it has.
    pub origins: Vec<StateId>,
}

/// The actions on one token. A default reduction is left out where it can only lead to an error.
#[derive(Clone, Debug, Default)]
pub struct Column {
    /// The productions that are reduced on it, in ascending order.
    pub reduces: Vec<ProductionId>,
    /// Those that are reduced as it is shifted, likewise.
    pub shift_reduces: Vec<ProductionId>,
}

impl std::ops::Deref for Packed {
    type Target = Tables;

    fn deref(&self) -> &Tables {
        &self.tables
    }
}

impl Packed {
    /// The size of the automaton's tables.
    pub fn bytes(&self) -> usize {
        let lists = [&self.lengths, &self.heads, &self.decisions];
        self.actions.bytes()
            + self.gotos.bytes()
            + lists.iter().map(|cells| cells.bytes.len()).sum::<usize>()
    }
}

/// Packs `table`. `passes_through` picks the productions of one symbol whose reduction may be
/// skipped, because it would leave the values as they are.
pub fn pack(
    grammar: &Grammar,
    table: &Table,
    passes_through: impl Fn(ProductionId) -> bool,
) -> Packed {
    Vocabulary::plain(grammar).pack(grammar, table, passes_through)
}

impl Vocabulary {
    /// As [`pack`], with these names and second readings.
    pub fn pack(
        &self,
        grammar: &Grammar,
        table: &Table,
        passes_through: impl Fn(ProductionId) -> bool,
    ) -> Packed {
        self.pack_patient(grammar, table, &passes_through, &[])
    }

    /// The same, where the `patient` productions, in ascending order, are reduced only on their
    /// lookaheads and never by default.
    pub fn pack_patient(
        &self,
        grammar: &Grammar,
        table: &Table,
        passes_through: &dyn Fn(ProductionId) -> bool,
        patient: &[ProductionId],
    ) -> Packed {
        let mut rows = rows::with_defaults(grammar, table, patient);
        let nodes = questions::nodes(table, &mut rows);
        let may_skip = |unit| passes_through(unit) && grammar.productions[unit].preferred == 0;
        if !table.decisions.is_empty() {
            // Decisions need the stack as it was built.
        } else if rows.len() * grammar.terminals.len() <= SKIPPING_CELLS {
            units::skip(grammar, &mut rows, may_skip);
        } else {
            // That would add states which differ only in their targets, and so share no cells.
            chains::shorten(grammar, &mut rows, may_skip);
        }
        encode::encode(grammar, table, &rows, &nodes, self)
    }
}
