//! The subset construction.
//!
//! It visits only the edges that exist, as visiting every class in every state is slow unoptimised.

use rightmost_core::hash::Map;
use rightmost_core::index::IdVec;
use rightmost_core::sorted::sort;

use super::nfa::{Nfa, Node, NodeId, Step};
use super::{Description, Dfa, DfaStateId, PatternId, ranking, regex};
use crate::diagnostic::Diagnostics;
use crate::prelude::*;

/// The most states that a lexer may have. Unicode identifiers take about 700, and a keyword 4.
const MOST_STATES: usize = 20_000;

/// The most NFA nodes that may be visited, which bounds the time that a refusal takes.
const MOST_STEPS: usize = 20_000_000;

struct Builder<'a> {
    nfa: &'a Nfa,
    /// The nodes of each state that read a byte or match.
    sets: IdVec<DfaStateId, Vec<u32>>,
    /// The state and byte from which each state was first reached.
    parents: IdVec<DfaStateId, (DfaStateId, u8)>,
    by_set: Map<Vec<u32>, DfaStateId>,
    /// The same before closure, which most edges can stop at.
    by_targets: Map<Vec<u32>, DfaStateId>,
    /// The closure in which each node was last seen.
    seen: Vec<usize>,
    steps: usize,
}

pub fn determinise(nfa: &Nfa, lexer: &Description, diagnostics: &mut Diagnostics) -> Option<Dfa> {
    let (classes, samples) = classes(nfa);
    let mut builder = Builder {
        nfa,
        sets: IdVec::default(),
        parents: IdVec::default(),
        by_set: Map::default(),
        by_targets: Map::default(),
        seen: vec![0; nfa.nodes.len()],
        steps: 0,
    };
    let root = (Dfa::DEAD, 0);
    builder.state(&[], root);
    let start = |mode| {
        let active = lexer.patterns.entries().filter(|(_, pattern)| pattern.modes.contains(&mode));
        builder.state(&active.filter_map(|(id, _)| Some(nfa.starts[id]?.0)).gather(), root)
    };
    let starts = lexer.modes.ids().map(start).collect();
    let guard = |start: &Option<NodeId>| start.map(|start| builder.state(&[start.0], root));
    let guards = nfa.guards.iter().map(guard).collect();
    let mut next = Vec::new();
    let mut targets = vec![Vec::new(); samples.len()];
    let mut state = Dfa::DEAD;
    while state.index() < builder.sets.len() {
        if builder.sets.len() > MOST_STATES || builder.steps > MOST_STEPS {
            builder.too_large(lexer, diagnostics);
            return None;
        }
        builder.row(state, &classes, &samples, &mut targets, &mut next);
        state.0 += 1;
    }
    let mut dfa = Dfa {
        patterns: lexer.patterns.clone(),
        modes: lexer.modes.clone(),
        layout: lexer.layout.clone(),
        bytes: lexer.bytes,
        classes: classes.to_vec(),
        stride: samples.len(),
        next,
        starts,
        guards,
        reported: nfa.starts.ids().filter(|&id| nfa.starts[id].is_none()).gather(),
        holds_space: holds_space(nfa),
        ..Dfa::default()
    };
    builder.describe_states(&mut dfa);
    Some(dfa)
}

/// Whether each pattern can read a space.
fn holds_space(nfa: &Nfa) -> IdVec<PatternId, bool> {
    let mut holds = IdVec::filled(false, nfa.starts.len());
    for node in &nfa.nodes.raw[..nfa.first_guard.index()] {
        if let Step::Bytes(ranges) = &node.step {
            // The ranges of a class ascend, so most nodes are done with at once.
            let mut low_ones = ranges.iter().take_while(|range| range.0 <= b' ');
            holds[node.pattern] |= low_ones.any(|range| range.1 >= b' ');
        }
    }
    holds
}

/// Each byte's class, and a byte of each class that reads well in an example.
fn classes(nfa: &Nfa) -> ([u8; 256], Vec<u8>) {
    let mut starts_class = [false; 257];
    for node in &nfa.nodes {
        let Step::Bytes(ranges) = &node.step else { continue };
        for &(low, high, _) in ranges {
            (starts_class[low as usize], starts_class[high as usize + 1]) = (true, true);
        }
    }
    let (mut classes, mut samples) = ([0; 256], vec![0]);
    for byte in 1..=255 {
        let last = samples.len() - 1;
        if starts_class[byte as usize] {
            samples.push(byte);
        } else if legibility(byte) > legibility(samples[last]) {
            samples[last] = byte;
        }
        classes[byte as usize] = (samples.len() - 1) as u8;
    }
    (classes, samples)
}

fn legibility(byte: u8) -> u8 {
    u8::from(byte.is_ascii_graphic()) + u8::from(byte.is_ascii_alphanumeric())
}

impl Builder<'_> {
    fn row(
        &mut self,
        state: DfaStateId,
        classes: &[u8; 256],
        samples: &[u8],
        targets: &mut [Vec<u32>],
        next: &mut Vec<u32>,
    ) {
        let (mut first, mut last) = (targets.len(), 0);
        for &node in &self.sets[state] {
            let Step::Bytes(ranges) = &self.nfa.nodes[NodeId(node)].step else { continue };
            for &(low, high, target) in ranges {
                let (mut class, end) =
                    (classes[low as usize] as usize, classes[high as usize] as usize + 1);
                (first, last) = (first.min(class), last.max(end));
                self.steps += end - class;
                while class < end {
                    targets[class].push(target.0);
                    class += 1;
                }
            }
        }
        let start = next.len();
        next.resize(start + targets.len(), Dfa::DEAD.0);
        let row = &mut next[start..];
        for class in first..last {
            if targets[class].is_empty() {
                continue;
            }
            row[class] = if class > 0 && targets[class] == targets[class - 1] {
                row[class - 1]
            } else {
                self.state(&targets[class], (state, samples[class])).0
            };
            let parent = &mut self.parents[DfaStateId(row[class])];
            if parent.0.0 == state.0 && legibility(samples[class]) > legibility(parent.1) {
                parent.1 = samples[class];
            }
        }
        targets[first.min(last)..last].iter_mut().for_each(Vec::clear);
    }

    /// The state for the closure of `targets`.
    fn state(&mut self, targets: &[u32], parent: (DfaStateId, u8)) -> DfaStateId {
        if let Some(&known) = self.by_targets.get(targets) {
            return known;
        }
        let round = self.by_targets.len() + 1;
        let mut open: Vec<u32> = targets.iter().rev().copied().gather();
        let (mut set, mut ended, mut any_lazy) = (Vec::new(), Vec::new(), false);
        while let Some(id) = open.pop() {
            let Node { step, pattern, lazy } = &self.nfa.nodes[NodeId(id)];
            self.steps += 1;
            // Nodes come in order of preference, so a lazy match ends the paths that follow it.
            if std::mem::replace(&mut self.seen[id as usize], round) == round
                || matches!(lazy, Some(lazy) if ended.contains(lazy))
            {
                continue;
            }
            any_lazy |= self.nfa.is_lazy[*pattern];
            match step {
                Step::Either(choices) => open.extend(choices.iter().rev().map(|choice| choice.0)),
                Step::Bytes(_) => set.push(id),
                Step::Match => {
                    ended.extend(*lazy);
                    set.push(id);
                }
            }
        }
        if !any_lazy {
            sort(&mut set);
        }
        let state = *self.by_set.entry(set).or_insert_with_key(|set| {
            self.parents.push(parent);
            self.sets.push(set.clone())
        });
        self.by_targets.insert(targets.to_vec(), state);
        state
    }

    /// Fills in what each state matches and may yet match, and what follows from that.
    fn describe_states(&self, dfa: &mut Dfa) {
        let any_contextual = dfa.patterns.iter().any(|pattern| pattern.contextual);
        let mut is_guard = IdVec::default();
        for set in &self.sets {
            let (mut matches, mut alive) = (Vec::new(), Vec::new());
            for &node in set {
                let Node { step, pattern, .. } = &self.nfa.nodes[NodeId(node)];
                let list = match step {
                    Step::Match => &mut matches,
                    _ if any_contextual => &mut alive,
                    _ => continue,
                };
                // The nodes of one pattern lie together.
                if list.last() != Some(pattern) {
                    list.push(*pattern);
                }
            }
            if !alive.iter().all(|&pattern| dfa.patterns[pattern].contextual) {
                alive.clear();
            }
            ranking::order(&dfa.patterns, &mut matches);
            dfa.matches.push(matches.first().copied());
            dfa.ranked.push(matches);
            dfa.only_contextual.push(alive);
            is_guard.push(set.first().is_some_and(|&node| node >= self.nfa.first_guard.0));
        }
        let states = self.sets.ids().filter(|&state| !is_guard[state]);
        ranking::find_examples_and_ties(dfa, states, |state| self.example(state));
    }

    /// A shortest text that leads to `state`.
    fn example(&self, mut state: DfaStateId) -> Vec<u8> {
        let mut bytes = Vec::new();
        while let (parent, byte) = self.parents[state]
            && parent != Dfa::DEAD
        {
            bytes.push(byte);
            state = parent;
        }
        bytes.reverse();
        bytes
    }

    /// Blames the pattern that takes part in the most states.
    fn too_large(&self, lexer: &Description, diagnostics: &mut Diagnostics) {
        let mut shares = IdVec::filled(0_usize, lexer.patterns.len());
        self.sets
            .iter()
            .flatten()
            .for_each(|&node| shares[self.nfa.nodes[NodeId(node)].pattern] += 1);
        if let Some(worst) = lexer.patterns.ids().max_by_key(|&id| shares[id]) {
            let limit = match self.sets.len() > MOST_STATES {
                true => format!("{MOST_STATES} states"),
                false => format!("{MOST_STEPS} steps to build it"),
            };
            let message = format!(
                "the lexer is too large (the limit is {limit}), mostly because of {}; {}",
                lexer.patterns[worst].name,
                regex::how_to_shrink(&lexer.patterns[worst], lexer.bytes)
            );
            diagnostics.error(lexer.patterns[worst].place, message);
        }
    }
}
