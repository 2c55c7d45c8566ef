//! One edit among the tokens before the error, as when an opening bracket is missing.

use alloc::vec;
use alloc::vec::Vec;

use super::plan::{Plan, Step};
use super::race::{Runner, Tried, best_plan};
use super::scene::Scene;
use crate::driver::containers::{Memo, PushAll, gathered, sort_by_key};
use crate::driver::{Config, Kind};

/// How many tokens before the error are tried.
const FURTHEST: usize = 256;

/// An edit, and how many tokens before the error it is made.
type Variant = (usize, Step);

/// An insertion comes before a deletion, and a later edit before an earlier one.
fn rank((back, step): Variant) -> (bool, usize) {
    (step == Step::Delete, back)
}

/// The best such edit. All are carried towards the error at once, and of those that meet on the way
/// only the first in [`rank`] goes on.
pub(super) fn plan(scene: &mut Scene<'_>, limit: usize) -> Option<Tried> {
    let tables = scene.probe.tables;
    let kinds = gathered(tables.kinds().skip(1).filter(|&it| !scene.input.is_lossy(it)));
    let mut alive = Vec::<(Variant, Config)>::new();
    for back in (1..=scene.deferred.len().min(FURTHEST)).rev() {
        let token = scene.behind(back).0;
        for &kind in &kinds {
            let inserted = scene.probe.feed(token.config, kind);
            alive.push_all(inserted.map(|config| ((back, Step::Insert(kind)), config)));
        }
        let (mut met, mut next) = (Memo::default(), vec![((back, Step::Delete), token.config)]);
        met.insert((0, scene.probe.fingerprint(&token.config, 0)), 0);
        for &(variant, config) in &alive {
            let Some(config) = scene.probe.read(config, token.kind) else { continue };
            let place = met.get_or_insert((0, scene.probe.fingerprint(&config, 0)), next.len());
            match next.get_mut(place) {
                Some(rival) if rank(variant) <= rank(rival.0) => *rival = (variant, config),
                Some(_) => {}
                None => next.push((variant, config)),
            }
        }
        alive = next;
        if scene.probe.steps > limit {
            return None;
        }
    }
    let refused = scene.behind(0).0.kind;
    alive.retain(|&(_, config)| scene.probe.read(config, refused).is_some());
    sort_by_key(&mut alive, |(variant, _)| rank(variant));
    let mut entrants = Vec::new();
    for &(variant, _) in &alive {
        entrants.push_all(entrant(scene, variant));
    }
    if !scene.deferred.is_empty() {
        for &kind in &kinds {
            entrants.push_all(replacement(scene, kind));
        }
    }
    best_plan(scene, entrants, limit)
}

/// The plan that has a token of this `kind` in place of the last one before the error. A wrong token
/// may fit by chance, and close what the rest of the input needs open.
fn replacement(scene: &mut Scene<'_>, kind: Kind) -> Option<(Plan, Runner)> {
    let last = scene.behind(1).0;
    let runner = Runner { config: scene.probe.feed(last.config, kind)?, position: scene.start };
    Some((Plan { back: 1, ..vec![Step::Delete, Step::Insert(kind)].into() }, runner))
}

/// The plan for one edit. Its runner starts at the edit, as the tokens after it may read differently.
pub(super) fn entrant(scene: &mut Scene<'_>, (back, step): Variant) -> Option<(Plan, Runner)> {
    let (token, next) = scene.behind(back);
    let (config, place) = match step {
        Step::Insert(kind) => (scene.probe.feed(token.config, kind)?, token.from),
        _ => (token.config, next),
    };
    Some((Plan { back, ..vec![step].into() }, Runner { config, position: scene.position(place) }))
}
