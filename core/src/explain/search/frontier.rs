//! What the two searches share: their moves, and a best-first queue that remembers the way back.

use std::collections::BinaryHeap;

use crate::automaton::Item;
use crate::collections::hash::Set;
use crate::grammar::{Grammar, NonterminalId, ProductionId};
use crate::prelude::*;

/// A step by which two derivations grow outwards from a conflict. A number names one of the two.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// They begin at these items.
    Start([Item; 2]),
    /// Both take in the symbol before them.
    Back,
    /// One has reached the start of its production, which becomes the next symbol of this item.
    Up(usize, Item),
    /// Both do.
    UpBoth(Item),
    /// One's next symbol is replaced by this production's.
    Expand(usize, ProductionId),
    /// One's next symbol derives nothing.
    Vanish(usize),
    /// Both have the same next symbol, and pass it.
    Match,
}

/// The left end of a derivation: its outermost rule, and how many symbols that has further left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Edge {
    pub rule: NonterminalId,
    pub dot: u32,
}

impl Edge {
    pub fn of(grammar: &Grammar, item: Item) -> Self {
        Self { rule: grammar.productions[item.production].lhs, dot: item.dot }
    }

    pub fn word(self) -> u64 {
        (self.rule.0 as u64) << 32 | self.dot as u64
    }
}

/// Folds `word` into `hash`. Searches know their nodes by such hashes alone: a collision could
/// cost an example, but could not make a wrong one.
#[inline(always)]
pub fn mix(hash: u64, word: u64) -> u64 {
    let product = (hash ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(29)
}

pub struct Frontier<N> {
    /// Each node with the number of the one it came from, and how.
    nodes: Vec<(N, u32, Move)>,
    /// The complement of a priority and a node's number, so that the least and oldest is on top.
    queue: BinaryHeap<u64>,
    seen: Set<u64>,
    /// The number of the node last taken.
    current: u32,
}

impl<N: Copy> Frontier<N> {
    pub fn new() -> Self {
        Self {
            nodes: Vec::new(),
            queue: BinaryHeap::new(),
            seen: Set::default(),
            current: u32::MAX,
        }
    }

    /// Adds a node that `by` leads to from the one last taken.
    pub fn push(&mut self, node: N, by: Move, priority: u32) {
        self.queue.push(!((priority as u64) << 32 | self.nodes.len() as u64));
        self.nodes.push((node, self.current, by));
    }

    /// Queues `node` in place of the one last taken.
    pub fn put_back(&mut self, node: N, priority: u32) {
        self.queue.push(!((priority as u64) << 32 | self.current as u64));
        self.nodes[self.current as usize].0 = node;
    }

    /// Takes the best node whose `key` is new.
    pub fn pop(&mut self, key: impl Fn(&N) -> u64) -> Option<N> {
        loop {
            self.current = !self.queue.pop()? as u32;
            let node = self.nodes.as_slice()[self.current as usize].0;
            if self.seen.insert(key(&node)) {
                return Some(node);
            }
        }
    }

    /// The moves that led to the node last taken.
    pub fn path(&self) -> Vec<Move> {
        let (mut moves, mut at) = (Vec::new(), self.current);
        while let Some(&(_, from, by)) = self.nodes.get(at as usize) {
            moves.push(by);
            at = from;
        }
        moves.reverse();
        moves
    }
}
