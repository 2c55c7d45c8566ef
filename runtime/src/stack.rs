//! The stack of states and positions. Values live in the generated machine, a stack to a type.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::tables::{Rule, State, Tables};
use crate::{Error, Span};

/// One symbol on the stack.
///
/// It records what was true just before the symbol, so a reduction writes nothing: the frame of a
/// production's first symbol serves for the whole. That is also what lets [`Stack::rewind`] take
/// reductions back.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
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

/// The parser's configuration.
///
/// The driver's loop never lets its address escape, so that its fields can live in registers.
pub struct Stack {
    frames: Box<[Frame]>,
    depth: usize,
    /// The top state.
    pub state: State,
    /// The end of the last token shifted.
    pub(crate) end: usize,
    /// The token that the parser is deciding on.
    next: Span,
    limit: usize,
    /// How many frames are as they were at the last [`Stack::mark`].
    untouched: usize,
}

/// A configuration to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    depth: usize,
    state: State,
}

impl Stack {
    #[inline]
    pub(crate) fn new(state: State, limit: usize) -> Self {
        let frames = Box::default();
        Self { frames, depth: 0, state, end: 0, next: Span::at(0), limit, untouched: 0 }
    }

    #[inline]
    pub(crate) fn frames(&self) -> &[Frame] {
        &self.frames[..self.depth]
    }

    /// Starts deciding on the token at `next`.
    #[inline(always)]
    pub(crate) fn mark(&mut self, next: Span) -> Mark {
        (self.next, self.untouched) = (next, self.depth);
        Mark { depth: self.depth, state: self.state }
    }

    /// Takes back the states of every reduction since `mark`.
    #[inline(always)]
    pub(crate) fn rewind(&mut self, mark: Mark) {
        for frame in &mut self.frames[self.untouched..mark.depth] {
            frame.state = frame.overwritten;
        }
        (self.depth, self.state) = (mark.depth, mark.state);
    }

    #[inline(always)]
    fn push<E>(&mut self, tables: &Tables) -> Result<(), Error<E>> {
        let frame = loop {
            match self.frames.get_mut(self.depth) {
                Some(frame) => break frame,
                None if self.depth < self.limit => {
                    self.frames = grown(core::mem::take(&mut self.frames), self.limit)
                }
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

    /// Drops the top symbol, and gives its start.
    pub(crate) fn pop(&mut self) -> usize {
        self.depth -= 1;
        let frame = self.frames[self.depth];
        (self.state, self.end) = (frame.state(), frame.after);
        frame.start
    }

    /// Replaces the symbols of `rule` by its left side.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce<E>(&mut self, tables: &Tables, rule: Rule) -> Result<(), Error<E>> {
        match tables.lengths.get(rule) {
            0 => {
                while self.untouched > self.depth {
                    self.untouched -= 1;
                    let frame = &mut self.frames[self.untouched];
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
