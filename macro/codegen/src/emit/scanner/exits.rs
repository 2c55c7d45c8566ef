//! The ways out of a state of the DFA, as generated code sees them.

use rightmost_core::hash::{Map, Set};
use rightmost_core::index::IdVec;

use super::bytes::ByteSet;
use crate::lexer::{Dfa, DfaStateId};
use crate::prelude::*;

/// How many characters are not ASCII.
const NON_ASCII: usize = 0x11_0000 - 0x800 - 0x80;

#[derive(Clone, Default)]
pub(super) struct Exits {
    /// The bytes that lead back to it.
    pub repeat: ByteSet,
    pub edges: Vec<(DfaStateId, ByteSet)>,
    /// Where most characters lead that are not ASCII, if any goes on and so has to be decoded.
    pub wide: Option<DfaStateId>,
}

/// How many characters end in each state.
type Counts = Vec<(DfaStateId, usize)>;

/// The [`Counts`] from states inside a character, by how many of its bytes are left.
pub(super) type Known = Map<(DfaStateId, u32), Counts>;

pub(super) fn exits(dfa: &Dfa, state: DfaStateId, known: &mut Known) -> Exits {
    let (mut exits, mut counts) = (Exits::default(), Counts::new());
    for (low, high, target) in ranges(dfa, state, 0, if dfa.bytes { 256 } else { 128 }) {
        let set = ByteSet::range(low, high);
        match exits.edges.iter_mut().find(|edge| edge.0.0 == target.0) {
            _ if target.0 == state.0 => exits.repeat = exits.repeat.or(set),
            Some(edge) => edge.1 = edge.1.or(set),
            None => exits.edges.push((target, set)),
        }
    }
    for (low, high, left) in [(0xc2, 0xe0, 1), (0xe0, 0xf0, 2), (0xf0, 0xf5, 3)] {
        if !dfa.bytes {
            count(dfa, ranges(dfa, state, low, high), left, &mut counts, known);
        }
    }
    // The input is valid UTF-8, so where every character repeats, its bytes need no decoding.
    if counts == [(state, NON_ASCII)] {
        exits.repeat = exits.repeat.or(ByteSet::range(128, 256));
    } else {
        exits.wide = counts.iter().max_by_key(|entry| entry.1).map(|entry| entry.0);
    }
    exits
}

/// Adds the characters that go on with the bytes of `ranges`, and then have so many `left`.
fn count(
    dfa: &Dfa,
    ranges: Vec<(usize, usize, DfaStateId)>,
    left: u32,
    counts: &mut Counts,
    known: &mut Known,
) {
    for (low, high, next) in ranges {
        if !known.contains_key(&(next, left)) {
            let mut ends = Vec::from_iter((left == 0).then_some((next, 1)));
            if left > 0 {
                count(dfa, self::ranges(dfa, next, 0x80, 0xc0), left - 1, &mut ends, known);
            }
            known.insert((next, left), ends);
        }
        for &(end, ways) in &known[&(next, left)] {
            match counts.iter_mut().find(|entry| entry.0.0 == end.0) {
                Some(entry) => entry.1 += ways * (high - low),
                None => counts.push((end, ways * (high - low))),
            }
        }
    }
}

/// The runs of bytes from `low` up to `end` on which `state` goes on, each with where to.
fn ranges(
    dfa: &Dfa,
    state: DfaStateId,
    mut low: usize,
    end: usize,
) -> Vec<(usize, usize, DfaStateId)> {
    let (row, classes, mut ranges) = (dfa.row(state), dfa.classes.as_slice(), Vec::new());
    while low < end {
        let (target, mut high) = (row[classes[low] as usize], low + 1);
        while high < end && row[classes[high] as usize] == target {
            high += 1;
        }
        if target != Dfa::DEAD.0 {
            ranges.push((low, high, DfaStateId(target)));
        }
        low = high;
    }
    ranges
}

/// How many states lead to each on a letter, which is how the tail of a name shows.
pub(super) fn sources(dfa: &Dfa) -> IdVec<DfaStateId, usize> {
    let mut sources = IdVec::filled(0, dfa.matches.len());
    for state in dfa.matches.ids() {
        sources[dfa.step(state, b'q')] += 1;
    }
    sources
}

/// Whether a character that is not ASCII goes on from `rival`, and leads from `start` to `target`.
pub(super) fn overlaps(
    dfa: &Dfa,
    rival: DfaStateId,
    start: DfaStateId,
    target: DfaStateId,
) -> bool {
    let mut open = vec![(rival, start, None)];
    let mut seen = Set::default();
    while let Some((rival, state, left)) = open.pop() {
        if left == Some(0) && state == target {
            return true;
        }
        let bytes = if left.is_none() { 0xc2..=0xf4_u8 } else { 0x80..=0xbf };
        for byte in bytes.filter(|&byte| left != Some(0) && dfa.step(rival, byte) != Dfa::DEAD) {
            let next = (
                dfa.step(rival, byte),
                dfa.step(state, byte),
                Some(left.unwrap_or(byte.leading_ones()) - 1),
            );
            open.extend(seen.insert(next).then_some(next));
        }
    }
    false
}
