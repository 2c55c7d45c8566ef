//! The forward machine F. A state is a set of labels: the productions that may be under way.

use super::matrix::{BOTTOM, Matrix};
use super::{ContextKind, ForwardState};
use crate::collections::bits;
use crate::collections::index::IdVec;
use crate::collections::sorted::{SortedMap, SortedSet, grouped};
use crate::construction::shared::interner::Interner;
use crate::construction::shared::steps::{Steps, Stopped};
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::prelude::*;

/// The paper's φ: each production's label.
pub type Labels = IdVec<ProductionId, usize>;

/// What happens in one state, with one symbol on top, when another comes.
pub struct Move {
    pub target: ForwardState,
    /// The productions that the top symbol leads into and the new one starts, each with the number
    /// of the set of tokens before which it is a valid reduction.
    pub started: Vec<(ProductionId, usize)>,
}

/// The unrestricted F machine, computed as far as it is asked for.
pub struct Forward<'a> {
    matrix: &'a Matrix<'a>,
    labels: &'a Labels,
    kind: ContextKind,
    /// Each state as its labels, in ascending order.
    states: Interner,
    /// Sets of tokens.
    pub contexts: Interner,
}

impl<'a> Forward<'a> {
    pub fn new(matrix: &'a Matrix<'a>, labels: &'a Labels, kind: ContextKind) -> Self {
        Self { matrix, labels, kind, states: Interner::new(), contexts: Interner::new() }
    }

    pub fn start(&mut self, entry: ProductionId) -> ForwardState {
        ForwardState::new(self.states.intern(&[self.labels[entry]], 1))
    }

    /// δ′(s, (X, Y)) = (s ∩ α₃) ∪ ⋃ {α₂ | s ∩ α₁ ≠ ∅}, for each Y for which it is not empty.
    pub fn moves(
        &mut self,
        state: ForwardState,
        top: Symbol,
        steps: &mut Steps,
    ) -> Result<Vec<(Symbol, Move)>, Stopped> {
        let (matrix, labels) = (self.matrix, self.states.get(state.index()));
        let mut live = matrix.neighbours(top).to_vec();
        steps.spend(16 + 4 * live.len())?;
        live.retain(|pair| pair.1 != BOTTOM && labels.binary_search(&self.labels[pair.0]).is_ok());

        // Each symbol's labels and, where it starts their production, that and its context.
        let mut successors = Vec::new();
        let mut led = matrix.no_symbols();
        for &(id, next) in &live {
            successors.push((next, (self.labels[id], None)));
            bits::union(&mut led, matrix.beginnings(next));
        }
        let started = matrix.started(&led);
        steps.spend(16 * (live.len() + started.len()))?;
        let adjacent = match self.kind {
            ContextKind::Independent => None,
            ContextKind::Simultaneous => Some(self.adjacent(&live, &started, steps)?),
        };
        for id in started {
            let production = &matrix.grammar.productions[id];
            let tokens = match &adjacent {
                None => matrix.sets.follow[production.lhs].words(),
                Some(adjacent) => &adjacent[production.lhs],
            };
            let context = self.contexts.intern(tokens, tokens.len());
            successors.push((production.rhs[0], (self.labels[id], Some((id, context)))));
        }
        let moves = grouped(successors).into_iter().map(|(symbol, ways)| {
            let labels = SortedSet::from_iter(ways.iter().map(|way| way.0));
            let started = ways.iter().filter_map(|way| way.1).gather();
            let target = ForwardState::new(self.states.intern(&labels, labels.len()));
            (symbol, Move { target, started })
        });
        Ok(moves.gather())
    }

    /// Definition 5: for each rule that the top symbol leads into, the tokens within which and the
    /// top symbol it is a valid reduction.
    fn adjacent(
        &self,
        live: &[(ProductionId, Symbol)],
        started: &[ProductionId],
        steps: &mut Steps,
    ) -> Result<SortedMap<NonterminalId, Box<[usize]>>, Stopped> {
        let (matrix, grammar) = (self.matrix, self.matrix.grammar);
        let none = || bits::empty(grammar.terminals.len());
        let mut adjacent = SortedMap::default();
        // Case 1 has the rule next to the top symbol; case 2 has it start a production. A label
        // tells no place in its production, so what follows the rule at any place counts.
        let firsts = started.iter().map(|&id| (id, grammar.productions[id].rhs[0], false));
        for (id, symbol, may_end) in live.iter().map(|pair| (pair.0, pair.1, true)).chain(firsts) {
            let (Symbol::Nonterminal(rule), production) = (symbol, &grammar.productions[id]) else {
                continue;
            };
            steps.spend(8 * production.rhs.len())?;
            let tokens = adjacent.entry(rule, none);
            for place in (0..production.rhs.len()).filter(|&at| production.rhs[at] == symbol) {
                let rest = &production.rhs[place + 1..];
                if may_end || !rest.is_empty() {
                    bits::union(tokens, &matrix.tokens_at(production.lhs, rest));
                }
            }
        }
        // P(A): a rule has the contexts of those that derive it.
        let mut pending = adjacent.keys().to_vec();
        while let Some(rule) = pending.pop() {
            let (tokens, productions) =
                (adjacent[rule].clone(), &grammar.nonterminals[rule].productions);
            steps.spend(8 + productions.len())?;
            for &id in productions.iter().filter(|&&id| matrix.sets.useful[id]) {
                if let [Symbol::Nonterminal(inner)] = grammar.productions[id].rhs[..]
                    && bits::union(adjacent.entry(inner, none), &tokens)
                {
                    pending.push(inner);
                }
            }
        }
        Ok(adjacent)
    }
}
