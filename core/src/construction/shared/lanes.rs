//! How lookaheads pass through a state, from its kernel to its reductions and its successors.
//!
//! These are Pager's "internal connecting lanes". They depend on the core alone, so constructions
//! that keep several copies of a core never compute an LR(1) closure. The tables bear the names
//! that Denny and Malloy give them.

use super::gotos::Gotos;
use crate::automaton::{Automaton, Item, State};
use crate::collections::bits::{self, BitMatrix};
use crate::digraph::Relation;
use crate::grammar::{Analysis, Symbol};
use crate::prelude::*;

/// The lanes of every state of an automaton.
///
/// A state's lookaheads lie in *slots*: one for each kernel item, then one for each goto, which all
/// the items that the closure adds for that rule share.
pub struct Lanes<'a> {
    analysis: &'a Analysis<'a>,
    pub states: &'a [State],
    pub gotos: Gotos,
    /// By goto: the tokens that follow it whatever the kernel's lookaheads are.
    pub always_follows: BitMatrix,
    /// By goto: the kernel items whose lookaheads follow it too.
    pub follow_kernel_items: BitMatrix,
    /// The most items that a kernel has.
    pub widest_kernel: usize,
}

impl<'a> Lanes<'a> {
    pub fn new(analysis: &'a Analysis<'a>, automaton: &'a Automaton) -> Self {
        let (grammar, states) = (analysis.grammar, automaton.states.raw.as_slice());
        let gotos = Gotos::new(analysis, automaton);
        // The rule after the dot, if it inherits the item's lookahead.
        let heir = |Item { production, dot }| {
            if dot as usize + 1 < analysis.vanishes_from[production.index()] {
                return None;
            }
            match grammar.productions[production].rhs.as_slice().get(dot as usize) {
                Some(&Symbol::Nonterminal(rule)) => Some(rule),
                _ => None,
            }
        };
        let heirs = analysis.productions.iter().map(|alternatives| {
            alternatives
                .iter()
                .filter_map(|each| heir(Item { production: each.id, dot: 0 }))
                .gather()
                .into()
        });
        let heirs: Box<[Box<[_]>]> = heirs.gather().into();

        let widest_kernel = states.iter().map(|state| state.kernel.len()).max().unwrap_or(0);
        let mut follow_kernel_items = BitMatrix::new(gotos.len(), widest_kernel);
        // The `includes` edges that stay within one state.
        let mut internal = Vec::new();
        for (number, state) in states.iter().enumerate().filter(|entry| !entry.1.gotos.is_empty()) {
            for (position, &item) in state.kernel.iter().enumerate() {
                if let Some(rule) = heir(item) {
                    follow_kernel_items.insert(gotos.number(states, number, rule), position);
                }
            }
            for (goto, (rule, _)) in (gotos.first[number] as u32..).zip(&state.gotos) {
                for &heir in &heirs[rule.index()] {
                    internal.push((gotos.number(states, number, heir) as u32, goto));
                }
            }
        }
        let internal = Relation::new(gotos.len(), &internal);
        let mut always_follows = gotos.read.clone();
        internal.digraph(&mut always_follows);
        internal.digraph(&mut follow_kernel_items);
        Self { analysis, states, gotos, always_follows, follow_kernel_items, widest_kernel }
    }

    /// The slot of `item`, which must be in the closure of `state`.
    pub fn slot(&self, state: usize, item: Item) -> usize {
        let kernel = self.states[state].kernel.as_slice();
        if item.dot == 0 {
            let rule = self.analysis.grammar.productions[item.production].lhs;
            // Only `S' → · S` has no goto, and it is a whole kernel.
            return self.states[state].goto_position(rule).map_or(0, |goto| kernel.len() + goto);
        }
        let key = |item: Item| (item.production.0 as u64) << 32 | item.dot as u64;
        let (sought, mut low, mut high) = (key(item), 0, kernel.len() - 1);
        while low < high {
            let middle = (low + high) / 2;
            if key(kernel[middle]) < sought { low = middle + 1 } else { high = middle }
        }
        low
    }

    /// Appends the slot of `state` that feeds each kernel item of its successor `target`.
    pub fn sources(&self, state: usize, target: usize, slots: &mut Vec<u32>) {
        for &Item { production, dot } in &self.states[target].kernel {
            slots.push(self.slot(state, Item { production, dot: dot - 1 }) as u32);
        }
    }

    /// Fills the goto slots of `state` from its kernel slots. They must be empty, or hold what
    /// smaller kernel lookaheads gave.
    pub fn close(&self, state: usize, slots: &mut BitMatrix) {
        let gotos = self.gotos.first[state]..self.gotos.first[state + 1];
        for (slot, goto) in (self.states[state].kernel.len()..).zip(gotos) {
            slots.union_from(slot, &self.always_follows, goto);
            bits::for_each(self.follow_kernel_items.row(goto), |item| slots.union_rows(slot, item));
        }
    }

    /// Empty slots for `state`.
    pub fn slots(&self, state: usize) -> BitMatrix {
        let state = &self.states[state];
        BitMatrix::new(
            state.kernel.len() + state.gotos.len(),
            self.analysis.grammar.terminals.len(),
        )
    }
}
