//! Finds the match at one position, by a lexer's tables.

use alloc::vec;
use alloc::vec::Vec;

use crate::Span;
use crate::driver::Kind;
use crate::driver::containers::{Memo, PushAll};
use crate::driver::format::{Lexicon, Trait};
use crate::error::first_character;

/// The distance between the positions at which a failed scan is remembered.
const CHECKPOINT: usize = 32;

/// How far a scan goes before it asks whether anything that it could yet match fits.
const PATIENCE: usize = 16;

/// The state from which nothing matches.
pub(super) const DEAD: usize = 0;

/// A literal, regex or `skip` of a [`Lexicon`].
pub(super) type Pattern = usize;

/// Says whether a kind of token can come next.
pub(super) type Admits<'a> = &'a mut dyn FnMut(Kind) -> bool;

/// The user's functions on matches.
pub(super) trait Functions {
    /// Whether the `#[only_if]` of `pattern` holds for the text at `span`.
    fn holds(&mut self, pattern: Pattern, span: Span) -> bool;

    /// Where a match at `span` really ends, if it does.
    fn extend(&mut self, pattern: Pattern, span: Span) -> Option<usize>;
}

pub(super) struct Matcher {
    lexicon: &'static Lexicon,
    /// The lists of patterns that the last scan has matched, each with where it last did.
    found: Vec<(usize, usize)>,
    /// The patterns among those that have been turned down.
    refused: Vec<Pattern>,
    /// How far the last scan got.
    reached: usize,
    /// Positions and states from which nothing matches. Without them, backing up could take
    /// quadratic time (Reps, "Maximal-munch tokenization in linear time").
    failed: Memo<[usize; 2]>,
    /// The last of those positions, or 0.
    last_failed: usize,
    /// The first scan to meet the end of the input in each state.
    pub unfinished: Vec<Unfinished>,
    /// Whether recovery is trying other places for tokens to start, which `unfinished` leaves out.
    pub is_guessing: bool,
    /// Whether no token has come on the line of the next scan.
    pub at_line_start: bool,
}

pub(super) struct Unfinished {
    pub state: usize,
    pub start: usize,
    /// Whether more text could make it a `skip`, and whether a token, once that has been asked.
    pub may_become: Option<(bool, bool)>,
}

impl Matcher {
    pub fn new(lexicon: &'static Lexicon) -> Self {
        let (found, refused, failed, unfinished) = Default::default();
        Self {
            lexicon,
            found,
            refused,
            reached: 0,
            failed,
            last_failed: 0,
            unfinished,
            is_guessing: false,
            at_line_start: true,
        }
    }

    /// Whether its memory of failed scans could save work, which generated code would do again.
    #[inline]
    pub fn remembers(&self) -> bool {
        self.last_failed > 0
    }

    /// The pattern that wins at `start`, and its end. If there is none, how far it looked like one.
    pub fn find(
        &mut self,
        bytes: &[u8],
        start: usize,
        mode: usize,
        functions: &mut dyn Functions,
        fits: Admits<'_>,
    ) -> Result<(Pattern, usize), usize> {
        let lexicon = self.lexicon;
        let is_whole = self.walk(bytes, start, mode, fits);
        if !lexicon.chooses {
            let &(list, end) = self.found.last().ok_or(self.reached)?;
            return Ok((lexicon.ranked.get(list).next().ok_or(self.reached)?, end));
        }
        let holds = &mut |pattern, end| functions.holds(pattern, Span { start, end });
        let fitting = &mut |pattern| lexicon.kinds.optional(pattern).is_none_or(&mut *fits);
        if let Some(found) = self.choose(bytes, holds, fitting) {
            return Ok(found);
        }
        // It is an error, and any token will do to name it. Running text would take in too much.
        let (reached, is_narrow) = (self.reached, &mut |it| !lexicon.has(it, Trait::RunningText));
        if let Some(found) =
            self.choose(bytes, holds, is_narrow).filter(|it| is_whole || it.1 < reached)
        {
            return Ok(found);
        }
        if !is_whole {
            self.walk(bytes, start, mode, &mut |_| true);
        }
        let found = self
            .choose(bytes, holds, is_narrow)
            .or_else(|| self.choose(bytes, holds, &mut |_| true));
        found.ok_or(self.reached)
    }

    /// Runs the automaton from `start`. It says whether it went as far as it could, which it does
    /// not once all that is left to match is contextual, and none of that `fits`.
    fn walk(&mut self, bytes: &[u8], start: usize, mode: usize, fits: Admits<'_>) -> bool {
        let lexicon = self.lexicon;
        if self.remembers() && self.last_failed <= start {
            (self.failed, self.last_failed) = Default::default();
        }
        self.found.clear();
        let (mut state, mut position) = (lexicon.starts.get(mode), start);
        let (mut longest, mut trail) = (None::<(usize, usize)>, Vec::new());
        let (mut ask_at, mut asked) = (start + PATIENCE, None);
        let is_whole = loop {
            let Some(&byte) = bytes.get(position) else {
                if !self.is_guessing && self.unfinished.iter().all(|known| known.state != state) {
                    self.unfinished.push(Unfinished { state, start, may_become: None });
                }
                break true;
            };
            state = lexicon.step(state, byte);
            if state == DEAD {
                break true;
            }
            position += 1;
            if let Some(list) = lexicon.matches.optional(state) {
                if lexicon.chooses && longest.is_none_or(|longest| longest.0 != list) {
                    self.found.push_all(longest);
                    // The scan must show whether a keyword is the start of a longer word.
                    // After a match that is sure to do, going on is likely to be in vain.
                    let traits = lexicon.ranked.get(list).map(|it| lexicon.traits.get(it));
                    match traits.fold(0, |all, traits| all | traits) {
                        all if all & Trait::Keyword.bit() != 0 => ask_at = position + PATIENCE,
                        all if all & Trait::Contextual.bit() == 0 => ask_at = position + 1,
                        _ => {}
                    }
                }
                longest = Some((list, position));
                trail.clear();
            } else if position % CHECKPOINT == 0 && position - start >= CHECKPOINT {
                if self.failed.get([position, state]).is_some() {
                    break true;
                }
                trail.push((position, state));
            }
            if position == ask_at && !lexicon.only_contextual.is_empty() {
                ask_at += PATIENCE;
                let alive = lexicon.only_contextual.optional(state);
                if let Some(list) = alive.filter(|_| core::mem::replace(&mut asked, alive) != alive)
                    && !lexicon
                        .ranked
                        .get(list)
                        .any(|it| lexicon.kinds.optional(it).is_some_and(&mut *fits))
                {
                    break false;
                }
            }
        };
        // Text that matches nothing is never scanned again, so it need not be remembered.
        if is_whole && longest.is_some() {
            for (position, state) in trail {
                self.failed.insert([position, state], ());
                self.last_failed = self.last_failed.max(position);
            }
        }
        self.found.push_all(longest);
        self.reached = position;
        is_whole
    }

    /// The longest and best of the matches that were found, less those that are turned down.
    fn choose(
        &mut self,
        bytes: &[u8],
        holds: &mut dyn FnMut(Pattern, usize) -> bool,
        competes: &mut dyn FnMut(Pattern) -> bool,
    ) -> Option<(Pattern, usize)> {
        let (lexicon, mut skip) = (self.lexicon, None);
        self.refused.clear();
        for index in (0..self.found.len()).rev() {
            let (list, end) = self.found[index];
            for pattern in lexicon.ranked.get(list) {
                let has = |wanted| lexicon.has(pattern, wanted);
                if self.refused.contains(&pattern) || skip.is_some() && !has(Trait::RunningText) {
                    continue;
                }
                if has(Trait::Contextual) && !competes(pattern)
                    || has(Trait::StartsLine) && !self.at_line_start
                    || has(Trait::Keyword) && self.starts_word(bytes, index)
                    || self.is_guarded(bytes, pattern, end)
                    || has(Trait::Tested) && !holds(pattern, end)
                {
                    self.refused.push(pattern);
                } else if has(Trait::YieldsToText) {
                    skip = Some((pattern, end));
                } else {
                    return Some((pattern, end));
                }
            }
        }
        skip
    }

    /// Whether the keyword that was found at `index` is the start of a word that a regex matches.
    fn starts_word(&self, bytes: &[u8], index: usize) -> bool {
        let (lexicon, (own, end)) = (self.lexicon, self.found[index]);
        let goes_on =
            first_character(&bytes[end..]).is_some_and(|c| c.is_alphanumeric() || c == '_');
        // A kind of name that takes the keyword too may have other characters, such as `-`.
        let is_name = |regex| {
            lexicon.has(regex, Trait::Word) && lexicon.ranked.get(own).any(|it| it == regex)
        };
        let takes = |it| lexicon.has(it, Trait::RegexToken) && (goes_on || is_name(it));
        self.found[index + 1..].iter().any(|longer| lexicon.ranked.get(longer.0).any(takes))
    }

    /// Whether what must not follow `pattern` is at `end`. If no other match is taken, all of that
    /// belongs to the error.
    fn is_guarded(&mut self, bytes: &[u8], pattern: Pattern, end: usize) -> bool {
        let lexicon = self.lexicon;
        let Some(mut state) = lexicon.guards.optional(pattern) else { return false };
        for (position, &byte) in (end + 1..).zip(&bytes[end..]) {
            state = lexicon.step(state, byte);
            if state == DEAD {
                break;
            } else if lexicon.matches.optional(state).is_some() {
                self.reached = self.reached.max(position);
                return true;
            }
        }
        false
    }
}

impl Lexicon {
    #[inline(always)]
    pub(crate) fn step(&self, state: usize, byte: u8) -> usize {
        self.next.get(state * self.stride + self.classes[byte as usize] as usize)
    }

    pub(super) fn has(&self, pattern: Pattern, wanted: Trait) -> bool {
        self.traits.get(pattern) & wanted.bit() != 0
    }

    /// The end of the longest match at `start`, if that is a `skip` and nothing more.
    #[inline(always)]
    pub(super) fn plain_skip(&self, bytes: &[u8], start: usize, mode: usize) -> Option<usize> {
        let (mut state, mut end) = (self.starts.get(mode), start);
        while let Some(&byte) = bytes.get(end) {
            let next = self.step(state, byte);
            if next == DEAD {
                break;
            }
            // In a run, no step has to wait for the one before it.
            let run = bytes[end + 1..].iter().take_while(|&&byte| self.step(next, byte) == next);
            (state, end) = (next, end + 1 + run.count());
        }
        let pattern = self.ranked.get(self.matches.optional(state)?).next()?;
        let is_plain = self.traits.get(pattern) == 0
            && [&self.kinds, &self.enters, &self.guards].iter().all(|it| it.get(pattern) == 0);
        is_plain.then_some(end)
    }

    /// Whether more text could lead from `state` to a match that is `wanted`, by its kind if it has one.
    pub(super) fn can_reach(&self, state: usize, wanted: &dyn Fn(Option<Kind>) -> bool) -> bool {
        let Self { stride, next, matches, kinds, ranked, .. } = self;
        let mut seen = vec![false; matches.len()];
        let mut open = vec![state];
        while let Some(state) = open.pop() {
            for target in (0..*stride).map(|class| next.get(state * stride + class)) {
                if core::mem::replace(&mut seen[target], true) {
                    continue;
                }
                if let Some(list) = matches.optional(target)
                    && ranked.get(list).any(|pattern| wanted(kinds.optional(pattern)))
                {
                    return true;
                }
                open.push(target);
            }
        }
        false
    }
}
