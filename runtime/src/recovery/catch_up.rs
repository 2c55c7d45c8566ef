//! Gives the real driver, and so the actions, the tokens that the [scout](super::scout) has deferred.

use core::convert::Infallible;

use super::scout::Verdict;
use super::values::{Lexeme, Replay};
use super::{Recover, Recovering};
use crate::driver::{Asked, Token};
use crate::error::Error;
use crate::input::{Passed, Seek};

impl<M: Recover<E>, S: Seek<M, E>, E> Recovering<'_, M, S, E> {
    /// Takes all but the last `keep` of the deferred tokens.
    pub(super) fn catch_up(&mut self, keep: usize) -> Result<(), Error<E>> {
        while self.deferred.len() > keep {
            if self.driver.may_lend(self.tables) {
                self.catch_up_quickly(self.deferred.len() - keep - 1)?;
            }
            if self.tables.forks && self.heed_verdict(keep)? {
                continue;
            }
            let Passed { from, kind, span, after_line_break, .. } = self.deferred.pop();
            *self.driver.asked() = Asked { any: false, after_line_break };
            let token = Token { kind, span, lexeme: self.source.lexeme() };
            self.take([from; 2], token, !self.driver.must_try(self.tables, kind))?;
        }
        Ok(())
    }

    /// Takes all the tokens of a fork that opens at the first deferred one, unless they reach into
    /// the last `keep`. It says whether it has.
    fn heed_verdict(&mut self, keep: usize) -> Result<bool, Error<E>> {
        let is_next = self.verdicts.front().is_some_and(|it| it.from == self.deferred.get(0).from);
        let verdict = is_next.then(|| self.verdicts.pop_front()).flatten();
        let Some(Verdict { tokens, choices, .. }) =
            verdict.filter(|it| it.tokens + keep <= self.deferred.len())
        else {
            return Ok(false);
        };
        let choices = &mut choices.iter();
        for _ in 0..tokens {
            let Passed { from, kind, span, .. } = self.deferred.pop();
            self.source.pass(self.values.machine, from, kind, span);
            let token = Token { kind, span, lexeme: Lexeme::Read(Ok(self.source.lexeme())) };
            self.driver.take_as_chosen(&mut self.values, token, true, choices)?;
            self.end = span.end;
        }
        self.count(tokens);
        Ok(true)
    }

    /// Takes up to `most` of them, for as long as the parser has nothing to decide.
    fn catch_up_quickly(&mut self, most: usize) -> Result<(), Error<E>> {
        self.driver.stack.grow_like(&self.scout.stack);
        let most = self.deferred.front(most).len();
        let has_loops = S::LOOPS && self.values.intact;
        let count = if has_loops { self.give_to_loops(most) } else { self.repeat_steps(most)? };
        self.deferred.remove(count);
        self.count(count);
        Ok(())
    }

    /// Gives up to `most` deferred tokens to the generated loops, and says how many they have taken.
    #[inline(never)]
    fn give_to_loops(&mut self, most: usize) -> usize {
        let Self { driver, source, values, deferred, .. } = self;
        let (machine, mut rest) = (&mut *values.machine, deferred.front(most).iter());
        let Ok(failure) = driver.stack.lend(
            #[inline(always)]
            |window| {
                while let [passed, ..] = *rest.as_slice() {
                    source.pass_gap(machine, passed.from, passed.span.start);
                    match source.take(machine, window, passed) {
                        Ok(true) => rest.next(),
                        Ok(false) => break,
                        Err(error) => return Ok(Some((error, passed.span))),
                    };
                }
                Ok::<_, Infallible>(None)
            },
        );
        // The driver goes on with that token on the states alone, so it must not have been shifted.
        if let Some((error, span)) = failure {
            values.fail(error);
            if driver.stack.end == span.end {
                driver.stack.pop();
            }
        }
        most - rest.len()
    }

    /// The same without loops, by the steps that the scout has noted.
    #[inline(never)]
    fn repeat_steps(&mut self, most: usize) -> Result<usize, Error<E>> {
        let Self { driver, source, values, deferred, .. } = self;
        let mut rest = deferred.front(most).iter();
        driver.stack.lend(
            #[inline(always)]
            |window| {
                while let [Passed { from, kind, span, steps, .. }, ..] = *rest.as_slice() {
                    source.pass_gap(values.machine, from, span.start);
                    let token = Token { kind, span, lexeme: source.lexeme() };
                    if window.take(&mut Replay(values, steps.codes()), token)?.is_some() {
                        break;
                    }
                    rest.next();
                }
                Ok(most - rest.len())
            },
        )
    }
}
