//! Sorting, and ordered sets and maps, that are cheap to compile.
//!
//! Every user compiles this crate. Each use of std's sorts or B-trees with a new type adds
//! thousands of lines to that, so here one sort serves all types, and the collections are vectors.

use std::cmp::Ordering;
use std::ops::Deref;

use super::bits::filled;
use crate::prelude::*;

/// Sorts `items`.
pub fn sort<T: Ord>(items: &mut [T]) {
    let mut order = order(items.len(), &Ascending(items));
    arrange(&mut order, &mut Arranged(items));
}

/// Sorts `items` by `key`, and keeps the order of those with equal keys.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let (mut keys, mut i) = (Vec::with_capacity(items.len()), 0);
    while i < items.len() {
        keys.push(key(&items[i]));
        i += 1;
    }
    arrange(&mut order(items.len(), &Ascending(&keys)), &mut Arranged(items));
}

/// Items that can be compared. Unlike a closure, it is compiled once for each type.
trait Compare {
    fn is_greater(&self, one: usize, other: usize) -> bool;
}

struct Ascending<'a, T>(&'a [T]);

impl<T: Ord> Compare for Ascending<'_, T> {
    fn is_greater(&self, one: usize, other: usize) -> bool {
        matches!(self.0[one].cmp(&self.0[other]), Ordering::Greater)
    }
}

/// Items that can be moved, likewise.
trait Swap {
    fn swap(&mut self, one: usize, other: usize);
}

struct Arranged<'a, T>(&'a mut [T]);

impl<T> Swap for Arranged<'_, T> {
    fn swap(&mut self, one: usize, other: usize) {
        self.0.swap(one, other);
    }
}

/// The positions below `length`, in the order of `items`, by merging runs of 1, 2, 4 and so on.
/// There are none if nothing has to move.
fn order(length: usize, items: &dyn Compare) -> Box<[usize]> {
    let mut sorted = 1;
    while sorted < length && !items.is_greater(sorted - 1, sorted) {
        sorted += 1;
    }
    if sorted >= length {
        return Box::default();
    }
    let (mut from, mut to): (Box<[_]>, _) = (Vec::from_iter(0..length).into(), filled(0, length));
    let mut run = 1;
    while run < length {
        let mut at = 0;
        while at < length {
            let (middle, end) = (length.min(at + run), length.min(at + 2 * run));
            let (mut left, mut right) = (at, middle);
            while at < end {
                let takes_right =
                    left == middle || right < end && items.is_greater(from[left], from[right]);
                let taken = if takes_right { &mut right } else { &mut left };
                to[at] = from[*taken];
                *taken += 1;
                at += 1;
            }
        }
        (from, to, run) = (to, from, 2 * run);
    }
    from
}

/// Brings what is at `order[position]` to each position, a cycle at a time.
fn arrange(order: &mut [usize], items: &mut dyn Swap) {
    let mut first = 0;
    while first < order.len() {
        let mut position = first;
        while order[position] != first && order[position] != position {
            let source = order[position];
            items.swap(position, source);
            (order[position], position) = (position, source);
        }
        order[position] = position;
        first += 1;
    }
}

/// The values of each key, in their order, by ascending key.
pub fn grouped<K: Ord + Copy, V>(mut pairs: Vec<(K, V)>) -> Vec<(K, Vec<V>)> {
    sort_by_key(&mut pairs, |pair| pair.0);
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.last_mut() {
            Some(group) if group.0 == key => group.1.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}

/// A set in ascending order. An insertion moves the members after it, so collect a set that can be
/// much larger than the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SortedSet<T>(Vec<T>);

impl<T: Ord> SortedSet<T> {
    /// Adds `member`, and tells whether it is new.
    pub fn insert(&mut self, member: T) -> bool {
        let Err(position) = self.0.binary_search(&member) else { return false };
        self.0.insert(position, member);
        true
    }

    /// Whether `member` is one.
    pub fn contains(&self, member: &T) -> bool {
        self.0.binary_search(member).is_ok()
    }

    /// The members.
    pub fn into_vec(self) -> Vec<T> {
        self.0
    }
}

impl<T> Default for SortedSet<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for SortedSet<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Ord> From<Vec<T>> for SortedSet<T> {
    fn from(mut members: Vec<T>) -> Self {
        sort(&mut members);
        members.dedup();
        Self(members)
    }
}

impl<T: Ord> FromIterator<T> for SortedSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        Self::from(members.into_iter().gather())
    }
}

impl<T: Ord> Extend<T> for SortedSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, members: I) {
        for member in members {
            self.insert(member);
        }
    }
}

/// A map in the order of its keys, of which it should have no more than the grammar has parts.
pub struct SortedMap<K, V> {
    keys: Vec<K>,
    values: Vec<V>,
}

impl<K: Ord + Copy, V> SortedMap<K, V> {
    /// The value of `key`, which is `new()` if it had none.
    pub fn entry(&mut self, key: K, new: impl FnOnce() -> V) -> &mut V {
        let position = match self.keys.binary_search(&key) {
            Ok(position) => position,
            Err(position) => {
                self.keys.insert(position, key);
                self.values.insert(position, new());
                position
            }
        };
        &mut self.values[position]
    }

    /// Gives `key` the value `value`, whether or not it had one.
    pub fn insert(&mut self, key: K, value: V)
    where
        V: Copy,
    {
        *self.entry(key, || value) = value;
    }

    /// The keys.
    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    /// The values.
    pub fn values(&self) -> &[V] {
        &self.values
    }

    /// Each key with its value.
    pub fn iter(&self) -> impl Iterator<Item = (K, &V)> {
        (0..self.keys.len()).map(|position| (self.keys[position], &self.values[position]))
    }

    /// The values.
    pub fn into_values(self) -> Vec<V> {
        self.values
    }
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self { keys: Vec::new(), values: Vec::new() }
    }
}

impl<K: Ord, V> std::ops::Index<K> for SortedMap<K, V> {
    type Output = V;

    fn index(&self, key: K) -> &V {
        &self.values[self.keys.binary_search(&key).expect("the key has a value")]
    }
}
