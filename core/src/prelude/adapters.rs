//! The iterators that [`Iterator`](super::Iterator)'s methods give.
#![allow(
    clippy::manual_map,
    clippy::question_mark,
    clippy::while_let_on_iterator,
    reason = "each would be one more function"
)]

use ::std::clone::Clone;
use ::std::iter::{DoubleEndedIterator, ExactSizeIterator, IntoIterator, Iterator};
use ::std::ops::FnMut;
use ::std::option::Option::{self, None, Some};
use ::std::vec::Vec;

#[derive(Clone)]
pub struct Map<I, F>(pub(super) I, pub(super) F);

impl<T, I: Iterator, F: FnMut(I::Item) -> T> Iterator for Map<I, F> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        if let Some(item) = self.0.next() { Some(self.1(item)) } else { None }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T, I: Iterator, F: FnMut(I::Item) -> T> Map<I, F> {
    /// The commonest use, in one function fewer.
    pub fn gather(mut self) -> Vec<T> {
        let mut all = Vec::new();
        while let Some(item) = self.0.next() {
            all.push(self.1(item));
        }
        all
    }
}

impl<T, I: ExactSizeIterator, F: FnMut(I::Item) -> T> ExactSizeIterator for Map<I, F> {}

impl<T, I: DoubleEndedIterator, F: FnMut(I::Item) -> T> DoubleEndedIterator for Map<I, F> {
    fn next_back(&mut self) -> Option<T> {
        self.0.next_back().map(&mut self.1)
    }
}

#[derive(Clone)]
pub struct Filter<I, F>(pub(super) I, pub(super) F);

impl<I: Iterator, F: FnMut(&I::Item) -> bool> Iterator for Filter<I, F> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        while let Some(item) = self.0.next() {
            if self.1(&item) {
                return Some(item);
            }
        }
        None
    }
}

#[derive(Clone)]
pub struct FilterMap<I, F>(pub(super) I, pub(super) F);

impl<T, I: Iterator, F: FnMut(I::Item) -> Option<T>> Iterator for FilterMap<I, F> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        while let Some(item) = self.0.next() {
            if let found @ Some(_) = self.1(item) {
                return found;
            }
        }
        None
    }
}

/// The last field is what is left of the latest item.
#[derive(Clone)]
pub struct FlatMap<I, F, Inner>(pub(super) I, pub(super) F, pub(super) Option<Inner>);

impl<I: Iterator, F: FnMut(I::Item) -> U, U: IntoIterator> Iterator for FlatMap<I, F, U::IntoIter> {
    type Item = U::Item;

    fn next(&mut self) -> Option<U::Item> {
        loop {
            if let Some(inner) = &mut self.2
                && let item @ Some(_) = inner.next()
            {
                return item;
            }
            let Some(outer) = self.0.next() else { return None };
            self.2 = Some(self.1(outer).into_iter());
        }
    }
}

pub type Flatten<I, U> = FlatMap<I, fn(U) -> U, <U as IntoIterator>::IntoIter>;

/// The flag says whether the first has ended.
#[derive(Clone)]
pub struct Chain<A, B>(pub(super) A, pub(super) B, pub(super) bool);

impl<A: Iterator, B: Iterator<Item = A::Item>> Iterator for Chain<A, B> {
    type Item = A::Item;

    fn next(&mut self) -> Option<A::Item> {
        if !self.2
            && let item @ Some(_) = self.0.next()
        {
            return item;
        }
        self.2 = true;
        self.1.next()
    }
}

/// With the next position.
#[derive(Clone)]
pub struct Enumerate<I>(pub(super) I, pub(super) usize);

impl<I: Iterator> Iterator for Enumerate<I> {
    type Item = (usize, I::Item);

    fn next(&mut self) -> Option<Self::Item> {
        let Some(item) = self.0.next() else { return None };
        self.1 += 1;
        Some((self.1 - 1, item))
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Enumerate<I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back().map(|item| (self.1 + self.0.len(), item))
    }
}

#[derive(Clone)]
pub struct Zip<A, B>(pub(super) A, pub(super) B);

impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);

    fn next(&mut self) -> Option<Self::Item> {
        let Some(one) = self.0.next() else { return None };
        let Some(other) = self.1.next() else { return None };
        Some((one, other))
    }
}
