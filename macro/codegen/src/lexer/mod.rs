//! The built-in lexer: patterns to one DFA.

#[cfg(feature = "lexer")]
mod nfa;
#[cfg(feature = "lexer")]
mod subsets;

use rightmost_core::grammar::TerminalId;
use rightmost_core::id;
use rightmost_core::index::IdVec;
use rightmost_core::pack::Cells;

use crate::check::patterns::Patterns;
use crate::diagnostic::{Diagnostics, Place};

id!(
    /// A literal, regex or `skip` of a [`Dfa`].
    pub PatternId
);
id!(
    /// A set of patterns that are active together.
    pub ModeId
);
id!(
    /// A state of a [`Dfa`].
    pub DfaStateId
);

/// What a match does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Nothing.
    None,
    /// Returns to the mode before.
    Pop,
    /// Enters a mode.
    Push(ModeId),
}

/// Something to match.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// The token that it gives, or `None` for a `skip`.
    pub token: Option<TerminalId>,
    /// What messages call it.
    pub name: String,
    /// The literal or regex.
    pub text: String,
    /// Whether `text` is matched verbatim.
    pub literal: bool,
    /// Of two regexes that match the same text, the higher wins.
    pub priority: i32,
    /// Where it is active.
    pub modes: Vec<ModeId>,
    /// What it does to the mode.
    pub effect: Effect,
    /// Whether a function of the user's extends its matches.
    pub extends: bool,
    /// Where it is written.
    pub place: Place,
}

impl Pattern {
    /// Whether it is a `skip` and nothing more, so that nobody could tell its match from another's.
    pub(crate) fn is_plain_skip(&self) -> bool {
        self.token.is_none() && self.effect == Effect::None && !self.extends
    }
}

/// A lexer's automaton, over classes of bytes.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// What it matches.
    pub patterns: IdVec<PatternId, Pattern>,
    /// Whether it reads `[u8]`, and not `str`.
    pub bytes: bool,
    /// Each byte's class. A class is a range of bytes.
    pub classes: [u8; 256],
    /// How many classes there are.
    pub stride: usize,
    /// The next state, by state and class.
    pub next: Vec<u32>,
    /// The pattern that wins in each state.
    pub matches: IdVec<DfaStateId, Option<PatternId>>,
    /// Where each mode starts. The input starts in the first.
    pub starts: IdVec<ModeId, DfaStateId>,
}

/// The lists of the runtime's `Lexicon`. See there for their meaning.
#[allow(missing_docs)]
pub struct PackedDfa {
    pub next: Cells,
    pub matches: Cells,
    pub starts: Cells,
    pub kinds: Cells,
    pub effects: Cells,
}

impl Dfa {
    /// The state from which nothing matches.
    pub const DEAD: DfaStateId = DfaStateId(0);

    /// The state after reading `byte` in `state`.
    pub fn step(&self, state: DfaStateId, byte: u8) -> DfaStateId {
        DfaStateId(self.next[state.index() * self.stride + self.classes[byte as usize] as usize])
    }

    /// Lays it out as the runtime reads it.
    pub fn pack(&self) -> PackedDfa {
        let effect = |pattern: &Pattern| match pattern.effect {
            Effect::None => 0,
            Effect::Pop => 1,
            Effect::Push(mode) => 2 + mode.0,
        };
        PackedDfa {
            next: Cells::new(&self.next),
            matches: self.matches.iter().map(|found| found.map_or(0, |id| id.0 + 1)).collect(),
            starts: self.starts.iter().map(|start| start.0).collect(),
            kinds: self.patterns.iter().map(|pattern| pattern.token.map_or(0, |id| id.0)).collect(),
            effects: self.patterns.iter().map(effect).collect(),
        }
    }
}

#[cfg(feature = "lexer")]
pub(crate) fn build(patterns: &Patterns, _: Place, diagnostics: &mut Diagnostics) -> Option<Dfa> {
    let nfa = nfa::Nfa::new(patterns, diagnostics);
    subsets::determinise(&nfa, patterns, diagnostics)
}

#[cfg(not(feature = "lexer"))]
pub(crate) fn build(_: &Patterns, grammar: Place, diagnostics: &mut Diagnostics) -> Option<Dfa> {
    let message =
        "the built-in lexer needs rightmost's `lexer` feature; enable it, or declare `type Token`";
    diagnostics.error(grammar, message);
    None
}
