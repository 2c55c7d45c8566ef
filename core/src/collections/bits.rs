//! Sets as slices of words. The loops are `while` loops over slices, which need no calls when
//! unoptimised.

use super::index::IdVec;
use crate::prelude::*;

/// The bits in a word.
pub const BITS: usize = usize::BITS as usize;

#[inline(always)]
pub fn insert(set: &mut [usize], bit: usize) {
    set[bit / BITS] |= 1 << (bit % BITS);
}

#[inline(always)]
pub fn remove(set: &mut [usize], bit: usize) {
    set[bit / BITS] &= !(1 << (bit % BITS));
}

#[inline(always)]
pub fn contains(set: &[usize], bit: usize) -> bool {
    set[bit / BITS] >> (bit % BITS) & 1 != 0
}

/// Adds `other` to `set`, and tells whether it grew.
pub fn union(set: &mut [usize], other: &[usize]) -> bool {
    let (mut i, mut added) = (set.len(), 0);
    while i > 0 {
        i -= 1;
        added |= other[i] & !set[i];
        set[i] |= other[i];
    }
    added != 0
}

pub fn intersect(set: &mut [usize], other: &[usize]) {
    let mut i = set.len();
    while i > 0 {
        i -= 1;
        set[i] &= other[i];
    }
}

pub fn subtract(set: &mut [usize], other: &[usize]) {
    let mut i = set.len();
    while i > 0 {
        i -= 1;
        set[i] &= !other[i];
    }
}

pub fn intersects(set: &[usize], other: &[usize]) -> bool {
    let mut i = 0;
    while i < set.len() && set[i] & other[i] == 0 {
        i += 1;
    }
    i < set.len()
}

pub fn is_subset(set: &[usize], other: &[usize]) -> bool {
    let mut i = 0;
    while i < set.len() && set[i] & !other[i] == 0 {
        i += 1;
    }
    i == set.len()
}

pub fn is_empty(set: &[usize]) -> bool {
    !intersects(set, set)
}

/// Calls `visit` with each member, in ascending order.
#[inline(always)]
pub fn for_each(set: &[usize], mut visit: impl FnMut(usize)) {
    let mut i = 0;
    while i < set.len() {
        let mut rest = set[i];
        while rest != 0 {
            visit(i * BITS + rest.trailing_zeros() as usize);
            rest &= rest - 1;
        }
        i += 1;
    }
}

/// Empties `set`, calling `visit` with each member in ascending order.
#[inline(always)]
pub fn drain(set: &mut [usize], visit: impl FnMut(usize)) {
    for_each(set, visit);
    clear(set);
}

pub fn clear(set: &mut [usize]) {
    let mut i = set.len();
    while i > 0 {
        i -= 1;
        set[i] = 0;
    }
}

/// `len` copies of `value`. Unlike a `Vec`, a boxed slice is indexed without a call.
pub fn filled<T: Clone>(value: T, len: usize) -> Box<[T]> {
    vec![value; len].into_boxed_slice()
}

/// `len` results of `new`. Unlike [`filled`], it does not have `Clone` compiled for them.
pub fn filled_with<T>(new: fn() -> T, len: usize) -> Box<[T]> {
    IdVec::<(), T>::filled_with(new, len).raw.into_boxed_slice()
}

/// The empty set, with room for `bits` members.
pub fn empty(bits: usize) -> Box<[usize]> {
    filled(0, bits.div_ceil(BITS))
}

/// Many sets of one width, in one allocation.
#[derive(Clone, Debug)]
pub struct BitMatrix {
    /// The rows, one after another.
    pub words: Box<[usize]>,
    width: usize,
}

impl BitMatrix {
    pub fn new(rows: usize, bits: usize) -> Self {
        let width = bits.div_ceil(BITS);
        Self { words: filled(0, rows * width), width }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[usize] {
        &self.words[row * self.width..(row + 1) * self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [usize] {
        &mut self.words[row * self.width..(row + 1) * self.width]
    }

    #[inline(always)]
    pub fn insert(&mut self, row: usize, bit: usize) {
        insert(&mut self.words, row * self.width * BITS + bit);
    }

    pub fn clear(&mut self) {
        clear(&mut self.words);
    }

    /// Empties the first `rows` rows.
    pub fn clear_rows(&mut self, rows: usize) {
        let mut i = rows * self.width;
        while i > 0 {
            i -= 1;
            self.words[i] = 0;
        }
    }

    /// Adds row `from` to row `to`.
    pub fn union_rows(&mut self, to: usize, from: usize) {
        let (mut to, mut from) = (to * self.width, from * self.width);
        let end = to + self.width;
        while to < end {
            self.words[to] |= self.words[from];
            to += 1;
            from += 1;
        }
    }

    /// Adds to `set` what just one of two rows holds.
    pub fn add_difference(&self, set: &mut [usize], one: usize, other: usize) {
        let mut i = self.width;
        while i > 0 {
            i -= 1;
            set[i] |= self.words[one * self.width + i] ^ self.words[other * self.width + i];
        }
    }

    /// Adds row `from` of `other` to row `to`.
    pub fn union_from(&mut self, to: usize, other: &Self, from: usize) {
        let (mut to, mut from) = (to * self.width, from * self.width);
        let end = to + self.width;
        while to < end {
            self.words[to] |= other.words[from];
            to += 1;
            from += 1;
        }
    }
}

/// Divides a set into the largest parts that no row of a matrix cuts. It can be used again, as an
/// allocation costs more than a division does.
pub struct Partition {
    /// What is yet to be divided.
    pub rest: Box<[usize]>,
    /// The last part to have been taken from it.
    pub part: Box<[usize]>,
    /// By row: whether it holds that part.
    pub holds: Box<[bool]>,
}

impl Partition {
    /// For matrices of up to `rows` rows, each of `bits` bits.
    pub fn new(rows: usize, bits: usize) -> Self {
        Self { rest: empty(bits), part: empty(bits), holds: filled(false, rows) }
    }

    /// Takes the next part, by the first `rows` rows of `matrix`, and tells whether there was one.
    pub fn advance(&mut self, matrix: &BitMatrix, rows: usize) -> bool {
        let (Self { rest, part, holds }, mut word) = (self, 0);
        while word < rest.len() && rest[word] == 0 {
            word += 1;
        }
        if word == rest.len() {
            return false;
        }
        let (lowest, mut row) = (rest[word] & !(rest[word] - 1), 0);
        clear(part);
        union(part, rest);
        while row < rows {
            let (start, mut i) = (row * matrix.width, word);
            holds[row] = matrix.words[start + word] & lowest != 0;
            let flip = if holds[row] { 0 } else { !0 };
            while i < part.len() {
                part[i] &= matrix.words[start + i] ^ flip;
                i += 1;
            }
            row += 1;
        }
        subtract(rest, part);
        true
    }
}
