//! The LR loop.

use crate::cautious::{Cautious, Offer};
use crate::machine::{Machine, Source};
use crate::probe::Probe;
use crate::stack::Stack;
use crate::tables::{Action, Kind, State, Tables};
use crate::{Error, Span};

/// Parses all of `source` from the state `entry`, leaving the value in `machine`.
///
/// It reduces without asking whether the token will be taken in the end. If it is not, the stack
/// is rewound, so that the error lists exactly what could have come instead.
pub fn parse<M: Machine<E>, E>(
    machine: &mut M,
    mut source: impl Source<M, E>,
    entry: State,
    max_depth: usize,
) -> Result<(), Error<E>> {
    let tables = machine.tables();
    let mut stack = Stack::new(entry, max_depth);
    let mut cautious = Cautious::default();
    let mut error = 'tokens: loop {
        let token = source.next(machine).map_err(|failure| failure.1)?;
        if tables.looks_ahead || tables.other_reading(token.kind).is_some() {
            match cautious.offer(machine, &mut stack, token)? {
                Offer::Taken => continue,
                Offer::Accepted => return Ok(()),
                Offer::Refused(token) => {
                    break cautious.refusal(tables, &stack, token.kind, token.span);
                }
            }
        }
        let mark = stack.mark(tables, token.span);
        loop {
            let mut action = tables.action(stack.state, token.kind);
            if let Action::Decide(_) = action {
                action = Probe::decide_below(tables, stack.frames(), action);
            }
            match action {
                Action::Reduce(rule) => machine.reduce(rule, &mut stack)?,
                Action::ShiftReduce(rule) => {
                    stack.shift()?;
                    break machine.shift_reduce(rule, token, &mut stack)?;
                }
                Action::Shift(state) => {
                    stack.shift()?;
                    stack.state = state;
                    break machine.shift(token)?;
                }
                Action::Accept => return Ok(()),
                Action::Refuse | Action::Decide(_) => {
                    stack.rewind(mark);
                    break 'tokens refusal(tables, stack, token.kind, token.span);
                }
            }
        }
    };
    source.annotate(&mut error);
    Err(error)
}

/// Takes the stack by value, so that its address does not escape from the loop.
#[cold]
#[inline(never)]
fn refusal<E>(tables: &'static Tables, stack: Stack, found: Kind, span: Span) -> Error<E> {
    Cautious::<()>::default().refusal(tables, &stack, found, span)
}
