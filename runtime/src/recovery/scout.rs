//! Takes the tokens between errors.
//!
//! A slip often shows only some tokens later, as `lcoal` does at the `x` of `lcoal x`. So where the
//! source allows, a driver without values scouts ahead of the actions, and the last tokens before an
//! error can still be edited (Burke and Fisher, "A Practical Method for LR and LL Syntactic Error
//! Diagnosis and Recovery").

use alloc::vec::Vec;

use super::ring::CAPACITY;
use super::values::Lexeme;
use super::{Recover, Recovering};
use crate::driver::format::Strategy;
use crate::driver::{Asked, Outcome, Skeleton, Steps, Token};
use crate::error::Error;
use crate::input::{Passed, Place, Seek};

/// How many tokens before an error are kept open to edits. The scout reads as many more before the
/// actions catch up.
pub(super) const DEFERRED: usize = CAPACITY / 2;

/// The scout starts from a copy of the stack. One token is taken without it for each so many
/// frames, so that copies take linear time in all.
pub(super) const FRAMES_PER_TOKEN: usize = 64;

/// Why the scout has stopped.
enum Stop {
    Accepted,
    Refused,
    Far,
    /// The next token is for the real driver: it passes a limit, or readings may cut the text differently.
    Unsure,
}

/// How the scout has settled a fork, which spares the real driver from following it too.
pub(super) struct Verdict {
    /// The place of the token at which it opened.
    pub from: Place,
    pub tokens: usize,
    pub choices: Vec<usize>,
}

impl<M: Recover<E>, S: Seek<M, E>, E> Recovering<'_, M, S, E> {
    /// Goes on to the next token that is refused, or else says that the input is accepted.
    pub(super) fn run(&mut self) -> Result<bool, Error<E>> {
        let scouts =
            S::MAY_RUN_AHEAD && self.values.machine.recovery().strategy == Strategy::Repair;
        let (mut alone, mut may_hurry) = (0, true);
        loop {
            alone += self.driver.stack.frames().len() / FRAMES_PER_TOKEN;
            while !scouts
                || alone > 0
                || self.driver.is_forked()
                || self.source.place().offset < self.settled
            {
                match self.advance()? {
                    Some(true) => return Ok(true),
                    Some(false) => alone = alone.saturating_sub(1),
                    None => return Ok(false),
                }
            }
            if M::GOES_BACK && may_hurry && self.driver.may_lend(self.tables) {
                if self.hurry()? {
                    return Ok(true);
                }
                may_hurry = false;
            }
            self.scout.imitate(&self.driver);
            self.verdicts.clear();
            let stop = loop {
                let stop = self.scout();
                self.catch_up(if let Stop::Refused | Stop::Far = stop { DEFERRED } else { 0 })?;
                if !matches!(stop, Stop::Far) {
                    break stop;
                }
            };
            match stop {
                Stop::Accepted => return Ok(true),
                Stop::Refused => return Ok(false),
                Stop::Far | Stop::Unsure => alone = 1,
            }
        }
    }

    /// Defers the tokens that fit, up to a stretch.
    fn scout(&mut self) -> Stop {
        let tables = self.values.machine.tables();
        // The position among the deferred tokens of the one that has opened a fork.
        let mut opening = None;
        loop {
            if self.deferred.len() == CAPACITY {
                return Stop::Far;
            }
            let may_rush = self.cursor.is_none() && self.scout.may_lend(tables);
            let unfinished = may_rush.then(|| self.rush().ok()).flatten().flatten();
            let (scout, machine) = (&mut self.scout, &mut *self.values.machine);
            *scout.asked() = Asked::default();
            let (from, kind, span) =
                unfinished.map(|it| (it.from, it.kind, it.span)).unwrap_or_else(|| {
                    let from = self.source.place();
                    let Token { kind, span, .. } =
                        self.source.next(machine, &mut scout.answers(machine));
                    (from, kind, span)
                });
            let (asked, token) = (*scout.asked(), Token { kind, span, lexeme: () });
            let must_try = scout.must_try(tables, kind);
            let outcome: Option<Result<_, Error<E>>> = match must_try {
                _ if self.cursor.is_some_and(|it| it.is_met(kind, span)) => {
                    Some(Ok(Outcome::Refused(token)))
                }
                false => Some(scout.take(&mut Skeleton::of(machine), token)),
                true if asked.any && scout.would_divide(tables, kind) => None,
                true => Some(scout.offer(&mut Skeleton::of(machine), token)),
            };
            let stop = match outcome {
                Some(Ok(Outcome::Refused(_))) => Stop::Refused,
                None | Some(Err(_)) => Stop::Unsure,
                Some(Ok(outcome)) => {
                    self.deferred.push(Passed {
                        from,
                        kind,
                        span,
                        after_line_break: asked.after_line_break,
                        steps: Steps::default(),
                    });
                    if tables.forks && !must_try {
                        opening = scout.is_forked().then(|| self.deferred.len() - 1);
                    } else if let Some(first) = opening.take_if(|_| !scout.is_forked()) {
                        let (from, tokens) =
                            (self.deferred.get(first).from, self.deferred.len() - first);
                        self.verdicts.push_back(Verdict {
                            from,
                            tokens,
                            choices: scout.last_choices(),
                        });
                    }
                    if let Outcome::Accepted = outcome {
                        return Stop::Accepted;
                    }
                    continue;
                }
            };
            self.source.go_to(from);
            return stop;
        }
    }

    /// The same for the tokens that are quick to read and to take.
    #[inline(never)]
    fn rush(&mut self) -> Result<Option<Passed>, Error<E>> {
        // One slot is left for the token that ends the rush.
        let room = CAPACITY - 1 - self.deferred.len();
        let free = self.deferred.free();
        let (room, machine) = (room.min(free.len()), &mut *self.values.machine);
        let (mut free, stack) = (free[..room].iter_mut(), &mut self.scout.stack);
        let unfinished = match S::LOOPS {
            true => self.source.scout(machine, stack, &mut free),
            false => self.source.rush(
                machine,
                stack,
                #[inline(always)]
                |_, machine, window, passed @ Passed { kind, span, .. }| {
                    let skeleton = &mut Skeleton::of(machine);
                    skeleton.steps = Some(Steps::default());
                    if free.len() > 0
                        && window.take(skeleton, Token { kind, span, lexeme: () })?.is_none()
                        && let Some(slot) = free.next()
                    {
                        *slot = Passed { steps: skeleton.steps.unwrap_or_default(), ..passed };
                        return Ok(true);
                    }
                    Ok(false)
                },
            ),
        };
        let count = room - free.len();
        self.deferred.add(count);
        unfinished
    }

    /// Notes that so many `tokens` have been taken.
    #[inline]
    pub(super) fn count(&mut self, tokens: usize) {
        self.quiet = self.quiet.saturating_sub(tokens);
        self.searches.budget.earn(tokens);
    }

    /// Takes the next token unless it is refused, and says if that accepts the input. None may be deferred.
    pub(super) fn advance(&mut self) -> Result<Option<bool>, Error<E>> {
        let (from, machine) = (self.source.place(), &mut *self.values.machine);
        let token = self.source.next(machine, &mut self.driver.answers(machine));
        let (kind, fits) = (token.kind, self.driver.fits(machine, token.kind));
        if !fits && !self.driver.may_read(self.tables, kind) || self.stops_at(kind, token.span) {
            self.source.go_to(from);
            return Ok(None);
        }
        self.take([from, self.source.place()], token, fits).map(Some)
    }

    /// Takes a token that was read between `places`, and fits as it is if `is_plain` or else as a soft one.
    /// It says whether the input is accepted, which the end does not show if only some readings were given it.
    #[inline]
    pub(super) fn take(
        &mut self,
        places: [Place; 2],
        token @ Token { kind, span, .. }: Token<M::Lexeme>,
        is_plain: bool,
    ) -> Result<bool, Error<E>> {
        self.source.pass(self.values.machine, places[0], kind, span);
        let lexeme = Lexeme::Read(self.source.claim(self.values.machine, token));
        let (token, go_to) = (Token { kind, span, lexeme }, |place| self.source.go_to(place));
        let outcome = match is_plain && !(self.tables.forks && self.driver.is_forked()) {
            true => self.driver.take(&mut self.values, token)?,
            false => self.driver.offer_between(&mut self.values, token, places, go_to)?,
        };
        self.end = span.end;
        self.count(1);
        Ok(matches!(outcome, Outcome::Accepted))
    }
}
