//! Filling collections. std's ways take some ten functions for each type of iterator, to size and to fold.

use std::collections::VecDeque;

use crate::prelude::*;

/// As std's.
pub trait FromIterator<T> {
    /// A collection of the `items`.
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self;
}

/// As std's.
pub trait Extend<T> {
    /// Adds the `items`.
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I);
}

impl<T> FromIterator<T> for Vec<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut all = Self::new();
        for item in items {
            all.push(item);
        }
        all
    }
}

impl<T> FromIterator<T> for Box<[T]> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().gather().into()
    }
}

impl<T> FromIterator<T> for VecDeque<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().gather().into()
    }
}

impl<T> FromIterator<Option<T>> for Option<Vec<T>> {
    fn from_iter<I: IntoIterator<Item = Option<T>>>(items: I) -> Self {
        let mut all = Vec::new();
        for item in items {
            all.push(item?);
        }
        Some(all)
    }
}

impl<T: ToString> FromIterator<T> for String {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut text = Self::new();
        for item in items {
            text += &item.to_string();
        }
        text
    }
}

impl<T> Extend<T> for Vec<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.push(item);
        }
    }
}

impl<'a, T: Copy> Extend<&'a T> for Vec<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        for &item in items {
            self.push(item);
        }
    }
}

impl<T> Extend<T> for VecDeque<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.push_back(item);
        }
    }
}
