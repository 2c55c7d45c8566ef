//! The automaton read backwards.
//!
//! A search that leaves a conflict for the start knows the symbols on the stack, but not which of
//! many states they began in. It keeps all of them as one *context*, and so does not repeat its
//! work for every place where, say, an expression can stand.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::symbols::Symbols;
use crate::automaton::{Automaton, Item, State, StateId};
use crate::collections::bits::{self, filled};
use crate::collections::hash::Map;
use crate::collections::index::IdVec;
use crate::collections::sorted::{grouped, sort};
use crate::digraph::Relation;
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::prelude::*;
use crate::{id, resolve};

id!(
    /// A set of states that have some item in common.
    pub ContextId
);

/// How many states or edges can be looked at for the price of one step of a search.
const PER_STEP: usize = 8;

const UNREACHED: u32 = u32::MAX;

struct Context {
    /// In ascending order.
    states: Rc<[u32]>,
    /// The least of their distances.
    distance: u32,
    back: Option<ContextId>,
}

/// Items, each with the part of a context that has it.
pub type Items = Rc<[(Item, ContextId)]>;

pub struct Contexts<'a> {
    automaton: &'a Automaton,
    /// Relates each state to those before it.
    before: Relation,
    /// The weight of the symbol that enters each state.
    weights: Box<[u32]>,
    /// The weight of the lightest stack that ends in each state.
    distances: Box<[u32]>,
    all: IdVec<ContextId, Context>,
    ids: Map<Rc<[u32]>, ContextId>,
    items: Map<(ContextId, Symbol), Items>,
    /// Whether some transitions are left out.
    pub is_partial: bool,
    /// The work of every search so far. All budgets are counted in it.
    pub steps: usize,
}

impl<'a> Contexts<'a> {
    /// Leaves out the shifts that a declaration has ruled out, where a state can do without them.
    pub fn open(symbols: &Symbols<'_>, automaton: &'a Automaton) -> Self {
        Self::new(symbols, automaton, &|state| lost_shifts(symbols.grammar, state))
    }

    /// Has every transition.
    pub fn all(symbols: &Symbols<'_>, automaton: &'a Automaton) -> Self {
        Self::new(symbols, automaton, &|_| Vec::new())
    }

    fn new(
        symbols: &Symbols<'_>,
        automaton: &'a Automaton,
        without: &dyn Fn(&State) -> Vec<StateId>,
    ) -> Self {
        let (grammar, count) = (symbols.grammar, automaton.states.len());
        let weights = Box::from_iter(automaton.states.iter().map(|state| match state.kernel[0] {
            Item { dot: 0, .. } => 0,
            item => symbols.weight(symbols.rest(Item { dot: item.dot - 1, ..item })[0]),
        }));
        let (mut edges, mut lost) = (Vec::new(), Vec::new());
        for (from, state) in automaton.states.entries() {
            let gone = without(state);
            state.for_each_successor(|to| match !gone.is_empty() && gone.contains(&to) {
                true => lost.push((from.0, to.0)),
                false => edges.push((from.0, to.0)),
            });
        }
        let is_partial = !lost.is_empty();
        let mut distances = distances(grammar.entries.len(), &weights, &edges);
        // A conflict is counted even where precedence has cut off every path to it.
        if distances.contains(&UNREACHED) {
            let is_live = |state: u32| distances[state as usize] != UNREACHED;
            edges.retain(|&(from, to)| is_live(from) || !is_live(to));
            edges.extend(lost.into_iter().filter(|edge| !is_live(edge.1)));
            distances = self::distances(grammar.entries.len(), &weights, &edges);
        }
        for edge in &mut edges {
            *edge = (edge.1, edge.0);
        }
        let before = Relation::new(count, &edges);
        let (all, ids, items) = Default::default();
        Self { automaton, before, weights, distances, all, ids, items, is_partial, steps: 0 }
    }

    /// The context of `states`, which are in ascending order.
    pub fn of(&mut self, states: &[u32]) -> ContextId {
        self.steps += 1 + states.len() / PER_STEP;
        if let Some(&known) = self.ids.get(states) {
            return known;
        }
        let distances = states.iter().map(|&state| self.distances[state as usize]);
        let (distance, states) = (distances.min().unwrap_or(0), Rc::<[u32]>::from(states));
        let id = self.all.push(Context { states: states.clone(), distance, back: None });
        self.ids.insert(states, id);
        id
    }

    /// The weight of the lightest stack that ends in `context`.
    pub fn distance(&self, context: ContextId) -> u32 {
        self.all[context].distance
    }

    /// The weight of the symbol that enters `context`.
    pub fn weight(&self, context: ContextId) -> u32 {
        self.weights[self.all[context].states[0] as usize]
    }

    /// The symbol that enters every state of `context`, if one does.
    pub fn top(&self, symbols: &Symbols<'_>, context: ContextId) -> Option<Symbol> {
        let top =
            |&state: &u32| symbols.before(self.automaton.states[StateId(state)].kernel[0]).last();
        let (first, others) = self.all[context].states.split_first()?;
        top(first).copied().filter(|symbol| others.iter().all(|state| top(state) == Some(symbol)))
    }

    /// Each state of `context`, as a context of its own.
    pub fn split(&mut self, context: ContextId) -> Vec<ContextId> {
        self.all[context].states.clone().iter().map(|&state| self.of(&[state])).gather()
    }

    /// The states that lead to `context`.
    pub fn back(&mut self, context: ContextId) -> ContextId {
        if let Some(known) = self.all[context].back {
            return known;
        }
        let mut found = bits::empty(self.weights.len());
        for &state in self.all[context].states.iter() {
            let before = self.before.of(state as usize);
            self.steps += before.len() / PER_STEP;
            for state in before {
                bits::insert(&mut found, *state as usize);
            }
        }
        let mut states = Vec::new();
        bits::for_each(&found, |state| states.push(state as u32));
        let back = self.of(&states);
        *self.all[context].back.insert(back)
    }

    /// The items that could have brought `rule` into `context`.
    pub fn parents(&mut self, context: ContextId, rule: NonterminalId) -> Items {
        self.items_before(context, Symbol::Nonterminal(rule))
    }

    /// The items of `context` that have `symbol` after the dot.
    pub fn items_before(&mut self, context: ContextId, symbol: Symbol) -> Items {
        if let Some(known) = self.items.get(&(context, symbol)) {
            return known.clone();
        }
        // Many states share a successor, whose kernel is these items with their dots moved on.
        let mut sources = Vec::new();
        self.steps += self.all[context].states.len() / 2;
        for &state in self.all[context].states.iter() {
            if let Some(target) = self.automaton.states[StateId(state)].successor(symbol) {
                sources.push((target, state));
            }
        }
        let (sources, mut holders) = (grouped(sources), Vec::new());
        for (target, states) in &sources {
            for item in &self.automaton.states[*target].kernel {
                self.steps += 1;
                holders.push((Item { dot: item.dot - 1, ..*item }, states.as_slice()));
            }
        }
        let items = Items::from(
            grouped(holders)
                .into_iter()
                .map(|(item, states)| {
                    let mut states = states.concat();
                    sort(&mut states);
                    (item, self.of(&states))
                })
                .gather(),
        );
        self.items.insert((context, symbol), items.clone());
        items
    }
}

/// The targets of the shifts that a declaration takes from `state`.
fn lost_shifts(grammar: &Grammar, state: &State) -> Vec<StateId> {
    let lost = resolve::contests(state).into_iter().filter_map(|mut contest| {
        contest.settle(grammar);
        state.shift(contest.token).filter(|_| !contest.shift)
    });
    lost.gather()
}

/// Dijkstra's algorithm from the first `starts` states. All edges into a state weigh the same, so
/// the first to reach it is the best.
fn distances(starts: usize, weights: &[u32], edges: &[(u32, u32)]) -> Box<[u32]> {
    let after = Relation::new(weights.len(), edges);
    let mut distances = filled(UNREACHED, weights.len());
    distances[..starts].fill(0);
    let mut queue = BinaryHeap::new();
    (0..starts as u32).for_each(|state| queue.push(Reverse((0u32, state))));
    while let Some(Reverse((distance, state))) = queue.pop() {
        for target in after.of(state as usize) {
            let index = *target as usize;
            if distances[index] == UNREACHED {
                distances[index] = distance + weights[index];
                queue.push(Reverse((distances[index], *target)));
            }
        }
    }
    distances
}
