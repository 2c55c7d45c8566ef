//! The minimal automaton for the UTF-8 of a class of characters.
//!
//! The encodings come in order, so this is Daciuk's construction: a state is finished once an
//! encoding leaves it, and then it is shared with any that has the same edges.

use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::Utf8Sequences;
use rightmost_core::hash::Map;

use crate::prelude::*;

/// The target of an edge that ends a character.
pub const END: u32 = u32::MAX;

/// Inclusive ranges of bytes, each with the position of its target.
pub type Edges = Vec<(u8, u8, u32)>;

#[derive(Default)]
struct Builder {
    states: Vec<Edges>,
    known: Map<Edges, u32>,
    /// The states along the last encoding. The last edge of each leads to the next.
    open: Vec<Edges>,
}

/// The states that read one character of `class`. Each follows its targets, so the start is last.
pub fn automaton(class: &ClassUnicode) -> Vec<Edges> {
    let mut builder = Builder { open: vec![Vec::new()], ..Builder::default() };
    for range in class.ranges() {
        for sequence in Utf8Sequences::new(range.start(), range.end()) {
            let (ranges, mut shared) = (sequence.as_slice(), 0);
            while let Some(&(low, high, _)) = builder.open[shared].last()
                && (low, high) == (ranges[shared].start, ranges[shared].end)
            {
                shared += 1;
            }
            builder.finish_beyond(shared);
            builder.open[shared].push((ranges[shared].start, ranges[shared].end, END));
            for range in &ranges[shared + 1..] {
                builder.open.push(vec![(range.start, range.end, END)]);
            }
        }
    }
    builder.finish_beyond(0);
    builder.states.append(&mut builder.open);
    builder.states
}

impl Builder {
    fn finish_beyond(&mut self, depth: usize) {
        while self.open.len() > depth + 1
            && let Some(edges) = self.open.pop()
        {
            let state = *self.known.entry(edges).or_insert_with_key(|edges| {
                self.states.push(edges.clone());
                self.states.len() as u32 - 1
            });
            if let Some(edge) = self.open.last_mut().and_then(|parent| parent.last_mut()) {
                edge.2 = state;
            }
        }
    }
}
