//! The built-in lexer.
//!
//! Generated code scans the common tokens. Whatever it gives up on (the end of the input, most
//! non-ASCII text, backing up, modes, extended matches) is scanned again here, from tables.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Index;

use crate::error::{Cause, Found, Syntax};
use crate::machine::{Machine, Source, Token};
use crate::render::{boundary, first_character};
use crate::stack::{Stack, Window};
use crate::tables::{Cells, END, Kind};
use crate::{Error, Span};

/// What [`Scan::scan`] returns when it leaves a token to the tables.
pub const RESCAN: Kind = usize::MAX;

/// The distance between the positions at which a failed scan is remembered.
const CHECKPOINT: usize = 32;

/// A position at which generated code gives up at once. The lexer rests there for as long as its
/// memory of failed scans could save work, and [`Tabled`] has the real position.
const PARKED: usize = usize::MAX;

/// The state from which nothing matches.
const DEAD: usize = 0;

/// `str` or `[u8]`.
pub trait Text: AsRef<[u8]> + Index<Span, Output = Self> {
    /// Whether a token may end at `offset`.
    fn is_boundary(&self, offset: usize) -> bool;
}

impl Text for str {
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }
}

impl Text for [u8] {
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }
}

/// A lexer's DFA.
pub struct Lexicon {
    /// Each byte's class.
    pub classes: &'static [u8],
    /// How many classes there are.
    pub stride: usize,
    /// The next state, by state and class. State 0 matches nothing.
    pub next: Cells,
    /// For each state, one more than the pattern that it matches, or 0.
    pub matches: Cells,
    /// The start state of each mode. The input starts in the first.
    pub starts: Cells,
    /// Each pattern's token, or 0 for a `skip`.
    pub kinds: Cells,
    /// What each pattern does to the mode: 0 nothing, 1 pop, or 2 more than the mode to push.
    pub effects: Cells,
}

/// The generated part of a lexer.
pub trait Scan<X: ?Sized, E>: Machine<E> {
    /// Whether [`Scan::run`] takes any token.
    const RUNS: bool = false;

    /// The DFA.
    fn lexicon(&self) -> &'static Lexicon;

    /// The kind, start and end of the next token from `position`, or [`RESCAN`] and its start.
    #[inline(always)]
    fn scan(&self, _bytes: &[u8], position: usize, _mode: usize) -> (Kind, usize, usize) {
        (RESCAN, position, position)
    }

    /// Scans and takes the tokens of `text` from `position`, up to one that needs the driver. It
    /// marks that one on the stack, may make some of its reductions, and gives its start.
    #[inline(always)]
    fn run(
        &mut self,
        _text: Self::Lexeme,
        _bytes: &[u8],
        position: usize,
        _mode: usize,
        _stack: &mut Window<'_>,
    ) -> Result<usize, Error<E>> {
        Ok(position)
    }

    /// How much of `rest` also belongs to a match of `pattern`, or `None` if it does not end.
    fn extend(&mut self, _pattern: usize, _matched: &X, _rest: &X) -> Option<usize> {
        Some(0)
    }
}

/// Cuts a text into tokens. It holds only what the driver's loop wants in registers.
pub struct Lexer<'a, 'src, X: ?Sized> {
    text: &'src X,
    /// Where the next scan starts, or [`PARKED`].
    position: usize,
    tabled: &'a mut Tabled,
}

/// The rest of a [`Lexer`], which only scanning from tables changes.
pub struct Tabled {
    lexicon: &'static Lexicon,
    invalid: Kind,
    /// Where the last scan from tables ended.
    position: usize,
    mode: usize,
    /// The modes to return to.
    modes: Vec<usize>,
    /// Positions and states from which nothing matches. Without them, backing up could take
    /// quadratic time (Reps, "Maximal-munch tokenization in linear time").
    failed: BTreeSet<(usize, usize)>,
    /// The first scan to meet the end of the input in each state.
    unfinished: Vec<Unfinished>,
    /// Where a match began that its function could not extend to an end, and its pattern.
    unextended: Option<(usize, usize)>,
}

struct Unfinished {
    state: usize,
    start: usize,
    /// Whether more text could make it a `skip`, once that has been asked.
    may_be_skipped: Option<bool>,
}

impl<'a, 'src, X: Text + ?Sized> Lexer<'a, 'src, X> {
    /// A lexer at the start of `text`.
    #[inline]
    pub fn new(tabled: &'a mut Tabled, text: &'src X) -> Self {
        Self { text, position: 0, tabled }
    }

    /// Moves past what generated code has scanned or given up on. A `skip` gives no token.
    #[inline(always)]
    fn advance<E>(
        &mut self,
        machine: &mut impl Scan<X, E>,
        (kind, start, end): (Kind, usize, usize),
    ) -> Option<Token<&'src X>> {
        let lexeme = self.text;
        if kind != RESCAN {
            self.position = end;
            return Some(Token { kind, span: Span { start, end }, lexeme });
        }
        let start = if start == PARKED { self.tabled.position } else { start };
        let (kind, end) = self.tabled.rescan(machine, lexeme, start);
        self.tabled.position = end;
        self.position = if self.tabled.failed.is_empty() { end } else { PARKED };
        (kind != RESCAN).then_some(Token { kind, span: Span { start, end }, lexeme })
    }
}

impl<'src, X: Text + ?Sized, M, E> Source<M, E> for Lexer<'_, 'src, X>
where
    M: Scan<X, E, Lexeme = &'src X>,
{
    #[inline(always)]
    fn next(&mut self, machine: &mut M) -> Result<Token<&'src X>, (Kind, Error<E>)> {
        loop {
            let scanned = machine.scan(self.text.as_ref(), self.position, self.tabled.mode);
            if let Some(token) = self.advance(machine, scanned) {
                return Ok(token);
            }
        }
    }

    #[inline(always)]
    fn arrive(&mut self, machine: &mut M, stack: &mut Stack) -> Result<Token<&'src X>, Error<E>> {
        loop {
            let (text, position, mode) = (self.text, self.position, self.tabled.mode);
            let left = if M::RUNS {
                (RESCAN, run(machine, text, position, mode, stack)?, 0)
            } else {
                machine.scan(text.as_ref(), position, mode)
            };
            if let Some(token) = self.advance(machine, left) {
                if M::RUNS {
                    stack.look_at(token.span)
                } else {
                    stack.mark(token.span)
                }
                return Ok(token);
            }
        }
    }

    #[inline(always)]
    fn annotate(&mut self, error: &mut Error<E>) {
        if let Cause::Syntax(syntax) = &mut error.0.cause {
            self.tabled.annotate(self.text.as_ref(), error.0.span, syntax);
        }
    }
}

/// [`Scan::run`], in a function of its own so that the driver's loop takes none of its registers.
#[inline(never)]
fn run<'src, X: Text + ?Sized, M: Scan<X, E, Lexeme = &'src X>, E>(
    machine: &mut M,
    text: &'src X,
    position: usize,
    mode: usize,
    stack: &mut Stack,
) -> Result<usize, Error<E>> {
    stack.lend(machine.tables(), |stack| machine.run(text, text.as_ref(), position, mode, stack))
}

impl Tabled {
    /// The state of a lexer for `machine` at the start of its input.
    #[inline]
    pub fn new<M: Scan<X, E>, X: ?Sized, E>(machine: &M) -> Self {
        Self {
            lexicon: machine.lexicon(),
            invalid: machine.tables().invalid(),
            position: 0,
            mode: 0,
            modes: Vec::new(),
            failed: BTreeSet::new(),
            unfinished: Vec::new(),
            unextended: None,
        }
    }

    /// The kind and end of the token at `start`. A skip has the kind [`RESCAN`].
    #[cold]
    #[inline(never)]
    fn rescan<X: Text + ?Sized, E>(
        &mut self,
        machine: &mut impl Scan<X, E>,
        text: &X,
        start: usize,
    ) -> (Kind, usize) {
        let bytes = text.as_ref();
        if start == bytes.len() {
            return (END, start);
        }
        let (longest, reached) = self.longest_match(bytes, start);
        let Some((pattern, end)) = longest else {
            // All that began like a token is one error, or else its inside would give many more.
            let first = first_character(&bytes[start..]).map_or(1, char::len_utf8);
            return (self.invalid, boundary(bytes, reached).max(start + first));
        };
        let rest = &text[Span { start: end, end: bytes.len() }];
        let more = machine.extend(pattern, &text[Span { start, end }], rest);
        let Some(more) = more.filter(|&more| rest.is_boundary(more)) else {
            self.unextended = Some((start, pattern));
            return (self.invalid, bytes.len());
        };
        match self.lexicon.effects.get(pattern) {
            0 => {}
            1 => self.mode = self.modes.pop().unwrap_or(self.mode),
            push => self.modes.push(core::mem::replace(&mut self.mode, push - 2)),
        }
        let kind = self.lexicon.kinds.get(pattern);
        (if kind == END { RESCAN } else { kind }, end + more)
    }

    #[cold]
    #[inline(never)]
    fn annotate(&mut self, text: &[u8], span: Span, syntax: &mut Syntax) {
        let (lexicon, fits) = (self.lexicon, |kind| kind == END || syntax.expected.contains(kind));
        let unextended = self.unextended.filter(|unextended| unextended.0 == span.start);
        let mut unfinished = unextended.is_some();
        syntax.incomplete |=
            unextended.is_some_and(|(_, pattern)| fits(lexicon.kinds.get(pattern)));
        // The refused token could grow into one that fits, or an earlier one into a comment.
        for Unfinished { state, start, may_be_skipped } in &mut self.unfinished {
            if *start == span.start {
                unfinished = true;
                syntax.incomplete |= lexicon.can_reach(*state, fits);
            } else if *start < span.start {
                syntax.incomplete |= *may_be_skipped
                    .get_or_insert_with(|| lexicon.can_reach(*state, |kind| kind == END));
            }
        }
        if matches!(syntax.found, Found::Token(kind) if kind == self.invalid) {
            let bytes = &text[span];
            syntax.found = match (first_character(bytes), bytes) {
                (Some(character), _) if character.len_utf8() == bytes.len() => {
                    Found::Character(character)
                }
                (None, &[byte]) => Found::Byte(byte),
                _ if unfinished => Found::Unfinished,
                _ => syntax.found,
            };
        }
    }

    /// The pattern and end of the longest match at `start`, and how far the scan got.
    fn longest_match(&mut self, bytes: &[u8], start: usize) -> (Option<(usize, usize)>, usize) {
        let Lexicon { classes, stride, next, matches, starts, .. } = self.lexicon;
        while self.failed.first().is_some_and(|&(position, _)| position <= start) {
            self.failed.pop_first();
        }
        let (mut state, mut position) = (starts.get(self.mode), start);
        let (mut longest, mut trail) = (None, Vec::new());
        loop {
            let Some(&byte) = bytes.get(position) else {
                if self.unfinished.iter().all(|known| known.state != state) {
                    self.unfinished.push(Unfinished { state, start, may_be_skipped: None });
                }
                break;
            };
            state = next.get(state * stride + classes[byte as usize] as usize);
            if state == DEAD {
                break;
            }
            position += 1;
            if let Some(pattern) = matches.get(state).checked_sub(1) {
                longest = Some((pattern, position));
                trail.clear();
            } else if position % CHECKPOINT == 0 && position - start >= CHECKPOINT {
                if self.failed.contains(&(position, state)) {
                    break;
                }
                trail.push((position, state));
            }
        }
        // Text that matches nothing is never scanned again, so it need not be remembered.
        self.failed.extend(trail.into_iter().filter(|_| longest.is_some()));
        (longest, position)
    }
}

impl Lexicon {
    /// Whether more text could lead from `state` to a match whose kind is `wanted`.
    fn can_reach(&self, state: usize, wanted: impl Fn(Kind) -> bool) -> bool {
        let Self { stride, next, matches, kinds, .. } = self;
        let mut seen = vec![false; matches.len()];
        let mut open = vec![state];
        while let Some(state) = open.pop() {
            for target in (0..*stride).map(|class| next.get(state * stride + class)) {
                if matches.get(target).checked_sub(1).is_some_and(|n| wanted(kinds.get(n))) {
                    return true;
                }
                if !core::mem::replace(&mut seen[target], true) {
                    open.push(target);
                }
            }
        }
        false
    }
}
