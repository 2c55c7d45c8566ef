//! Hashed sets and maps, which keep their members in the order in which they came.
//!
//! std's table is compiled anew for each type, at a thousand instructions or so, and is slow when
//! unoptimised. Here all types share the table, which holds only positions in a vector.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Index};

use super::chains::Chains;
use crate::prelude::*;

/// A set. It is also the slice of its members.
#[derive(Clone, Debug)]
pub struct Set<K> {
    chains: Chains,
    members: Vec<K>,
}

/// A map.
#[derive(Clone, Debug)]
pub struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

/// A key, and the map that may have it.
pub struct Entry<'a, K, V> {
    map: &'a mut Map<K, V>,
    key: K,
}

impl<K: Hash + Eq> Set<K> {
    /// Adds `member`, and tells whether it is new.
    pub fn insert(&mut self, member: K) -> bool {
        let count = self.members.len();
        self.place(member) == count
    }

    /// Whether `member` is one.
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, member: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.position(member, hash(member)).is_some()
    }

    /// Whether `other` has every member.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.iter().all(|member| other.contains(member))
    }

    /// The position of `member`, which is added if it is new.
    fn place(&mut self, member: K) -> usize {
        let hash = hash(&member);
        if let Some(position) = self.position(&member, hash) {
            return position;
        }
        self.members.push(member);
        self.chains.push(hash)
    }

    fn position<Q: Eq + ?Sized>(&self, member: &Q, hash: u32) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let (members, mut candidate) = (self.members.as_slice(), self.chains.find(hash, None));
        while let Some(position) = candidate
            && *members[position].borrow() != *member
        {
            candidate = self.chains.find(hash, candidate);
        }
        candidate
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    /// The value of `key`.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values.as_slice()[self.keys.position(key, hash(key))?])
    }

    /// Whether `key` has a value.
    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get(key).is_some()
    }

    /// Gives `key` a value, and returns the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let position = self.keys.place(key);
        if position < self.values.len() {
            return Some(std::mem::replace(&mut self.values.as_mut_slice()[position], value));
        }
        self.values.push(value);
        None
    }

    /// The place for the value of `key`.
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { map: self, key }
    }

    /// Takes out the value of `key`. The latest key takes its place in the order.
    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let position = self.keys.position(key, hash(key))?;
        self.keys.chains.swap_remove(position);
        self.keys.members.swap_remove(position);
        Some(self.values.swap_remove(position))
    }

    /// Forgets every key.
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// Each key with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.keys.iter().zip(&self.values)
    }

    /// The keys.
    pub fn keys(&self) -> std::slice::Iter<'_, K> {
        self.keys.iter()
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }
}

impl<'a, K: Hash + Eq, V> Entry<'a, K, V> {
    /// The value, which is `new` if there was none.
    pub fn or_insert(self, new: V) -> &'a mut V {
        let position = self.map.keys.place(self.key);
        if position == self.map.values.len() {
            self.map.values.push(new);
        }
        &mut self.map.values.as_mut_slice()[position]
    }

    /// The value, which is the default if there was none.
    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }

    /// The value, which is `new()` if there was none.
    pub fn or_insert_with(self, new: impl FnOnce() -> V) -> &'a mut V {
        self.or_insert_with_key(|_| new())
    }

    /// The value, which is `new(key)` if there was none.
    pub fn or_insert_with_key(self, new: impl FnOnce(&K) -> V) -> &'a mut V {
        let Map { keys, values } = self.map;
        let position = keys.place(self.key);
        if position == values.len() {
            values.push(new(&keys.members.as_slice()[position]));
        }
        &mut values.as_mut_slice()[position]
    }
}

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self { chains: Chains::default(), members: Vec::new() }
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { keys: Set { chains: Chains::default(), members: Vec::new() }, values: Vec::new() }
    }
}

impl<K> Deref for Set<K> {
    type Target = [K];

    fn deref(&self) -> &[K] {
        &self.members
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key has a value")
    }
}

impl<K> IntoIterator for Set<K> {
    type Item = K;
    type IntoIter = std::vec::IntoIter<K>;

    fn into_iter(self) -> Self::IntoIter {
        self.members.into_iter()
    }
}

impl<K: Hash + Eq> Extend<K> for Set<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, members: I) {
        for member in members {
            self.place(member);
        }
    }
}

impl<K: Hash + Eq> FromIterator<K> for Set<K> {
    fn from_iter<I: IntoIterator<Item = K>>(members: I) -> Self {
        let mut set = Self::default();
        for member in members {
            set.place(member);
        }
        set
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut map = Self::default();
        for (key, value) in pairs {
            map.insert(key, value);
        }
        map
    }
}

fn hash<K: Hash + ?Sized>(key: &K) -> u32 {
    let mut hasher = WordHasher(0);
    key.hash(&mut hasher);
    hasher.finish() as u32
}

/// Multiplicative hashing, a word at a time. SipHash is dear when unoptimised.
struct WordHasher(u64);

impl Hasher for WordHasher {
    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ (self.0 >> 29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, rest @ ..] = bytes {
            self.write_u64(*a as u64 | (*b as u64) << 8 | (*c as u64) << 16 | (*d as u64) << 24);
            bytes = rest;
        }
        while let [byte, rest @ ..] = bytes {
            self.write_u64(*byte as u64);
            bytes = rest;
        }
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0 ^ (self.0 >> 32)
    }
}
