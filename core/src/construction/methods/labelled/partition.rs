//! Reduces F by giving productions the same label, unless they are incompatible.
//!
//! The paper says that a best partition exists, and not how to find it. Keeping incompatible pairs
//! apart is not enough, as it notes, so each merger is tried on the machines. We fill one label at
//! a time, halving a group that does not fit. That is greedy: a better partition may exist.

use super::ContextKind;
use super::forward::Labels;
use super::matrix::Matrix;
use crate::collections::bits;
use crate::collections::hash::Set;
use crate::collections::sorted::{SortedSet, sort_by_key};
use crate::construction::shared::steps::{Steps, Stopped};
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::prelude::*;
use crate::resolve::Contest;

/// Pairs of productions. The second of each leads into a production that D would mistake.
pub type Incompatibilities = SortedSet<(ProductionId, ProductionId)>;

/// The paper's two kinds of incompatibility, on tokens that declarations do not settle.
pub fn incompatibilities(matrix: &Matrix, steps: &mut Steps) -> Result<Incompatibilities, Stopped> {
    let grammar = matrix.grammar;
    let mut places = Vec::new();
    for id in matrix.productions().filter(|&id| !grammar.accepts(id)) {
        let rhs = &grammar.productions[id].rhs;
        places.extend((1..=rhs.len()).map(|dot| (id, &rhs[..dot], &rhs[dot..])));
    }
    sort_by_key(&mut places, |place| place.1.last());
    // The productions under which `before` leads into `id`.
    let leaders = |before: Symbol, id: ProductionId| {
        let rule = matrix.number(Symbol::Nonterminal(grammar.productions[id].lhs));
        let neighbours = matrix.neighbours(before).iter();
        neighbours
            .filter(move |pair| bits::contains(matrix.beginnings(pair.1), rule))
            .map(|pair| pair.0)
    };
    let mut found = Set::default();
    for alike in places.chunk_by(|one, other| one.1.last() == other.1.last()) {
        for &(complete, whole, _) in alike.iter().filter(|place| place.2.is_empty()) {
            steps.spend(8 * alike.len())?;
            for &(other, part, rest) in alike {
                if !whole.ends_with(part) || !overlap(matrix, complete, other, rest) {
                    continue;
                }
                if let Some(&before) = whole.iter().rev().nth(part.len()) {
                    steps.spend(8 * matrix.neighbours(before).len())?;
                    found.extend(leaders(before, other).map(|leader| (complete, leader)));
                    continue;
                }
                for before in matrix.symbols() {
                    steps.spend(8 + 2 * matrix.neighbours(before).len())?;
                    for first in leaders(before, complete) {
                        steps.spend(8 * matrix.neighbours(before).len())?;
                        found.extend(leaders(before, other).map(|second| (first, second)));
                    }
                }
            }
        }
    }
    Ok(found.to_vec().into())
}

/// Whether some token can both follow `complete` and be read at `rest` in `other`.
fn overlap(matrix: &Matrix, complete: ProductionId, other: ProductionId, rest: &[Symbol]) -> bool {
    let (grammar, shift) = (matrix.grammar, !rest.is_empty());
    let mut tokens = matrix.tokens_at(grammar.productions[complete].lhs, &[]);
    bits::intersect(&mut tokens, &matrix.tokens_at(grammar.productions[other].lhs, rest));
    let reductions = SortedSet::from_iter([complete, if shift { complete } else { other }]);
    let mut unsettled = false;
    bits::for_each(&tokens, |token| {
        let reductions = reductions.to_vec();
        let mut contest = Contest { token: TerminalId::new(token), shift, reductions };
        contest.settle(grammar);
        unsettled |= contest.is_conflict();
    });
    unsettled
}

/// Offers coarser and coarser partitions to `works`, starting from the identity, which must work.
pub fn coarsen(
    matrix: &Matrix,
    kind: ContextKind,
    incompatible: &Incompatibilities,
    steps: &mut Steps,
    mut works: impl FnMut(&Labels, &mut Steps) -> Result<bool, Stopped>,
) -> Result<(), Stopped> {
    let mut labels: Labels = matrix.grammar.productions.ids().map(ProductionId::index).collect();
    // The relation is that of independent context. With simultaneous context it is only a hint.
    let parts = |labels: &Labels| {
        let apart = |pair: &(_, _)| pair.0 == pair.1 || labels[pair.0] != labels[pair.1];
        kind == ContextKind::Simultaneous || incompatible.iter().all(apart)
    };
    // Whatever shares a leader's label leads where it does, so leaders get their labels last.
    let leaders = SortedSet::from_iter(incompatible.iter().map(|pair| pair.1));
    let mut left = Vec::from_iter(matrix.productions());
    sort_by_key(&mut left, |id| leaders.contains(id));
    while let [founder, others @ ..] = &left[..] {
        let (mut groups, mut misfits) = (vec![others], Vec::new());
        while let Some(group) = groups.pop() {
            steps.spend(labels.len() + 4 * incompatible.len())?;
            let mut merged = labels.clone();
            group.iter().for_each(|&id| merged[id] = founder.index());
            if group.is_empty() || parts(&merged) && works(&merged, steps)? {
                labels = merged;
            } else if let [misfit] = group {
                misfits.push(*misfit);
            } else {
                let (first, second) = group.split_at(group.len() / 2);
                groups.extend_from_slice(&[second, first]);
            }
        }
        left = misfits;
    }
    Ok(())
}
