//! Parsing on after errors.
//!
//! Every strategy searches on states alone and returns a plan. Only then does the plan meet the
//! values, so no action runs twice.

mod catch_up;
mod closers;
mod cursor;
mod earlier;
mod edits;
mod error_rule;
mod forward;
mod hurry;
mod lalrpop;
mod lines;
mod one_error;
mod plan;
mod race;
mod repair;
mod ring;
mod scene;
mod scout;
mod slips;
mod strategy;
mod tables;
mod values;

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

pub(crate) use cursor::expected_before;
pub use values::Recover;

use crate::Span;
use crate::driver::format::Strategy;
use crate::driver::{Driver, Kind, State, Tables};
use crate::error::{self, AnyError, Error};
use crate::input::{Ahead, Seek};
use cursor::Cursor;
use error_rule::ErrorRules;
use plan::Plan;
use ring::Ring;
use scene::{Reading, Scene};
use scout::Verdict;
use strategy::Budget;
use values::{Lexeme, Values};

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
        let mut position = error::Position::default();
        self.errors.iter().map(move |error| error.render_from(source.as_ref(), &mut position))
    }
}

/// Parses all of `source` from the state `entry`, whatever its errors. `value` takes the value out
/// of `machine`, if it has one in the end.
pub fn recover<M: Recover<E>, E, T>(
    machine: &mut M,
    source: impl Seek<M, E>,
    entry: State,
    max_depth: usize,
    value: impl FnOnce(&mut M) -> T,
) -> Recovered<T, E> {
    let mut parse = Recovering::new(machine, source, entry, max_depth);
    let accepted = parse.all().unwrap_or_else(|too_deep| {
        parse.values.errors.push(too_deep);
        false
    });
    let Values { machine, intact, errors } = parse.values;
    Recovered { value: (accepted && intact).then(|| value(machine)), errors }
}

/// What searches keep from one error to the next.
#[derive(Default)]
struct Searches {
    budget: Budget,
    error_rules: ErrorRules,
}

/// A parse that goes on after errors. Each of its methods fails only if the input nests too deep.
struct Recovering<'m, M: Recover<E>, S, E> {
    tables: &'static Tables,
    values: Values<'m, M, E>,
    /// It stands after the deferred tokens.
    source: S,
    driver: Driver<Lexeme<M::Lexeme, E>>,
    /// It stands after the deferred tokens too.
    scout: Driver<()>,
    /// Tokens that fit, and have not been taken yet.
    deferred: Ring,
    /// The forks among them that the scout has settled.
    verdicts: VecDeque<Verdict>,
    /// The offset up to which no token is deferred, as the last error lies there.
    settled: usize,
    /// The end of the last token that was taken or deleted.
    end: usize,
    searches: Searches,
    ahead: Ahead,
    /// The position in `values.errors` of the error that edits are added to.
    current: usize,
    /// How many more tokens must be taken before the last `error` is behind us.
    quiet: usize,
    /// Where to stop as if at an error.
    cursor: Option<Cursor>,
}

impl<'m, M: Recover<E>, S: Seek<M, E>, E> Recovering<'m, M, S, E> {
    fn new(machine: &'m mut M, source: S, entry: State, max_depth: usize) -> Self {
        Self {
            tables: machine.tables(),
            values: Values { machine, intact: true, errors: Vec::new() },
            source,
            driver: Driver::new(entry, max_depth),
            scout: Driver::new(entry, max_depth),
            deferred: Ring::default(),
            verdicts: VecDeque::new(),
            settled: 0,
            end: 0,
            searches: Searches::default(),
            ahead: Ahead::default(),
            current: 0,
            quiet: 0,
            cursor: None,
        }
    }

    /// Whether the input, as repaired, is accepted.
    fn all(&mut self) -> Result<bool, Error<E>> {
        if self.values.machine.recovery().strategy == Strategy::Lalrpop {
            return self.as_lalrpop();
        }
        while !self.run()? {
            if !self.mend()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Reports the next token, and edits the input until the parse can go on. Says if it can.
    fn mend(&mut self) -> Result<bool, Error<E>> {
        let strategy = self.values.machine.recovery().strategy;
        self.settled = self.source.place().offset + 1;
        if self.tables.error.is_some()
            && let Some(plan) = self.search(|scene, searches| searches.error_rules.plan(scene))
        {
            self.catch_up(0)?;
            return self.use_error_rule(&plan).map(|()| true);
        }
        let (kind, span) = self.peek();
        let mut error = Some(self.refusal(kind, span));
        if strategy == Strategy::None {
            self.values.errors.extend(self.source.fault(self.values.machine).or(error));
            return Ok(false);
        }
        if kind == self.tables.invalid() {
            let plan =
                self.search(|scene, searches| strategy::for_invalid(scene, &mut searches.budget));
            let is_plain = plan.is_none();
            self.apply(plan.unwrap_or_default(), error.take())?;
            if is_plain {
                self.delete_invalid();
            }
            let kind = self.peek().0;
            let (mut probe, config) = self.driver.probe(self.tables);
            if kind == self.tables.invalid() || probe.read(config, kind).is_some() {
                return Ok(true);
            }
        }
        let plan = self.search(|scene, searches| match strategy {
            Strategy::Repair => strategy::for_refused(scene, &mut searches.budget),
            Strategy::OneError => one_error::plan(scene).map(Plan::from),
            Strategy::Forward | Strategy::None | Strategy::Lalrpop => None,
        });
        let is_found = plan.is_some();
        self.apply(plan.unwrap_or_default(), error)?;
        if is_found { Ok(true) } else { self.go_forward() }
    }

    /// Lets `search` try things on the states, and on the input around the next token.
    fn search<T>(&mut self, search: impl FnOnce(&mut Scene<'_>, &mut Searches) -> T) -> T {
        let (place, (probe, config)) = (self.source.place(), self.driver.probe(self.tables));
        let deferred = (0..self.deferred.len()).map(|index| self.deferred.get(index));
        let recovery = self.values.machine.recovery();
        let input = &mut Reading(&mut self.source, &mut *self.values.machine, PhantomData);
        let mut scene = Scene::new(probe, config, recovery, input, &mut self.ahead, place);
        scene.read_deferred(deferred.map(|it| (it.from, it.kind, it.span)));
        let found = search(&mut scene, &mut self.searches);
        self.source.go_to(place);
        found
    }

    /// The kind and span of the next token, valid or not.
    fn peek(&mut self) -> (Kind, Span) {
        self.search(|scene, _| {
            let seen = scene.look(Some(scene.config), scene.start.cursor);
            (seen.kind, seen.span)
        })
    }

    /// The error for the next token, which is of this `kind` and at `span`.
    fn refusal(&mut self, kind: Kind, span: Span) -> Error<E> {
        let last = self.deferred.len().checked_sub(1);
        let after = last.map_or(self.end, |last| self.deferred.get(last).span.end);
        let mut error = self
            .search(|scene, _| Error::syntax(&mut scene.probe, scene.config, after, kind, span));
        self.source.annotate(&mut error);
        error
    }
}
