//! `map` and `each_ref` for arrays of two. std's build any array through a guard, in some ten functions.

use crate::prelude::*;

/// An array of two.
pub trait Pair<T> {
    /// As `map`.
    fn map_both<U>(self, f: impl FnMut(T) -> U) -> [U; 2];

    /// As `each_ref`.
    fn both(&self) -> [&T; 2];
}

impl<T> Pair<T> for [T; 2] {
    fn map_both<U>(self, mut f: impl FnMut(T) -> U) -> [U; 2] {
        let [first, second] = self;
        [f(first), f(second)]
    }

    fn both(&self) -> [&T; 2] {
        [&self[0], &self[1]]
    }
}
