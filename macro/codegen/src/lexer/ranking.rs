//! Which of the patterns that match one text wins.

use std::cmp::Reverse;

use rightmost_core::hash::Set;
use rightmost_core::index::IdVec;
use rightmost_core::sorted::sort_by_key;

use super::{Dfa, DfaStateId, Pattern, PatternId, Tie};
use crate::prelude::*;

/// Patterns of one rank tie.
fn rank(pattern: &Pattern) -> (bool, i32) {
    (pattern.literal, pattern.priority)
}

/// Puts the best of `matches` first. Within a rank, one that may be turned down is asked first.
pub fn order(patterns: &IdVec<PatternId, Pattern>, matches: &mut [PatternId]) {
    if matches.len() > 1 {
        sort_by_key(matches, |&id| (Reverse((rank(&patterns[id]), patterns[id].contextual)), id));
    }
}

/// Fills in the examples and ties of `dfa` from `states`, which `example` gives a text for.
pub fn find_examples_and_ties(
    dfa: &mut Dfa,
    states: impl Iterator<Item = DfaStateId>,
    example: impl Fn(DfaStateId) -> Vec<u8>,
) {
    let mut examples = IdVec::filled_with(|| None, dfa.patterns.len());
    let (mut ties, mut tied) = (Vec::new(), Set::default());
    for state in states {
        let ranked = &dfa.ranked[state];
        // Nothing that ranks below a match which is always taken has a chance.
        let sure = ranked.iter().map(|&id| &dfa.patterns[id]).find(|it| !it.is_conditional());
        for (index, &second) in ranked.iter().enumerate() {
            let own_rank = rank(&dfa.patterns[second]);
            if sure.is_some_and(|sure| own_rank < rank(sure)) {
                break;
            }
            examples[second].get_or_insert_with(|| example(state));
            for &first in &ranked[..index] {
                if rank(&dfa.patterns[first]) == own_rank
                    && !get_along(dfa, first, second)
                    && tied.insert((first, second))
                {
                    let (first, second) = (first.min(second), first.max(second));
                    ties.push(Tie { first, second, example: example(state) });
                }
            }
        }
    }
    (dfa.examples, dfa.ties) = (examples, ties);
}

/// Whether it is settled which of two patterns of one rank wins, or makes no difference.
fn get_along(dfa: &Dfa, first: PatternId, second: PatternId) -> bool {
    let (one, other) = (&dfa.patterns[first], &dfa.patterns[second]);
    let does_more = |pattern: &Pattern| pattern.extends || pattern.acts || pattern.joins_lines;
    one.token == other.token && one.effect == other.effect && !does_more(one) && !does_more(other)
        || other.token.is_none() && dfa.is_running_text(first)
}
