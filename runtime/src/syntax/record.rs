//! The sink for syntax trees. It runs no action, and notes tokens and productions as they come.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::assemble::assemble;
use super::notes::Notes;
use super::{Role, SyntaxKind, SyntaxTree};
use crate::Span;
use crate::driver::format::{Lexicon, Recovery, Shapes};
use crate::driver::{END, Kind, Machine, Production, Sink, Spans, State, Tables, Token, Window};
use crate::error::{EditKind, Error, ErrorKind};
use crate::input::{Lexer, Scan, Scanned, Takes, Text};
use crate::recovery::{Recover, expected_before, recover};

/// The longest text. A tree counts its bytes, tokens and nodes in 32 bits.
const LONGEST: usize = 1 << 30;

type Failure = Error<Infallible>;

/// The tree of `text`, from the state `entry`. Of `machine`, only the tables and the lexer are used.
pub fn syntax<'src, K: SyntaxKind, M, E>(
    machine: &mut M,
    shapes: &'static Shapes,
    text: &'src K::Text,
    entry: State,
) -> SyntaxTree<K>
where
    M: Recover<E> + Scan<K::Text, E, Lexeme = &'src K::Text>,
    &'src K::Text: Default,
{
    let is_too_long = text.as_ref().len() > LONGEST;
    let text = if is_too_long { &text[Span::at(0)] } else { text };
    let tables = machine.tables();
    let mut recorder = Recorder::<_, _, E, true>::new(machine, text);
    let lexer = Lexer::new(&recorder, text);
    let mut outcome = recover(&mut recorder, lexer, entry, usize::MAX, |_| ());
    if is_too_long {
        let why = "a syntax tree holds at most 1 GiB of text";
        outcome.errors = [Error::unusable(ErrorKind::Limit, why, Span::at(0))].into();
    }
    let (leaves, events) = recorder.notes.finish();
    let parts = assemble(tables, shapes, leaves, events, entry, outcome.value.is_some());
    SyntaxTree { text: text.boxed(), errors: outcome.errors, parts }
}

/// The names of the tokens that could come at `offset` in `text`.
pub fn expected_at<'src, X: Text + ?Sized, M, E>(
    machine: &mut M,
    text: &'src X,
    offset: usize,
    entry: State,
) -> Vec<&'static str>
where
    M: Recover<E> + Scan<X, E, Lexeme = &'src X>,
    &'src X: Default,
{
    let mut silent = Recorder::<_, _, E, false>::new(machine, text);
    let (lexer, has_lines) =
        (Lexer::new(&silent, text), silent.lexicon().layout.line_end.is_some());
    expected_before(&mut silent, lexer, entry, text.as_ref(), offset, has_lines)
}

/// A grammar's machine without its actions. It takes notes if it `RECORDS`.
struct Recorder<'m, 'src, M, X: ?Sized, E, const RECORDS: bool> {
    machine: &'m mut M,
    notes: Notes<'src>,
    types: PhantomData<(&'src X, E)>,
}

impl<'m, 'src, M: Machine<Error<E>>, X: Text + ?Sized, E, const RECORDS: bool>
    Recorder<'m, 'src, M, X, E, RECORDS>
{
    fn new(machine: &'m mut M, text: &'src X) -> Self {
        let notes = Notes::new(text.as_ref(), machine.tables().invalid());
        Self { machine, notes, types: PhantomData }
    }
}

impl<'src, M: Machine<Error<E>>, X: Text + ?Sized, E, const RECORDS: bool> Machine<Failure>
    for Recorder<'_, 'src, M, X, E, RECORDS>
where
    &'src X: Default,
{
    const TABLES: Option<&'static Tables> = M::TABLES;

    #[inline(always)]
    fn tables(&self) -> &'static Tables {
        self.machine.tables()
    }
}

impl<'src, M: Machine<Error<E>>, X: ?Sized, E, const RECORDS: bool> Sink<Failure>
    for Recorder<'_, 'src, M, X, E, RECORDS>
where
    &'src X: Default,
{
    type Lexeme = &'src X;

    #[inline(always)]
    fn shift(&mut self, Token { kind, span, .. }: Token<&'src X>) -> Result<(), Failure> {
        if RECORDS {
            let role = if self.notes.is_edited(span) { Role::Replaced } else { Role::Read };
            self.notes.shift(kind, span, role);
        }
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, _: &Spans<'_>) -> Result<(), Failure> {
        if RECORDS {
            self.notes.reduce(self.machine.tables(), production);
        }
        Ok(())
    }
}

impl<'src, M: Recover<E>, X: Text + ?Sized, E, const RECORDS: bool> Recover<Infallible>
    for Recorder<'_, 'src, M, X, E, RECORDS>
where
    &'src X: Default,
{
    const GOES_BACK: bool = RECORDS;

    fn recovery(&self) -> &'static Recovery {
        self.machine.recovery()
    }

    fn supply(&mut self, _: Kind) {}

    fn discard(&mut self, _: usize) {}

    fn push_error(&mut self, _: Failure) {}

    fn is_lossy(&self, _: Kind) -> bool {
        false
    }

    fn edited(&mut self, what: EditKind, _: Kind, span: Span) {
        self.notes.edited.extend((what == EditKind::Delete).then_some(span.start));
    }

    fn made_up(&mut self, kind: Kind, span: Span) {
        match span.start == span.end {
            _ if !RECORDS => {}
            _ if Some(kind) == self.tables().error => self.notes.shift_error(span),
            true => self.notes.shift(kind, span, Role::Inserted),
            false => self.notes.shift(kind, span, Role::Replaced),
        }
    }

    fn popped(&mut self) {
        self.notes.popped += 1;
    }

    fn checkpoint(&mut self) {
        self.notes.checkpoint();
    }

    fn go_back(&mut self) {
        self.notes.go_back();
    }
}

impl<'src, M, X: Text + ?Sized, E, const RECORDS: bool> Scan<X, Infallible>
    for Recorder<'_, 'src, M, X, E, RECORDS>
where
    M: Scan<X, E, Lexeme = &'src X>,
    &'src X: Default,
{
    const SCANS: bool = M::SCANS;
    const HEARS_ALL: bool = RECORDS;

    #[inline(always)]
    fn lexicon(&self) -> &'static Lexicon {
        self.machine.lexicon()
    }

    #[inline(always)]
    fn scan(
        &mut self,
        text: &'src X,
        bytes: &[u8],
        position: usize,
        mode: usize,
        stack: Option<&mut Window<'_>>,
        _: Takes,
    ) -> Result<Scanned, Failure> {
        Ok(self
            .machine
            .scan(text, bytes, position, mode, stack, Takes::Nothing)
            .unwrap_or(Scanned::GaveUp(position)))
    }

    fn extend(&mut self, pattern: usize, matched: &X, rest: &X) -> Option<usize> {
        self.machine.extend(pattern, matched, rest)
    }

    fn holds(&mut self, pattern: usize, text: &'src X, span: Span) -> bool {
        self.machine.holds(pattern, text, span)
    }

    #[inline(always)]
    fn passed(&mut self, kind: Option<Kind>, span: Span) {
        if kind != Some(END) {
            self.notes.pass(span, kind);
        }
    }
}
