//! The one automaton type that every construction yields.

use crate::collections::index::IdVec;
use crate::digraph::Relation;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId, TokenSet};
use crate::id;
use crate::prelude::*;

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

/// The position of `$key` in a slice sorted by `$field`. The standard binary search is many times
/// slower when unoptimised.
macro_rules! position {
    ($slice:expr, $field:tt, $key:expr) => {{
        let (slice, key) = ($slice, $key.0);
        let (mut low, mut high) = (0, slice.len());
        while low < high {
            let middle = (low + high) / 2;
            if slice[middle].$field.0 < key { low = middle + 1 } else { high = middle }
        }
        if low < slice.len() && slice[low].$field.0 == key { Some(low) } else { None }
    }};
}
pub(crate) use position;

impl State {
    /// The state that shifting `token` enters.
    pub fn shift(&self, token: TerminalId) -> Option<StateId> {
        let shifts = self.shifts.as_slice();
        Some(shifts[position!(shifts, 0, token)?].1)
    }

    /// The state that a reduction to `rule` enters.
    pub fn goto(&self, rule: NonterminalId) -> Option<StateId> {
        Some(self.gotos.as_slice()[self.goto_position(rule)?].1)
    }

    /// The state that `symbol` leads to.
    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(token) => self.shift(token),
            Symbol::Nonterminal(rule) => self.goto(rule),
        }
    }

    /// Each symbol that has a transition, with its target: the shifts, and then the gotos.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(token, to)| (Symbol::Terminal(token), to));
        shifts.chain(self.gotos.iter().map(|&(rule, to)| (Symbol::Nonterminal(rule), to)))
    }

    /// The targets of the shifts, and then of the gotos.
    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        self.shifts.iter().map(|shift| shift.1).chain(self.gotos.iter().map(|goto| goto.1))
    }

    pub(crate) fn goto_position(&self, rule: NonterminalId) -> Option<usize> {
        position!(self.gotos.as_slice(), 0, rule)
    }

    pub(crate) fn reduction_position(&self, production: ProductionId) -> Option<usize> {
        position!(self.reductions.as_slice(), production, production)
    }

    /// Replaces the target of each transition, in the order of [`Self::successors`].
    #[inline(always)]
    pub(crate) fn retarget(&mut self, mut replace: impl FnMut(StateId) -> StateId) {
        let (shifts, gotos) = (self.shifts.as_mut_slice(), self.gotos.as_mut_slice());
        let mut i = 0;
        while i < shifts.len() + gotos.len() {
            let target =
                if i < shifts.len() { &mut shifts[i].1 } else { &mut gotos[i - shifts.len()].1 };
            *target = replace(*target);
            i += 1;
        }
    }

    /// Calls `visit` with each of [`Self::successors`], at far less cost when unoptimised.
    #[inline(always)]
    pub(crate) fn for_each_successor(&self, mut visit: impl FnMut(StateId)) {
        let (shifts, gotos) = (self.shifts.as_slice(), self.gotos.as_slice());
        let mut i = 0;
        while i < shifts.len() + gotos.len() {
            visit(if i < shifts.len() { shifts[i].1 } else { gotos[i - shifts.len()].1 });
            i += 1;
        }
    }
}

/// Relates each of `states` to those with a transition into it.
pub(crate) fn predecessors<'a>(states: impl ExactSizeIterator<Item = &'a State>) -> Relation {
    let count = states.len();
    let mut edges = Vec::new();
    for (from, state) in states.enumerate() {
        state.for_each_successor(|to| edges.push((to.0, from as u32)));
    }
    Relation::new(count, &edges)
}

/// An LR automaton as built, conflicts and all. State `n` starts the grammar's `n`th entry point.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    /// The states.
    pub states: IdVec<StateId, State>,
}

/// Whether each of `states` is on a cycle of `reads`. `(p, A) reads (r, C)` if `A` leads from `p` to
/// `r` and `C` vanishes, so that is a cycle of transitions on rules that vanish.
pub(crate) fn reads_cycles<'a>(
    states: impl ExactSizeIterator<Item = &'a State>,
    nullable: &IdVec<NonterminalId, bool>,
) -> Vec<bool> {
    let (mut on_cycle, mut edges) = (vec![false; states.len()], Vec::new());
    for (from, state) in states.enumerate() {
        for &(rule, to) in &state.gotos {
            if nullable[rule] {
                edges.push((from as u32, to.0));
            }
        }
    }
    let root = Relation::new(on_cycle.len(), &edges).components().root;
    for (from, to) in edges {
        on_cycle[from as usize] |= root[from as usize] == root[to as usize];
    }
    on_cycle
}
