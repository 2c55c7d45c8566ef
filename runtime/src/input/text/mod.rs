//! The built-in lexer, as a source of tokens.
//!
//! Generated code scans the common tokens. Whatever it gives up on (the end of the input, most
//! non-ASCII text, backing up, modes, matches that depend on the parser or on a function) is scanned
//! again from tables, by `scanner` and `matcher`. Then `reader` reviews the few tokens that may have
//! another reading, or one without text before them.

mod annotate;
mod context;
mod lines;
mod matcher;
mod quoted;
mod reader;
mod rush;
mod scanner;
mod writing;

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ops::Index;
use core::slice::IterMut;

pub use quoted::Quoted;
pub use writing::Writing;

use super::{Fate, Fits, Passed, Pile, Place, Seek, Source};
use crate::Span;
use crate::driver::format::{Lexicon, Trait};
use crate::driver::{Asked, Driver, HERE, Kind, Machine, Stack, Token, Window};
use crate::error::{Cause, Error};
use matcher::{Functions, Pattern};
use reader::{Asker, Lexed, Reader};
use scanner::{Matched, Scanner};

/// `str` or `[u8]`.
pub trait Text: AsRef<[u8]> + Index<Span, Output = Self> {
    /// Whether a token may end at `offset`.
    fn is_boundary(&self, offset: usize) -> bool;

    /// A copy.
    fn boxed(&self) -> Box<Self>;
}

impl Text for str {
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    fn boxed(&self) -> Box<Self> {
        self.into()
    }
}

impl Text for [u8] {
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    fn boxed(&self) -> Box<Self> {
        self.into()
    }
}

/// Where generated code has stopped.
pub enum Scanned {
    /// At a token, which it has not taken.
    Token(Kind, Span),
    /// At this position, from which the tables have to scan.
    GaveUp(usize),
    /// At the start of a token that it has marked on the stack, and could not finish with.
    Begun(usize),
    /// After a token that it has taken on the [states](Takes::States) alone.
    Taken(Kind, Span),
}

/// What generated code does with the tokens that it scans.
#[derive(Clone, Copy)]
pub enum Takes {
    /// It stops at the first.
    Nothing,
    /// It moves the stack for the first, runs no action, and stops.
    States,
    /// It takes them, up to one that needs the driver.
    All,
}

/// The generated part of a lexer.
pub trait Scan<X: ?Sized, E>: Machine<Error<E>> + Sized {
    /// Whether [`Scan::scan`] scans anything.
    const SCANS: bool = false;

    /// Whether [`Scan::scan`] has loops that take tokens.
    const LOOPS: bool = false;

    /// Whether a function that decides on matches sees the grammar's parameters.
    const IS_STEERED: bool = false;

    /// Whether it is to be told of all that is [passed](Scan::passed).
    const HEARS_ALL: bool = false;

    /// Where the tokens go that an `error` alternative drops, if the grammar keeps them.
    fn pile(&mut self) -> Option<&mut Pile<Self::Lexeme>> {
        None
    }

    /// The DFA.
    fn lexicon(&self) -> &'static Lexicon;

    /// Scans `text`, whose bytes are `bytes`, from `position` in `mode`.
    ///
    /// If it has a stack, it may ask whether a contextual token fits, and do what `takes` says. If it
    /// has scanned a token that needs the driver, it marks it, and may make some of its reductions.
    #[inline(always)]
    fn scan(
        &mut self,
        _text: Self::Lexeme,
        _bytes: &[u8],
        position: usize,
        _mode: usize,
        _stack: Option<&mut Window<'_>>,
        _takes: Takes,
    ) -> Result<Scanned, Error<E>> {
        Ok(Scanned::GaveUp(position))
    }

    /// As [`Classify::take`](super::Classify::take), for a token that is not the end.
    #[inline(always)]
    fn take(
        &mut self,
        token: Token<Self::Lexeme>,
        stack: &mut Window<'_>,
        _checks: bool,
    ) -> Result<Option<Token<Self::Lexeme>>, Error<E>> {
        stack.mark();
        stack.take(self, token)
    }

    /// How much of `rest` also belongs to a match of `pattern`, or `None` if it does not end.
    fn extend(&mut self, _pattern: usize, _matched: &X, _rest: &X) -> Option<usize> {
        Some(0)
    }

    /// Whether the `#[only_if]` of `pattern` holds for `span` of `text`.
    fn holds(&mut self, _pattern: usize, _text: Self::Lexeme, _span: Span) -> bool {
        false
    }

    /// Runs the action of the `skip` that is `pattern`, which has matched `span` of `text`.
    fn skipped(&mut self, _pattern: usize, _text: Self::Lexeme, _span: Span) {}

    /// The parser has come to a token or, without a `kind`, to a skip. It may be told of one again.
    fn passed(&mut self, _kind: Option<Kind>, _span: Span) {}
}

/// A machine's functions, on spans of one text.
struct Calls<'a, 'src, M, X: ?Sized, E>(&'a mut M, &'src X, PhantomData<E>);

impl<'src, M: Scan<X, E, Lexeme = &'src X>, X: Text + ?Sized, E> Functions
    for Calls<'_, 'src, M, X, E>
{
    fn holds(&mut self, pattern: Pattern, span: Span) -> bool {
        self.0.holds(pattern, self.1, span)
    }

    fn extend(&mut self, pattern: Pattern, span: Span) -> Option<usize> {
        let Self(machine, text, _) = self;
        let rest = &text[Span { start: span.end, end: (**text).as_ref().len() }];
        let more = machine.extend(pattern, &text[span], rest)?;
        rest.is_boundary(more).then(|| span.end + more)
    }
}

/// Cuts a text into tokens.
pub struct Lexer<'src, X: ?Sized> {
    text: &'src X,
    scanner: Scanner,
    /// The end of the last `skip` whose action has run.
    acted: usize,
}

impl<'src, X: Text + ?Sized> Lexer<'src, X> {
    /// A lexer for `machine` at the start of `text`.
    #[inline]
    pub fn new<E>(machine: &impl Scan<X, E>, text: &'src X) -> Self {
        Self {
            text,
            scanner: Scanner::new(machine.lexicon(), machine.tables().invalid()),
            acted: 0,
        }
    }

    /// Runs the generated scanner, unless the tables know better.
    #[inline(always)]
    fn scan<E>(
        &self,
        machine: &mut impl Scan<X, E, Lexeme = &'src X>,
        stack: Option<&mut Window<'_>>,
    ) -> Result<Scanned, Error<E>> {
        let (text, position) = (self.text, self.scanner.place.offset);
        if self.scanner.matcher.remembers() {
            return Ok(Scanned::GaveUp(position));
        }
        machine.scan(text, text.as_ref(), position, self.scanner.mode(), stack, Takes::All)
    }

    /// The same with the loops, in a function of its own so that they have all the registers.
    #[inline(never)]
    fn run<E>(
        &self,
        machine: &mut impl Scan<X, E, Lexeme = &'src X>,
        stack: &mut Stack,
    ) -> Result<Scanned, Error<E>> {
        stack.lend(|window| self.scan(machine, Some(window)))
    }

    /// Moves past what generated code has stopped at, since the token that ended at `from`. A
    /// `skip` gives no token.
    #[inline(always)]
    fn advance<E>(
        &mut self,
        machine: &mut impl Scan<X, E, Lexeme = &'src X>,
        from: Place,
        scanned: Scanned,
        fits: Fits<'_>,
    ) -> Option<Token<&'src X>> {
        let (text, bytes, scanner) = (self.text, self.text.as_ref(), &mut self.scanner);
        let (tables, lexicon) = (machine.tables(), machine.lexicon());
        let (mut asker, functions) =
            (Asker::new(tables, fits), &mut Calls(machine, text, PhantomData));
        let (kind, span) = match scanned {
            Scanned::Token(kind, span) => (kind, span),
            Scanned::Taken(..) => unreachable!("only a scout asks for that"),
            Scanned::GaveUp(start) | Scanned::Begun(start) => {
                scanner.place.offset = start;
                let fits = &mut |kind, after_line_break| asker.admits(HERE, kind, after_line_break);
                match scanner.scan(bytes, functions, fits) {
                    Matched::Token(kind, span) => (kind, span),
                    Matched::Skip(..) => return None,
                }
            }
        };
        scanner.place.offset = span.end;
        if asker.name_for(kind).is_none()
            && (!lexicon.watches_gaps || scanner.passes(bytes, kind, span))
        {
            return Some(Token { kind, span, lexeme: text });
        }
        let after_line_break = scanner.breaks_before(bytes, span.start);
        let token = Lexed { kind, span, after_line_break, next: scanner.place };
        let Lexed { kind, span, next, .. } =
            Reader { scanner, bytes, functions, asker }.review(from, token);
        self.scanner.place = next;
        Some(Token { kind, span, lexeme: text })
    }

    /// Scans `part` of the gap at `from` again, and runs the actions that have not run.
    #[inline(never)]
    fn act<M: Scan<X, E, Lexeme = &'src X>, E>(
        &mut self,
        machine: &mut M,
        from: Place,
        part: Span,
    ) {
        let (text, scanner) = (self.text, &mut self.scanner);
        let place = core::mem::replace(&mut scanner.place, from);
        scanner.begin_gap();
        scanner.place.offset = part.start;
        while scanner.place.offset < part.end
            && let Matched::Skip(pattern, span) =
                scanner
                    .scan(text.as_ref(), &mut Calls(machine, text, PhantomData), &mut |_, _| false)
        {
            if M::HEARS_ALL {
                machine.passed(None, span);
            } else if scanner.lexicon.has(pattern, Trait::Acts) && span.start >= self.acted {
                machine.skipped(pattern, text, span);
                self.acted = span.end;
            }
        }
        scanner.place = place;
    }
}

impl<'src, X: Text + ?Sized, M, E> Source<M, E> for Lexer<'src, X>
where
    M: Scan<X, E, Lexeme = &'src X>,
{
    #[inline(always)]
    fn arrive(
        &mut self,
        machine: &mut M,
        driver: &mut Driver<&'src X>,
    ) -> Result<Token<&'src X>, Error<E>> {
        let tables = machine.tables();
        let may_rush = M::SCANS && !M::LOOPS && !tables.checks_first && driver.may_lend(tables);
        if may_rush
            && let Some(Passed { kind, span, .. }) = self.rush_into(machine, &mut driver.stack)?
        {
            *driver.asked() = Asked::default();
            return Ok(Token { kind, span, lexeme: self.text });
        } else if !M::LOOPS {
            return self.arrive_alone(machine, driver);
        }
        // The loops leave this behind, so a lexer that needs it has none.
        let from = self.scanner.begin_gap();
        loop {
            let lends = driver.may_lend(tables);
            let scanned = if lends {
                self.run(machine, &mut driver.stack)?
            } else {
                Scanned::GaveUp(self.scanner.place.offset)
            };
            if matches!(scanned, Scanned::GaveUp(_)) {
                driver.stack.mark();
            }
            if let Some(token) = self.advance(machine, from, scanned, &mut driver.answers(machine))
            {
                self.pass(machine, from, token.kind, token.span);
                return Ok(token);
            }
        }
    }

    #[inline(always)]
    fn place(&self) -> Place {
        self.scanner.place
    }

    fn go_to(&mut self, place: Place) {
        self.scanner.place = place;
    }

    fn annotate(&mut self, error: &mut Error<E>) {
        if let Cause::Syntax(syntax) = &mut error.0.cause {
            self.scanner.annotate(self.text.as_ref(), &mut error.0.span, syntax);
        }
    }
}

impl<'src, X: Text + ?Sized, M, E> Seek<M, E> for Lexer<'src, X>
where
    M: Scan<X, E, Lexeme = &'src X>,
{
    const MAY_RUN_AHEAD: bool = !M::IS_STEERED;
    const LOOPS: bool = M::LOOPS;

    #[inline(never)]
    fn next(&mut self, machine: &mut M, fits: Fits<'_>) -> Token<&'src X> {
        let from = self.scanner.begin_gap();
        loop {
            let Ok(scanned) = self.scan(machine, None) else { unreachable!("no action runs") };
            if let Some(token) = self.advance(machine, from, scanned, fits) {
                return token;
            }
        }
    }

    #[inline(always)]
    fn rush(
        &mut self,
        machine: &mut M,
        stack: &mut Stack,
        take: impl FnMut(&mut Self, &mut M, &mut Window<'_>, Passed) -> Result<bool, Error<E>>,
    ) -> Result<Option<Passed>, Error<E>> {
        if M::SCANS { self.rush_with(machine, stack, take) } else { Ok(None) }
    }

    #[inline(always)]
    fn scout(
        &mut self,
        machine: &mut M,
        stack: &mut Stack,
        slots: &mut IterMut<'_, Passed>,
    ) -> Result<Option<Passed>, Error<E>> {
        self.scout_with(machine, stack, slots)
    }

    #[inline(always)]
    fn take(
        &self,
        machine: &mut M,
        stack: &mut Window<'_>,
        passed: Passed,
    ) -> Result<bool, Error<E>> {
        let token = Token { kind: passed.kind, span: passed.span, lexeme: self.text };
        Ok(machine.take(token, stack, false)?.is_none())
    }

    #[inline(always)]
    fn lexeme(&self) -> &'src X {
        self.text
    }

    #[inline(always)]
    fn pass(&mut self, machine: &mut M, from: Place, kind: Kind, span: Span) {
        self.pass_gap(machine, from, span.start);
        if M::HEARS_ALL {
            machine.passed(Some(kind), span);
        }
    }

    #[inline(always)]
    fn pass_gap(&mut self, machine: &mut M, from: Place, start: usize) {
        let mut gap = Span { start: from.offset, end: start };
        if M::HEARS_ALL && gap.start < gap.end {
            let (bytes, mode) = (self.text.as_ref(), self.scanner.contexts.mode(from.context));
            while gap.start < gap.end
                && let Some(end) = machine.lexicon().plain_skip(bytes, gap.start, mode)
            {
                machine.passed(None, Span { end, ..gap });
                gap.start = end;
            }
            if gap.start < gap.end {
                self.act(machine, from, gap);
            }
        } else if !M::HEARS_ALL
            && machine.lexicon().acts
            && self.scanner.last_action > self.acted.max(from.offset)
        {
            self.act(machine, from, gap);
        }
    }

    fn set_aside(&mut self, machine: &mut M, span: Span, fate: Fate) -> Option<Error<E>> {
        let (pile, text) = (machine.pile()?, &self.text[span]);
        match fate {
            Fate::Refused => pile.refuse(&text),
            Fate::Dropped => pile.add(text, span),
            Fate::Deleted => {}
        }
        None
    }

    fn writing(&mut self) -> Option<&mut dyn Writing> {
        Some(self)
    }
}
