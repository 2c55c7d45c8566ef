//! The automaton that reads a stack from the top down until it knows which actions are valid.
//!
//! A state of an LR automaton stands for many stacks, and an action may fit the lookahead on only
//! some of them. Each action is followed backwards through the items that it would complete, until
//! the lookahead is accounted for or cannot be. This is Pager's lane tracing, made deterministic.

use super::interner::Interner;
use super::lanes::Lanes;
use super::steps::{Steps, Stopped};
use crate::automaton::{Item, StateId, predecessors};
use crate::collections::bits::filled;
use crate::digraph::Relation;
use crate::prelude::*;

/// A set of places in the lookahead. Bit `n` stands for having `n + 1` tokens still to match.
pub type Places = u8;

/// An automaton's lanes, to be followed backwards.
pub struct Paths<'a> {
    pub lanes: &'a Lanes<'a>,
    /// The states with a transition into each state, in ascending order.
    pub before: Relation,
}

impl<'a> Paths<'a> {
    pub fn new(lanes: &'a Lanes<'a>) -> Self {
        Self { lanes, before: predecessors(lanes.states.iter()) }
    }

    /// The slot of `below` that feeds `item`, which is in the kernel of a successor.
    #[inline(always)]
    pub fn source(&self, below: usize, item: Item) -> usize {
        self.lanes.slot(below, Item { production: item.production, dot: item.dot - 1 })
    }
}

/// What one action needs of the stack.
#[derive(Clone)]
pub enum Need {
    Nothing,
    /// That the rest of the lookahead follow one of these slots, from one of these places.
    OneOf(Vec<(usize, Places)>),
}

/// One lookahead, and what to make of the actions that are valid on it.
pub trait Question {
    /// Restates what `slots` of `state` need in terms of its kernel, by adding to `kernel`. Returns
    /// true instead if the lookahead follows one of them whatever lies below.
    fn close(
        &mut self,
        state: usize,
        slots: &[(usize, Places)],
        kernel: &mut [Places],
    ) -> Result<bool, Stopped>;

    /// A number for what comes of exactly these actions being valid, in ascending order. If two
    /// sets have the same answer, so must their union.
    fn answer(&mut self, valid: &[usize]) -> Option<usize>;

    /// Whether the answer depends only on the first valid action.
    fn first_wins(&self) -> bool {
        false
    }

    /// Learns that `answer` is that of some stack.
    fn found(&mut self, _answer: usize) -> Result<(), Stopped> {
        Ok(())
    }

    fn steps(&mut self) -> &mut Steps;
}

/// What is known after reading part of the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Knowledge {
    /// No action is valid.
    Nothing,
    /// This is the answer, if any action is valid.
    Answer(usize),
    /// This node reads on.
    Node(usize),
}

/// A node of a [`Descent`].
pub struct Node {
    /// The state last read.
    pub state: StateId,
    /// What follows from each of the states that can lie below it, in the order of [`Paths`].
    pub branches: Vec<Knowledge>,
}

/// The automaton for one state and one lookahead. Two answers can be reached from every node that
/// the root leads to.
pub struct Descent {
    pub root: Knowledge,
    pub nodes: Vec<Node>,
}

/// Stands for a kernel item in the key of an action that needs nothing.
const ALWAYS: usize = usize::MAX;

impl Descent {
    /// The automaton for actions of `top` that have these `needs`.
    pub fn new(
        paths: &Paths,
        top: StateId,
        needs: &[Need],
        question: &mut impl Question,
    ) -> Result<Self, Stopped> {
        let mut builder = Builder { paths, question, keys: Interner::new() };
        let root = builder.enter(top.index(), needs)?;
        let (mut nodes, mut needs) = (Vec::new(), needs.to_vec());
        while nodes.len() < builder.keys.len() {
            let key = builder.keys.get(nodes.len()).to_vec();
            let kernel = paths.lanes.states[key[0]].kernel.as_slice();
            let mut branches = Vec::new();
            for &below in paths.before.of(key[0]) {
                needs.fill(Need::OneOf(Vec::new()));
                let mut rest = &key[1..];
                while let [action, item, places, more @ ..] = rest {
                    match &mut needs[*action] {
                        Need::OneOf(slots) if *item != ALWAYS => slots
                            .push((paths.source(below as usize, kernel[*item]), *places as Places)),
                        need => *need = Need::Nothing,
                    }
                    rest = more;
                }
                branches.push(builder.enter(below as usize, &needs)?);
            }
            nodes.push(Node { state: StateId::new(key[0]), branches });
        }
        Ok(Self { root, nodes }.merged(&|answer| answer))
    }

    /// Renames the answers, and cuts off the nodes that can then lead to only one.
    pub fn merged(mut self, rename: &dyn Fn(usize) -> usize) -> Self {
        let mut known = filled(Knowledge::Nothing, self.nodes.len());
        let (mut edges, mut pending) = (Vec::new(), Vec::new());
        for (from, node) in self.nodes.iter().enumerate() {
            for &branch in &node.branches {
                match branch {
                    Knowledge::Nothing => {}
                    Knowledge::Answer(old) => pending.push((from, Knowledge::Answer(rename(old)))),
                    Knowledge::Node(to) => edges.push((to as u32, from as u32)),
                }
            }
        }
        let parents = Relation::new(self.nodes.len(), &edges);
        while let Some((node, news)) = pending.pop() {
            let joined = match (known[node], news) {
                (Knowledge::Nothing, Knowledge::Answer(_)) => news,
                (old, _) if old == news => old,
                _ => Knowledge::Node(node),
            };
            if std::mem::replace(&mut known[node], joined) != joined {
                pending.extend(parents.of(node).iter().map(|&parent| (parent as usize, joined)));
            }
        }
        let branches = self.nodes.iter_mut().flat_map(|node| &mut node.branches);
        for branch in branches.chain(Some(&mut self.root)) {
            *branch = match *branch {
                Knowledge::Nothing => Knowledge::Nothing,
                Knowledge::Answer(old) => Knowledge::Answer(rename(old)),
                Knowledge::Node(node) => known[node],
            };
        }
        self.without_unused(&known)
    }

    fn without_unused(mut self, known: &[Knowledge]) -> Self {
        let mut numbers = filled(0, known.len());
        for (old, node) in std::mem::take(&mut self.nodes).into_iter().enumerate() {
            if let Knowledge::Node(_) = known[old] {
                numbers[old] = self.nodes.len();
                self.nodes.push(node);
            }
        }
        let branches = self.nodes.iter_mut().flat_map(|node| &mut node.branches);
        for branch in branches.chain(Some(&mut self.root)) {
            if let Knowledge::Node(node) = branch {
                *node = numbers[*node];
            }
        }
        self
    }
}

struct Builder<'a, Q> {
    paths: &'a Paths<'a>,
    question: &'a mut Q,
    /// Each node as its state, and then an action, a kernel item and places for each need.
    keys: Interner,
}

impl<Q: Question> Builder<'_, Q> {
    /// What is known on reading `state`, of whose slots the actions have these `needs`.
    fn enter(&mut self, state: usize, needs: &[Need]) -> Result<Knowledge, Stopped> {
        let items = self.paths.lanes.states[state].kernel.len();
        self.question.steps().spend(16 + needs.len() * (8 + items))?;
        let (mut key, mut valid, mut open) = (vec![state], Vec::new(), Vec::new());
        // If the first wins, a later action gains nothing by what would satisfy an earlier one too.
        let (first_wins, mut claimed) = (self.question.first_wins(), filled(0, items));
        for (action, need) in needs.iter().enumerate() {
            if first_wins && !valid.is_empty() {
                break;
            }
            let mut kernel = filled(0, items);
            let always = match need {
                Need::Nothing => true,
                Need::OneOf(slots) if slots.is_empty() => continue,
                Need::OneOf(slots) => self.question.close(state, slots, &mut kernel)?,
            };
            if always {
                key.extend([action, ALWAYS, 0]);
                valid.push(action);
                continue;
            }
            let (start, mut item) = (key.len(), 0);
            while item < items {
                let places: Places = kernel[item] & !claimed[item];
                if places != 0 {
                    key.extend([action, item, places as usize]);
                    claimed[item] |= if first_wins { places } else { 0 };
                }
                item += 1;
            }
            if key.len() > start {
                open.push(action);
            }
        }
        // Answers are stable under union, so trying the open actions one at a time tries them all.
        let mut answer = self.question.answer(&valid);
        for action in open {
            let mut with = valid.clone();
            with.insert(valid.partition_point(|&other| other < action), action);
            let other = self.question.answer(&with);
            if answer.is_some() && other != answer {
                return Ok(Knowledge::Node(self.keys.intern(&key, key.len())));
            }
            answer = other;
        }
        let Some(answer) = answer else { return Ok(Knowledge::Nothing) };
        self.question.found(answer)?;
        Ok(Knowledge::Answer(answer))
    }
}
