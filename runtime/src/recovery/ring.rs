//! The tokens between the real driver and its scout.

use alloc::vec::Vec;

use crate::input::Passed;

/// The most tokens that a ring holds.
pub(super) const CAPACITY: usize = 2048;

/// A queue. Unlike a `VecDeque` it lends its free slots, which a loop fills with little to keep track of.
#[derive(Default)]
pub(super) struct Ring {
    /// As many as have been needed, so that a short input pays for few.
    slots: Vec<Passed>,
    first: usize,
    len: usize,
}

impl Ring {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, index: usize) -> Passed {
        debug_assert!(index < self.len);
        self.slots[(self.first + index) % CAPACITY]
    }

    /// The first tokens, up to `most`, that lie together.
    #[inline]
    pub fn front(&self, most: usize) -> &[Passed] {
        &self.slots[self.first..CAPACITY.min(self.first + most.min(self.len))]
    }

    /// Takes out the first `count`.
    #[inline]
    pub fn remove(&mut self, count: usize) {
        (self.first, self.len) = ((self.first + count) % CAPACITY, self.len - count);
    }

    /// Takes out the first.
    #[inline]
    pub fn pop(&mut self) -> Passed {
        let first = self.get(0);
        self.remove(1);
        first
    }

    /// The next free slots that lie together. There are some unless it is full.
    #[inline]
    pub fn free(&mut self) -> &mut [Passed] {
        let next = (self.first + self.len) % CAPACITY;
        if next == self.slots.len() {
            self.grow();
        }
        let end = self.slots.len().min(next + CAPACITY - self.len);
        &mut self.slots[next..end]
    }

    /// Takes in so many of the [free](Ring::free) slots, which have been filled.
    #[inline]
    pub fn add(&mut self, count: usize) {
        self.len += count;
    }

    #[inline]
    pub fn push(&mut self, token: Passed) {
        self.free()[0] = token;
        self.add(1);
    }

    #[cold]
    fn grow(&mut self) {
        self.slots.resize((2 * self.slots.len()).max(32), Passed::default());
    }
}
