//! What a lexer is to match.

use rightmost_core::grammar::TerminalId;
use rightmost_core::id;
use rightmost_core::index::IdVec;

use crate::diagnostic::Place;
use crate::prelude::*;

id!(
    /// A literal, regex or `skip` of a lexer.
    pub PatternId
);
id!(
    /// A set of patterns that are active together.
    pub ModeId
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
    /// Enters a mode in the place of this one.
    Switch(ModeId),
}

impl Effect {
    /// Changes `modes`, whose last is the one in force. The first is never popped.
    pub fn apply(self, modes: &mut Vec<ModeId>) {
        match self {
            Self::None => {}
            Self::Pop => modes.truncate(modes.len().max(2) - 1),
            Self::Push(mode) => modes.push(mode),
            Self::Switch(mode) => {
                modes.pop();
                modes.push(mode);
            }
        }
    }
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
    /// Whether it competes only where its token can continue the parse.
    pub contextual: bool,
    /// The regex of what must not follow it, and where that is written.
    pub not_before: Option<(String, Place)>,
    /// Whether it matches only where no token has come on the line.
    pub starts_line: bool,
    /// Whether a function of the user's has to approve of its matches.
    pub tested: bool,
    /// Whether a function of the user's extends them.
    pub extends: bool,
    /// Those two functions, as they are written.
    pub functions: Vec<String>,
    /// Whether it is a `skip` with an action.
    pub acts: bool,
    /// Whether it is a `skip` whose line breaks do not count.
    pub joins_lines: bool,
    /// Whether its warnings are silenced.
    pub allowed: bool,
    /// Where it is written.
    pub place: Place,
}

impl Pattern {
    /// Whether it is a `skip` and nothing more, so that nobody could tell its match from another's.
    pub(crate) fn is_plain_skip(&self) -> bool {
        self.token.is_none() && self.is_plain()
    }

    /// Whether there is nothing to ask or to do about a match.
    pub(crate) fn is_plain(&self) -> bool {
        !(self.is_conditional() || self.does_more())
    }

    /// Whether a match does more than give its token, or be skipped.
    pub(crate) fn does_more(&self) -> bool {
        self.effect != Effect::None || self.extends || self.acts || self.joins_lines
    }

    /// Whether a match needs more than generated code can do.
    pub(crate) fn needs_runtime(&self) -> bool {
        self.does_more() || self.tested || self.starts_line
    }

    /// Whether a match may be turned down, which gives other patterns their chance.
    pub fn is_conditional(&self) -> bool {
        self.contextual || self.tested || self.starts_line || self.not_before.is_some()
    }

    /// Whether it is a literal that a name could start with.
    pub(crate) fn is_keyword(&self) -> bool {
        self.literal
            && self.text.ends_with(|last: char| last.is_alphanumeric() || last == '_')
            && self.text.contains(char::is_alphabetic)
    }
}

/// All that a grammar says about its lexer.
#[cfg_attr(not(feature = "lexer"), allow(dead_code))]
pub(crate) struct Description {
    pub patterns: IdVec<PatternId, Pattern>,
    /// The name of each mode. The input starts in the first.
    pub modes: IdVec<ModeId, String>,
    pub bytes: bool,
    pub ignore_case: bool,
    pub layout: Layout,
}

/// The tokens that have no text, and come from what lies between two that have.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Those that are given where the next token does not fit.
    pub implied: Vec<Implied>,
    /// The one that ends a line.
    pub line_end: Option<LineEnd>,
    /// Those that begin and end a deeper indentation.
    pub indentation: Option<(TerminalId, TerminalId)>,
    /// The one that the parser gets to refuse, where `same_line` is broken. No rule has it.
    pub line_break: Option<TerminalId>,
    /// Whether some pattern has `#[line_start]`.
    pub has_line_starts: bool,
}

/// `#[implied(...)]`. Without conditions, it may come before any token.
#[derive(Clone, Debug)]
pub struct Implied {
    /// What is implied.
    pub token: TerminalId,
    /// Whether it may come at a line break.
    pub at_line_break: bool,
    /// The tokens that it may come before.
    pub before: Vec<TerminalId>,
}

/// `#[line_end(...)]`.
#[derive(Clone, Debug)]
pub struct LineEnd {
    /// What a line ends with.
    pub token: TerminalId,
    /// The tokens after which a line can end. If there are none, it can after any.
    pub after: Vec<TerminalId>,
    /// The openers and closers between which no line ends.
    pub brackets: Vec<(TerminalId, TerminalId)>,
}

impl Layout {
    /// Whether what lies between tokens can make a difference.
    pub fn watches_gaps(&self) -> bool {
        !self.implied.is_empty()
            || self.line_end.is_some()
            || self.line_break.is_some()
            || self.has_line_starts
    }

    /// Whether `token` can come without text.
    pub fn gives(&self, token: TerminalId) -> bool {
        self.implied.iter().any(|implied| implied.token == token)
            || self.line_end.as_ref().is_some_and(|line_end| line_end.token == token)
            || self.indentation.is_some_and(|(indent, dedent)| token == indent || token == dedent)
    }
}
