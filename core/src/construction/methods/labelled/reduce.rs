//! Reduces D, which is an incompletely specified machine: what it does on an input that F never
//! passes it does not matter. Each state joins the first earlier one that it is compatible with.

use super::decision::Parallel;
use super::{DecisionState, ForwardState};
use crate::collections::hash::Map;
use crate::collections::sorted::sort_by_key;
use crate::construction::shared::steps::Steps;
use crate::grammar::Symbol;
use crate::prelude::*;

/// Something that a state of D is asked, while F is in some state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Input {
    /// Its next state, on this new symbol.
    New(ForwardState, Symbol),
    /// Its outputs, with this symbol on top.
    Top(ForwardState, Symbol),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Response {
    Next(usize),
    Error,
    /// Those of this pair, which is the first to have them.
    Outputs(usize),
}

/// A class of states.
#[derive(Default)]
struct Class {
    /// In the order in which it came by them, so that a merger can be undone.
    responses: Vec<(Input, Response)>,
    positions: Map<Input, usize>,
}

impl Class {
    fn add(&mut self, input: Input, response: Response) {
        self.positions.insert(input, self.responses.len());
        self.responses.push((input, response));
    }
}

/// The state of the reduced machine for each pair. When `steps` run out, the rest stay apart.
pub fn reduce(parallel: &Parallel, steps: &mut Steps) -> Vec<DecisionState> {
    let mut outputs = Map::default();
    let classes = parallel.pairs.iter().enumerate().map(|(number, pair)| {
        let (mut class, state) = (Class::default(), &pair.decision);
        let shifted = state.shifts.iter().map(|shift| shift.0).gather();
        let reduced = state.reductions.iter().map(|r| (r.production, &r.lookahead)).gather();
        let first = *outputs.entry((shifted, reduced)).or_insert(number);
        class.add(Input::Top(pair.forward, pair.top), Response::Outputs(first));
        for &symbol in &pair.refused {
            class.add(Input::New(pair.forward, symbol), Response::Error);
        }
        for (symbol, target) in pair.decision.transitions() {
            class.add(Input::New(pair.forward, symbol), Response::Next(target.index()));
        }
        class
    });
    let mut classes =
        Classes { classes: classes.gather(), parents: (0..parallel.pairs.len()).gather() };

    let mut founders = Vec::new();
    for state in 0..parallel.pairs.len() {
        if steps.0 > 0 && !founders.iter().any(|&founder| classes.merge(founder, state, steps)) {
            founders.push(state);
        }
    }
    let mut numbers = Map::default();
    let number = |state| {
        let next = DecisionState::new(numbers.len());
        *numbers.entry(classes.root(state)).or_insert(next)
    };
    (0..parallel.pairs.len()).map(number).gather()
}

/// Union-find, without path compression.
struct Classes {
    classes: Vec<Class>,
    parents: Vec<usize>,
}

impl Classes {
    fn root(&self, mut state: usize) -> usize {
        while self.parents[state] != state {
            state = self.parents[state];
        }
        state
    }

    /// Merges two states and all that must merge with them, or changes nothing.
    fn merge(&mut self, one: usize, other: usize, steps: &mut Steps) -> bool {
        // Each class that was absorbed, the one that took it, and how many responses that one had.
        let mut log = Vec::new();
        if self.absorb(vec![(one, other)], &mut log, steps).is_some() {
            return true;
        }
        for (small, large, length) in log.into_iter().rev() {
            self.parents[small] = small;
            let Class { responses, positions } = &mut self.classes[large];
            for (input, _) in responses.drain(length..) {
                positions.remove(&input);
            }
        }
        false
    }

    fn absorb(
        &mut self,
        mut pending: Vec<(usize, usize)>,
        log: &mut Vec<(usize, usize, usize)>,
        steps: &mut Steps,
    ) -> Option<()> {
        while let Some((one, other)) = pending.pop() {
            let mut roots = [self.root(one), self.root(other)];
            sort_by_key(&mut roots, |&root| self.classes[root].responses.len());
            let Ok([small, large]) = self.classes.get_disjoint_mut(roots) else { continue };
            log.push((roots[0], roots[1], large.responses.len()));
            self.parents[roots[0]] = roots[1];
            for &(input, response) in &small.responses {
                steps.spend(16).ok()?;
                match (large.positions.get(&input).map(|&at| large.responses[at].1), response) {
                    (None, _) => large.add(input, response),
                    (Some(known), _) if known == response => {}
                    (Some(Response::Next(one)), Response::Next(other)) => {
                        pending.push((one, other))
                    }
                    _ => return None,
                }
            }
        }
        Some(())
    }
}
