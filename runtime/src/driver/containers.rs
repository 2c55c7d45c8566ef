//! A hash table, which `alloc` lacks, a sort, and ways to fill a vector.
//!
//! Every user compiles this crate. Each use of a B-tree or of std's sorts with a new type adds
//! thousands of lines to that, and each `collect` or `extend` hundreds.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// A few numbers, such as states and positions. The input's text is never one.
pub(crate) trait Key: Copy + Eq {
    /// One number that depends on them all.
    fn folded(self) -> u64;
}

const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

impl Key for [u32; 3] {
    #[inline(always)]
    fn folded(self) -> u64 {
        u64::from(self[0]) << 40 ^ u64::from(self[1]) << 16 ^ u64::from(self[2])
    }
}

impl Key for (usize, u64) {
    fn folded(self) -> u64 {
        (self.0 as u64).wrapping_mul(GOLDEN).rotate_left(29) ^ self.1
    }
}

impl Key for [usize; 2] {
    fn folded(self) -> u64 {
        (self[0], self[1] as u64).folded()
    }
}

impl Key for [usize; 3] {
    fn folded(self) -> u64 {
        ([self[0], self[1]].folded() as usize, self[2] as u64).folded()
    }
}

/// What has been worked out for each key. With the default `V` it is a set.
pub(crate) struct Memo<K, V = ()> {
    /// None, or a power of two of them. At most half are in use.
    slots: Vec<Option<(K, V)>>,
    used: usize,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { slots: Vec::new(), used: 0 }
    }
}

impl<K: Key, V: Copy> Memo<K, V> {
    pub fn len(&self) -> usize {
        self.used
    }

    #[inline(always)]
    pub fn get(&self, key: K) -> Option<V> {
        self.slots.get(self.slot(key))?.map(|(_, value)| value)
    }

    /// Gives `key` this `value` unless it has one, and says whether it was new.
    pub fn insert(&mut self, key: K, value: V) -> bool {
        if 2 * self.used >= self.slots.len() {
            let larger = vec![None; (4 * self.slots.len()).max(16)];
            for &entry in &core::mem::replace(&mut self.slots, larger) {
                let Some((key, _)) = entry else { continue };
                let slot = self.slot(key);
                self.slots[slot] = entry;
            }
        }
        let slot = self.slot(key);
        let free @ None = &mut self.slots[slot] else { return false };
        *free = Some((key, value));
        self.used += 1;
        true
    }

    /// The value of `key`, which becomes `value` if it had none.
    pub fn get_or_insert(&mut self, key: K, value: V) -> V {
        self.get(key).unwrap_or_else(|| {
            self.insert(key, value);
            value
        })
    }

    /// The slot that has `key`, or else the free one for it.
    #[inline(always)]
    fn slot(&self, key: K) -> usize {
        let hash = key.folded().wrapping_mul(GOLDEN);
        let mut slot = hash.wrapping_shr(64 - self.slots.len().trailing_zeros()) as usize;
        while matches!(self.slots.get(slot), Some(Some((other, _))) if *other != key) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }
}

/// The `items`, as `Vec::from_iter` gives them.
pub(crate) fn gathered<I: IntoIterator>(items: I) -> Vec<I::Item> {
    let mut all = Vec::new();
    all.push_all(items);
    all
}

/// A vector.
pub(crate) trait PushAll<T> {
    /// Appends the `items`, as `extend` does.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

/// Sorts `items` by `key`, and keeps the order of those with equal keys.
pub(crate) fn sort_by_key<T: Copy, K: Ord>(items: &mut [T], key: impl Fn(T) -> K) {
    let unsorted = items.to_vec();
    let order = order(items.len(), &|one, other| key(unsorted[one]).cmp(&key(unsorted[other])));
    for position in 0..items.len() {
        items[position] = unsorted[order[position]];
    }
}

/// The positions below `length`, as `compare` puts them.
fn order(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = gathered(0..length);
    order.sort_unstable_by(|&one, &other| compare(one, other).then(one.cmp(&other)));
    order
}
