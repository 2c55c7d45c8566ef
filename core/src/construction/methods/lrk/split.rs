//! Splits states until each one knows the answers that [`Descent`]s would read from the stack.
//!
//! A copy of a state holds an answer for each node at that state, or none if no action is valid. A
//! successor's answers follow from those, and two copies are one unless some answer differs.

use std::collections::VecDeque;

use crate::automaton::{Automaton, StateId};
use crate::collections::bits::filled_with;
use crate::construction::shared::descent::{Descent, Knowledge, Paths};
use crate::construction::shared::steps::{Steps, Stopped};
use crate::prelude::*;

type Answers = Box<[Option<usize>]>;

struct Isocore {
    core: usize,
    answers: Answers,
    /// In the order of the core's successors.
    targets: Vec<usize>,
    queued: bool,
}

/// The automaton of `paths` with states split, unless none needs to be. Lookaheads are left to be
/// recomputed.
pub fn split(
    paths: &Paths,
    entries: usize,
    descents: &[Descent],
    steps: &mut Steps,
) -> Result<Option<Automaton>, Stopped> {
    let cores = paths.lanes.states;
    // The nodes at each state, with their descent; and where each node is among those.
    let mut nodes = filled_with(Vec::new, cores.len());
    let mut positions = filled_with(Vec::new, descents.len());
    for (number, descent) in descents.iter().enumerate() {
        for node in &descent.nodes {
            positions[number].push(nodes[node.state.index()].len());
            nodes[node.state.index()].push((number, node));
        }
    }
    let fresh = |core: usize| Isocore {
        core,
        answers: filled_with(|| None, nodes[core].len()),
        targets: cores[core].successors().map(StateId::index).gather(),
        queued: true,
    };
    let mut states = (0..cores.len()).map(fresh).gather();
    let mut copies = (0..cores.len()).map(|core| vec![core]).gather();
    let mut queue = VecDeque::from_iter(0..cores.len());
    while let Some(from) = queue.pop_front() {
        states[from].queued = false;
        steps.spend(states[from].targets.len())?;
        for edge in 0..states[from].targets.len() {
            let present = states[from].targets[edge];
            let core = states[present].core;
            if nodes[core].is_empty() {
                continue;
            }
            steps.spend(nodes[core].len() * (2 + copies[core].len()))?;
            let source = &states[from];
            let branch = paths.before.of(core).partition_point(|&id| (id as usize) < source.core);
            let answers = nodes[core].iter().map(|&(descent, node)| match node.branches[branch] {
                Knowledge::Nothing => None,
                Knowledge::Answer(answer) => Some(answer),
                Knowledge::Node(below) => source.answers[positions[descent][below]],
            });
            let answers: Answers = answers.gather().into();
            let mut candidates = std::iter::once(present).chain(copies[core].iter().copied());
            let found = candidates.find(|&copy| agree(&states[copy].answers, &answers));
            let target = found.unwrap_or(states.len());
            if found.is_none() {
                copies[core].push(target);
                states.push(fresh(core));
                queue.push_back(target);
            }
            states[from].targets[edge] = target;
            let state = &mut states[target];
            for (own, new) in state.answers.iter_mut().zip(answers) {
                if own.is_none() && new.is_some() {
                    *own = new;
                    if !std::mem::replace(&mut state.queued, true) {
                        queue.push_back(target);
                    }
                }
            }
        }
    }
    let automaton = reachable(paths, entries, &states);
    Ok((automaton.states.len() > cores.len()).then_some(automaton))
}

fn agree(one: &[Option<usize>], other: &[Option<usize>]) -> bool {
    one.iter().zip(other).all(|pair| !matches!(pair, (Some(one), Some(other)) if one != other))
}

/// The copies that are still in use, numbered breadth first.
fn reachable(paths: &Paths, entries: usize, states: &[Isocore]) -> Automaton {
    let mut order = Vec::from_iter(0..entries);
    let mut numbers = (0..states.len()).map(|n| (n < entries).then_some(n)).gather();
    let mut automaton = Automaton::default();
    while let Some(&number) = order.get(automaton.states.len()) {
        let Isocore { core, targets, .. } = &states[number];
        let (mut state, mut edge) = (paths.lanes.states[*core].clone(), 0);
        state.retarget(|_| {
            let target = targets[edge];
            edge += 1;
            StateId::new(*numbers[target].get_or_insert_with(|| {
                order.push(target);
                order.len() - 1
            }))
        });
        automaton.states.push(state);
    }
    automaton
}
