//! The built-in lexer: patterns to one DFA.

mod audit;
mod lexicon;
#[cfg(feature = "lexer")]
mod nfa;
mod patterns;
#[cfg(feature = "lexer")]
mod ranking;
#[cfg(feature = "lexer")]
mod regex;
#[cfg(feature = "lexer")]
mod subsets;
#[cfg(feature = "lexer")]
mod utf8;

use rightmost_core::id;
use rightmost_core::index::IdVec;

pub(crate) use audit::{audit, audit_same_line, report_without_table};
pub(crate) use patterns::Description;
pub use patterns::{Effect, Implied, Layout, LineEnd, ModeId, Pattern, PatternId};

use crate::diagnostic::{Diagnostics, Place};
use crate::prelude::*;

id!(
    /// A state of a [`Dfa`].
    pub DfaStateId
);

/// A lexer's automaton, over classes of bytes.
#[derive(Clone, Debug, Default)]
pub struct Dfa {
    /// What it matches.
    pub patterns: IdVec<PatternId, Pattern>,
    /// The name of each mode.
    pub modes: IdVec<ModeId, String>,
    /// The tokens that it gives without text.
    pub layout: Layout,
    /// Whether it reads `[u8]`, and not `str`.
    pub bytes: bool,
    /// Each byte's class. A class is a range of bytes.
    pub classes: Vec<u8>,
    /// How many classes there are.
    pub stride: usize,
    /// The next state, by state and class.
    pub next: Vec<u32>,
    /// The best pattern that each state matches.
    pub matches: IdVec<DfaStateId, Option<PatternId>>,
    /// Where each mode starts. The input starts in the first.
    pub starts: IdVec<ModeId, DfaStateId>,
    /// All the patterns that each state matches, the best first.
    pub ranked: IdVec<DfaStateId, Vec<PatternId>>,
    /// The patterns that each state may yet match, if they are all contextual.
    pub only_contextual: IdVec<DfaStateId, Vec<PatternId>>,
    /// Where each pattern's `#[not_before]` starts. Its states match that pattern.
    pub guards: IdVec<PatternId, Option<DfaStateId>>,
    /// Whether each pattern can read a space.
    pub holds_space: IdVec<PatternId, bool>,
    /// A shortest text on which each pattern can win.
    pub examples: IdVec<PatternId, Option<Vec<u8>>>,
    ties: Vec<Tie>,
    /// The patterns that match nothing, and have had their message.
    reported: Vec<PatternId>,
}

/// Two patterns of one rank that match one text.
#[derive(Clone, Debug)]
struct Tie {
    first: PatternId,
    second: PatternId,
    example: Vec<u8>,
}

impl Dfa {
    /// The state from which nothing matches.
    pub const DEAD: DfaStateId = DfaStateId(0);

    /// The state after reading `byte` in `state`.
    pub fn step(&self, state: DfaStateId, byte: u8) -> DfaStateId {
        let class = self.classes.as_slice()[byte as usize] as usize;
        DfaStateId(self.next.as_slice()[state.index() * self.stride + class])
    }

    /// The state after reading `text` in `state`.
    pub fn run(&self, state: DfaStateId, text: &[u8]) -> DfaStateId {
        text.iter().fold(state, |state, &byte| self.step(state, byte))
    }

    /// The next state from `state`, by class.
    pub fn row(&self, state: DfaStateId) -> &[u32] {
        &self.next[state.index() * self.stride..][..self.stride]
    }

    /// Whether `pattern` is contextual and matches a lone space, as the inside of a string does.
    /// Where it fits, it beats a `skip` of no higher priority at any length.
    pub fn is_running_text(&self, id: PatternId) -> bool {
        let pattern = &self.patterns[id];
        let takes_space =
            |&mode: &ModeId| self.ranked[self.step(self.starts[mode], b' ')].contains(&id);
        pattern.contextual && !pattern.literal && pattern.modes.iter().any(takes_space)
    }

    /// Whether `state`, or one after it, matches `pattern`.
    fn can_reach(&self, state: DfaStateId, pattern: PatternId) -> bool {
        let (mut open, mut seen) = (vec![state], rightmost_core::hash::Set::default());
        while let Some(state) = open.pop() {
            if self.ranked[state].contains(&pattern) {
                return true;
            }
            open.extend(
                self.row(state)
                    .iter()
                    .filter(|&&it| it != 0 && seen.insert(it))
                    .map(|&it| DfaStateId(it)),
            );
        }
        false
    }
}

/// `text` as a string literal.
fn quoted(text: &[u8]) -> String {
    let as_bytes = |_| format!("b\"{}\"", text.escape_ascii());
    str::from_utf8(text).map_or_else(as_bytes, |text| format!("{text:?}"))
}

#[cfg(feature = "lexer")]
pub(crate) fn build(lexer: &Description, _: Place, diagnostics: &mut Diagnostics) -> Option<Dfa> {
    let nfa = nfa::Nfa::new(lexer, diagnostics);
    subsets::determinise(&nfa, lexer, diagnostics)
}

#[cfg(not(feature = "lexer"))]
pub(crate) fn build(_: &Description, grammar: Place, diagnostics: &mut Diagnostics) -> Option<Dfa> {
    let message =
        "the built-in lexer needs rightmost's `lexer` feature; enable it, or declare `type Token`";
    diagnostics.error(grammar, message);
    None
}
