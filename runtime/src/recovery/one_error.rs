//! The one-error hypothesis: one token is missing, one too many, or wrong.
//!
//! An edit succeeds if the parser then shifts one more token of the input. The textbook's account
//! breaks off where it starts on the tables that spot dead ends. Ours is the relation that each
//! of its three operations needs: a new token is tried only if the next one can ever follow it.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Recovery;
use super::plan::{Ahead, HORIZON, Rank, Step, reach};
use crate::probe::{Config, Probe};
use crate::tables::END;

/// The one edit after which parsing gets furthest.
pub(super) fn plan(
    probe: &mut Probe<'_>,
    config: Config,
    recovery: &Recovery,
    ahead: Ahead<'_>,
) -> Option<Vec<Step>> {
    let tables = probe.tables;
    let mut best = None::<(Rank, _)>;
    for deleted in 0..=usize::from(ahead(0) != END) {
        let next = ahead(deleted);
        let other = tables.other_reading(next).map_or(next, |reading| reading.first);
        let bridges = tables
            .kinds()
            .filter(|&kind| recovery.can_follow(kind, next) || recovery.can_follow(kind, other));
        for inserted in (deleted == 1).then_some(None).into_iter().chain(bridges.map(Some)) {
            let Some(config) = inserted.map_or(Some(config), |kind| probe.feed(config, kind))
            else {
                continue;
            };
            let reach = reach(probe, config, deleted, HORIZON, ahead);
            let rank = (
                reach,
                Reverse(inserted.is_some_and(|kind| recovery.is_lossy(kind))),
                Reverse(deleted),
            );
            if reach > deleted && best.is_none_or(|best| rank > best.0) {
                best = Some((
                    rank,
                    [(deleted == 1).then_some(Step::Delete), inserted.map(Step::Insert)],
                ));
            }
        }
    }
    best.map(|(_, steps)| steps.into_iter().flatten().collect())
}
