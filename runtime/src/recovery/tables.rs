//! The constant data that only recovery needs. `rightmost_core::pack` writes it.

use core::ops::Range;

use crate::tables::{Cells, Kind, Rule, State};

/// How to look for edits where no `error` alternative applies.
#[derive(Clone, Copy)]
pub enum Strategy {
    /// The cheapest insertions and deletions.
    Repair,
    /// One insertion, deletion or replacement.
    OneError,
    /// Assume that what is missing was there, or else skip.
    Forward,
}

/// Lists of numbers, one after another.
pub struct Lists {
    /// Where each list starts in `cells`, and where the last one ends.
    pub starts: Cells,
    /// Their members.
    pub cells: Cells,
}

impl Lists {
    fn range(&self, list: usize) -> Range<usize> {
        self.starts.get(list)..self.starts.get(list + 1)
    }

    pub(super) fn get(
        &self,
        list: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        self.range(list).map(|index| self.cells.get(index))
    }
}

/// The grammar, as recovery sees it. Symbols are numbered tokens first.
pub struct Recovery {
    /// The strategy.
    pub strategy: Strategy,
    /// For each token, 1 if inserting it loses the value.
    pub lossy: Cells,
    /// For each state, one more than the stack that holds its symbol's value, or 0.
    pub slots: Cells,
    /// Each production's symbols. An entry point's ends with the end of the input.
    pub symbols: Lists,
    /// Each nonterminal's productions, the one that gives its cheapest sentence first.
    pub alternatives: Lists,
    /// Each state's kernel: a production and a position in it, for each item.
    pub kernels: Lists,
    /// For each symbol, one more than the cost of inserting it, or 0 if that cannot be done.
    pub costs: Cells,
    /// A bit for each nonterminal and each token that it can start with.
    pub first: &'static [u8],
    /// For `one_error`, a bit for each token and each token that can follow it in a sentence.
    pub adjacent: &'static [u8],
}

impl Recovery {
    pub(super) fn is_lossy(&self, kind: Kind) -> bool {
        self.lossy.get(kind) == 1
    }

    pub(super) fn kernel(&self, state: State) -> impl Iterator<Item = (Rule, usize)> {
        let cells = &self.kernels.cells;
        self.kernels.range(state).step_by(2).map(|index| (cells.get(index), cells.get(index + 1)))
    }

    pub(super) fn cost(&self, symbol: usize) -> Option<u64> {
        (self.costs.get(symbol) as u64).checked_sub(1)
    }

    pub(super) fn can_start(&self, symbol: usize, kind: Kind) -> bool {
        let rule = symbol.checked_sub(self.lossy.len());
        rule.map_or(symbol == kind, |rule| self.bit(self.first, rule, kind))
    }

    pub(super) fn can_follow(&self, first: Kind, second: Kind) -> bool {
        self.bit(self.adjacent, first, second)
    }

    fn bit(&self, matrix: &[u8], row: usize, kind: Kind) -> bool {
        matrix[row * self.lossy.len().div_ceil(8) + kind / 8] >> (kind % 8) & 1 == 1
    }
}
