//! The matrix of labelled precedence relations (Definition 2).
//!
//! It is kept as what its entries are made of: the pairs of neighbours in each production, what
//! each symbol can begin with, and FOLLOW. [`TerminalId::END`] is the paper's ⊥.

use crate::collections::bits::{self, BitMatrix, filled_with};
#[cfg(feature = "testing")]
use crate::collections::sorted::SortedSet;
use crate::digraph::Relation;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Sets, Symbol, TerminalId};
use crate::prelude::*;

/// The relations between a symbol X and a symbol Y after it, labelled by productions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg(feature = "testing")]
pub struct Entry {
    /// X ⋖ Y: a production that has X before a rule, and one that starts that rule off with Y.
    pub less: SortedSet<(ProductionId, ProductionId)>,
    /// X ≐ Y: the productions that have X next to Y.
    pub equal: SortedSet<ProductionId>,
    /// X ⋗ Y: the productions that end with X and that the token Y can follow.
    pub greater: SortedSet<ProductionId>,
}

/// The matrix of a grammar without empty productions.
pub struct Matrix<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) sets: Sets,
    /// By symbol: each production that has it before another symbol, with that symbol.
    neighbours: Box<[Vec<(ProductionId, Symbol)>]>,
    /// By symbol: the symbols that it can begin with, itself included.
    beginnings: BitMatrix,
}

pub(super) const BOTTOM: Symbol = Symbol::Terminal(TerminalId::END);

impl<'a> Matrix<'a> {
    /// The matrix of the useful productions of `grammar`, none of which may be empty. An entry
    /// point's production counts as `S' → ⊥ S ⊥`.
    pub fn new(grammar: &'a Grammar) -> Self {
        let symbols = grammar.terminals.len() + grammar.nonterminals.len();
        let mut matrix = Self {
            grammar,
            sets: Sets::of(grammar),
            neighbours: filled_with(Vec::new, symbols),
            beginnings: BitMatrix::new(symbols, symbols),
        };
        let mut begins_with = Vec::new();
        for id in Vec::from_iter(matrix.productions()) {
            let (lhs, mut rhs) = (grammar.productions[id].lhs, grammar.productions[id].rhs.clone());
            let ends =
                [Symbol::Nonterminal(lhs), rhs[0]].map_both(|symbol| matrix.number(symbol) as u32);
            begins_with.push(ends.into());
            if grammar.accepts(id) {
                rhs = vec![BOTTOM, rhs[0], BOTTOM];
            }
            for pair in rhs.windows(2) {
                matrix.neighbours[matrix.number(pair[0])].push((id, pair[1]));
            }
        }
        (0..symbols).for_each(|symbol| matrix.beginnings.insert(symbol, symbol));
        Relation::new(symbols, &begins_with).digraph(&mut matrix.beginnings);
        matrix
    }

    /// The entry for `x` and `y`.
    #[cfg(feature = "testing")]
    pub fn entry(&self, x: Symbol, y: Symbol) -> Entry {
        let (productions, mut entry) = (&self.grammar.productions, Entry::default());
        for &(id, next) in self.neighbours(x) {
            entry.equal.extend((next == y).then_some(id));
            let started = self.started(self.beginnings(next)).into_iter();
            let inner = started.filter(|&inner| productions[inner].rhs[0] == y);
            entry.less.extend(inner.map(|inner| (id, inner)));
        }
        if let Symbol::Terminal(token) = y {
            entry.greater.extend(self.productions().filter(|&id| {
                productions[id].rhs.last() == Some(&x)
                    && !self.grammar.accepts(id)
                    && self.sets.follow[productions[id].lhs].contains(token)
            }));
        }
        entry
    }

    /// The useful productions, and those of the entry points.
    pub(super) fn productions(&self) -> impl Iterator<Item = ProductionId> {
        self.grammar
            .productions
            .ids()
            .filter(|&id| self.sets.useful[id] || self.grammar.accepts(id))
    }

    /// The place of `symbol` in a set of symbols. Tokens come first.
    #[inline(always)]
    pub(super) fn number(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(token) => token.index(),
            Symbol::Nonterminal(rule) => self.grammar.terminals.len() + rule.index(),
        }
    }

    pub(super) fn symbol(&self, number: usize) -> Symbol {
        match number.checked_sub(self.grammar.terminals.len()) {
            Some(rule) => Symbol::Nonterminal(NonterminalId::new(rule)),
            None => Symbol::Terminal(TerminalId::new(number)),
        }
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = Symbol> {
        (0..self.neighbours.len()).map(|number| self.symbol(number))
    }

    pub(super) fn no_symbols(&self) -> Box<[usize]> {
        bits::empty(self.neighbours.len())
    }

    pub(super) fn neighbours(&self, symbol: Symbol) -> &[(ProductionId, Symbol)] {
        &self.neighbours[self.number(symbol)]
    }

    pub(super) fn beginnings(&self, symbol: Symbol) -> &[usize] {
        self.beginnings.row(self.number(symbol))
    }

    /// The useful productions of the rules among `symbols`.
    pub(super) fn started(&self, symbols: &[usize]) -> Vec<ProductionId> {
        let mut started = Vec::new();
        bits::for_each(symbols, |number| {
            if let Symbol::Nonterminal(rule) = self.symbol(number) {
                let own = self.grammar.nonterminals[rule].productions.iter();
                started.extend(own.filter(|&&id| self.sets.useful[id]));
            }
        });
        started
    }

    /// The tokens that can be read after `rest`'s place in a production of `rule`: those that begin
    /// it, or if it is empty, those that follow the rule.
    pub(super) fn tokens_at(&self, rule: NonterminalId, rest: &[Symbol]) -> Box<[usize]> {
        match rest.first() {
            None => self.sets.follow[rule].words().into(),
            Some(&Symbol::Nonterminal(next)) => self.sets.first[next].words().into(),
            Some(&Symbol::Terminal(token)) => {
                let mut tokens = bits::empty(self.grammar.terminals.len());
                bits::insert(&mut tokens, token.index());
                tokens
            }
        }
    }
}
