//! The one-error hypothesis: one token is missing, one too many, or wrong.
//!
//! An edit succeeds if the parser then shifts one more token of the input. The textbook's account
//! breaks off where it starts on the tables that spot dead ends. Ours is the relation that each
//! of its three operations needs: a new token is tried only if the next one can ever follow it.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::plan::Step;
use super::scene::Scene;
use crate::driver::END;
use crate::driver::containers::gathered;

/// How many tokens after an error are parsed to rank its repairs.
const HORIZON: usize = 250;

/// The greater is the better: it parses further, keeps the value, or keeps more of the input.
type Rank = (usize, Reverse<bool>, Reverse<usize>);

/// The one edit after which parsing gets furthest.
pub(super) fn plan(scene: &mut Scene<'_>) -> Option<Vec<Step>> {
    let Scene { config, start, recovery, .. } = *scene;
    let (tables, (refused, after)) = (scene.probe.tables, scene.token(Some(config), start));
    let mut best = None::<(Rank, _)>;
    for position in Some(start).into_iter().chain((refused != END).then_some(after)) {
        let deleted = position.count;
        for inserted in
            (deleted == 1).then_some(None).into_iter().chain(tables.kinds().skip(1).map(Some))
        {
            let fed = inserted.map_or(Some(config), |kind| scene.probe.feed(config, kind));
            let Some(config) = fed else { continue };
            let next = scene.token(Some(config), position).0;
            let other = tables.other_reading(next).map_or(next, |reading| reading.first);
            let bridges =
                |kind| recovery.can_follow(kind, next) || recovery.can_follow(kind, other);
            if !inserted.is_none_or(bridges) {
                continue;
            }
            let reach = scene.reach(config, position, HORIZON);
            let rank = (
                reach,
                Reverse(inserted.is_some_and(|kind| scene.input.is_lossy(kind))),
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
    best.map(|(_, steps)| gathered(steps.iter().filter_map(|&step| step)))
}
