//! What a search proposes to do about an error.

use alloc::vec::Vec;

use crate::Span;
use crate::driver::Kind;
use crate::driver::containers::gathered;
use crate::error::Slip;
use crate::input::Place;

#[derive(Default)]
pub(super) struct Plan {
    /// How many deferred tokens before the error it starts.
    pub back: usize,
    /// What to do first.
    pub recut: Option<Recut>,
    /// Where the lexer goes on, if it is to remember other brackets or levels than it has seen.
    pub resume: Option<Place>,
    /// The start of the line whose indentation that changes.
    pub misindented: Option<Span>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Insert(Kind),
    Delete,
    /// Parse the next token as it is.
    Keep,
}

impl Step {
    /// The steps that insert tokens of these `kinds`.
    pub fn insertions(kinds: &[Kind]) -> Vec<Self> {
        gathered(kinds.iter().map(|&kind| Self::Insert(kind)))
    }
}

/// Another reading of the text at which the next token starts.
pub(super) struct Recut {
    pub slip: Slip,
    pub span: Span,
    /// The token that the span stands for, if any.
    pub kind: Option<Kind>,
    /// Where to read on from.
    pub next: Place,
}

impl From<Vec<Step>> for Plan {
    fn from(steps: Vec<Step>) -> Self {
        Self { steps, ..Self::default() }
    }
}
