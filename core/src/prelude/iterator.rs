//! The methods of iterators.
#![allow(clippy::while_let_on_iterator, reason = "a `for` would be one more function")]

use std::convert::identity;
use std::iter::{self, Iterator as Std};
use std::ops::AddAssign;

use super::adapters::{Chain, Enumerate, Filter, FilterMap, FlatMap, Flatten, Map, Zip};
use crate::prelude::*;

/// Any of std's iterators. A method that is missing can be added here, or called by its full path.
#[allow(missing_docs, reason = "std has them")]
pub trait Iterator: Std + Sized {
    fn map<T, F: FnMut(Self::Item) -> T>(self, f: F) -> Map<Self, F> {
        Map(self, f)
    }

    fn filter<F: FnMut(&Self::Item) -> bool>(self, f: F) -> Filter<Self, F> {
        Filter(self, f)
    }

    fn filter_map<T, F: FnMut(Self::Item) -> Option<T>>(self, f: F) -> FilterMap<Self, F> {
        FilterMap(self, f)
    }

    fn flat_map<U: IntoIterator, F>(self, f: F) -> FlatMap<Self, F, U::IntoIter>
    where
        F: FnMut(Self::Item) -> U,
    {
        FlatMap(self, f, None)
    }

    fn flatten(self) -> Flatten<Self, Self::Item>
    where
        Self::Item: IntoIterator,
    {
        FlatMap(self, identity, None)
    }

    fn chain<B: IntoIterator<Item = Self::Item>>(self, other: B) -> Chain<Self, B::IntoIter> {
        Chain(self, other.into_iter(), false)
    }

    fn zip<B: IntoIterator>(self, other: B) -> Zip<Self, B::IntoIter> {
        Zip(self, other.into_iter())
    }

    fn enumerate(self) -> Enumerate<Self> {
        Enumerate(self, 0)
    }

    /// `collect` for a vector.
    fn gather(mut self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        while let Some(item) = Std::next(&mut self) {
            all.push(item);
        }
        all
    }

    fn collect<C: FromIterator<Self::Item>>(self) -> C {
        C::from_iter(self)
    }

    fn for_each(mut self, mut f: impl FnMut(Self::Item)) {
        while let Some(item) = Std::next(&mut self) {
            f(item);
        }
    }

    fn fold<T>(mut self, mut so_far: T, mut f: impl FnMut(T, Self::Item) -> T) -> T {
        while let Some(item) = Std::next(&mut self) {
            so_far = f(so_far, item);
        }
        so_far
    }

    fn any(&mut self, mut f: impl FnMut(Self::Item) -> bool) -> bool {
        while let Some(item) = Std::next(self) {
            if f(item) {
                return true;
            }
        }
        false
    }

    fn all(&mut self, mut f: impl FnMut(Self::Item) -> bool) -> bool {
        while let Some(item) = Std::next(self) {
            if !f(item) {
                return false;
            }
        }
        true
    }

    fn find(&mut self, mut f: impl FnMut(&Self::Item) -> bool) -> Option<Self::Item> {
        while let Some(item) = Std::next(self) {
            if f(&item) {
                return Some(item);
            }
        }
        None
    }

    fn find_map<T>(&mut self, mut f: impl FnMut(Self::Item) -> Option<T>) -> Option<T> {
        while let Some(item) = Std::next(self) {
            if let found @ Some(_) = f(item) {
                return found;
            }
        }
        None
    }

    fn position(&mut self, mut f: impl FnMut(Self::Item) -> bool) -> Option<usize> {
        let mut position = 0;
        while let Some(item) = Std::next(self) {
            if f(item) {
                return Some(position);
            }
            position += 1;
        }
        None
    }

    fn count(mut self) -> usize {
        let mut count = 0;
        while Std::next(&mut self).is_some() {
            count += 1;
        }
        count
    }

    fn sum<T: Default + AddAssign<Self::Item>>(mut self) -> T {
        let mut sum = T::default();
        while let Some(item) = Std::next(&mut self) {
            sum += item;
        }
        sum
    }

    fn last(self) -> Option<Self::Item> {
        reduce(self, |_, later| later)
    }

    fn partition(
        self,
        mut f: impl FnMut(&Self::Item) -> bool,
    ) -> (Vec<Self::Item>, Vec<Self::Item>) {
        let (mut some, mut others) = (Vec::new(), Vec::new());
        for item in self {
            if f(&item) { some.push(item) } else { others.push(item) }
        }
        (some, others)
    }

    fn unzip<A, B>(self) -> (Vec<A>, Vec<B>)
    where
        Self: Std<Item = (A, B)>,
    {
        let (mut firsts, mut seconds) = (Vec::new(), Vec::new());
        for (first, second) in self {
            firsts.push(first);
            seconds.push(second);
        }
        (firsts, seconds)
    }

    fn min(self) -> Option<Self::Item>
    where
        Self::Item: Ord,
    {
        reduce(self, Ord::min)
    }

    fn max(self) -> Option<Self::Item>
    where
        Self::Item: Ord,
    {
        reduce(self, Ord::max)
    }

    fn min_by_key<K: Ord>(self, key: impl FnMut(&Self::Item) -> K) -> Option<Self::Item> {
        best(self, key, K::lt)
    }

    fn max_by_key<K: Ord>(self, key: impl FnMut(&Self::Item) -> K) -> Option<Self::Item> {
        best(self, key, K::ge)
    }

    fn eq(mut self, other: impl IntoIterator<Item = Self::Item>) -> bool
    where
        Self::Item: PartialEq,
    {
        let mut other = other.into_iter();
        loop {
            match (Std::next(&mut self), Std::next(&mut other)) {
                (None, None) => return true,
                (one, other) if one != other => return false,
                _ => {}
            }
        }
    }

    // For the rest, std's own are as cheap.

    fn next(&mut self) -> Option<Self::Item> {
        Std::next(self)
    }

    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        Std::nth(self, n)
    }

    fn step_by(self, step: usize) -> iter::StepBy<Self> {
        Std::step_by(self, step)
    }

    fn cycle(self) -> iter::Cycle<Self>
    where
        Self: Clone,
    {
        Std::cycle(self)
    }

    fn by_ref(&mut self) -> &mut Self {
        self
    }

    fn skip(self, count: usize) -> iter::Skip<Self> {
        Std::skip(self, count)
    }

    fn take(self, count: usize) -> iter::Take<Self> {
        Std::take(self, count)
    }

    fn take_while<F: FnMut(&Self::Item) -> bool>(self, f: F) -> iter::TakeWhile<Self, F> {
        Std::take_while(self, f)
    }

    fn rev(self) -> iter::Rev<Self>
    where
        Self: DoubleEndedIterator,
    {
        Std::rev(self)
    }

    fn copied<'a, T: Copy + 'a>(self) -> iter::Copied<Self>
    where
        Self: Std<Item = &'a T>,
    {
        Std::copied(self)
    }

    fn cloned<'a, T: Clone + 'a>(self) -> iter::Cloned<Self>
    where
        Self: Std<Item = &'a T>,
    {
        Std::cloned(self)
    }
}

impl<I: Std> Iterator for I {}

fn reduce<I: Std>(mut items: I, f: fn(I::Item, I::Item) -> I::Item) -> Option<I::Item> {
    let mut so_far = Std::next(&mut items)?;
    while let Some(item) = Std::next(&mut items) {
        so_far = f(so_far, item);
    }
    Some(so_far)
}

/// The last item whose key `beats` that of the best one before it.
fn best<I: Std, K>(
    mut items: I,
    mut key: impl FnMut(&I::Item) -> K,
    beats: fn(&K, &K) -> bool,
) -> Option<I::Item> {
    let mut best = Std::next(&mut items)?;
    let mut best_key = key(&best);
    while let Some(item) = Std::next(&mut items) {
        let key = key(&item);
        if beats(&key, &best_key) {
            (best, best_key) = (item, key);
        }
    }
    Some(best)
}
