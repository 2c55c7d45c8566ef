//! What a generated parser supplies to the driver.
//!
//! The user's types are parameters of these traits and not associated types, because Rust forbids
//! a private type in an associated type of a public one.

use crate::stack::Stack;
use crate::tables::{Kind, Rule, Tables};
use crate::{Error, Span};

/// A token on its way to the parser.
pub struct Token<L> {
    /// Its terminal.
    pub kind: Kind,
    /// Where it is.
    pub span: Span,
    /// What its value is made from: the whole text, or what the user's token held.
    pub lexeme: L,
}

/// What became of a token.
#[derive(Clone, Copy)]
pub enum Outcome {
    /// It was shifted.
    Taken,
    /// It was the end, and the input is a sentence.
    Accepted,
    /// It cannot come next.
    Refused,
}

/// A grammar's tables, actions, parameters and stacks of values.
pub trait Machine<E>: Sized {
    /// See [`Token::lexeme`]. The default serves for tokens without a value.
    type Lexeme: Default;

    /// Whether the tables may look ahead or have soft tokens. If not, `parse` is compiled without
    /// the code for those.
    const CAUTIOUS: bool = true;

    /// The automaton.
    fn tables(&self) -> &'static Tables;

    /// Pushes the token's value, if it has one.
    fn shift(&mut self, token: Token<Self::Lexeme>) -> Result<(), Error<E>>;

    /// Runs the action of `rule`, then [`Stack::reduce`].
    fn reduce(&mut self, rule: Rule, stack: &mut Stack) -> Result<(), Error<E>>;

    /// Shifts the last token of `rule` and reduces it.
    #[inline]
    fn shift_reduce(
        &mut self,
        rule: Rule,
        token: Token<Self::Lexeme>,
        stack: &mut Stack,
    ) -> Result<(), Error<E>> {
        self.shift(token)?;
        self.reduce(rule, stack)
    }

    /// Acts on `token` until it is shifted or refused. The tables must not look ahead.
    #[inline(always)]
    fn take(&mut self, token: Token<Self::Lexeme>, stack: &mut Stack) -> Result<Outcome, Error<E>> {
        crate::driver::take(self, token, stack)
    }
}

/// The `N`th entry point of a grammar, from input `I` and parameters `P` to a `T`.
pub trait Entry<I, T, P, const N: usize, E> {
    /// The grammar's machine.
    type Machine: Machine<E>;

    /// A machine with empty stacks.
    fn machine(parameters: P) -> Self::Machine;

    /// The value of an accepted input.
    fn value(machine: &mut Self::Machine) -> T;
}

/// Where tokens come from.
pub trait Source<M: Machine<E>, E> {
    /// The next token, or [`END`](crate::tables::END), after which it is not called again. An error
    /// is that of a token's action, and comes with the token's kind.
    fn next(&mut self, machine: &mut M) -> Result<Token<M::Lexeme>, (Kind, Error<E>)>;

    /// The next token that the driver has to deal with, marked on `stack`. The machine may have
    /// taken others before it, and made some of its reductions.
    #[inline(always)]
    fn arrive(&mut self, machine: &mut M, stack: &mut Stack) -> Result<Token<M::Lexeme>, Error<E>> {
        let token = self.next(machine).map_err(|failure| failure.1)?;
        stack.mark(token.span);
        Ok(token)
    }

    /// Adds to a syntax error what only the source knows.
    fn annotate(&mut self, _error: &mut Error<E>) {}
}
