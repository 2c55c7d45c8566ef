//! Knuth's canonical LR(1): a state for each core and each way to give its kernel lookaheads.

use super::lr0;
use crate::automaton::{Automaton, Item, Reduction, State, StateId};
use crate::collections::bits::{self, filled, filled_with};
use crate::construction::BuildError;
use crate::construction::shared::interner::Interner;
use crate::construction::shared::lanes::Lanes;
use crate::construction::shared::limit;
use crate::grammar::{Analysis, TerminalId, TokenSet};
use crate::prelude::*;

pub fn build(analysis: &Analysis) -> Result<Automaton, BuildError> {
    let cores = lr0::cores(analysis)?;
    let mut machine = Machine::new(analysis, &cores);
    let mut number = 0;
    while number < machine.states.len() {
        machine.expand(number);
        limit::check(machine.states.len(), machine.items_seen, limit::USE_DEFAULT)?;
        number += 1;
    }
    Ok(machine.finish())
}

/// The automaton in a compact form, so that one past the limit is refused cheaply.
struct Machine<'a> {
    analysis: &'a Analysis<'a>,
    lanes: Lanes<'a>,
    /// The distinct lookahead sets.
    sets: Interner,
    /// Each state as its core, and then a set for each kernel item.
    states: Interner,
    /// By core, once needed: for each transition its target, the size of the target's kernel, and
    /// the slots that feed it.
    routes: Box<[Option<Box<[u32]>>]>,
    /// The target of each transition of each state.
    targets: Vec<StateId>,
    /// The lookahead set of each reduction of each state.
    lookaheads: Vec<usize>,
    items_seen: usize,
    /// Scratch space for one state's key.
    key: Box<[usize]>,
}

impl<'a> Machine<'a> {
    fn new(analysis: &'a Analysis<'a>, cores: &'a Automaton) -> Self {
        let (mut sets, mut states) = (Interner::new(), Interner::new());
        let mut end = bits::empty(analysis.grammar.terminals.len());
        bits::insert(&mut end, TerminalId::END.index());
        let end = sets.intern(&end, end.len());
        for start in 0..analysis.grammar.entries.len() {
            states.intern(&[start, end], 2);
        }
        let widest = cores.states.iter().map(|state| state.kernel.len()).max().unwrap_or(0);
        Self {
            analysis,
            lanes: Lanes::new(analysis, cores),
            sets,
            states,
            routes: filled_with(|| None, cores.states.len()),
            targets: Vec::new(),
            lookaheads: Vec::new(),
            items_seen: 0,
            key: filled(0, widest + 1),
        }
    }

    /// Finds the reductions and successors of a state, adding those that are new.
    fn expand(&mut self, number: usize) {
        let key = self.states.get(number);
        let (core, mut slots) = (key[0], key[1..].to_vec());
        let (lanes, state) = (&self.lanes, &self.lanes.states[core]);
        if !state.gotos.is_empty() {
            let mut sets = lanes.slots(core);
            for (slot, &set) in slots.iter().enumerate() {
                sets.row_mut(slot).copy_from_slice(self.sets.get(set));
            }
            lanes.close(core, &mut sets);
            for _ in &state.gotos {
                let set = sets.row(slots.len());
                slots.push(self.sets.intern(set, set.len()));
            }
        }
        let slots = slots.as_slice();

        for &Reduction { production, .. } in &state.reductions {
            let dot = self.analysis.grammar.productions[production].rhs.len() as u32;
            self.lookaheads.push(slots[lanes.slot(core, Item { production, dot })]);
        }
        let routes = self.routes[core].get_or_insert_with(|| {
            let mut routes = Vec::new();
            state.for_each_successor(|target| {
                routes.extend([target.0, lanes.states[target.index()].kernel.len() as u32]);
                lanes.sources(core, target.index(), &mut routes);
            });
            routes.into()
        });
        let mut at = 0;
        while at < routes.len() {
            let (mut item, items) = (0, routes[at + 1] as usize);
            self.key[0] = routes[at] as usize;
            while item < items {
                self.key[item + 1] = slots[routes[at + 2 + item] as usize];
                item += 1;
            }
            self.targets.push(StateId::new(self.states.intern(&self.key, items + 1)));
            self.items_seen += items;
            at += items + 2;
        }
    }

    fn finish(self) -> Automaton {
        let (targets, lookaheads) = (self.targets.as_slice(), self.lookaheads.as_slice());
        let (mut transitions, mut reductions) = (0, 0);
        let states = (0..self.states.len()).map(|number| {
            let core = &self.lanes.states[self.states.get(number)[0]];
            let reductions = core.reductions.iter().map(|reduction| {
                reductions += 1;
                let lookahead = TokenSet::from_words(self.sets.get(lookaheads[reductions - 1]));
                Reduction { production: reduction.production, lookahead }
            });
            let mut state = State {
                kernel: core.kernel.clone(),
                shifts: core.shifts.to_vec(),
                gotos: core.gotos.to_vec(),
                reductions: reductions.gather(),
            };
            state.retarget(|_| {
                transitions += 1;
                targets[transitions - 1]
            });
            state
        });
        Automaton { states: states.collect() }
    }
}
