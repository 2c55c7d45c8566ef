//! The stack of states and positions. Values live in the generated machine, a stack to a type.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::borrow::BorrowMut;
use core::ops::DerefMut;

use crate::tables::{Rule, State, Tables};
use crate::{Error, Span};

/// One symbol on the stack.
///
/// It records what was true just before the symbol, so a reduction writes nothing: the frame of a
/// production's first symbol serves for the whole. That is also what lets [`Stack::rewind`] take
/// reductions back.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    state: u32,
    /// The state that an empty production has overwritten since the last [`Stack::mark`].
    overwritten: u32,
    /// The start of its first token or, if it is empty, of the token after it.
    pub start: usize,
    /// The end of the token before it.
    after: usize,
}

impl Frame {
    /// The state in which the symbol began.
    #[inline(always)]
    pub fn state(&self) -> State {
        self.state as State
    }
}

/// Where a stack keeps its frames.
pub trait Frames: DerefMut<Target = [Frame]> {
    /// Adds frames, up to `limit` in all.
    fn grow(&mut self, limit: usize);
}

impl Frames for Box<[Frame]> {
    #[inline(always)]
    fn grow(&mut self, limit: usize) {
        *self = grown(core::mem::take(self), limit);
    }
}

impl Frames for &mut [Frame] {
    #[inline(always)]
    fn grow(&mut self, _: usize) {
        unreachable!("generated loops test for room first")
    }
}

/// The parser's configuration.
///
/// The driver's loop never lets its address escape, so that its fields can live in registers.
pub struct Stack<F = Box<[Frame]>, M = Mark> {
    frames: F,
    depth: usize,
    /// The top state.
    pub state: State,
    /// The end of the last token shifted.
    pub(crate) end: usize,
    /// The token that the parser is deciding on.
    next: Span,
    limit: usize,
    mark: M,
}

/// A configuration to come back to.
pub struct Mark {
    depth: usize,
    state: State,
    /// How many frames are still as they were.
    untouched: usize,
}

/// A stack that cannot grow. A loop on it has nothing to allocate or to drop, and no mark to carry
/// round, so LLVM keeps far more of it in registers.
pub type Window<'a> = Stack<&'a mut [Frame], &'a mut Mark>;

impl Stack {
    #[inline]
    pub(crate) fn new(state: State, limit: usize) -> Self {
        let mark = Mark { depth: 0, state, untouched: 0 };
        Self { frames: Box::default(), depth: 0, state, end: 0, next: Span::at(0), limit, mark }
    }

    #[inline]
    pub(crate) fn frames(&self) -> &[Frame] {
        &self.frames[..self.depth]
    }

    /// Takes back the states of every reduction since [`Stack::mark`].
    #[inline(always)]
    pub(crate) fn rewind(&mut self) {
        (self.depth, self.state) = (self.mark.depth, self.mark.state);
        for frame in &mut self.frames[self.mark.untouched..self.depth] {
            frame.state = frame.overwritten;
        }
    }

    /// Drops the top symbol, and gives its start.
    pub(crate) fn pop(&mut self) -> usize {
        self.depth -= 1;
        let frame = self.frames[self.depth];
        (self.state, self.end) = (frame.state(), frame.after);
        frame.start
    }

    /// Lends the stack to `work`. It keeps its mark, but must be told again where the token is.
    #[inline(always)]
    pub(crate) fn lend<T, E>(
        &mut self,
        tables: &Tables,
        work: impl FnOnce(&mut Window<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        // Otherwise the first token would always be left to the driver.
        if self.frames.is_empty() {
            self.frames.grow(self.limit);
        }
        let Self { depth, state, end, next, limit, .. } = *self;
        let (frames, mark) = (&mut *self.frames, &mut self.mark);
        let mut window = Stack { frames, depth, state, end, next, limit, mark };
        let result = work(&mut window)?;
        (self.depth, self.state) = (window.depth, window.state);
        if tables.keeps_starts {
            self.end = window.end;
        }
        Ok(result)
    }
}

impl<F: Frames, M: BorrowMut<Mark>> Stack<F, M> {
    /// Says where the token is that the parser is deciding on.
    #[inline(always)]
    pub fn look_at(&mut self, next: Span) {
        self.next = next;
    }

    /// The same, for a token that has just arrived: [`Stack::rewind`] comes back to here.
    #[inline(always)]
    pub fn mark(&mut self, next: Span) {
        self.look_at(next);
        *self.mark.borrow_mut() =
            Mark { depth: self.depth, state: self.state, untouched: self.depth };
    }

    /// Whether another symbol fits as the stack is.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.depth < self.frames.len()
    }

    #[inline(always)]
    fn push<E>(&mut self, tables: &Tables) -> Result<(), Error<E>> {
        let frame = loop {
            match self.frames.get_mut(self.depth) {
                Some(frame) => break frame,
                None if self.depth < self.limit => self.frames.grow(self.limit),
                None => return Err(Error::too_deep(self.limit, self.next)),
            }
        };
        frame.state = self.state as u32;
        if tables.keeps_starts {
            frame.start = self.next.start;
        }
        if tables.keeps_ends {
            frame.after = self.end;
        }
        self.depth += 1;
        Ok(())
    }

    /// Makes room for the next token. The caller sets the state, or reduces at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift<E>(&mut self, tables: &Tables) -> Result<(), Error<E>> {
        self.push(tables)?;
        self.end = self.next.end;
        Ok(())
    }

    /// Replaces the symbols of `rule` by its left side.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce<E>(&mut self, tables: &Tables, rule: Rule) -> Result<(), Error<E>> {
        match tables.lengths.get(rule) {
            0 => {
                let untouched = &mut self.mark.borrow_mut().untouched;
                while *untouched > self.depth {
                    *untouched -= 1;
                    let frame = &mut self.frames[*untouched];
                    frame.overwritten = frame.state;
                }
                self.push(tables)?;
                self.state = tables.goto(rule, || self.state);
            }
            length => {
                self.depth -= length - 1;
                self.state = tables.goto(rule, || self.frames[self.depth - 1].state());
            }
        }
        Ok(())
    }

    /// Replaces `length` symbols, at least one, by the nonterminal `head`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_to(&mut self, tables: &Tables, head: usize, length: usize) {
        self.depth -= length - 1;
        self.state = tables.gotos.get(head, self.frames[self.depth - 1].state());
    }

    /// The span from the `from`th symbol, counted down from the top, to just before the `to`th.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self, from: usize, to: usize) -> Span {
        let end = if to == 0 { self.end } else { self.frames[self.depth - to].after };
        let start = if from == to { end } else { self.frames[self.depth - from].start.min(end) };
        Span { start, end }
    }
}

#[cold]
fn grown(frames: Box<[Frame]>, limit: usize) -> Box<[Frame]> {
    let mut frames = Vec::from(frames);
    let length = (2 * frames.len()).max(32).min(limit);
    frames.reserve_exact(length - frames.len());
    frames.resize(length, Frame::default());
    frames.into_boxed_slice()
}
