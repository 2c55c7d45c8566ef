//! What recovery did about an error.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::TokenName;
use super::render::Escaped;
use super::syntax::Suggestion;
use crate::Span;
use crate::driver::{Kind, Tables};

/// How many tokens a message names in a row, and how many such rows it has, before it counts.
const MOST_NAMED: usize = 4;

/// One change that [`Parser::recover`](crate::Parser::recover) made to its input. It displays as
/// "inserted `;`".
#[derive(Clone, Copy)]
pub struct Edit {
    kind: EditKind,
    token: u16,
    tables: &'static Tables,
    span: Span,
}

/// What an [`Edit`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditKind {
    /// Adds a token. The span is empty, and lies at the end of the token before.
    Insert,
    /// Drops a token, or a run of input that is no token.
    Delete,
    /// Lets the `error` of an alternative stand for the span.
    Skip,
}

impl Edit {
    pub(crate) fn new(kind: EditKind, tables: &'static Tables, token: Kind, span: Span) -> Self {
        Self { kind, token: token as u16, tables, span }
    }

    fn label(&self) -> TokenName {
        TokenName::of(self.tables, self.token.into())
    }

    /// What it does.
    pub fn kind(&self) -> EditKind {
        self.kind
    }

    /// The token, named as by [`Error::expected`](crate::Error::expected).
    pub fn token(&self) -> &'static str {
        self.label().as_str()
    }

    /// The same by its number.
    #[doc(hidden)]
    pub fn token_kind(&self) -> Kind {
        self.token.into()
    }

    /// Where it does it.
    pub fn span(&self) -> Span {
        self.span
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe(core::slice::from_ref(self), formatter)
    }
}

impl fmt::Debug for Edit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self} at {:?}", self.span)
    }
}

/// A slip in the text of one token, which the first edits of an error stand for.
#[derive(Clone)]
pub(crate) enum Slip {
    /// This word is deleted, and a keyword inserted.
    Misspelt(Box<str>),
    /// A token that goes wrong inside is deleted, and a sound one inserted.
    Broken,
    /// The same, where the token has run on past the place for its closing quote.
    Unclosed,
    /// A quote that opens nothing is deleted.
    StrayQuote,
    /// The indentation of a line is deleted, and the tokens of another inserted.
    Misindented,
}

/// The edits for one error.
#[derive(Clone)]
pub(crate) struct Edits {
    pub all: Vec<Edit>,
    pub slip: Option<Slip>,
    /// Whether the `forward` strategy made them.
    pub went_forward: bool,
    /// By pointer, so that a program that never recovers does not link it.
    describe: fn(&Self, &mut fmt::Formatter<'_>) -> fmt::Result,
}

impl Edits {
    pub(crate) fn new() -> Box<Self> {
        let all = Vec::with_capacity(1);
        Box::new(Self { all, slip: None, went_forward: false, describe: Self::describe })
    }

    /// The edits that its slip does not stand for.
    fn others(&self) -> &[Edit] {
        let own = match self.slip {
            None => 0,
            Some(Slip::StrayQuote) => 1,
            Some(Slip::Misspelt(_) | Slip::Broken | Slip::Unclosed) => 2,
            Some(Slip::Misindented) => self.all.len(),
        };
        &self.all[own.min(self.all.len())..]
    }

    /// Whether the message has said it all.
    pub(super) fn is_implied(&self) -> bool {
        matches!(self.slip, Some(Slip::Broken)) && self.others().is_empty()
    }

    /// Whether a reader could take them as advice. Many edits are a way to go on and no more.
    pub(super) fn is_helpful(&self) -> bool {
        let is_obvious = |edit: &Edit| {
            edit.kind == EditKind::Skip || Kind::from(edit.token) == edit.tables.invalid()
        };
        let others = self.others();
        !matches!(self.slip, None | Some(Slip::Broken))
            || others.len() <= MOST_NAMED && !others.iter().all(is_obvious)
    }

    /// Where the reader should look, and what to say there.
    pub(super) fn place(&self) -> Option<(Span, String)> {
        let first = self.all.first().filter(|_| self.is_helpful())?;
        Some(match (&self.slip, first.kind) {
            (Some(Slip::Misspelt(_)), _) => (first.span, "this may be misspelt".into()),
            (Some(Slip::Unclosed), _) => {
                (Span::at(first.span.end), "a quote may be missing here".into())
            }
            (Some(Slip::Misindented), _) => (first.span, "this may be indented wrongly".into()),
            (Some(Slip::Broken), _) => return None,
            (None, EditKind::Insert) => {
                (first.span, alloc::format!("{} may be missing here", first.label()))
            }
            _ => (first.span, "this may be one too many".into()),
        })
    }

    fn describe(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.slip {
            None | Some(Slip::Broken) if !self.others().is_empty() => {
                return describe(self.others(), formatter);
            }
            None | Some(Slip::Broken) => return describe(&self.all, formatter),
            Some(Slip::Misspelt(word)) => {
                let keyword = Suggestion(self.all[1].label());
                write!(formatter, "`{}` is not a keyword: {keyword}", Escaped(word))?;
            }
            Some(Slip::Unclosed) => formatter.write_str("inserted a closing quote")?,
            Some(Slip::StrayQuote) => formatter.write_str("deleted a quote")?,
            Some(Slip::Misindented) => formatter.write_str("changed the indentation of a line")?,
        }
        formatter.write_str(if self.others().is_empty() { "" } else { ", " })?;
        describe(self.others(), formatter)
    }
}

impl fmt::Display for Edits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.describe)(self, formatter)
    }
}

fn describe(edits: &[Edit], formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut left = edits.len();
    for (index, run) in edits.chunk_by(|a, b| a.kind == b.kind).enumerate() {
        formatter.write_str(if index == 0 { "" } else { ", " })?;
        if index == MOST_NAMED {
            return write!(formatter, "and made {left} more edits");
        }
        left -= run.len();
        formatter.write_str(match run[0].kind {
            EditKind::Insert => "inserted",
            EditKind::Delete => "deleted",
            EditKind::Skip => "skipped to where parsing can go on",
        })?;
        match run[0].kind {
            EditKind::Skip => {}
            _ if run.len() > MOST_NAMED => write!(formatter, " {} tokens", run.len())?,
            _ => {
                // Phrases such as "a name" would run together.
                let is_phrase = |edit: &Edit| {
                    !edit.label().is_literal() && edit.token().bytes().any(|it| it == b' ')
                };
                write!(formatter, " {}", run[0].label())?;
                for pair in run.windows(2) {
                    let joint = if pair.iter().all(is_phrase) { " and" } else { "" };
                    write!(formatter, "{joint} {}", pair[1].label())?;
                }
            }
        }
    }
    Ok(())
}
