//! Stores a tree's branches. Nearly all are small, and take 12 bytes.

use alloc::vec::Vec;
use core::num::NonZero;

use super::layers::LayerId;
use super::pace::{self, Progress};

/// Nodes that cover the same tokens, each the only child of the one before.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    /// Its leaves.
    pub start: u32,
    pub end: u32,
    /// How many branches lie in it, with itself.
    pub size: u32,
    /// How many branches before it its parent is. The root is its own.
    pub up: u32,
    /// Its outermost node, and that one's field.
    pub layer: LayerId,
}

#[derive(Clone, Copy)]
enum Stored {
    Small {
        start: u32,
        leaves: u16,
        size: NonZero<u16>,
        up: u16,
        layer: u16,
    },
    /// Its position in [`Branches::large`].
    Large(u32),
}

#[derive(Default)]
pub(super) struct Branches {
    all: Vec<Stored>,
    large: Vec<Branch>,
}

impl Branches {
    #[inline]
    pub fn len(&self) -> u32 {
        self.all.len() as u32
    }

    #[inline]
    pub fn get(&self, index: u32) -> Branch {
        self.load(self.all[index as usize])
    }

    /// The last branch that starts at `leaf` or before it.
    pub fn last_from(&self, leaf: u32) -> u32 {
        self.all.partition_point(|&stored| self.load(stored).start <= leaf) as u32 - 1
    }

    #[inline(always)]
    pub fn push(&mut self, branch: Branch, progress: impl FnOnce() -> Progress) {
        let stored = self.store(branch);
        pace::push(&mut self.all, stored, progress);
    }

    #[inline(always)]
    pub fn set(&mut self, index: u32, branch: Branch) {
        match self.all[index as usize] {
            Stored::Large(position) => self.large[position as usize] = branch,
            Stored::Small { .. } => self.all[index as usize] = self.store(branch),
        }
    }

    pub fn pop(&mut self) {
        self.all.pop();
    }

    /// Reverses them, as no more will come.
    pub fn turn(&mut self) {
        self.all.reverse();
        pace::trim(&mut self.all);
    }

    #[inline(always)]
    fn load(&self, stored: Stored) -> Branch {
        match stored {
            Stored::Small { start, leaves, size, up, layer } => {
                let (end, size) = (start + u32::from(leaves), size.get().into());
                Branch { start, end, size, up: up.into(), layer: layer.into() }
            }
            Stored::Large(position) => self.large[position as usize],
        }
    }

    #[inline(always)]
    fn store(&mut self, branch @ Branch { start, end, size, up, layer }: Branch) -> Stored {
        let is_small = (end - start) | size | up | layer <= u16::MAX.into();
        let Some(size) = NonZero::new(size as u16).filter(|_| is_small) else {
            self.large.push(branch);
            return Stored::Large(self.large.len() as u32 - 1);
        };
        let (leaves, up, layer) = ((end - start) as u16, up as u16, layer as u16);
        Stored::Small { start, leaves, size, up, layer }
    }
}
