//! Derivations that lead from an entry point to a conflict (DeRemer and Pennello, section 7).

use std::collections::VecDeque;

use crate::automaton::{Automaton, Item, StateId, predecessors};
use crate::digraph::Relation;
use crate::grammar::{Grammar, Sets, Symbol, TerminalId};
use crate::hash::Map;

/// Items from `S' → · S` down, each deriving the symbol after the dot of the one before.
pub type Trace = Vec<Item>;

pub struct Tracer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    sets: Sets,
    before: Relation,
}

/// A step of the search, which runs backwards from the conflict.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    state: StateId,
    item: Item,
    /// The token that must still be shown to follow the item's rule.
    owed: Option<TerminalId>,
    /// How much of the prescribed path is left.
    depth: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let before = predecessors(automaton.states.iter());
        Self { grammar, automaton, sets: Sets::of(grammar), before }
    }

    /// The items of `state` with `symbol` after the dot.
    pub fn items_before(&self, state: StateId, symbol: Symbol) -> impl Iterator<Item = Item> {
        let target = self.automaton.states[state].successor(symbol);
        let kernel = target.into_iter().flat_map(|target| &self.automaton.states[target].kernel);
        kernel.map(|item| Item { dot: item.dot - 1, ..*item })
    }

    /// A shortest trace to `item` in `state`, with `owed` next if given, and with the same left
    /// context as `beside` if given.
    pub fn trace(
        &self,
        state: StateId,
        item: Item,
        owed: Option<TerminalId>,
        beside: Option<&Trace>,
    ) -> Option<Trace> {
        let path = beside.map(|trace| self.path(trace));
        let depth = path.as_ref().map_or(0, |path| path.len() - 1);
        let start = Node { state, item, owed, depth };
        let mut found_from = Map::from_iter([(start, start)]);
        let mut queue = VecDeque::from([start]);
        while let Some(node) = queue.pop_front() {
            let mut visit = |next: Node| {
                found_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    node
                });
            };
            if node.item.dot > 0 {
                let item = Item { dot: node.item.dot - 1, ..node.item };
                if let Some(path) = &path {
                    visit(Node {
                        state: path[node.depth - 1],
                        item,
                        depth: node.depth - 1,
                        ..node
                    });
                    continue;
                }
                for &state in self.before.of(node.state.index()) {
                    visit(Node { state: StateId(state), item, ..node });
                }
            } else if !self.grammar.accepts(node.item.production) {
                let rule = self.grammar.productions[node.item.production].lhs;
                for item in self.items_before(node.state, Symbol::Nonterminal(rule)) {
                    let rhs = &self.grammar.productions[item.production].rhs;
                    let rest = &rhs[item.dot as usize + 1..];
                    let owed = node.owed.filter(|&token| !self.sets.can_begin(rest, token));
                    if owed.is_none() || self.sets.vanishes(rest) {
                        visit(Node { item, owed, ..node });
                    }
                }
            } else if node.owed.is_none_or(|token| token == TerminalId::END) {
                let (mut trace, mut at) = (Vec::new(), node);
                while at != start {
                    let next = found_from[&at];
                    if next.item.dot == 0 {
                        trace.push(at.item);
                    }
                    at = next;
                }
                trace.push(item);
                return Some(trace);
            }
        }
        None
    }

    /// The states on the stack at the end of `trace`.
    fn path(&self, trace: &Trace) -> Vec<StateId> {
        let entry = self.grammar.entries.iter().position(|&entry| entry == trace[0].production);
        let mut path = Vec::from_iter(entry.map(StateId::new));
        for item in trace {
            for &symbol in &self.grammar.productions[item.production].rhs[..item.dot as usize] {
                path.extend(self.automaton.states[path[path.len() - 1]].successor(symbol));
            }
        }
        path
    }
}
