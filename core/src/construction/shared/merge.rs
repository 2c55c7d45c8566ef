//! Pager's construction algorithm, for any test of compatibility: each state is merged as it is
//! generated into the first compatible one with its core, and contexts are propagated.

use std::collections::VecDeque;

use super::lanes::Lanes;
use super::limit;
use crate::automaton::{Automaton, StateId};
use crate::collections::bits::{self, BitMatrix, filled, filled_with};
use crate::construction::BuildError;
use crate::grammar::{Analysis, TerminalId};
use crate::prelude::*;

const NONE: usize = usize::MAX;

/// Decides which states with one core may be one. Contexts have a row for each kernel item.
pub trait Compatibility {
    /// Whether the contexts of `core` bear on any decision. If not, it stays one state.
    fn matters(&self, core: usize) -> bool;

    /// Drops from `contexts` whatever bears on no decision.
    fn filter(&self, _core: usize, _contexts: &mut BitMatrix) {}

    /// Whether a state with contexts `old` may take in `new`. To make the construction end, this
    /// must hold of `new` itself, and of whatever compatible merges make of it.
    fn compatible(&mut self, core: usize, old: &BitMatrix, new: &BitMatrix) -> bool;
}

/// Makes as many copies of the states of `lanes` as `test` demands, or returns `None` if one of
/// each will do. Lookaheads are left to be recomputed: a state keeps the contexts of an edge that
/// has since been retargeted, so those found here may be too large.
pub fn split(
    analysis: &Analysis,
    lanes: &Lanes,
    test: &mut dyn Compatibility,
) -> Result<Option<Automaton>, BuildError> {
    let cores = lanes.states.len();
    let mut machine = Machine {
        lanes,
        terminals: analysis.grammar.terminals.len(),
        matters: (0..cores).map(|core| test.matters(core)).gather().into(),
        routes: filled_with(|| None, cores),
        states: (0..cores).map(Isocore::new).gather(),
        queue: VecDeque::new(),
        reached: filled(false, cores),
        items: 0,
    };
    let entries = analysis.grammar.entries.len();
    for start in 0..entries {
        let mut contexts = BitMatrix::new(1, machine.terminals);
        contexts.insert(0, TerminalId::END.index());
        machine.place(start, NONE, contexts, test);
    }
    while let Some(number) = machine.queue.pop_front() {
        machine.propagate(number, test);
        limit::check(machine.states.len(), machine.items, limit::USE_LALR)?;
    }
    Ok((machine.states.len() > cores).then(|| machine.finish(entries)))
}

/// One copy of a core. The first copy of each has the core's own number.
struct Isocore {
    core: usize,
    /// The next copy of the core, or `NONE`.
    next: usize,
    /// Absent until an edge arrives, and for good if they do not matter.
    contexts: Option<BitMatrix>,
    /// The target of each transition into a core that matters. Empty until first propagated.
    targets: Box<[usize]>,
    queued: bool,
}

impl Isocore {
    fn new(core: usize) -> Self {
        Self { core, next: NONE, contexts: None, targets: Box::default(), queued: false }
    }
}

/// A transition into a core that matters.
#[derive(Clone)]
struct Route {
    core: usize,
    /// The slot that feeds each of its kernel items.
    sources: Vec<u32>,
}

struct Machine<'a> {
    lanes: &'a Lanes<'a>,
    terminals: usize,
    matters: Box<[bool]>,
    /// By core, once needed.
    routes: Box<[Option<Vec<Route>>]>,
    states: Vec<Isocore>,
    /// The states whose contexts have grown since their successors last saw them.
    queue: VecDeque<usize>,
    /// By core that does not matter: whether it has been queued.
    reached: Box<[bool]>,
    items: usize,
}

impl Machine<'_> {
    /// Generates the successors of a state, or generates them anew.
    fn propagate(&mut self, number: usize, test: &mut dyn Compatibility) {
        let state = &mut self.states[number];
        state.queued = false;
        let (core, mut targets) = (state.core, std::mem::take(&mut state.targets));
        let routes = self.routes[core].take().unwrap_or_else(|| self.find_routes(core));
        if !routes.is_empty() {
            if targets.is_empty() {
                targets = filled(NONE, routes.len());
                self.items += self.lanes.states[core].shifts.len() + routes.len();
            }
            let mut slots = self.lanes.slots(core);
            if let Some(contexts) = &self.states[number].contexts {
                slots.words[..contexts.words.len()].copy_from_slice(&contexts.words);
            }
            self.lanes.close(core, &mut slots);
            for (route, target) in routes.iter().zip(&mut targets) {
                let mut contexts = BitMatrix::new(route.sources.len(), self.terminals);
                for (item, &source) in route.sources.iter().enumerate() {
                    contexts.union_from(item, &slots, source as usize);
                }
                test.filter(route.core, &mut contexts);
                *target = self.place(route.core, *target, contexts, test);
            }
        }
        self.states[number].targets = targets;
        self.routes[core] = Some(routes);
    }

    /// Lists the routes out of `core`, and queues its other successors.
    fn find_routes(&mut self, core: usize) -> Vec<Route> {
        let mut routes = Vec::new();
        self.lanes.states[core].for_each_successor(|target| {
            let target = target.index();
            if self.matters[target] {
                let mut sources = Vec::new();
                self.lanes.sources(core, target, &mut sources);
                routes.push(Route { core: target, sources });
            } else if !self.reached[target] {
                self.reached[target] = true;
                self.queue.push_back(target);
            }
        });
        routes
    }

    /// Finds or makes the state for an edge that brings `contexts` to `core`. The edge keeps its
    /// `present` target only while that is compatible: growing it regardless would invent conflicts.
    fn place(
        &mut self,
        core: usize,
        present: usize,
        contexts: BitMatrix,
        test: &mut dyn Compatibility,
    ) -> usize {
        let mut admits = |state: &Isocore| match &state.contexts {
            Some(old) => test.compatible(core, old, &contexts),
            None => true,
        };
        let mut number = present;
        if present == NONE || !admits(&self.states[present]) {
            number = core;
            while number == present || !admits(&self.states[number]) {
                if self.states[number].next == NONE {
                    self.states[number].next = self.states.len();
                    self.states.push(Isocore::new(core));
                }
                number = self.states[number].next;
            }
        }
        let state = &mut self.states[number];
        let grew = match &mut state.contexts {
            Some(old) => bits::union(&mut old.words, &contexts.words),
            None => {
                state.contexts = Some(contexts);
                true
            }
        };
        if grew && !state.queued {
            state.queued = true;
            self.queue.push_back(number);
        }
        number
    }

    /// The states that retargeting has left reachable, numbered breadth first.
    fn finish(&self, entries: usize) -> Automaton {
        let mut order: Vec<usize> = (0..entries).gather();
        let mut renumbered = filled(NONE, self.states.len());
        renumbered[..entries].copy_from_slice(&order);
        let mut automaton = Automaton::default();
        while let Some(&number) = order.get(automaton.states.len()) {
            let Isocore { core, targets, .. } = &self.states[number];
            let mut state = self.lanes.states[*core].clone();
            let mut route = 0;
            state.retarget(|target| {
                let mut target = target.index();
                if self.matters[target] {
                    target = targets[route];
                    route += 1;
                }
                if renumbered[target] == NONE {
                    renumbered[target] = order.len();
                    order.push(target);
                }
                StateId::new(renumbered[target])
            });
            automaton.states.push(state);
        }
        automaton
    }
}
