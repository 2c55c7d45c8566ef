//! What is noted as a text is parsed: each of its tokens, and the parser's shifts and reductions.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::events::{Event, Events};
use super::{Leaf, Role, pace};
use crate::Span;
use crate::driver::containers::gathered;
use crate::driver::{Kind, Production, Tables};

type Passed = VecDeque<(Span, Option<Kind>)>;

/// How the [`Notes`] once stood.
#[derive(Default)]
struct Checkpoint {
    leaves: usize,
    events: usize,
    end: usize,
    passed: Vec<(Span, Option<Kind>)>,
}

#[derive(Default)]
pub(super) struct Notes<'src> {
    bytes: &'src [u8],
    /// The kind of text that is no token.
    invalid: Kind,
    /// The tokens up to the last one shifted.
    leaves: Vec<Leaf>,
    end: usize,
    /// The skips and tokens that the lexer has passed since, by their starts. They may overlap.
    passed: Passed,
    /// Where the tokens start that recovery has deleted or replaced.
    pub edited: Vec<usize>,
    events: Events,
    /// How many symbols have been popped for the next `error`.
    pub popped: usize,
    /// How many more of them are [lifted](Notes::lift), and their events from the last.
    lifted: (usize, Vec<Event>),
    /// The last two, the older first.
    checkpoints: [Checkpoint; 2],
}

impl<'src> Notes<'src> {
    pub fn new(bytes: &'src [u8], invalid: Kind) -> Self {
        Self { bytes, invalid, ..Self::default() }
    }

    /// All of the text's leaves, and the events.
    pub fn finish(mut self) -> (Vec<Leaf>, Events) {
        self.put_back();
        self.reach(self.bytes.len());
        (self.leaves, self.events)
    }

    pub fn checkpoint(&mut self) {
        let (leaves, events) = (self.leaves.len(), self.events.len());
        let passed = gathered(self.passed.iter().copied());
        self.checkpoints.swap(0, 1);
        self.checkpoints[1] = Checkpoint { leaves, events, end: self.end, passed };
    }

    /// Forgets all since the older checkpoint.
    pub fn go_back(&mut self) {
        let Checkpoint { leaves, events, end, passed } = core::mem::take(&mut self.checkpoints[0]);
        self.leaves.truncate(leaves);
        self.events.truncate(events);
        (self.end, self.passed) = (end, passed.into());
    }

    /// Whether recovery has replaced the token at `span`.
    #[inline(always)]
    pub fn is_edited(&self, span: Span) -> bool {
        span.start < span.end
            && self.edited.last().is_some_and(|&last| last >= span.start)
            && self.edited.binary_search(&span.start).is_ok()
    }

    #[inline(always)]
    pub fn reduce(&mut self, tables: &Tables, production: Production) {
        if self.popped > 0 {
            self.lift(tables);
        }
        self.note(Event::Production(production));
    }

    #[inline(always)]
    fn add(&mut self, end: usize, kind: Kind, role: Role) {
        self.end = self.end.max(end);
        let leaf = Leaf { end: self.end as u32, kind: kind as u16, field: 0, role };
        pace::push(&mut self.leaves, leaf, || (self.end, self.bytes.len()));
    }

    #[inline(always)]
    fn note(&mut self, event: Event) {
        self.events.push(event, || (self.end, self.bytes.len()));
    }

    /// Notes a token or, without a kind, a skip.
    #[inline(always)]
    pub fn pass(&mut self, span: Span, kind: Option<Kind>) {
        // With no token waiting there is one reading, so a skip is sure to be one.
        if self.passed.is_empty() && kind.is_none() && span.start == self.end {
            return self.add_passed(span, None);
        }
        self.keep(span, kind);
    }

    fn keep(&mut self, span: Span, kind: Option<Kind>) {
        if self.passed.back().is_none_or(|last| last.0.start < span.start) {
            return self.passed.push_back((span, kind));
        }
        // Another reading has cut the text differently. At one place, skips come first.
        let key = |&(span, kind): &(Span, Option<Kind>)| (span.start, kind.is_some());
        let position = self.passed.partition_point(|other| key(other) <= key(&(span, kind)));
        self.passed.insert(position, (span, kind));
    }

    /// Adds the text up to `offset`, none of which has been shifted.
    fn reach(&mut self, offset: usize) {
        while self.end < offset {
            match self.passed.front().copied() {
                Some((span, kind)) if span.start <= self.end => {
                    self.passed.pop_front();
                    if span.start == self.end && span.start < span.end && span.end <= offset {
                        self.add_passed(span, kind);
                    }
                }
                next => self.add_unread(next.map_or(offset, |next| next.0.start.min(offset))),
            }
        }
    }

    #[inline(always)]
    fn add_passed(&mut self, span: Span, kind: Option<Kind>) {
        let role = if kind.is_some() { Role::Deleted } else { Role::Trivia };
        self.add(span.end, kind.unwrap_or(0), role);
    }

    /// Adds text that the lexer has not told of: a byte-order mark, or all after recovery has stopped.
    #[cold]
    fn add_unread(&mut self, end: usize) {
        match &self.bytes[self.end..end] {
            crate::error::BYTE_ORDER_MARK => self.add(end, 0, Role::Trivia),
            _ => self.add(end, self.invalid, Role::Deleted),
        }
    }

    #[inline(always)]
    pub fn shift(&mut self, kind: Kind, span: Span, role: Role) {
        if self.end < span.start {
            self.reach(span.start);
        }
        self.add(span.end, kind, role);
        self.note(Event::Token);
        while self.passed.front().is_some_and(|passed| passed.0.start < span.end) {
            self.passed.pop_front();
        }
    }

    /// Takes out the events of the popped symbols, so that a reduction of what lay under them can come
    /// first. A fork or a long lookahead may call for one before `error` is shifted.
    #[cold]
    fn lift(&mut self, tables: &Tables) {
        self.lifted.0 += self.popped;
        while self.popped > 0 {
            let event = self.events.pop();
            self.popped += match event {
                Event::Token => 0,
                Event::Production(production) => tables.lengths.get(production),
                Event::Error(symbols) => symbols,
            };
            self.popped -= 1;
            self.lifted.1.push(event);
        }
    }

    fn put_back(&mut self) {
        self.popped += core::mem::take(&mut self.lifted.0);
        while let Some(event) = self.lifted.1.pop() {
            self.note(event);
        }
    }

    /// `error` has been shifted for the text at `span`.
    pub fn shift_error(&mut self, span: Span) {
        self.put_back();
        self.reach(span.start);
        let (first, mut symbols) = (self.leaves.len(), core::mem::take(&mut self.popped));
        self.reach(span.end);
        for index in first..self.leaves.len() {
            if self.leaves[index].role == Role::Deleted {
                (self.leaves[index].role, symbols) = (Role::Dropped, symbols + 1);
                self.note(Event::Token);
            }
        }
        self.note(Event::Error(symbols));
    }
}
