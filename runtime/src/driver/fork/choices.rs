//! What a reading has chosen at each fork. That is all there is to know of it, as the LR step does
//! the rest.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// The most bytes that are copied so that a sequence stays in one piece, which is quick to compare.
const LONGEST_PIECE: usize = 1024;

/// A sequence of numbers in a [`Store`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choices {
    /// These bytes of the store. A number is the sum of its bytes, and ends at one under 255.
    Piece { start: u32, length: u16 },
    /// The two sequences at this position of the store, one after the other.
    Pair(u32),
}

impl Default for Choices {
    fn default() -> Self {
        Self::Piece { start: 0, length: 0 }
    }
}

/// Sequences, which share their parts.
#[derive(Default)]
pub(crate) struct Store {
    bytes: Vec<u8>,
    pairs: Vec<[Choices; 2]>,
}

impl Store {
    /// `choices`, and then `number`.
    pub fn then(&mut self, choices: Choices, number: usize) -> Choices {
        let start = self.bytes.len();
        self.bytes.resize(start + number / 255, 255);
        self.bytes.push((number % 255) as u8);
        let length = (self.bytes.len() - start) as u16;
        self.join([choices, Choices::Piece { start: start as u32, length }])
    }

    /// One sequence after the other.
    #[inline]
    pub fn join(&mut self, parts: [Choices; 2]) -> Choices {
        match parts {
            [Choices::Piece { length: 0, .. }, only] | [only, Choices::Piece { length: 0, .. }] => {
                only
            }
            [Choices::Piece { start, length }, Choices::Piece { start: next, length: more }]
                if usize::from(length + more) <= LONGEST_PIECE =>
            {
                let joined = self.bytes.len() as u32;
                self.bytes.extend_from_within(start as usize..start as usize + usize::from(length));
                self.bytes.extend_from_within(next as usize..next as usize + usize::from(more));
                Choices::Piece { start: joined, length: length + more }
            }
            _ => {
                self.pairs.push(parts);
                Choices::Pair(self.pairs.len() as u32 - 1)
            }
        }
    }

    /// Orders two sequences, each given in two parts, by their first difference. It adds its work
    /// to `steps`.
    pub fn compare(&self, one: [Choices; 2], other: [Choices; 2], steps: &mut usize) -> Ordering {
        let (mut one, mut other) = (self.pieces(one), self.pieces(other));
        let (mut left, mut right): (&[u8], &[u8]) = (&[], &[]);
        loop {
            *steps += 1;
            if left.is_empty() {
                left = one.next().unwrap_or_default();
            }
            if right.is_empty() {
                right = other.next().unwrap_or_default();
            }
            let common = left.len().min(right.len());
            match left[..common].cmp(&right[..common]) {
                Ordering::Equal if common == 0 => return left.len().cmp(&right.len()),
                Ordering::Equal => (left, right) = (&left[common..], &right[common..]),
                order => return order,
            }
        }
    }

    /// Appends the numbers of `choices`.
    pub fn add_numbers(&self, choices: Choices, numbers: &mut Vec<usize>) {
        let mut number = 0;
        for piece in self.pieces([choices, Choices::default()]) {
            for &byte in piece {
                number += usize::from(byte);
                if byte < 255 {
                    numbers.push(core::mem::take(&mut number));
                }
            }
        }
    }

    /// The bytes of `parts`, in pieces that are not empty.
    fn pieces(&self, parts: [Choices; 2]) -> impl Iterator<Item = &[u8]> {
        let (mut parts, mut later) = (parts.into_iter(), Vec::new());
        core::iter::from_fn(move || {
            loop {
                match later.pop().or_else(|| parts.next())? {
                    Choices::Piece { length: 0, .. } => {}
                    Choices::Piece { start, length } => {
                        return Some(&self.bytes[start as usize..][..length.into()]);
                    }
                    Choices::Pair(pair) => {
                        let [first, second] = self.pairs[pair as usize];
                        later.push(second);
                        later.push(first);
                    }
                }
            }
        })
    }

    /// How many bytes it holds.
    pub fn size(&self) -> usize {
        self.bytes.len() + size_of_val(&*self.pairs)
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.pairs.clear();
    }
}
