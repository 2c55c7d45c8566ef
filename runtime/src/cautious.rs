//! Parsing that tries each token on the states before it runs any action.
//!
//! A refused token then changes nothing. The push form and recovery need that, and so do soft
//! keywords and lookahead beyond one token.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::expectation::Expectation;
use crate::machine::{Machine, Outcome, Token};
use crate::probe::{Config, Links, Probe};
use crate::stack::Stack;
use crate::tables::{Action, Kind, Tables};
use crate::{Error, Span};

/// What became of a token.
pub(crate) enum Offer<L> {
    Taken,
    /// It was the end, and the input is a sentence.
    Accepted,
    Refused(Token<L>),
}

#[derive(Default)]
pub(crate) struct Cautious<L> {
    /// Tokens that are known to fit, and wait for a decision that needs later ones.
    waiting: VecDeque<Token<L>>,
    links: Links,
}

impl<L: Default> Cautious<L> {
    /// A probe on `stack`, and the configuration that the parser is in.
    #[inline(always)]
    pub fn probe<'a>(
        &'a mut self,
        tables: &'static Tables,
        stack: &'a Stack,
    ) -> (Probe<'a>, Config) {
        let waiting = self.waiting.iter().map(|token| token.kind);
        Probe::new(tables, (stack.frames(), stack.state), waiting, &mut self.links)
    }

    /// Drops the waiting tokens, and gives the start of the first.
    pub fn forget_waiting(&mut self) -> Option<usize> {
        self.waiting.drain(..).next().map(|token| token.span.start)
    }

    /// What could come next.
    pub fn expectation(&self, tables: &'static Tables, stack: &Stack) -> Expectation {
        let waiting: Vec<Kind> = self.waiting.iter().map(|token| token.kind).collect();
        Expectation::of(tables, (stack.frames(), stack.state), &waiting)
    }

    /// The error for a token that was refused.
    #[cold]
    pub fn refusal<E>(
        &self,
        tables: &'static Tables,
        stack: &Stack,
        found: Kind,
        span: Span,
    ) -> Error<E> {
        Error::syntax(self.expectation(tables, stack), found, span)
    }

    /// Takes `token` if the input can go on with it, in its own reading or else its soft one.
    pub fn offer<M: Machine<E, Lexeme = L>, E>(
        &mut self,
        machine: &mut M,
        stack: &mut Stack,
        mut token: Token<L>,
    ) -> Result<Offer<L>, Error<E>> {
        let tables = machine.tables();
        loop {
            let (mut probe, config) = self.probe(tables, stack);
            if probe.fits(config, token.kind) {
                return self.take(machine, stack, token);
            }
            let reading = tables.other_reading(token.kind);
            let Some(reading) = reading.filter(|_| probe.read(config, token.kind).is_some()) else {
                return Ok(Offer::Refused(token));
            };
            let Some((length, rest)) = reading.rest else {
                return self.take(machine, stack, Token { kind: reading.first, ..token });
            };
            let Span { start, end } = token.span;
            let middle = start.saturating_add(length).min(end);
            let span = Span { start, end: middle };
            self.take(machine, stack, Token { kind: reading.first, span, lexeme: L::default() })?;
            token = Token { kind: rest, span: Span { start: middle, end }, ..token };
        }
    }

    /// Takes a token that is known to fit, and goes as far as the tokens at hand decide.
    #[inline(never)]
    pub fn take<M: Machine<E, Lexeme = L>, E>(
        &mut self,
        machine: &mut M,
        stack: &mut Stack,
        token: Token<L>,
    ) -> Result<Offer<L>, Error<E>> {
        let tables = machine.tables();
        if !tables.looks_ahead {
            stack.mark(token.span);
            let accepted = matches!(machine.take(token, stack)?, Outcome::Accepted);
            return Ok(if accepted { Offer::Accepted } else { Offer::Taken });
        }
        self.waiting.push_back(token);
        while let Some(next) = self.waiting.front() {
            stack.mark(next.span);
            let mut action = tables.action(stack.state, next.kind);
            if let Action::Decide(_) = action {
                let (probe, config) = self.probe(tables, stack);
                action = probe.decide(&config, action);
            }
            if let Action::Shift(_) | Action::ShiftReduce(_) = action {
                stack.shift(tables)?;
                self.waiting.pop_front().map_or(Ok(()), |token| machine.shift(token))?;
            }
            match action {
                Action::Shift(state) => stack.state = state,
                Action::Reduce(rule) | Action::ShiftReduce(rule) => machine.reduce(rule, stack)?,
                Action::Accept => return Ok(Offer::Accepted),
                Action::Decide(_) => break,
                Action::Refuse => unreachable!("the token was tried first"),
            }
        }
        Ok(Offer::Taken)
    }
}
