//! The push form.

use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::cautious::{Cautious, Offer};
use crate::error::AnyError;
use crate::machine::{Entry, Machine, Token};
use crate::stack::Stack;
use crate::tokens::{Classify, Progress};
use crate::{Error, IntoToken};

type Lexeme<M, E> = <M as Machine<E>>::Lexeme;

/// A parse in progress, which is handed one token at a time. [`Parser::start`] makes one, with
/// the same type arguments.
///
/// [`Parser::start`]: crate::Parser::start
pub struct PushParser<G, I, T, P = (), const N: usize = 0, E = AnyError>
where
    G: Entry<I, T, P, N, E>,
{
    machine: G::Machine,
    stack: Stack,
    cautious: Cautious<Lexeme<G::Machine, E>>,
    progress: Progress,
    /// Whether an action failed or the stack ran out, which leaves the values incomplete.
    stopped: bool,
    types: PhantomData<fn() -> (I, T)>,
}

impl<'src, G, K, T, P, const N: usize, E> PushParser<G, crate::Tokens<'src, K>, T, P, N, E>
where
    G: Entry<crate::Tokens<'src, K>, T, P, N, E, Machine: Classify<K, E>>,
{
    pub(crate) fn new(parameters: P, max_depth: usize) -> Self {
        Self {
            machine: G::machine(parameters),
            stack: Stack::new(N, max_depth),
            cautious: Cautious::default(),
            progress: Progress::default(),
            stopped: false,
            types: PhantomData,
        }
    }

    /// Takes the next token.
    ///
    /// # Errors
    ///
    /// A token that cannot come next is refused, and the parser is as it was before. After a
    /// rule's action has failed or `max_depth` is passed, every call is an error.
    pub fn push(&mut self, token: impl IntoToken<K>) -> Result<(), Error<E>> {
        let mut progress = self.progress;
        let token = progress.read(&mut self.machine, token).map_err(|failure| failure.1)?;
        self.offer(token)?;
        self.progress = progress;
        Ok(())
    }

    /// Exactly the tokens that can come next, named and sorted as by [`Error::expected`].
    pub fn expected(&self) -> Vec<&'static str> {
        if self.stopped {
            return Vec::new();
        }
        self.cautious.expectation(self.machine.tables(), &self.stack).names()
    }

    /// Ends the input and returns its value.
    ///
    /// # Errors
    ///
    /// If the input cannot end here, or an action fails.
    pub fn finish(mut self) -> Result<T, Error<E>> {
        self.offer(self.progress.end())?;
        Ok(G::value(&mut self.machine))
    }

    fn offer(&mut self, token: Token<Lexeme<G::Machine, E>>) -> Result<(), Error<E>> {
        if core::mem::replace(&mut self.stopped, true) {
            return Err(Error::unusable("the parser stopped at an earlier error", token.span));
        }
        let offer = self.cautious.offer(&mut self.machine, &mut self.stack, token)?;
        self.stopped = false;
        let Offer::Refused(token) = offer else { return Ok(()) };
        Err(self.cautious.refusal(self.machine.tables(), &self.stack, token.kind, token.span))
    }
}
