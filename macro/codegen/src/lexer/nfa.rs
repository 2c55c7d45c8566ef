//! Thompson's construction, over bytes. Each regex is compiled from its end to its start, so a
//! node's targets exist before it does.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use rightmost_core::id;
use rightmost_core::index::IdVec;

use super::{Description, PatternId, regex, utf8};
use crate::diagnostic::Diagnostics;
use crate::prelude::*;

/// The most nodes that one regex may take. Unicode's `\w` takes about 300.
const MOST_NODES: usize = 100_000;

id!(pub NodeId);

#[derive(Clone)]
pub enum Step {
    /// Reads a byte in one of these inclusive ranges.
    Bytes(Vec<(u8, u8, NodeId)>),
    /// Goes on to any of these, the first by preference.
    Either(Vec<NodeId>),
    Match,
}

#[derive(Clone)]
pub struct Node {
    pub step: Step,
    pub pattern: PatternId,
    /// The first lazy repetition on the way here. Of the paths through one, only the preferred
    /// match counts. All other paths compete for the longest.
    pub lazy: Option<NodeId>,
}

pub struct Nfa {
    pub nodes: IdVec<NodeId, Node>,
    /// Where each pattern starts, unless it is in error.
    pub starts: IdVec<PatternId, Option<NodeId>>,
    /// Where each `#[not_before]` starts.
    pub guards: IdVec<PatternId, Option<NodeId>>,
    /// The nodes from this one on belong to those.
    pub first_guard: NodeId,
    /// Whether each pattern has a lazy repetition, so that the order of its nodes matters.
    pub is_lazy: IdVec<PatternId, bool>,
}

/// A regex needs more than [`MOST_NODES`].
struct TooLarge;

struct Compiler {
    nfa: Nfa,
    pattern: PatternId,
    /// The first node of the regex in hand.
    base: usize,
    /// Where its lazy repetitions choose.
    lazy_choices: Vec<NodeId>,
    /// The automata of the classes so far, which are dear to make.
    classes: Vec<(ClassUnicode, Vec<utf8::Edges>)>,
}

impl Nfa {
    pub fn new(lexer: &Description, diagnostics: &mut Diagnostics) -> Self {
        let (nodes, starts, guards, is_lazy, lazy_choices, classes) = Default::default();
        let nfa = Self { nodes, starts, guards, first_guard: NodeId(0), is_lazy };
        let mut compiler = Compiler { nfa, pattern: PatternId(0), base: 0, lazy_choices, classes };
        for (id, pattern) in lexer.patterns.entries() {
            compiler.pattern = id;
            compiler.nfa.is_lazy.push(false);
            let start = if pattern.literal && (!lexer.ignore_case || pattern.text.is_ascii()) {
                let end = compiler.add(Step::Match);
                Ok(compiler.literal(pattern.text.as_bytes(), lexer.ignore_case, end))
            } else {
                regex::of_pattern(pattern, lexer.bytes).and_then(|hir| {
                    compiler.regex(&hir).map_err(|TooLarge| {
                        let advice = regex::how_to_shrink(pattern, lexer.bytes);
                        format!("this regex is too large; {advice}")
                    })
                })
            };
            let start = start.map_err(|why| diagnostics.error(pattern.place, why));
            compiler.nfa.starts.push(start.ok());
        }
        compiler.nfa.first_guard = NodeId::new(compiler.nfa.nodes.len());
        for (id, pattern) in lexer.patterns.entries() {
            compiler.pattern = id;
            let start = pattern.not_before.as_ref().and_then(|(guard, place)| {
                let too_large = |TooLarge| "this regex is too large; repeat less".to_owned();
                let hir = regex::of_guard(guard, lexer.bytes);
                let start = hir.and_then(|hir| compiler.regex(&hir).map_err(too_large));
                start.map_err(|why| diagnostics.error(*place, why)).ok()
            });
            compiler.nfa.guards.push(start);
        }
        compiler.nfa
    }
}

impl Compiler {
    fn regex(&mut self, hir: &Hir) -> Result<NodeId, TooLarge> {
        self.base = self.nfa.nodes.len();
        self.lazy_choices.clear();
        let end = self.add(Step::Match);
        let start = self.before(hir, end).and_then(|start| self.separate_lazy_paths(start));
        if start.is_err() {
            self.nfa.nodes.raw.truncate(self.base);
        }
        start
    }

    fn add(&mut self, step: Step) -> NodeId {
        self.nfa.nodes.push(Node { step, pattern: self.pattern, lazy: None })
    }

    fn check_size(&self) -> Result<(), TooLarge> {
        if self.nfa.nodes.len() - self.base > MOST_NODES { Err(TooLarge) } else { Ok(()) }
    }

    /// A node that matches `hir` and goes on to `next`. The parser has bounded the depth.
    fn before(&mut self, hir: &Hir, mut next: NodeId) -> Result<NodeId, TooLarge> {
        self.check_size()?;
        Ok(match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => next,
            HirKind::Literal(literal) => self.literal(&literal.0, false, next),
            HirKind::Class(Class::Unicode(class)) => self.characters(class, next),
            HirKind::Class(Class::Bytes(class)) => {
                let edges = class.ranges().iter().map(|range| (range.start(), range.end(), next));
                self.add(Step::Bytes(edges.gather()))
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, next)?,
            HirKind::Capture(group) => self.before(&group.sub, next)?,
            HirKind::Concat(parts) => {
                for part in parts.iter().rev() {
                    next = self.before(part, next)?;
                }
                next
            }
            HirKind::Alternation(choices) => {
                let mut starts = Vec::new();
                for choice in choices {
                    starts.push(self.before(choice, next)?);
                }
                self.add(Step::Either(starts))
            }
        })
    }

    fn literal(&mut self, text: &[u8], ignore_case: bool, mut next: NodeId) -> NodeId {
        for &byte in text.iter().rev() {
            let mut edges = vec![(byte, byte, next)];
            if ignore_case && byte.is_ascii_alphabetic() {
                edges.push((byte ^ 0x20, byte ^ 0x20, next));
            }
            next = self.add(Step::Bytes(edges));
        }
        next
    }

    fn characters(&mut self, class: &ClassUnicode, next: NodeId) -> NodeId {
        let known = self.classes.iter().position(|known| known.0 == *class).unwrap_or_else(|| {
            self.classes.push((class.clone(), utf8::automaton(class)));
            self.classes.len() - 1
        });
        let (first, mut last) = (self.nfa.nodes.len() as u32, next);
        let node = |state| if state == utf8::END { next } else { NodeId(first + state) };
        for state in 0..self.classes[known].1.len() {
            let edges = self.classes[known].1[state].iter();
            let edges = edges.map(|&(low, high, target)| (low, high, node(target))).gather();
            last = self.add(Step::Bytes(edges));
        }
        last
    }

    fn repetition(&mut self, repetition: &Repetition, exit: NodeId) -> Result<NodeId, TooLarge> {
        let Repetition { mut min, max, greedy, ref sub } = *repetition;
        let mut next = exit;
        // Each choice is between one more `sub` and the exit.
        for _ in 0..max.map_or(1, |max| max - min) {
            let choice = self.add(Step::Match);
            let again = self.before(sub, if max.is_some() { next } else { choice })?;
            let order = if greedy { vec![again, exit] } else { vec![exit, again] };
            self.nfa.nodes[choice].step = Step::Either(order);
            self.lazy_choices.extend((!greedy).then_some(choice));
            next = choice;
            // The body of the loop serves as the last of the copies that must be there.
            if max.is_none() && min > 0 {
                (next, min) = (again, min - 1);
            }
        }
        for _ in 0..min {
            next = self.before(sub, next)?;
        }
        Ok(next)
    }

    /// Copies the regex at `start` so that each node has one [`Node::lazy`], and gives the copy.
    fn separate_lazy_paths(&mut self, start: NodeId) -> Result<NodeId, TooLarge> {
        if self.lazy_choices.is_empty() {
            return Ok(start);
        }
        self.nfa.is_lazy[self.pattern] = true;
        let originals = self.nfa.nodes.raw.split_off(self.base);
        let mut chooses_lazily = vec![false; originals.len()];
        self.lazy_choices.iter().for_each(|node| chooses_lazily[node.index() - self.base] = true);
        let (base, mut copies) = (self.base, rightmost_core::hash::Map::default());
        let mut copy = |nodes: &mut IdVec<NodeId, Node>, node: NodeId, lazy: Option<NodeId>| {
            let lazy = lazy.or(chooses_lazily[node.index() - base].then_some(node));
            let original = &originals[node.index() - base];
            *copies
                .entry((node, lazy))
                .or_insert_with(|| nodes.push(Node { lazy, ..original.clone() }))
        };
        let start = copy(&mut self.nfa.nodes, start, None);
        let mut node = start;
        while node.index() < self.nfa.nodes.len() {
            self.check_size()?;
            let Node { mut step, lazy, .. } = self.nfa.nodes[node].clone();
            let mut retarget =
                |target: &mut NodeId| *target = copy(&mut self.nfa.nodes, *target, lazy);
            match &mut step {
                Step::Bytes(edges) => edges.iter_mut().for_each(|edge| retarget(&mut edge.2)),
                Step::Either(choices) => choices.iter_mut().for_each(retarget),
                Step::Match => {}
            }
            self.nfa.nodes[node].step = step;
            node.0 += 1;
        }
        Ok(start)
    }
}
