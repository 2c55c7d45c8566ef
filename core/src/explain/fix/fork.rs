//! `#[fork]`, the last resort. It gives up no reading, so it loses no input.

use super::levels::Line;
use super::trial::Trials;
use super::{Change, Fix, grouping, has_attributes, prefer};
use crate::collections::sorted::{SortedSet, grouped};
use crate::explain::Cost;
use crate::explain::rivalry::Rivalry;
use crate::grammar::{Grammar, ProductionId, Side};
use crate::prelude::*;

/// How often forks are added to levels. One can leave the shift to lose to another reduction.
const ROUNDS: usize = 3;

/// A mark on one side of each rivalry of `cause`, or else on the grammar. That cannot fail, so it
/// needs no trial.
pub fn fork(grammar: &Grammar, cause: &[Rivalry]) -> Option<Fix> {
    let is_written = |&id: &ProductionId| grammar.productions[id].origin.alternative.is_some();
    let side = |each: &Rivalry| std::iter::once(each.own).chain(each.rival).find(is_written);
    let marked = Option::<Vec<_>>::from_iter(cause.iter().map(side));
    let mut marked = SortedSet::from(marked.unwrap_or_default()).into_vec();
    let mut seen = SortedSet::default();
    marked.retain(|&id| seen.insert(grammar.alternative(id)));
    has_attributes(grammar).then(|| Fix::new(Change::Fork(marked), Cost::Nothing))
}

/// The levels of `lines`, which make the grammar `plain`, with a fork wherever they may lose an
/// input. The levels still decide between readings that both succeed.
pub fn beside_levels(
    trials: &mut Trials<'_>,
    plain: &Grammar,
    lines: Vec<Line>,
    cause: &[Rivalry],
) -> Option<Fix> {
    if !has_attributes(plain) || !trials.options.takes_forks() {
        return None;
    }
    let (mut changed, mut marks) = (plain.clone(), Vec::new());
    for _ in 0..ROUNDS {
        let doubts = trials.doubts(&changed)?;
        if doubts.is_empty() {
            break;
        }
        for &(id, token) in doubts.iter() {
            prefer(&mut changed, id, Side::Fork, &[token]);
            marks.push((changed.productions[id].origin.alternative?, (token, id)));
        }
    }
    let forks = grouped(marks)
        .into_iter()
        .map(|(_, marks)| {
            (marks[0].1, SortedSet::from_iter(marks.iter().map(|mark| mark.0)).into_vec())
        })
        .gather();
    let is_lossless =
        !forks.is_empty() && trials.declarations_cure(&changed, cause)? == Cost::Nothing;
    is_lossless.then(|| Fix {
        change: Change::LevelsAndForks(lines, forks),
        cost: Cost::Nothing,
        groupings: grouping::of_levels(plain, cause),
    })
}
