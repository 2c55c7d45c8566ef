//! Tokens between quotes, such as strings, and how they go wrong inside.
//!
//! Nothing declares them. The automaton is *inside* one where ordinary letters neither end the
//! match nor complete it, once it has passed something that is not a letter.

use crate::Span;
use crate::driver::Kind;
use crate::driver::format::Lexicon;
use crate::error::first_character;

use super::matcher::DEAD;

/// Text that starts as a quoted token does.
#[derive(Clone, Copy)]
pub struct Quoted {
    /// Where its opening quote ends.
    pub(crate) inside: usize,
    /// Just past its closing quote. Without one, the end of its line or of the input.
    pub(crate) end: usize,
    /// The first text in it that is not allowed.
    pub(crate) flaw: Option<Span>,
    /// The automaton's state after the opening quote.
    state: usize,
}

impl Lexicon {
    /// The quoted token at `start`, sound or not, if one starts there in `mode`.
    pub(super) fn quoted(&self, bytes: &[u8], start: usize, mode: usize) -> Option<Quoted> {
        let (mut state, mut at) = (self.starts.get(mode), start);
        while at == start || bytes[at - 1].is_ascii_alphanumeric() || !self.is_inside(state) {
            state = self.step(state, *bytes.get(at).filter(|_| state != DEAD)?);
            at += 1;
        }
        let mut quoted = Quoted { inside: at, end: at, flaw: None, state };
        // The last place where any letter could have come, which is where a bad escape starts.
        let mut calm = (state, at);
        while let Some(&byte) = bytes.get(at).filter(|_| !self.accepts(state)) {
            let character = first_character(&bytes[at..]);
            let end = at + character.map_or(1, char::len_utf8);
            let over = |state| bytes[at..end].iter().fold(state, |state, &it| self.step(state, it));
            // What is not allowed stands for a letter, which matters where just one may come.
            let after_letter = self.step(calm.0, b'g');
            let is_letter = calm.1 == at && over(state) == after_letter;
            state = match over(state) {
                DEAD if matches!(byte, b'\n' | b'\r') => break,
                DEAD if calm.1 < at && self.accepts(over(calm.0)) => {
                    quoted.flaw.get_or_insert(Span { start: calm.1, end: at });
                    over(calm.0)
                }
                DEAD if after_letter != DEAD && self.accepts(over(after_letter)) => {
                    quoted.flaw.get_or_insert(Span { start: calm.1, end });
                    over(after_letter)
                }
                DEAD => {
                    quoted.flaw.get_or_insert(Span { start: calm.1, end });
                    calm.0 = if after_letter == DEAD { calm.0 } else { after_letter };
                    calm.0
                }
                next => next,
            };
            at = end;
            if is_letter || state == calm.0 || self.is_inside(state) {
                calm = (state, at);
            }
        }
        Some(Quoted { end: at, ..quoted })
    }

    /// The token that `quoted` would have been. A comment is none.
    pub(super) fn kind_of(&self, quoted: &Quoted) -> Option<Kind> {
        let kind = core::cell::Cell::new(None);
        self.can_reach(quoted.state, &|found| {
            kind.set(found);
            true
        });
        kind.get()
    }

    fn accepts(&self, state: usize) -> bool {
        self.matches.optional(state).is_some()
    }

    fn is_inside(&self, state: usize) -> bool {
        let goes_on = |&letter| {
            let next = self.step(state, letter);
            next != DEAD && !self.accepts(next)
        };
        !self.accepts(state) && b"gqy".iter().all(goes_on)
    }
}
