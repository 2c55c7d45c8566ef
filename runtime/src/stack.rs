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
    /// The state in which the symbol began.
    pub state: State,
    /// The start of its first token or, if it is empty, of the token after it.
    pub start: usize,
    /// The end of the token before it.
    pub after: usize,
}

/// The parser's configuration.
pub struct Stack {
    frames: Box<[Frame]>,
    depth: usize,
    pub(crate) state: State,
    /// The end of the last token shifted.
    pub(crate) end: usize,
    /// The token that the parser is deciding on.
    pub(crate) next: Span,
    limit: usize,
    /// The states that empty productions have overwritten since the last [`Stack::mark`].
    overwritten: Vec<(usize, State)>,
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
        let (frames, overwritten) = Default::default();
        Self { frames, depth: 0, state, end: 0, next: Span::at(0), limit, overwritten }
    }

    #[inline]
    pub(crate) fn frames(&self) -> &[Frame] {
        &self.frames[..self.depth]
    }

    /// Starts deciding on the token at `next`.
    #[inline(always)]
    pub(crate) fn mark(&mut self, tables: &Tables, next: Span) -> Mark {
        self.next = next;
        if tables.has_empty {
            self.overwritten.clear();
        }
        Mark { depth: self.depth, state: self.state }
    }

    /// Takes back the states of every reduction since `mark`.
    #[inline]
    pub(crate) fn rewind(&mut self, mark: Mark) {
        while let Some((index, state)) = self.overwritten.pop() {
            self.frames[index].state = state;
        }
        (self.depth, self.state) = (mark.depth, mark.state);
    }

    #[inline(always)]
    fn push<E>(&mut self) -> Result<State, Error<E>> {
        let frame = Frame { state: self.state, start: self.next.start, after: self.end };
        if self.depth >= self.frames.len() {
            if self.depth >= self.limit {
                return Err(Error::too_deep(self.limit, self.next));
            }
            // By value, so that the stack's address does not escape and it can stay in registers.
            self.frames = grown(core::mem::take(&mut self.frames), self.limit);
        }
        let old = core::mem::replace(&mut self.frames[self.depth], frame);
        self.depth += 1;
        Ok(old.state)
    }

    /// Makes room for the next token. The caller sets the state, or reduces at once.
    #[inline(always)]
    pub(crate) fn shift<E>(&mut self) -> Result<(), Error<E>> {
        self.push()?;
        self.end = self.next.end;
        Ok(())
    }

    /// Drops the top symbol, and gives its start.
    pub(crate) fn pop(&mut self) -> usize {
        self.depth -= 1;
        let frame = self.frames[self.depth];
        (self.state, self.end) = (frame.state, frame.after);
        frame.start
    }

    /// Replaces the symbols of `rule` by its left side.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce<E>(&mut self, tables: &Tables, rule: Rule) -> Result<(), Error<E>> {
        match tables.lengths.get(rule) {
            0 => {
                let old = self.push()?;
                self.overwritten.push((self.depth - 1, old));
                self.state = tables.goto(rule, || self.state);
            }
            length => {
                self.depth -= length - 1;
                self.state = tables.goto(rule, || self.frames[self.depth - 1].state);
            }
        }
        Ok(())
    }

    /// The span from the `from`th symbol, counted down from the top, to just before the `to`th.
    #[inline]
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
