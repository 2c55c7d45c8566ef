//! Runs actions for as long as every symbol has its value.

use alloc::vec::Vec;

use super::Recovery;
use crate::Error;
use crate::error::Cause;
use crate::machine::{Machine, Token};
use crate::stack::Stack;
use crate::tables::{Kind, Rule, Tables};

/// What a generated parser supplies to recovery.
pub trait Recover<E>: Machine<E> {
    /// The tables.
    fn recovery(&self) -> &'static Recovery;

    /// Pushes the `#[missing]` value of a token, if it has one.
    fn supply(&mut self, kind: Kind);

    /// Drops the top value of a stack.
    fn discard(&mut self, stack: usize);

    /// Pushes the value of `error`, if any action binds it.
    fn push_error(&mut self, error: Error<E>);
}

/// What a token's value is made from, under recovery.
pub(super) enum Lexeme<L, E> {
    Read(L),
    /// The token's action has failed already.
    Failed(Error<E>),
    /// The token was inserted.
    Missing,
    /// The token is `error`.
    Error(Error<E>),
}

impl<L: Default, E> Default for Lexeme<L, E> {
    fn default() -> Self {
        Self::Read(L::default())
    }
}

/// A machine that goes on with states alone once a value is lost.
pub(super) struct Values<'m, M, E> {
    pub machine: &'m mut M,
    pub intact: bool,
    pub errors: Vec<Error<E>>,
}

impl<M: Recover<E>, E> Values<'_, M, E> {
    /// Drops the value in a [slot](Recovery::slots).
    pub fn discard(&mut self, slot: usize) {
        if self.intact && slot > 0 {
            self.machine.discard(slot - 1);
        }
    }

    fn fail(&mut self, error: Error<E>) {
        self.intact = false;
        self.errors.push(error);
    }
}

impl<M: Recover<E>, E> Machine<E> for Values<'_, M, E> {
    type Lexeme = Lexeme<M::Lexeme, E>;

    #[inline(always)]
    fn tables(&self) -> &'static Tables {
        self.machine.tables()
    }

    fn shift(&mut self, Token { kind, span, lexeme }: Token<Self::Lexeme>) -> Result<(), Error<E>> {
        match lexeme {
            Lexeme::Failed(error) => self.fail(error),
            _ if !self.intact => {}
            Lexeme::Read(lexeme) => {
                self.machine
                    .shift(Token { kind, span, lexeme })
                    .unwrap_or_else(|error| self.fail(error));
            }
            Lexeme::Missing if self.machine.recovery().is_lossy(kind) => self.intact = false,
            Lexeme::Missing => self.machine.supply(kind),
            Lexeme::Error(error) => self.machine.push_error(error),
        }
        Ok(())
    }

    fn reduce(&mut self, rule: Rule, stack: &mut Stack) -> Result<(), Error<E>> {
        if self.intact {
            match self.machine.reduce(rule, stack) {
                Err(error) if !matches!(error.0.cause, Cause::TooDeep(_)) => self.fail(error),
                reduced => return reduced,
            }
        }
        stack.reduce(self.tables(), rule)
    }
}
