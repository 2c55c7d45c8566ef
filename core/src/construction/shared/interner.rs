//! Dense numbers for sequences of words. A standard map costs several times as much unoptimised.

use crate::collections::bits::filled;
use crate::prelude::*;

const VACANT: u32 = u32::MAX;

/// Numbers distinct sequences from 0, in the order in which they are first seen.
pub struct Interner {
    words: Vec<usize>,
    entries: Vec<Entry>,
    /// Open addressing, at most half full.
    slots: Box<[u32]>,
}

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    start: u32,
    end: u32,
}

impl Interner {
    pub fn new() -> Self {
        Self { words: Vec::new(), entries: Vec::new(), slots: filled(VACANT, 256) }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, number: usize) -> &[usize] {
        let entry = self.entries.as_slice()[number];
        &self.words.as_slice()[entry.start as usize..entry.end as usize]
    }

    /// The number of `key[..len]`.
    pub fn intern(&mut self, key: &[usize], len: usize) -> usize {
        let (mut hash, mut i) = (0u64, 0);
        while i < len {
            hash = (hash ^ (hash >> 29) ^ key[i] as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            i += 1;
        }
        let hash = ((hash ^ (hash >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32;
        let (words, entries) = (self.words.as_slice(), self.entries.as_slice());
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        while self.slots[slot] != VACANT {
            let entry = entries[self.slots[slot] as usize];
            if entry.hash == hash && (entry.end - entry.start) as usize == len {
                let mut i = 0;
                while i < len && words[entry.start as usize + i] == key[i] {
                    i += 1;
                }
                if i == len {
                    return self.slots[slot] as usize;
                }
            }
            slot = (slot + 1) & mask;
        }
        let (number, start) = (entries.len(), words.len() as u32);
        self.slots[slot] = number as u32;
        self.words.extend_from_slice(&key[..len]);
        self.entries.push(Entry { hash, start, end: start + len as u32 });
        if number * 2 > mask {
            self.grow();
        }
        number
    }

    fn grow(&mut self) {
        self.slots = filled(VACANT, self.slots.len() * 4);
        let mask = self.slots.len() - 1;
        for (number, entry) in self.entries.iter().enumerate() {
            let mut slot = entry.hash as usize & mask;
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = number as u32;
        }
    }
}
