//! Repairs that the lexer must know of, as they change where lines end or how deep they lie.

use alloc::vec;
use alloc::vec::Vec;

use super::forward;
use super::plan::{Plan, Step};
use super::race::{Runner, Tried, best_plan};
use super::scene::{Deferred, Scene};
use crate::Span;
use crate::driver::containers::PushAll;
use crate::driver::{Config, END, Kind};
use crate::input::{Place, Seen};

/// How many lines up to the error may be the first after a missing closer.
const MOST_LINES: usize = 3;

/// How many tokens before the error a bracket may be missing.
const FURTHEST: usize = 64;

/// How many lines up to the error are suspected of a wrong indentation.
const MOST_SUSPECTS: usize = 12;

/// How many tokens from the error on are searched for the indentation that was meant.
const MOST_AHEAD: usize = 128;

/// The best plan that completes what is open before one of the last lines, or that inserts a bracket
/// in which lines do not end.
pub(super) fn brackets(scene: &mut Scene<'_>, limit: usize) -> Option<Tried> {
    let brackets = scene.input.writing()?.brackets();
    let (mut entrants, mut lines) = (Vec::new(), 0);
    for back in 0..=scene.deferred.len().min(FURTHEST) {
        let token = scene.behind(back).0;
        let gap = Span { start: token.from.offset, end: token.span.start };
        let mut insertions = Vec::new();
        if lines < MOST_LINES && scene.breaks_line(gap) {
            insertions = forward::closings(&mut scene.probe, token.config, scene.recovery);
            insertions.remove(0);
            lines += 1;
        }
        let alone = |&kind: &Kind| Some((vec![kind], scene.probe.feed(token.config, kind)?));
        insertions.push_all(brackets.iter().filter_map(alone));
        for (kinds, config) in &insertions {
            entrants.push_all(written(scene, back, token, kinds, *config));
        }
    }
    best_plan(scene, entrants, limit)
}

/// The plan that inserts `kinds` before `token`, as if the lexer had read them.
fn written(
    scene: &mut Scene<'_>,
    back: usize,
    token: Deferred,
    kinds: &[Kind],
    config: Config,
) -> Option<(Plan, Runner)> {
    let writing = scene.input.writing()?;
    let place = kinds.iter().fold(token.from, |place, &kind| writing.after(place, Some(kind)));
    let steps = Step::insertions(kinds);
    let plan = Plan { back, resume: Some(place), steps, ..Plan::default() };
    Some((plan, Runner { config, position: scene.position(place) }))
}

/// For an error at the start of a line, the best plan that reads one line as if it had another
/// indentation. A wrong one may show only where its block ends, so the suspects are the last two
/// lines, and those that have changed the level.
pub(super) fn indentation(scene: &mut Scene<'_>, limit: usize) -> Option<Tried> {
    let error = scene.place(scene.start);
    scene.input.writing()?.is_before_indentation(error).then_some(())?;
    let mut starts = Vec::<(usize, Deferred)>::new();
    for back in 0..=scene.deferred.len() {
        let token = scene.behind(back).0;
        if scene.input.writing()?.is_before_indentation(token.from) {
            // The same line, before more of its tokens without text.
            starts.pop_if(|last| last.1.from.offset == token.from.offset);
            starts.push((back, token));
        }
    }
    let models = next_lines(scene);
    let changes_level = |token: &Deferred| token.span.start == token.span.end;
    let suspects = starts.iter().enumerate().filter(|(n, it)| *n < 2 || changes_level(&it.1));
    let mut entrants = Vec::new();
    for (_, &(back, token)) in suspects.take(MOST_SUSPECTS) {
        let misindented = Some(Span::at(gap(scene, token.from).end));
        for (kinds, place) in scene.input.writing()?.indentations(token.from, &models) {
            let feed = |config, &kind: &Kind| scene.probe.feed(config, kind);
            let Some(config) = kinds.iter().try_fold(token.config, feed) else { continue };
            let steps = Step::insertions(&kinds);
            let plan = Plan { back, resume: Some(place), misindented, steps, recut: None };
            entrants.push((plan, Runner { config, position: scene.position(place) }));
        }
    }
    best_plan(scene, entrants, limit)
}

/// From `place` to the next token with text.
fn gap(scene: &mut Scene<'_>, place: Place) -> Span {
    let mut cursor = scene.position(place).cursor;
    loop {
        let Seen { kind, span, next } = scene.look(None, cursor);
        if span.start < span.end || kind == END {
            return Span { start: place.offset, end: span.start };
        }
        cursor = next;
    }
}

/// The gaps before the error's line and those after it.
fn next_lines(scene: &mut Scene<'_>) -> Vec<Span> {
    let (mut position, mut gaps) = (scene.start, Vec::new());
    while position.count < MOST_AHEAD {
        let place = scene.place(position);
        if scene.input.writing().is_some_and(|it| it.is_before_indentation(place)) {
            gaps.push(gap(scene, place));
        }
        let (kind, after) = scene.token(None, position);
        if kind == END {
            break;
        }
        position = after;
    }
    gaps
}
