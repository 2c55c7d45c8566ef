//! Takes tokens in one tight loop, for as long as generated code can scan them and the parser has
//! nothing to decide. It only saves time.

use core::slice::IterMut;

use super::context::{IMPLIED, IN_LINE, JOINED};
use super::scanner::has_line_break;
use super::{Lexer, Scan, Scanned, Takes, Text};
use crate::Span;
use crate::driver::format::Role;
use crate::driver::{Stack, Steps, Token, Window};
use crate::error::Error;
use crate::input::{Passed, Place};

impl<'src, X: Text + ?Sized> Lexer<'src, X> {
    /// See [`Seek::rush`](crate::input::Seek::rush).
    #[inline(always)]
    pub(super) fn rush_with<M: Scan<X, E, Lexeme = &'src X>, E>(
        &mut self,
        machine: &mut M,
        stack: &mut Stack,
        mut take: impl FnMut(&mut Self, &mut M, &mut Window<'_>, Passed) -> Result<bool, Error<E>>,
    ) -> Result<Option<Passed>, Error<E>> {
        let (tables, lexicon, text) = (machine.tables(), machine.lexicon(), self.text);
        let (mut from, mode, bytes) = (self.scanner.place, self.scanner.mode(), text.as_ref());
        if self.scanner.matcher.remembers() || from.context & JOINED != 0 {
            return Ok(None);
        }
        let unfinished = stack.lend(
            #[inline(always)]
            |window| loop {
                let Scanned::Token(kind, span) =
                    machine.scan(text, bytes, from.offset, mode, Some(window), Takes::Nothing)?
                else {
                    return Ok(None);
                };
                if tables.other_reading(kind).is_some() {
                    return Ok(None);
                }
                let after_line_break =
                    lexicon.watches_gaps && has_line_break(&bytes[from.offset..span.start]);
                let (mut passed, mut context) = (
                    Passed { from, kind, span, after_line_break, steps: Steps::default() },
                    from.context,
                );
                if lexicon.watches_gaps {
                    let (layout, has_lines) = (&lexicon.layout, lexicon.layout.line_end.is_some());
                    // A token without text may have to come first.
                    let is_watched = after_line_break
                        || layout.has(kind, Role::Watched)
                        || has_lines && context & IN_LINE == 0;
                    let fits = match is_watched {
                        true if has_lines => None,
                        true => window.fits(machine, kind, after_line_break),
                        false => Some(true),
                    };
                    match fits {
                        Some(true) => {
                            context = self.scanner.contexts.after_token(layout, context, kind)
                        }
                        Some(false) if is_implied_before(machine, window, bytes, mode, passed) => {
                            let (kind, span) = (layout.implied.get(0), Span::at(from.offset));
                            passed = Passed { kind, span, after_line_break: false, ..passed };
                            context |= IMPLIED;
                        }
                        _ => return Ok(None),
                    }
                }
                from = Place { offset: passed.span.end, context };
                if !take(self, machine, window, passed)? {
                    return Ok(Some(passed));
                }
            },
        );
        self.scanner.place = from;
        unfinished
    }

    /// The same into `machine`, in a function of its own so that the loop has all the registers.
    #[inline(never)]
    pub(super) fn rush_into<M: Scan<X, E, Lexeme = &'src X>, E>(
        &mut self,
        machine: &mut M,
        stack: &mut Stack,
    ) -> Result<Option<Passed>, Error<E>> {
        let lexeme = self.text;
        self.rush_with(
            machine,
            stack,
            #[inline(always)]
            |_, machine, window, Passed { kind, span, .. }| {
                Ok(machine.take(Token { kind, span, lexeme }, window, false)?.is_none())
            },
        )
    }

    /// See [`Seek::scout`](crate::input::Seek::scout). A lexer with loops watches no gaps.
    #[inline(always)]
    pub(super) fn scout_with<M: Scan<X, E, Lexeme = &'src X>, E>(
        &mut self,
        machine: &mut M,
        stack: &mut Stack,
        slots: &mut IterMut<'_, Passed>,
    ) -> Result<Option<Passed>, Error<E>> {
        let (text, mut from, mode) = (self.text, self.scanner.place, self.scanner.mode());
        if self.scanner.matcher.remembers() {
            return Ok(None);
        }
        let unfinished = stack.lend(
            #[inline(always)]
            |window| loop {
                if slots.len() == 0 {
                    return Ok(None);
                }
                let scanned = machine.scan(
                    text,
                    text.as_ref(),
                    from.offset,
                    mode,
                    Some(window),
                    Takes::States,
                )?;
                let mut pass = |kind, span: Span| {
                    let passed = Passed {
                        from,
                        kind,
                        span,
                        after_line_break: false,
                        steps: Steps::default(),
                    };
                    from.offset = span.end;
                    passed
                };
                match scanned {
                    Scanned::Taken(kind, span) => {
                        *slots.next().expect("there is one") = pass(kind, span)
                    }
                    Scanned::Token(kind, span)
                        if machine.tables().other_reading(kind).is_none() =>
                    {
                        return Ok(Some(pass(kind, span)));
                    }
                    _ => return Ok(None),
                }
            },
        );
        self.scanner.place = from;
        unfinished
    }
}

/// Whether the grammar's one implied token is quickly seen to come before `next`, which does not fit.
#[inline(always)]
fn is_implied_before<M: Scan<X, E>, X: ?Sized, E>(
    machine: &M,
    window: &Window<'_>,
    bytes: &[u8],
    mode: usize,
    next: Passed,
) -> bool {
    let (lexicon, Passed { from, kind, span, after_line_break, .. }) = (machine.lexicon(), next);
    if lexicon.layout.implied.len() != 1
        || from.context & IMPLIED != 0
        || !lexicon.layout.allows(0, kind, after_line_break)
    {
        return false;
    }
    // What the scanner has turned down for `next` could fit after the implied token.
    let longer = bytes[span.start..].iter().take(span.end + 1 - span.start);
    let state = longer.fold(lexicon.starts.get(mode), |state, &byte| lexicon.step(state, byte));
    let later =
        (!lexicon.only_contextual.is_empty()).then(|| lexicon.only_contextual.optional(state));
    let lists =
        later.into_iter().flat_map(|later| [lexicon.matches.optional(state), later]).flatten();
    let rivals =
        lists.flat_map(|list| lexicon.ranked.get(list)).filter_map(|it| lexicon.kinds.optional(it));
    window.fit_in_turn(machine, [lexicon.layout.implied.get(0), kind], after_line_break, rivals)
}
