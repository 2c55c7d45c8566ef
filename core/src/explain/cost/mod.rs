//! What settling a conflict costs: the inputs that the grammar derives and the parser then refuses.
//!
//! A declaration makes [`Ruling`]s, each of which takes one action out of a contest. A ruling loses
//! nothing if every sentence that can go on by that action can also go on by one that is kept. Then
//! the parser's moves are always those of some tree of its input, so it accepts.
//!
//! That is undecidable, so there are three answers. [`dominance`] tries to prove it, with `cover` to
//! read a derivation's symbols in the other way. Where the proof fails, `witness` makes inputs of
//! the derivation, and `parser` runs them.

mod cover;
mod dominance;
mod parser;
mod witness;

pub use dominance::{Assessor, Outcome};
pub use parser::{Declaration, Parser, Ruling};

use crate::grammar::{NonterminalId, TerminalId};
use crate::prelude::*;

/// What a change to the grammar takes from the inputs that its parser could accept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cost {
    /// It has been proved to take none.
    Nothing,
    /// There is no such proof, though no input was found.
    Unknown,
    /// It takes these, among others. There is at most one for each token.
    Loses(Vec<Loss>),
}

/// An input that the grammar derives, and that the parser has been seen to refuse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    /// The lookahead on which the parser goes the wrong way.
    pub token: TerminalId,
    /// The rule of the entry point.
    pub start: NonterminalId,
    /// Its tokens, without the end of the input.
    pub input: Vec<TerminalId>,
}

impl Cost {
    /// The inputs that are known to be lost.
    pub fn losses(&self) -> &[Loss] {
        if let Self::Loses(losses) = self { losses } else { &[] }
    }

    /// Adds what one more ruling comes to.
    pub(super) fn add(&mut self, outcome: Outcome) {
        match (outcome, &mut *self) {
            (Outcome::Harmless, _) | (Outcome::Unknown, Self::Loses(_)) => {}
            (Outcome::Unknown, _) => *self = Self::Unknown,
            (Outcome::Loses(loss), Self::Loses(losses)) => losses.push(loss),
            (Outcome::Loses(loss), _) => *self = Self::Loses(vec![loss]),
        }
    }
}
