//! Repairs that close what is open, guided by the lines of the text.

use alloc::vec::Vec;
use core::iter::repeat_n;

use super::plan::{Plan, Step};
use super::race::{Runner, Tried, best_plan};
use super::scene::{Deferred, Position, Scene};
use super::{earlier, forward};
use crate::Span;
use crate::driver::containers::{PushAll, gathered};
use crate::driver::{END, Kind, Link};

/// How many of the lines after an error are tried as a fresh start, and how many tokens may be
/// skipped to get to one.
const MOST_LINES: usize = 3;
const MOST_SKIPPED: usize = 100;

/// How many places are tried for a missing closer.
const MOST_PLACES: usize = 16;

/// How far back the start of a line is looked for.
const LONGEST_LINE: usize = 512;

/// The best plan that completes some of what is open and goes on from the refused token or, if it
/// `may_skip`, from the start of one of the next lines.
pub(super) fn fresh(scene: &mut Scene<'_>, may_skip: bool, limit: usize) -> Option<Tried> {
    let closings = forward::closings(&mut scene.probe, scene.config, scene.recovery);
    let mut starts = Vec::from([scene.start]);
    if may_skip {
        starts.append(&mut next_lines(scene));
    }
    let mut entrants = Vec::new();
    for &position in &starts {
        for (inserted, config) in &closings {
            let mut steps = gathered(repeat_n(Step::Delete, position.count));
            steps.append(&mut Step::insertions(inserted));
            if !steps.is_empty() {
                entrants.push((steps.into(), Runner { config: *config, position }));
            }
        }
    }
    best_plan(scene, entrants, limit)
}

fn next_lines(scene: &mut Scene<'_>) -> Vec<Position> {
    let (config, mut position, mut starts) = (Some(scene.config), scene.start, Vec::new());
    while starts.len() < MOST_LINES && position.count < MOST_SKIPPED {
        let (kind, after) = scene.token(config, position);
        if kind == END {
            break;
        }
        position = after;
        let (start, next) = (scene.place(after).offset, scene.look(config, after.cursor));
        let gap = Span { start, end: next.span.start };
        // To skip all that is left would always seem to succeed.
        starts.push_all((next.kind != END && scene.breaks_line(gap)).then_some(after));
    }
    starts
}

/// If `plan` only inserts a closer, the same at the first line before the error that is not indented
/// further than the one that opened what it closes.
pub(super) fn by_indentation(scene: &mut Scene<'_>, plan: &Plan, limit: usize) -> Option<Tried> {
    let Plan { back: 0, recut: None, resume: None, steps, .. } = plan else { return None };
    let [Step::Insert(closer)] = steps[..] else {
        return None;
    };
    let (mut entrants, mut above) = (Vec::new(), 0);
    for back in (1..=scene.deferred.len()).rev() {
        let token = scene.behind(back).0;
        if !scene.breaks_line(Span { start: token.from.offset, end: token.span.start }) {
            continue;
        }
        let own = indentation(scene.text(), token.span.start)?;
        let is_outdented = core::mem::replace(&mut above, own) > own;
        // A closer may stand level with its opener, and so may the lines of text without indentation.
        let is_outside =
            |opener| own < opener || own == opener && is_outdented && token.kind != closer;
        if entrants.len() < MOST_PLACES
            && let Some(opener) = opener(scene, token, closer)
            && indentation(scene.text(), opener).is_some_and(is_outside)
        {
            entrants.push_all(earlier::entrant(scene, (back, Step::Insert(closer))));
        }
    }
    best_plan(scene, entrants, limit)
}

/// The offset of the first token of what `closer` would complete if it came before `token`.
fn opener(scene: &mut Scene<'_>, token: Deferred, closer: Kind) -> Option<usize> {
    let probe = &mut scene.probe;
    let (mark, closed) = (probe.mark(), probe.feed(token.config, closer)?);
    let closed = probe.settle(closed)?;
    let (_, dot) = scene.recovery.kernel(closed.state).next()?;
    let pushed_at = |link: Link| link.checked_sub(probe.frames.len() + 1);
    // Unless the closer was reduced as it was shifted, its item says how many symbols it ends.
    let symbols = if pushed_at(closed.below)? < mark { 1 } else { dot };
    let first = (1..symbols).try_fold(closed.below, |link, _| Some(probe.pop(link)?.1))?;
    let pushed = pushed_at(first).filter(|&pushed| pushed < mark)?;
    let index = scene.deferred.partition_point(|it| it.mark <= pushed).checked_sub(1)?;
    Some(scene.deferred[index].span.start)
}

/// How many spaces and tabs start the line that `offset` is on.
fn indentation(text: &[u8], offset: usize) -> Option<usize> {
    let before = &text[offset.saturating_sub(LONGEST_LINE)..offset];
    let line_break = before.iter().rposition(|byte| matches!(byte, b'\n' | b'\r'));
    let start = line_break.map(|at| at + 1).or((offset <= LONGEST_LINE).then_some(0))?;
    Some(before[start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count())
}
