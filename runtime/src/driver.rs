//! The LR loop.

use crate::Error;
use crate::cautious::{Cautious, Offer};
use crate::expectation::Expectation;
use crate::machine::{Machine, Outcome, Source, Token};
use crate::probe::Probe;
use crate::stack::Stack;
use crate::tables::{Action, State};

/// Parses all of `source` from the state `entry`, leaving the value in `machine`.
///
/// It reduces without asking whether the token will be taken in the end. If it is not, the stack
/// is rewound, so that the error lists exactly what could have come instead.
#[inline(always)]
pub fn parse<M: Machine<E>, E>(
    machine: &mut M,
    mut source: impl Source<M, E>,
    entry: State,
    max_depth: usize,
) -> Result<(), Error<E>> {
    let tables = machine.tables();
    let mut stack = Stack::new(entry, max_depth);
    let mut cautious = Cautious::default();
    let mut error = loop {
        let token = source.arrive(machine, &mut stack)?;
        if M::CAUTIOUS && (tables.looks_ahead || tables.other_reading(token.kind).is_some()) {
            match cautious.offer(machine, &mut stack, token)? {
                Offer::Taken => continue,
                Offer::Accepted => return Ok(()),
                Offer::Refused(token) => {
                    break cautious.refusal(tables, &stack, token.kind, token.span);
                }
            }
        }
        let (kind, span) = (token.kind, token.span);
        match machine.take(token, &mut stack)? {
            Outcome::Taken => {}
            Outcome::Accepted => return Ok(()),
            Outcome::Refused => {
                stack.rewind();
                break Error::syntax(
                    Expectation::of(tables, (stack.frames(), stack.state), &[]),
                    kind,
                    span,
                );
            }
        }
    };
    source.annotate(&mut error);
    Err(error)
}

/// [`Machine::take`], by the tables.
#[inline(always)]
pub(crate) fn take<M: Machine<E>, E>(
    machine: &mut M,
    token: Token<M::Lexeme>,
    stack: &mut Stack,
) -> Result<Outcome, Error<E>> {
    let tables = machine.tables();
    loop {
        let mut action = tables.action(stack.state, token.kind);
        if let Action::Decide(_) = action {
            action = Probe::decide_below(tables, stack.frames(), action);
        }
        match action {
            Action::Reduce(rule) => machine.reduce(rule, stack)?,
            Action::ShiftReduce(rule) => {
                stack.shift(tables)?;
                return machine.shift_reduce(rule, token, stack).map(|()| Outcome::Taken);
            }
            Action::Shift(state) => {
                stack.shift(tables)?;
                stack.state = state;
                return machine.shift(token).map(|()| Outcome::Taken);
            }
            Action::Accept => return Ok(Outcome::Accepted),
            Action::Refuse | Action::Decide(_) => return Ok(Outcome::Refused),
        }
    }
}
