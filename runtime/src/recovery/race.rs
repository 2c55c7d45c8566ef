//! Ranks repairs by how far each lets the input parse.
//!
//! A wrong repair may last for thousands of tokens, as when it opens a block that takes the `end` of
//! another. So the runners go on side by side until all but one have failed or met.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::plan::Plan;
use super::scene::{Position, Scene};
use crate::driver::containers::{Memo, gathered};
use crate::driver::{Config, END};

/// How many tokens after an error show that a repair is right.
const FAR: usize = 50_000;

/// The most tokens that the runners go between two comparisons.
const LONGEST_LAP: usize = 256;

/// The parser after a repair.
#[derive(Clone, Copy)]
pub(super) struct Runner {
    pub config: Config,
    pub position: Position,
}

/// How far a runner has come.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The offset of the token that it refused, or the greatest number if it met none.
    pub offset: usize,
    /// How many tokens it parsed past the error.
    pub tokens: usize,
    pub junk: usize,
}

/// A plan that has been tried.
pub(super) struct Tried {
    pub plan: Plan,
    pub reach: Reach,
}

impl Reach {
    /// The greater is the better.
    pub fn rank(self) -> (usize, Reverse<usize>) {
        (self.offset, Reverse(self.junk))
    }

    /// Whether it met no refusal.
    pub fn is_clear(self) -> bool {
        self.offset == usize::MAX
    }

    pub fn is_perfect(self) -> bool {
        self.is_clear() && self.junk == 0
    }
}

/// The best of `entrants`, which are in order of preference, if it gets past the error.
pub(super) fn best_plan(
    scene: &mut Scene<'_>,
    mut entrants: Vec<(Plan, Runner)>,
    limit: usize,
) -> Option<Tried> {
    let (index, reach) = race(scene, &runners(&entrants), limit)?;
    (reach.tokens > 0).then(|| Tried { plan: entrants.swap_remove(index).0, reach })
}

pub(super) fn runners(entrants: &[(Plan, Runner)]) -> Vec<Runner> {
    gathered(entrants.iter().map(|entrant| entrant.1))
}

/// Which of `runners` gets furthest, the earliest among equals. It ends soon after the probe has
/// taken `limit` steps.
pub(super) fn race(
    scene: &mut Scene<'_>,
    runners: &[Runner],
    limit: usize,
) -> Option<(usize, Reach)> {
    let error = scene.place(scene.start).offset;
    let mut alive = gathered((0..runners.len()).map(|index| (index, runners[index], 0)));
    let (mut best, mut goal, mut lap) = (None::<(usize, Reach)>, error + 1, 1);
    let mut finish = |index: usize, reach: Reach| {
        if best.is_none_or(|best| (reach.rank(), Reverse(index)) > (best.1.rank(), Reverse(best.0)))
        {
            best = Some((index, reach));
        }
    };
    while !alive.is_empty() {
        // The first to last a lap past the old goal sets the new one.
        let (mut owed, mut met) = (lap, Memo::default());
        let mut next = Vec::<(usize, Runner, usize)>::new();
        'runners: for &(index, Runner { mut config, mut position }, mut tokens) in &alive {
            let mut offset = scene.place(position).offset;
            let mut left = owed;
            while offset < goal || left > 0 {
                if offset <= error && position.count > 0 && scene.probe.steps > limit {
                    continue 'runners;
                }
                left -= usize::from(offset >= goal);
                let (kind, after) = scene.token_as_meant(config, position);
                // The text before the error had no junk, so the repair has made this.
                if offset < error && after.junk > position.junk {
                    continue 'runners;
                }
                let read = scene.probe.read(config, kind);
                tokens += usize::from(read.is_some() && (offset >= error || kind == END));
                let Some(read) = read.filter(|_| kind != END) else {
                    let offset = if read.is_some() { usize::MAX } else { offset };
                    finish(index, Reach { offset, tokens, junk: after.junk });
                    continue 'runners;
                };
                (config, position, offset) = (read, after, scene.place(after).offset);
            }
            if core::mem::take(&mut owed) > 0 {
                goal = offset;
            }
            let runner = (index, Runner { config, position }, tokens);
            let key = (position.cursor.0, scene.probe.fingerprint(&config, 0));
            let place = met.get_or_insert(key, next.len());
            match next.get_mut(place) {
                Some(rival) if (position.junk, index) < (rival.1.position.junk, rival.0) => {
                    *rival = runner
                }
                Some(_) => {}
                None => next.push(runner),
            }
        }
        (alive, lap) = (next, LONGEST_LAP.min(2 * lap));
        if scene.probe.steps > limit || alive.iter().any(|runner| runner.2 > FAR) {
            for &(index, Runner { position, .. }, tokens) in &alive {
                finish(index, Reach { offset: usize::MAX, tokens, junk: position.junk });
            }
            break;
        }
    }
    best
}
