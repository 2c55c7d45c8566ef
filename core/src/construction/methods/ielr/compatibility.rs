//! IELR's phase 3: two copies of a state may be one if no annotation tells them apart.

use super::annotations::{Annotation, Contribution};
use super::inadequacy::{Inadequacy, most_reductions};
use crate::automaton::State;
use crate::collections::bits::{self, BitMatrix, Partition};
use crate::construction::shared::merge::Compatibility;
use crate::grammar::Grammar;
use crate::prelude::*;

pub struct SameOutcomes<'a> {
    judge: Judge<'a>,
    by_state: Vec<Vec<Annotation>>,
    /// By state: the kernel lookaheads that its annotations mention.
    filters: Vec<Option<BitMatrix>>,
    /// The tokens on which the two contexts in hand differ.
    differing: Box<[usize]>,
}

/// Compares two contexts by one annotation.
struct Judge<'a> {
    grammar: &'a Grammar,
    inadequacies: &'a [Inadequacy],
    /// The tokens on which each contribution is made in the old context, and then in the new.
    made: BitMatrix,
    parts: Partition,
}

impl<'a> SameOutcomes<'a> {
    pub fn new(
        grammar: &'a Grammar,
        states: &[State],
        inadequacies: &'a [Inadequacy],
        annotations: Vec<Annotation>,
    ) -> Self {
        let mut by_state = states.iter().map(|_| Vec::new()).gather();
        let mut filters = vec![None; states.len()];
        for annotation in annotations {
            let state = annotation.bearing.state;
            let empty = || BitMatrix::new(states[state].kernel.len(), grammar.terminals.len());
            let filter = filters[state].get_or_insert_with(empty);
            for contribution in &annotation.bearing.contributions {
                if let Contribution::Through(items) = contribution {
                    for &item in items {
                        bits::union(filter.row_mut(item), &annotation.tokens);
                    }
                }
            }
            by_state[state].push(annotation);
        }
        let (rows, tokens) = (2 * most_reductions(inadequacies), grammar.terminals.len());
        let (made, parts) = (BitMatrix::new(rows, tokens), Partition::new(rows, tokens));
        let judge = Judge { grammar, inadequacies, made, parts };
        Self { judge, by_state, filters, differing: bits::empty(tokens) }
    }
}

impl Judge<'_> {
    /// Whether each token of `annotation` has one outcome in both contexts, or none in one of them.
    fn agree(&mut self, annotation: &Annotation, old: &BitMatrix, new: &BitMatrix) -> bool {
        let Self { grammar, inadequacies, made, parts } = self;
        let contributions = annotation.bearing.contributions.as_slice();
        let count = contributions.len();
        made.clear_rows(2 * count);
        bits::clear(&mut parts.rest);
        for (n, contribution) in contributions.iter().enumerate() {
            match contribution {
                Contribution::Always => {
                    bits::union(made.row_mut(n), &annotation.tokens);
                    made.union_rows(count + n, n);
                }
                Contribution::Through(items) => {
                    for &item in items {
                        made.union_from(n, old, item);
                        made.union_from(count + n, new, item);
                    }
                    made.add_difference(&mut parts.rest, n, count + n);
                }
            }
        }
        bits::intersect(&mut parts.rest, &annotation.tokens);
        let inadequacy = &inadequacies[annotation.bearing.inadequacy];
        while parts.advance(made, 2 * count) {
            let outcome = |first: usize| inadequacy.outcome(grammar, &|n| parts.holds[first + n]);
            if outcome(count).is_some_and(|new| outcome(0).is_some_and(|old| old != new)) {
                return false;
            }
        }
        true
    }
}

impl Compatibility for SameOutcomes<'_> {
    fn matters(&self, core: usize) -> bool {
        self.filters[core].is_some()
    }

    fn filter(&self, core: usize, contexts: &mut BitMatrix) {
        if let Some(filter) = &self.filters[core] {
            bits::intersect(&mut contexts.words, &filter.words);
        }
    }

    fn compatible(&mut self, core: usize, old: &BitMatrix, new: &BitMatrix) -> bool {
        if old.words == new.words {
            return true;
        }
        let (differing, annotations) = (&mut *self.differing, self.by_state[core].as_mut_slice());
        bits::clear(differing);
        let mut i = 0;
        while i < old.words.len() {
            differing[i % differing.len()] |= old.words[i] ^ new.words[i];
            i += 1;
        }
        let objection = annotations.iter().position(|annotation| {
            bits::intersects(&annotation.tokens, differing)
                && !self.judge.agree(annotation, old, new)
        });
        // What tells two copies apart is likely to tell the next two apart.
        objection.inspect(|&position| annotations.swap(0, position)).is_none()
    }
}
