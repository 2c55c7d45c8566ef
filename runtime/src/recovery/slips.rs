//! Slips in the text of one token: a keyword that is misspelt, and a quote too few or too many.

use alloc::vec::Vec;

use super::plan::{Plan, Recut};
use super::race::{Runner, Tried, best_plan, race, runners};
use super::scene::{Deferred, Scene};
use crate::Span;
use crate::driver::Kind;
use crate::driver::containers::{PushAll, gathered, sort_by_key};
use crate::error::spelling::{distance, is_in_word};
use crate::error::{Slip, boundary, excerpt};
use crate::input::Place;

/// The longest word that can be taken for a keyword.
const LONGEST_WORD: usize = 32;

/// How many quoted tokens up to the error are suspected, and how many ends are tried for each.
const MOST_SUSPECTS: usize = 8;
const MOST_ENDS: usize = 64;

/// How many tokens a string that runs over several lines may lie before the error that it causes.
const NEAR: usize = 16;

type Entrants = Vec<(Plan, Runner)>;

/// The best plan that reads a word up to the error as a keyword.
pub(super) fn misspelt(scene: &mut Scene<'_>, limit: usize) -> Option<Tried> {
    scene.input.writing()?;
    let (tables, keywords, mut entrants) = (scene.probe.tables, keywords(scene), Vec::new());
    for back in 0..=scene.deferred.len() {
        let (token, next) = scene.behind(back);
        if token.kind != tables.invalid() && tables.literals.get(token.kind) == 0 {
            respell(scene, &keywords, back, token, next, &mut entrants);
        }
    }
    best_plan(scene, entrants, limit)
}

/// The same for a word that starts with input that is no token, as `ture` does in JSON.
pub(super) fn misspelt_junk(scene: &mut Scene<'_>, limit: usize) -> Option<Tried> {
    let ((mut token, next), mut entrants) = (scene.behind(0), Vec::new());
    let rest = scene.text().get(token.span.start..)?.iter().take(LONGEST_WORD + 1);
    token.span.end = token.span.start + rest.take_while(|&&byte| is_in_word(byte)).count();
    if token.span.end > token.span.start + 1 {
        let keywords = keywords(scene);
        respell(scene, &keywords, 0, token, next, &mut entrants);
    }
    best_plan(scene, entrants, limit)
}

fn keywords(scene: &mut Scene<'_>) -> Vec<(Kind, &'static [u8])> {
    let tables = scene.probe.tables;
    scene.probe.steps += tables.invalid();
    let mut keywords = Vec::new();
    for kind in tables.kinds() {
        let text = tables.names.get(kind).as_bytes();
        if tables.literals.get(kind) == 1 && matches!(text, &[first, ..] if is_in_word(first)) {
            keywords.push((kind, text));
        }
    }
    keywords
}

/// Enters each keyword that `token` is near, the nearest first.
fn respell(
    scene: &mut Scene<'_>,
    keywords: &[(Kind, &[u8])],
    back: usize,
    token: Deferred,
    next: Place,
    entrants: &mut Entrants,
) {
    scene.probe.steps += keywords.len() / 4;
    let word = &scene.text()[token.span];
    let near = keywords.iter().filter(|_| word.len() <= LONGEST_WORD);
    let mut near = gathered(near.filter_map(|it| Some((distance(word, it.1)?, it.0))));
    sort_by_key(&mut near, |it| it);
    for &(_, kind) in &near {
        let slip = Slip::Misspelt(excerpt(&scene.text()[token.span]));
        entrants.push_all(recut(scene, back, token, next, slip, Some(kind)));
    }
}

/// The plan that reads `token`, whose span the caller has chosen, as a `kind`. It ended at `next`.
fn recut(
    scene: &mut Scene<'_>,
    back: usize,
    Deferred { config, span, .. }: Deferred,
    next: Place,
    slip: Slip,
    kind: Option<Kind>,
) -> Option<(Plan, Runner)> {
    let config = kind.map_or(Some(config), |kind| scene.probe.feed(config, kind))?;
    let next = scene.input.writing()?.after(Place { offset: span.end, ..next }, kind);
    let plan = Plan { back, recut: Some(Recut { slip, span, kind, next }), ..Plan::default() };
    Some((plan, Runner { config, position: scene.position(next) }))
}

/// The plan for a refused token that goes wrong inside. It stands for what it began as, unless
/// another does as well and keeps the value.
pub(super) fn broken(scene: &mut Scene<'_>, limit: usize) -> Option<Tried> {
    let (token, next) = scene.behind(0);
    let (tables, (_, own)) = (scene.probe.tables, scene.quoted(token.span.start, next)?);
    let mut entrants = Entrants::new();
    if scene.probe.fits(token.config, own) {
        for kind in tables.kinds().skip(1) {
            let has_value = tables.literals.get(kind) == 0 && !scene.input.is_lossy(kind);
            if has_value && scene.input.is_lossy(own) {
                entrants.push_all(recut(scene, 0, token, next, Slip::Broken, Some(kind)));
            }
        }
        entrants.push_all(recut(scene, 0, token, next, Slip::Broken, Some(own)));
    }
    entrants.push_all(recut(scene, 0, token, next, Slip::Broken, None));
    let (index, reach) = race(scene, &runners(&entrants), limit)?;
    Some(Tried { plan: entrants.swap_remove(index).0, reach })
}

/// The best plan that ends a quoted token early, or takes its opening quote for a stray one. A quote
/// too few or too many turns the strings after it inside out, so the suspects are those on the
/// error's line, and any that has just run over a line's end.
pub(super) fn misquoted(scene: &mut Scene<'_>, limit: usize) -> Option<Tried> {
    scene.input.writing()?;
    let (mut entrants, mut suspects) = (Vec::new(), 0);
    let mut line_start = scene.behind(0).0.span.start;
    for back in 0..=scene.deferred.len() {
        let (token, next) = scene.behind(back);
        let is_on_line = !scene.breaks_line(Span { start: token.span.end, end: line_start });
        if is_on_line {
            line_start = token.span.start;
        } else if back > NEAR {
            break;
        }
        if (is_on_line || scene.breaks_line(token.span))
            && let Some((quoted, kind)) = scene.quoted(token.span.start, next)
        {
            let kind = if token.kind == scene.probe.tables.invalid() { kind } else { token.kind };
            let ends = ends(scene.text(), Span { start: quoted.inside, end: token.span.end });
            let closed = ends.iter().map(|&end| (end, Slip::Unclosed, Some(kind)));
            for (end, slip, kind) in closed.chain(Some((quoted.inside, Slip::StrayQuote, None))) {
                let token = Deferred { span: Span { end, ..token.span }, ..token };
                entrants.push_all(recut(scene, back, token, next, slip, kind));
            }
            suspects += 1;
        }
        if suspects == MOST_SUSPECTS {
            break;
        }
    }
    scene.input.writing()?.set_guessing(true);
    let best = best_plan(scene, entrants, limit);
    scene.input.writing()?.set_guessing(false);
    best
}

/// Where a closing quote may be missing in `inside`, from the end of its first line back.
fn ends(text: &[u8], inside: Span) -> Vec<usize> {
    let line = text.get(inside.start..inside.end).unwrap_or_default();
    let length = line.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
    let may_end = |&at: &usize| {
        let follows_space = at > inside.start && text[at - 1] == b' ';
        !(follows_space || is_in_word(text[at]) && at > inside.start) && boundary(text, at) == at
    };
    let end = inside.start + length.map_or(line.len(), |length| length + 1);
    gathered((inside.start..end).rev().filter(may_end).take(MOST_ENDS))
}
