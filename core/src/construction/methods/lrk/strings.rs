//! Sets of strings of at most k tokens, as tries that share their equal parts.

use crate::collections::hash::Map;
use crate::construction::shared::interner::Interner;
use crate::construction::shared::steps::{Steps, Stopped};
use crate::grammar::TerminalId;
use crate::prelude::*;

/// The number of a set. Equal sets have equal numbers.
pub type Set = usize;

/// The empty set.
pub const NO_STRINGS: Set = 0;

/// The set of the empty string.
pub const EMPTY_STRING: Set = 1;

/// Operations recurse no deeper than the strings are long.
pub struct Strings {
    k: usize,
    /// Each set as whether it has the empty string, and then each first token with its rests.
    tries: Interner,
    unions: Map<(Set, Set), Set>,
    products: Map<(Set, Set, usize), Set>,
    pub steps: Steps,
}

impl Strings {
    pub fn new(k: usize, steps: Steps) -> Self {
        let mut tries = Interner::new();
        tries.intern(&[0], 1);
        tries.intern(&[1], 1);
        Self { k, tries, unions: Map::default(), products: Map::default(), steps }
    }

    pub fn token(&mut self, token: TerminalId) -> Set {
        self.tries.intern(&[0, token.index(), EMPTY_STRING], 3)
    }

    pub fn union(&mut self, one: Set, other: Set) -> Result<Set, Stopped> {
        let key = if one < other { (one, other) } else { (other, one) };
        if key.0 == NO_STRINGS || one == other {
            return Ok(key.1);
        }
        self.steps.spend(4)?;
        if let Some(&known) = self.unions.get(&key) {
            return Ok(known);
        }
        let (one, other) = (self.tries.get(one).to_vec(), self.tries.get(other).to_vec());
        self.steps.spend(16 + one.len() + other.len())?;
        let mut trie = vec![one[0] | other[0]];
        let (mut one, mut other) = (&one[1..], &other[1..]);
        while let ([a, a_rests, a_more @ ..], [b, b_rests, b_more @ ..]) = (one, other) {
            let (token, rests);
            (token, rests, one, other) = match *a as isize - *b as isize {
                ..0 => (*a, *a_rests, a_more, other),
                0 => (*a, self.union(*a_rests, *b_rests)?, a_more, b_more),
                _ => (*b, *b_rests, one, b_more),
            };
            trie.push(token);
            trie.push(rests);
        }
        trie.extend_from_slice(one);
        trie.extend_from_slice(other);
        let set = self.tries.intern(&trie, trie.len());
        self.unions.insert(key, set);
        Ok(set)
    }

    /// The textbook's ⊕ₖ: each string of `one` followed by each of `other`, cut to k tokens.
    pub fn product(&mut self, one: Set, other: Set) -> Result<Set, Stopped> {
        match one {
            EMPTY_STRING => Ok(other),
            _ => self.cut_product(one, other, self.k),
        }
    }

    fn cut_product(&mut self, one: Set, other: Set, length: usize) -> Result<Set, Stopped> {
        if one == NO_STRINGS || other == NO_STRINGS {
            return Ok(NO_STRINGS);
        }
        if length == 0 || one == EMPTY_STRING && other == EMPTY_STRING {
            return Ok(EMPTY_STRING);
        }
        self.steps.spend(4)?;
        if let Some(&known) = self.products.get(&(one, other, length)) {
            return Ok(known);
        }
        let mut trie = self.tries.get(one).to_vec();
        self.steps.spend(16 + trie.len())?;
        for rests in trie.iter_mut().skip(2).step_by(2) {
            *rests = self.cut_product(*rests, other, length - 1)?;
        }
        let mut after_empty = NO_STRINGS;
        if other != EMPTY_STRING && std::mem::take(&mut trie[0]) == 1 {
            after_empty = self.cut_product(other, EMPTY_STRING, length)?;
        }
        let set = self.tries.intern(&trie, trie.len());
        let set = self.union(set, after_empty)?;
        self.products.insert((one, other, length), set);
        Ok(set)
    }
}
