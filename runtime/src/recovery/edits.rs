//! Carries out plans, on the real stack and the values.

use alloc::vec::Vec;

use super::plan::{Plan, Recut, Step};
use super::values::Lexeme;
use super::{Recover, Recovering, error_rule, forward};
use crate::Span;
use crate::driver::format::Action;
use crate::driver::{END, Kind, States, Token, step};
use crate::error::{Edit, EditKind, Edits, Error, ErrorKind, Slip};
use crate::input::{Fate, Seek};

/// How many tokens must follow `error` before a new error counts as one, as in yacc.
const QUIET_TOKENS: usize = 3;

impl<M: Recover<E>, S: Seek<M, E>, E> Recovering<'_, M, S, E> {
    /// Makes the edits of `plan` for `error`, or else for the current one.
    pub(super) fn apply(&mut self, plan: Plan, error: Option<Error<E>>) -> Result<(), Error<E>> {
        self.catch_up(plan.back)?;
        if self.deferred.len() > 0 {
            self.source.go_to(self.deferred.get(0).from);
            self.deferred.remove(self.deferred.len());
        }
        error.into_iter().for_each(|error| self.report(error));
        plan.recut.into_iter().try_for_each(|recut| self.recut(recut))?;
        plan.resume.into_iter().for_each(|place| self.source.go_to(place));
        if let Some(line) = plan.misindented {
            let edit = Edit::new(EditKind::Delete, self.tables, self.tables.invalid(), line);
            let edits = self.edits();
            edits.slip = edits.slip.take().or(edits.all.is_empty().then_some(Slip::Misindented));
            edits.all.push(edit);
        }
        plan.steps.into_iter().try_for_each(|step| self.step(step))?;
        // Divided readings stand at places of their own, and are soon joined again.
        if !self.driver.is_divided() && self.searches.budget.ends_fork(self.driver.is_forked()) {
            self.driver.forget_waiting(&mut self.values)?;
        }
        Ok(())
    }

    fn report(&mut self, error: Error<E>) {
        self.current = self.values.errors.len();
        self.values.errors.push(error);
    }

    fn edits(&mut self) -> &mut Edits {
        self.values.errors[self.current].0.edits.get_or_insert_with(Edits::new)
    }

    fn record(&mut self, what: EditKind, kind: Kind, span: Span) {
        self.values.machine.edited(what, kind, span);
        let edit = Edit::new(what, self.tables, kind, span);
        let all = &mut self.edits().all;
        // Most errors have one edit or two, and a `Vec` would make room for four.
        all.reserve_exact(usize::from(all.len() < 4));
        all.push(edit);
    }

    /// Reads the next token's text as another token, or as none.
    fn recut(&mut self, Recut { slip, span, kind, next }: Recut) -> Result<(), Error<E>> {
        let from = self.source.place();
        let token =
            self.source.next(self.values.machine, &mut self.driver.answers(self.values.machine));
        self.source.go_to(next);
        self.record(EditKind::Delete, token.kind, span);
        let is_misspelt = matches!(slip, Slip::Misspelt(_));
        if self.edits().all.len() == 1 {
            self.edits().slip = Some(slip);
        }
        self.source.pass(self.values.machine, from, token.kind, span);
        self.end = span.end;
        let Some(kind) = kind else { return Ok(()) };
        self.record(EditKind::Insert, kind, Span::at(span.end));
        // An action may count on its token's pattern, so it is not given text that breaks it.
        let lexeme = if is_misspelt { Lexeme::Read(Ok(token.lexeme)) } else { Lexeme::Missing };
        self.driver.take(&mut self.values, Token { kind, span, lexeme }).map(drop)
    }

    fn step(&mut self, step: Step) -> Result<(), Error<E>> {
        if let Step::Insert(kind) = step {
            let span = Span::at(self.end);
            self.record(EditKind::Insert, kind, span);
            let token = Token { kind, span, lexeme: Lexeme::Missing };
            return self.driver.take(&mut self.values, token).map(drop);
        }
        let (kind, span) = self.peek();
        if kind == self.tables.invalid() {
            // Among the tokens that are kept, it is an error of its own.
            if let Step::Keep = step {
                let error = self.refusal(kind, span);
                self.report(error);
            }
            self.delete_invalid();
        }
        if let Step::Keep = step {
            return self.advance().map(drop);
        }
        let (kind, span) = self.discard(Fate::Deleted);
        if kind != END {
            self.record(EditKind::Delete, kind, span);
        }
        Ok(())
    }

    /// Passes over the next token. One that an `error` alternative drops is read as where nothing
    /// fits, and any other as the parser would read it.
    fn discard(&mut self, fate: Fate) -> (Kind, Span) {
        let (from, machine) = (self.source.place(), &mut *self.values.machine);
        let Token { kind, span, .. } = {
            let mut answers = self.driver.answers(machine);
            self.source.next(machine, &mut |it| (fate == Fate::Deleted).then(|| answers(it))?)
        };
        self.source.pass(machine, from, kind, span);
        if let Some(fault) = self.source.set_aside(machine, span, fate) {
            self.report_fault(fault);
        }
        self.end = span.end;
        self.searches.budget.earn(1);
        (kind, span)
    }

    /// Reports an error of the user's lexer, in place of ours about the same token.
    fn report_fault(&mut self, mut fault: Error<E>) {
        self.values.intact &= fault.kind() != ErrorKind::Action;
        let ours = &mut self.values.errors[self.current];
        if ours.span() == fault.span() && ours.action().is_none() && ours.found().is_none() {
            fault.0.edits = ours.0.edits.take();
            *ours = fault;
        } else {
            self.values.errors.push(fault);
        }
    }

    fn at_invalid(&mut self) -> bool {
        self.peek().0 == self.tables.invalid()
    }

    /// Deletes the input ahead that is no token. Plans are made as if it were not there.
    pub(super) fn delete_invalid(&mut self) {
        let mut run = None::<Span>;
        while self.at_invalid() {
            let span = self.discard(Fate::Deleted).1;
            run = Some(Span { start: run.map_or(span.start, |run| run.start), end: span.end });
        }
        if let Some(span) = run {
            self.record(EditKind::Delete, self.tables.invalid(), span);
        }
    }

    /// Skips tokens until one fits after what is missing has been inserted. Says if one does.
    pub(super) fn go_forward(&mut self) -> Result<bool, Error<E>> {
        self.edits().went_forward = true;
        let mut hopeless = Vec::new();
        loop {
            self.delete_invalid();
            let kind = self.peek().0;
            if !hopeless.contains(&kind) {
                let recovery = self.values.machine.recovery();
                let (mut probe, config) = self.driver.probe(self.tables);
                if let Some(missing) = forward::missing(&mut probe, config, recovery, kind) {
                    let mut steps = missing.into_iter().map(Step::Insert);
                    return steps.try_for_each(|step| self.step(step)).map(|()| true);
                } else if kind == END {
                    return Ok(false);
                }
                hopeless.push(kind);
            }
            self.step(Step::Delete)?;
        }
    }

    pub(super) fn use_error_rule(&mut self, plan: &error_rule::Plan) -> Result<(), Error<E>> {
        let (found, next) = self.peek();
        let error = self.refusal(found, next);
        if self.quiet == 0 {
            self.report(error.syntax_copy());
        }
        if found != END {
            self.source.set_aside(self.values.machine, next, Fate::Refused);
        }
        let (kind, mut start) = (self.tables.error.expect("the grammar has `error`"), None);
        if let Some(pops) = plan.pops {
            start = self.driver.forget_waiting(&mut self.values)?;
            let stack = &mut self.driver.stack;
            stack.mark();
            stack.look_at(Span::at(start.unwrap_or(next.start)));
            step::reduce_before(self.tables, stack, &mut self.values, kind, |_, at| {
                Action::Decide(at)
            })?;
            for _ in 0..pops {
                self.values.discard(stack.state());
                start = Some(stack.pop());
            }
            self.driver.moved();
        }
        let mut left = plan.discards;
        while left > 0 || self.at_invalid() {
            let (dropped, span) = self.discard(Fate::Dropped);
            left = left.saturating_sub(usize::from(dropped != self.tables.invalid()));
            start.get_or_insert(span.start);
        }
        let span = Span { start: start.unwrap_or(self.end).min(self.end), end: self.end };
        self.record(EditKind::Skip, kind, span);
        self.quiet = QUIET_TOKENS;
        let token = Token { kind, span, lexeme: Lexeme::Error(error) };
        self.driver.take(&mut self.values, token).map(drop)
    }
}
