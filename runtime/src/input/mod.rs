//! Sources of tokens: the built-in lexer, and the user's own.

mod ahead;
mod dropped;
mod items;
mod queue;
mod runs;
mod text;
mod tokens;

pub use crate::driver::Place;
pub(crate) use ahead::{Ahead, Cursor, Seen};
pub use dropped::{Dropped, Fate, Pile};
pub(crate) use items::Progress;
pub use items::{IntoToken, KeepError, LexerItem};
pub(crate) use queue::Queued;
pub use queue::TokenQueue;
pub use runs::{pass_bytes, pass_wide, pass_words};
pub(crate) use text::Quoted;
pub use text::{Lexer, Scan, Scanned, Takes, Text, Writing};
pub use tokens::{Classify, Pull, Tokens};

use core::slice::IterMut;

use crate::Span;
use crate::driver::{Driver, Kind, Machine, Question, Stack, Steps, Token, Trail, Window};
use crate::error::Error;

/// Tells a source whether a token could come next, or after others that it has asked about.
pub type Fits<'a> = &'a mut dyn FnMut(Question) -> Option<Trail>;

/// A token that a source has passed, less its lexeme.
#[derive(Clone, Copy, Default)]
pub struct Passed {
    /// The place that it was read from.
    pub(crate) from: Place,
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    /// Whether a line break comes before it, as far as that matters.
    pub(crate) after_line_break: bool,
    /// What a driver that has gone ahead did with it.
    pub(crate) steps: Steps,
}

/// Where tokens come from.
pub trait Source<M: Machine<Error<E>>, E> {
    /// The next token that `driver` has to deal with, which is marked on its stack. Generated
    /// loops may have taken others before it, and made some of its reductions.
    fn arrive(
        &mut self,
        machine: &mut M,
        driver: &mut Driver<M::Lexeme>,
    ) -> Result<Token<M::Lexeme>, Error<E>>;

    /// Where it stands.
    fn place(&self) -> Place;

    /// Goes to a place where it has stood. Only a [`Seek`] is sent anywhere, or a source that has
    /// asked what fits.
    fn go_to(&mut self, place: Place);

    /// Adds to a syntax error what only the source knows.
    fn annotate(&mut self, _error: &mut Error<E>) {}
}

/// A source that can look ahead and come back. Each token is in the end claimed or set aside, in
/// order, and the source is never sent back before such a one.
pub trait Seek<M: Machine<Error<E>>, E>: Source<M, E> {
    /// Whether valid input may be read ahead of the actions, as none can change how it reads.
    const MAY_RUN_AHEAD: bool = false;

    /// Whether [`Seek::scout`] and [`Seek::take`] have generated loops.
    const LOOPS: bool = false;

    /// The next token, or the end of the input. It runs no action.
    fn next(&mut self, machine: &mut M, fits: Fits<'_>) -> Token<M::Lexeme>;

    /// Gives `take` those of the next tokens that are quick to read, until it says that it has not
    /// finished with one. That one is the result.
    #[inline(always)]
    fn rush(
        &mut self,
        _machine: &mut M,
        _stack: &mut Stack,
        _take: impl FnMut(&mut Self, &mut M, &mut Window<'_>, Passed) -> Result<bool, Error<E>>,
    ) -> Result<Option<Passed>, Error<E>> {
        Ok(None)
    }

    /// Has the loops take the next tokens without their actions, for as long as they can, and
    /// puts each in one of the `slots`. The result is a token that they have not finished with.
    #[inline(always)]
    fn scout(
        &mut self,
        _machine: &mut M,
        _stack: &mut Stack,
        _slots: &mut IterMut<'_, Passed>,
    ) -> Result<Option<Passed>, Error<E>> {
        Ok(None)
    }

    /// Gives the loops a token that it has passed, and that is not the end. It says whether they
    /// have taken it. If not, the token is for the driver, and may have had some of its reductions.
    #[inline(always)]
    fn take(&self, _: &mut M, _: &mut Window<'_>, _: Passed) -> Result<bool, Error<E>> {
        Ok(false)
    }

    /// The lexeme of every token, if it [may run ahead](Seek::MAY_RUN_AHEAD).
    #[inline(always)]
    fn lexeme(&self) -> M::Lexeme {
        M::Lexeme::default()
    }

    /// The parser has come to the token that it gave at `from`, and did not just look ahead to it.
    fn pass(&mut self, _machine: &mut M, _from: Place, _kind: Kind, _span: Span) {}

    /// As much of that as is needed if the token, which has this `start`, is shifted at once.
    fn pass_gap(&mut self, _machine: &mut M, _from: Place, _start: usize) {}

    /// The lexeme of `token`, which the parser is about to take. An error is that of its action.
    #[inline(always)]
    fn claim(&mut self, _machine: &mut M, token: Token<M::Lexeme>) -> Result<M::Lexeme, Error<E>> {
        Ok(token.lexeme)
    }

    /// The parser does not take the token at `span`. If that is the end of it, and it stood for an
    /// error of the user's lexer, this gives the error.
    fn set_aside(&mut self, _machine: &mut M, _span: Span, _fate: Fate) -> Option<Error<E>> {
        None
    }

    /// Takes the error of the user's lexer, if the next token stands for one.
    fn fault(&mut self, _machine: &mut M) -> Option<Error<E>> {
        None
    }

    /// Its text, if it reads one.
    fn writing(&mut self) -> Option<&mut dyn Writing> {
        None
    }

    /// [`Source::arrive`], for a source without loops.
    #[inline]
    fn arrive_alone(
        &mut self,
        machine: &mut M,
        driver: &mut Driver<M::Lexeme>,
    ) -> Result<Token<M::Lexeme>, Error<E>> {
        let from = self.place();
        driver.stack.mark();
        let token @ Token { kind, span, .. } = self.next(machine, &mut driver.answers(machine));
        self.pass(machine, from, kind, span);
        Ok(Token { kind, span, lexeme: self.claim(machine, token)? })
    }
}
