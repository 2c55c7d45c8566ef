//! Sets of terminals.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use ::bitvec::vec::BitVec;

use super::TerminalId;
use crate::collections::bits::{self, BITS};
use crate::prelude::*;

/// A set of terminals. Sets that meet must have been made for the same grammar.
///
/// `bitvec` owns the storage, but its bitwise operators are some 200 times slower than a loop over
/// words when unoptimised, so every operation here works on the words.
///
/// Copies share their words until one is changed. Many reductions have the same lookaheads, which
/// would otherwise take memory quadratic in the number of tokens.
#[derive(Clone)]
pub struct TokenSet(Rc<Bits>);

struct Bits(BitVec);

impl TokenSet {
    /// The empty set, with room for this many terminals.
    pub fn new(terminals: usize) -> Self {
        Self(Rc::new(Bits(BitVec::from_vec(vec![0; terminals.div_ceil(BITS)]))))
    }

    pub(crate) fn from_words(words: &[usize]) -> Self {
        Self(Rc::new(Bits(BitVec::from_vec(words.to_vec()))))
    }

    /// The members as bits, from the lowest bit of the first word.
    pub fn words(&self) -> &[usize] {
        self.0.0.as_raw_slice()
    }

    pub(crate) fn words_mut(&mut self) -> &mut [usize] {
        Rc::make_mut(&mut self.0).0.as_raw_mut_slice()
    }

    /// Adds `token`.
    pub fn insert(&mut self, token: TerminalId) {
        bits::insert(self.words_mut(), token.index());
    }

    /// Takes `token` out.
    pub fn remove(&mut self, token: TerminalId) {
        bits::remove(self.words_mut(), token.index());
    }

    /// Whether `token` is a member.
    pub fn contains(&self, token: TerminalId) -> bool {
        bits::contains(self.words(), token.index())
    }

    /// Adds the members of `other`, and tells whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        bits::union(self.words_mut(), other.words())
    }

    /// Keeps only the members of `other`.
    pub fn intersect_with(&mut self, other: &Self) {
        bits::intersect(self.words_mut(), other.words());
    }

    /// Takes out the members of `other`.
    pub fn subtract(&mut self, other: &Self) {
        bits::subtract(self.words_mut(), other.words());
    }

    /// Whether the sets share a member.
    pub fn intersects(&self, other: &Self) -> bool {
        bits::intersects(self.words(), other.words())
    }

    /// Whether `other` has every member.
    pub fn is_subset(&self, other: &Self) -> bool {
        bits::is_subset(self.words(), other.words())
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        bits::is_empty(self.words())
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words().iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, in ascending order.
    pub fn to_vec(&self) -> Vec<TerminalId> {
        let mut members = Vec::new();
        bits::for_each(self.words(), |bit| members.push(TerminalId::new(bit)));
        members
    }
}

impl fmt::Debug for TokenSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.to_vec().iter().map(|token| token.0)).finish()
    }
}

impl Clone for Bits {
    fn clone(&self) -> Self {
        Self(BitVec::from_vec(self.0.as_raw_slice().to_vec()))
    }
}

impl PartialEq for TokenSet {
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

impl Eq for TokenSet {}

impl Hash for TokenSet {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        for &word in self.words() {
            hasher.write_usize(word);
        }
    }
}
