//! Syntax errors, and their wording.

use alloc::boxed::Box;
use core::fmt;

use super::render::Escaped;
use super::{Expectation, TokenName, spelling};
use crate::Span;
use crate::driver::{END, Kind};

#[derive(Clone)]
pub(crate) struct Syntax {
    pub expected: Expectation,
    pub found: Found,
    /// The start of the text at fault, if the source has text and the token's name is not that.
    pub text: Option<Box<str>>,
    /// From the end of the last token to the start of this one.
    pub gap: Span,
    pub incomplete: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Found {
    Token(Kind),
    /// A character that is no token.
    Character(char),
    /// The same, where the input is not UTF-8.
    Byte(u8),
    /// The start of a token that the line or the input ends in, and its kind if that is known.
    Unfinished(Option<Kind>),
    /// Text that cannot be inside a token of this kind.
    Flaw(Option<Kind>),
    /// A comment that the input ends in.
    UnclosedComment,
    /// An indentation that is neither deeper than the last nor that of an enclosing line.
    Misaligned,
}

/// Asks whether a keyword was meant.
pub(crate) struct Suggestion(pub TokenName);

impl fmt::Display for Suggestion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "did you mean {}?", self.0)
    }
}

impl Syntax {
    pub fn is_at_end(&self) -> bool {
        matches!(self.found, Found::Token(END))
    }

    /// The name of the token that was found, if it is one.
    pub fn found_name(&self) -> Option<TokenName> {
        let (Found::Token(kind), tables) = (self.found, self.expected.tables) else { return None };
        (kind != END && kind != tables.invalid()).then(|| TokenName::of(tables, kind))
    }

    /// The expected keyword that the text is nearest to, if it is plainly near one.
    pub(super) fn suggestion(&self) -> Option<Suggestion> {
        let word = self.text.as_deref().filter(|_| matches!(self.found, Found::Token(_)))?;
        let mut nearest = None;
        for keyword in self.expected.tokens() {
            if keyword.is_literal()
                && let Some(slips) =
                    spelling::plain_distance(word.as_bytes(), keyword.as_str().as_bytes())
                && nearest.is_none_or(|nearest| (slips, keyword) < nearest)
            {
                nearest = Some((slips, keyword));
            }
        }
        Some(Suggestion(nearest?.1))
    }

    /// What to call a token of this `kind` after "this", if its name has an article.
    pub fn noun(&self, kind: Option<Kind>) -> Option<&'static str> {
        let name = TokenName::of(self.expected.tables, kind?).as_str();
        name.strip_prefix("a ").or(name.strip_prefix("an "))
    }

    /// Whether [`Syntax::write_found`] says all, so that what was expected is beside the point.
    pub(super) fn stands_alone(&self) -> bool {
        match self.found {
            Found::Token(_) | Found::Character(_) | Found::Byte(_) => false,
            Found::Unfinished(kind) => self.noun(kind).is_some(),
            Found::Flaw(_) | Found::UnclosedComment | Found::Misaligned => true,
        }
    }

    /// Says what was found. A token whose name is in capitals is only quoted in the alternate form.
    pub(super) fn write_found(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.text.as_deref().map(Escaped);
        match self.found {
            Found::Token(kind) => {
                let name = TokenName::of(self.expected.tables, kind);
                let is_wordy = name.as_str().bytes().any(|byte| byte.is_ascii_lowercase());
                match text.filter(|_| is_wordy || formatter.alternate()) {
                    Some(text) if is_wordy => write!(formatter, "`{text}`"),
                    Some(text) => write!(formatter, "{name} `{text}`"),
                    None => write!(formatter, "{name}"),
                }
            }
            Found::Character(character) => {
                write!(formatter, "`{}`", Escaped(character.encode_utf8(&mut [0; 4])))
            }
            Found::Byte(byte) => write!(formatter, "the byte {byte:#04x}"),
            Found::Unfinished(kind) => match self.noun(kind) {
                Some(noun) => write!(formatter, "this {} does not end", Escaped(noun)),
                None => formatter.write_str("a token that does not end"),
            },
            Found::Flaw(kind) => {
                let (text, noun) = (text.unwrap_or(Escaped("")), self.noun(kind));
                write!(
                    formatter,
                    "`{text}` is not allowed in this {}",
                    Escaped(noun.unwrap_or("token"))
                )
            }
            Found::UnclosedComment => formatter.write_str("this comment does not end"),
            Found::Misaligned => formatter.write_str("this indentation matches no enclosing line"),
        }
    }
}

impl fmt::Display for Syntax {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.stands_alone() {
            write!(formatter, "expected {}, found ", self.expected)?;
        }
        self.write_found(formatter)
    }
}
