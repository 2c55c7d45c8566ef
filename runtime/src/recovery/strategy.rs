//! The `repair` strategy: which kinds of repair are tried, and which is preferred.
//!
//! | Kind | Tried | Wins |
//! |---|---|---|
//! | A keyword for a word that is nearly it | Always | Among equals |
//! | Another indentation for one line | Unless that is flawless, at the start of a line | Likewise |
//! | The cheapest edits at the error | Unless the best is flawless | |
//! | Another end for a string on the error's line | Likewise | If it gets further |
//! | Closing what is open, and starting afresh | If the best fails later, or spoils a line | If it gets much further |
//! | One edit before the error | If the best fails later | Likewise |
//! | Closers before one of the last lines, or a bracket that joins lines | Likewise | Likewise |

use super::plan::{Plan, Step};
use super::race::Tried;
use super::scene::Scene;
use super::{closers, earlier, lines, repair, slips};
use crate::Span;

/// The most steps that the searches for one error may take.
const STEPS_PER_ERROR: usize = 2_000_000;

/// The steps that an input starts with, and those that each of its tokens adds.
const STEPS_AT_FIRST: usize = 8_000_000;
const STEPS_PER_TOKEN: usize = 32;

/// The steps that only the cheapest edits may use, so that the rest cannot starve later errors.
const RESERVE: usize = STEPS_AT_FIRST / 2;

/// How many more tokens a bolder repair must parse to be believed.
const MARGIN: usize = 20;

/// After this many repairs in a row that soon fail, the rest of a line may be given up.
const CASCADE: usize = 2;

/// After this many errors in a row inside forks, only one reading goes on. A probe may walk all
/// that a fork has read, and to do so for each error would take quadratic time.
const ERRORS_PER_FORK: usize = 16;

/// The steps left for the whole input, which keep the time linear in its length.
pub(super) struct Budget {
    steps: usize,
    /// How many of the last repairs failed within [`MARGIN`] tokens.
    short_lived: usize,
    /// How many of the last errors left a fork open.
    in_fork: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { steps: STEPS_AT_FIRST, short_lived: 0, in_fork: 0 }
    }
}

impl Budget {
    #[inline]
    pub fn earn(&mut self, tokens: usize) {
        self.steps = STEPS_AT_FIRST.min(self.steps + tokens * STEPS_PER_TOKEN);
    }

    /// Notes whether an error has left a fork open, and says if that has to be settled now.
    pub fn ends_fork(&mut self, is_forked: bool) -> bool {
        self.in_fork = if is_forked { (self.in_fork + 1) % ERRORS_PER_FORK } else { 0 };
        is_forked && self.in_fork == 0
    }

    /// Runs `search` with the count of steps at which to stop, and pays for it.
    fn spend(
        &mut self,
        scene: &mut Scene<'_>,
        reserve: usize,
        search: &dyn Fn(&mut Scene<'_>, usize) -> Option<Tried>,
    ) -> Option<Tried> {
        let (start, steps) = (scene.probe.steps, self.steps.checked_sub(reserve)?);
        let found = search(scene, start + steps.min(STEPS_PER_ERROR));
        self.steps = self.steps.saturating_sub(scene.probe.steps - start);
        found
    }
}

/// The plan for input that is no token, unless it is simply to be deleted.
pub(super) fn for_invalid(scene: &mut Scene<'_>, budget: &mut Budget) -> Option<Plan> {
    let span = scene.behind(0).0.span;
    if span.start == span.end && scene.input.writing().is_some() {
        // Only a wrong indentation has no text.
        return budget.spend(scene, RESERVE, &lines::indentation).map(|tried| tried.plan);
    }
    let misspelt = budget.spend(scene, RESERVE, &slips::misspelt_junk);
    let tried = misspelt.or_else(|| budget.spend(scene, RESERVE, &slips::misquoted));
    match (tried, budget.spend(scene, 0, &slips::broken)) {
        (Some(tried), Some(whole)) if tried.reach.rank() > whole.reach.rank() => Some(tried.plan),
        (tried, whole) => whole.or(tried).map(|tried| tried.plan),
    }
}

/// The plan for a token that is refused, unless the budget runs out first.
pub(super) fn for_refused(scene: &mut Scene<'_>, budget: &mut Budget) -> Option<Plan> {
    let mut best = budget.spend(scene, RESERVE / 2, &slips::misspelt);
    let is_open = |best: &Option<Tried>| best.as_ref().is_none_or(|it| !it.reach.is_perfect());
    let fails = |best: &Option<Tried>| best.as_ref().is_none_or(|it| !it.reach.is_clear());
    if is_open(&best) {
        challenge(&mut best, budget.spend(scene, RESERVE, &lines::indentation), 0);
    }
    if is_open(&best) {
        challenge(&mut best, budget.spend(scene, 0, &repair::plan), 0);
    }
    if is_open(&best) {
        challenge(&mut best, budget.spend(scene, RESERVE, &slips::misquoted), 0);
    }
    let spoils = best.as_ref().is_some_and(|best| spoils_line(scene, &best.plan));
    if fails(&best) || spoils {
        // Errors that are close together are no cascade, if a repair gets to the end of its line.
        let start = scene.behind(0).0.span.start;
        let may_skip = best.as_ref().is_none_or(|best| {
            budget.short_lived >= CASCADE
                && !scene.breaks_line(Span { start, end: best.reach.offset })
        });
        let fresh =
            budget.spend(scene, RESERVE, &|scene, limit| closers::fresh(scene, may_skip, limit));
        match (&mut best, fresh) {
            (Some(best), Some(fresh))
                if spoils
                    && fresh.reach.rank() >= best.reach.rank()
                    && !fresh.plan.steps.contains(&Step::Delete)
                    && (loses_value(scene, &best.plan) || !loses_value(scene, &fresh.plan)) =>
            {
                *best = fresh;
            }
            (_, fresh) => challenge(&mut best, fresh, MARGIN),
        }
    }
    if fails(&best) {
        challenge(&mut best, budget.spend(scene, RESERVE * 5 / 4, &earlier::plan), MARGIN);
    }
    if fails(&best) {
        challenge(&mut best, budget.spend(scene, RESERVE, &lines::brackets), MARGIN);
    }
    let best = best?;
    let is_short = !best.reach.is_clear() && best.reach.tokens < MARGIN;
    budget.short_lived = if is_short { budget.short_lived + 1 } else { 0 };
    let moved = budget
        .spend(scene, RESERVE, &|scene, limit| closers::by_indentation(scene, &best.plan, limit));
    Some(moved.filter(|moved| moved.reach.rank() >= best.reach.rank()).unwrap_or(best).plan)
}

/// Makes `other` the best if it is better, and does not fail within `margin` tokens of the best.
fn challenge(best: &mut Option<Tried>, other: Option<Tried>, margin: usize) {
    let Some(other) = other else { return };
    let tokens = best.as_ref().map_or(0, |best| best.reach.tokens);
    if best.as_ref().is_none_or(|best| other.reach.rank() > best.reach.rank())
        && (other.reach.is_clear() || margin == 0 || other.reach.tokens >= tokens + margin)
    {
        *best = Some(other);
    }
}

/// Whether `plan` deletes from a line that starts at the error. More likely, the one before is
/// unfinished.
fn spoils_line(scene: &mut Scene<'_>, plan: &Plan) -> bool {
    let refused = scene.behind(0).0;
    plan.steps.contains(&Step::Delete)
        && scene.breaks_line(Span { start: refused.from.offset, end: refused.span.start })
}

fn loses_value(scene: &Scene<'_>, plan: &Plan) -> bool {
    plan.steps.iter().any(|step| matches!(*step, Step::Insert(kind) if scene.input.is_lossy(kind)))
}
