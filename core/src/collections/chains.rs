//! A hash table of positions, which knows nothing of what is at them.

use crate::prelude::*;

/// The end of a chain.
const NONE: u32 = u32::MAX;

/// Positions are numbered from 0 as they are pushed, and those in one bucket are linked.
#[derive(Clone, Debug, Default)]
pub struct Chains {
    /// The first position in each bucket. Their number is 0 or a power of two.
    heads: Box<[u32]>,
    /// By position, and as many as there are buckets.
    links: Box<[Link]>,
    len: usize,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    hash: u32,
    next: u32,
}

impl Chains {
    /// The first position with `hash`, or the next one `after` an earlier answer.
    pub fn find(&self, hash: u32, after: Option<usize>) -> Option<usize> {
        let mut position = match after {
            Some(after) => self.links[after].next,
            None if self.len == 0 => NONE,
            None => self.heads[hash as usize & (self.heads.len() - 1)],
        };
        while position != NONE {
            let link = self.links[position as usize];
            if link.hash == hash {
                return Some(position as usize);
            }
            position = link.next;
        }
        None
    }

    /// Adds a position with `hash`, and returns it.
    pub fn push(&mut self, hash: u32) -> usize {
        if self.len == self.links.len() {
            self.grow();
        }
        self.link(self.len, hash);
        self.len += 1;
        self.len - 1
    }

    /// Forgets `position`, and gives its number to the last one.
    pub fn swap_remove(&mut self, position: usize) {
        self.unlink(position);
        self.len -= 1;
        if position < self.len {
            self.unlink(self.len);
            self.link(position, self.links[self.len].hash);
        }
    }

    fn link(&mut self, position: usize, hash: u32) {
        let head = &mut self.heads[hash as usize & (self.heads.len() - 1)];
        self.links[position] = Link { hash, next: *head };
        *head = position as u32;
    }

    fn unlink(&mut self, position: usize) {
        let Link { hash, next } = self.links[position];
        let mut pointer = &mut self.heads[hash as usize & (self.heads.len() - 1)];
        while *pointer != position as u32 {
            let earlier = *pointer as usize;
            pointer = &mut self.links[earlier].next;
        }
        *pointer = next;
    }

    fn grow(&mut self) {
        let (size, unused) = ((2 * self.len).max(16), Link { hash: 0, next: NONE });
        let larger =
            Self { heads: vec![NONE; size].into(), links: vec![unused; size].into(), len: 0 };
        for link in &std::mem::replace(self, larger).links {
            self.push(link.hash);
        }
    }
}
