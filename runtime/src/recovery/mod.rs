//! Parsing on after errors.
//!
//! Every strategy searches on states alone and returns a plan. Only then does the plan meet the
//! values, so no action runs twice.

mod edit;
mod error_rule;
mod forward;
mod input;
mod one_error;
mod plan;
mod repair;
mod tables;
mod values;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub use edit::{Edit, EditKind};
pub use tables::{Lists, Recovery, Strategy};
pub use values::Recover;

pub(crate) use edit::Edits;

use crate::cautious::{Cautious, Offer};
use crate::error::AnyError;
use crate::machine::{Machine, Source, Token};
use crate::render::Position;
use crate::stack::Stack;
use crate::tables::{Action, END, Kind, State, Tables};
use crate::{Error, Span};
use error_rule::ErrorRules;
use input::Input;
use plan::Step;
use repair::Budget;
use values::{Lexeme, Values};

/// How many tokens must follow `error` before a new error counts as one, as in yacc.
const QUIET_TOKENS: usize = 3;

/// What [`Parser::recover`](crate::Parser::recover) makes of an input.
#[derive(Clone, Debug)]
#[must_use]
pub struct Recovered<T, E = AnyError> {
    /// The value of the repaired input. There is none if an action failed, if the input nests too
    /// deep, or if a token was inserted that has a value and no `#[missing]`.
    pub value: Option<T>,
    /// Every error, in the order they were met. It is empty exactly when `parse` would succeed.
    pub errors: Vec<Error<E>>,
}

impl<T, E: fmt::Display> Recovered<T, E> {
    /// [`Error::render`] of each error. It counts the lines of `source` once, and not for each.
    pub fn render(&self, source: impl AsRef<[u8]>) -> impl Iterator<Item = String> {
        let mut position = Position::default();
        self.errors.iter().map(move |error| error.render_from(source.as_ref(), &mut position))
    }
}

/// Parses all of `source` from the state `entry`, whatever its errors. `value` takes the value out
/// of `machine`, if it has one in the end.
pub fn recover<M: Recover<E>, E, T>(
    machine: &mut M,
    source: impl Source<M, E>,
    entry: State,
    max_depth: usize,
    value: impl FnOnce(&mut M) -> T,
) -> Recovered<T, E> {
    let mut run = Run {
        tables: machine.tables(),
        recovery: machine.recovery(),
        values: Values { machine, intact: true, errors: Vec::new() },
        input: Input::new(source),
        stack: Stack::new(entry, max_depth),
        cautious: Cautious::default(),
        budget: Budget::default(),
        error_rules: ErrorRules::default(),
        current: 0,
        quiet: 0,
    };
    let accepted = run.all().unwrap_or_else(|too_deep| {
        run.values.errors.push(too_deep);
        false
    });
    let Values { machine, intact, errors } = run.values;
    Recovered { value: (accepted && intact).then(|| value(machine)), errors }
}

struct Run<'m, M: Machine<E>, S, E> {
    tables: &'static Tables,
    recovery: &'static Recovery,
    values: Values<'m, M, E>,
    input: Input<S, M::Lexeme, E>,
    stack: Stack,
    cautious: Cautious<Lexeme<M::Lexeme, E>>,
    budget: Budget,
    error_rules: ErrorRules,
    /// The position in `values.errors` of the error that edits are added to.
    current: usize,
    /// How many more tokens must be taken before the last `error` is behind us.
    quiet: usize,
}

/// Each method fails only if the input nests too deep.
impl<M: Recover<E>, S: Source<M, E>, E> Run<'_, M, S, E> {
    /// Whether the input, as repaired, is accepted.
    fn all(&mut self) -> Result<bool, Error<E>> {
        loop {
            match self.advance()? {
                Some(END) => return Ok(true),
                Some(_) => {}
                None if self.mend()? => {}
                None => return Ok(false),
            }
        }
    }

    /// Takes the next token and gives its kind, unless it is refused.
    fn advance(&mut self) -> Result<Option<Kind>, Error<E>> {
        let token = self.input.take(self.values.machine);
        let (kind, end) = (token.kind, token.span.end);
        if let Offer::Refused(token) =
            self.cautious.offer(&mut self.values, &mut self.stack, token)?
        {
            self.input.put_back(token, self.tables);
            return Ok(None);
        }
        self.input.end = end;
        self.quiet = self.quiet.saturating_sub(1);
        self.budget.earn();
        Ok(Some(kind))
    }

    /// Reports the next token, and edits the input until the parse can go on. Says if it can.
    fn mend(&mut self) -> Result<bool, Error<E>> {
        let (tables, recovery) = (self.tables, self.recovery);
        let machine = &mut *self.values.machine;
        let (mut probe, config) = self.cautious.probe(tables, &self.stack);
        let mut ahead = |n| self.input.kind(n, machine);
        if let Some(plan) = self.error_rules.plan(&mut probe, config, &self.stack, &mut ahead) {
            return self.use_error_rule(&plan).map(|()| true);
        }
        self.report();
        self.delete_invalid();
        let machine = &mut *self.values.machine;
        let (mut probe, config) = self.cautious.probe(tables, &self.stack);
        let mut ahead = |n| self.input.kind(n, machine);
        if probe.read(config, ahead(0)).is_some() {
            return Ok(true);
        }
        let plan = match recovery.strategy {
            Strategy::Repair => {
                repair::plan(&mut probe, config, recovery, &mut ahead, &mut self.budget)
            }
            Strategy::OneError => one_error::plan(&mut probe, config, recovery, &mut ahead),
            Strategy::Forward => None,
        };
        match plan {
            Some(steps) => steps.into_iter().try_for_each(|step| self.step(step)).map(|()| true),
            None => self.go_forward(),
        }
    }

    fn report(&mut self) {
        let (kind, span) = self.input.peek(self.values.machine);
        let mut error = self.cautious.refusal(self.tables, &self.stack, kind, span);
        self.input.source.annotate(&mut error);
        self.current = self.values.errors.len();
        self.values.errors.push(error);
    }

    fn edits(&mut self) -> &mut Edits {
        self.values.errors[self.current].0.edits.get_or_insert_with(Edits::new)
    }

    fn record(&mut self, what: EditKind, kind: Kind, span: Span) {
        let edit = Edit::new(what, self.tables, kind, span);
        let all = &mut self.edits().all;
        // Most errors have one edit or two, and a `Vec` would make room for four.
        all.reserve_exact(usize::from(all.len() < 4));
        all.push(edit);
    }

    /// Drops the next token, and gives its span.
    fn discard(&mut self) -> Span {
        let span = self.input.take(self.values.machine).span;
        self.input.end = span.end;
        self.budget.earn();
        span
    }

    fn at_invalid(&mut self) -> bool {
        self.input.peek(self.values.machine).0 == self.tables.invalid()
    }

    /// Deletes the input ahead that is no token. Plans are made as if it were not there.
    fn delete_invalid(&mut self) {
        let mut run = None::<Span>;
        while self.at_invalid() {
            let span = self.discard();
            run = Some(Span { start: run.map_or(span.start, |run| run.start), end: span.end });
        }
        if let Some(span) = run {
            self.record(EditKind::Delete, self.tables.invalid(), span);
        }
    }

    fn step(&mut self, step: Step) -> Result<(), Error<E>> {
        if let Step::Insert(kind) = step {
            let span = Span::at(self.input.end);
            self.record(EditKind::Insert, kind, span);
            let token = Token { kind, span, lexeme: Lexeme::Missing };
            return self.cautious.take(&mut self.values, &mut self.stack, token).map(drop);
        }
        if self.at_invalid() {
            // Among the tokens that are kept, it is an error of its own.
            if let Step::Keep = step {
                self.report();
            }
            self.delete_invalid();
        }
        if let Step::Keep = step {
            return self.advance().map(drop);
        }
        let kind = self.input.peek(self.values.machine).0;
        let span = self.discard();
        self.record(EditKind::Delete, kind, span);
        Ok(())
    }

    /// Skips tokens until one fits after what is missing has been inserted.
    fn go_forward(&mut self) -> Result<bool, Error<E>> {
        self.edits().went_forward = true;
        let mut hopeless = Vec::new();
        loop {
            self.delete_invalid();
            let kind = self.input.peek(self.values.machine).0;
            if !hopeless.contains(&kind) {
                let (mut probe, config) = self.cautious.probe(self.tables, &self.stack);
                if let Some(missing) = forward::missing(&mut probe, config, self.recovery, kind) {
                    return missing
                        .into_iter()
                        .try_for_each(|kind| self.step(Step::Insert(kind)))
                        .map(|()| true);
                } else if kind == END {
                    return Ok(false);
                }
                hopeless.push(kind);
            }
            self.step(Step::Delete)?;
        }
    }

    fn use_error_rule(&mut self, plan: &error_rule::Plan) -> Result<(), Error<E>> {
        if self.quiet == 0 {
            self.report();
        }
        let next = self.input.peek(self.values.machine).1;
        let mut start = None;
        if let Some((reductions, pops)) = plan.unwind {
            start = self.cautious.forget_waiting();
            for _ in 0..reductions {
                self.stack.mark(Span::at(start.unwrap_or(next.start)));
                if let Action::Reduce(rule) =
                    self.tables.action(self.stack.state, self.tables.error)
                {
                    self.values.reduce(rule, &mut self.stack)?;
                }
            }
            for _ in 0..pops {
                self.values.discard(self.recovery.slots.get(self.stack.state));
                start = Some(self.stack.pop());
            }
        }
        let mut left = plan.discards;
        while left > 0 || self.at_invalid() {
            left -= usize::from(!self.at_invalid());
            start.get_or_insert(self.discard().start);
        }
        let end = self.input.end;
        let (kind, span) = (self.tables.error, Span { start: start.unwrap_or(end).min(end), end });
        self.record(EditKind::Skip, kind, span);
        let lexeme = Lexeme::Error(self.values.errors[self.current].syntax_copy());
        self.quiet = QUIET_TOKENS;
        self.cautious
            .take(&mut self.values, &mut self.stack, Token { kind, span, lexeme })
            .map(drop)
    }
}
