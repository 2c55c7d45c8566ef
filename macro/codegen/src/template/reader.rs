//! Makes tokens of the text that `stringify!` has made of a template.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::TokenStreamExt;

use super::Hole;
use crate::prelude::*;

pub(super) fn read(template: &'static str, holes: &[Hole<'_>], span: Span) -> TokenStream {
    let mut tokens = TokenStream::new();
    Reader { text: template.as_bytes(), holes, round: 0, span }.read(&mut tokens);
    tokens
}

/// What is left of a template, and of its holes.
#[derive(Clone, Copy)]
struct Reader<'a> {
    text: &'static [u8],
    holes: &'a [Hole<'a>],
    round: usize,
    span: Span,
}

/// The text of a token.
enum Piece {
    Word(&'static str),
    Literal(&'static str),
    Punct(char, Spacing),
    Open(Delimiter),
    Hole,
    /// The `#(` of one.
    Repetition,
    /// Of a group, or of the template.
    End,
}

impl Reader<'_> {
    /// Appends the rest of the innermost group to `tokens`.
    fn read(&mut self, tokens: &mut TokenStream) {
        loop {
            let mut token = match self.piece() {
                Piece::Word(word) => TokenTree::from(Ident::new(word, self.span)),
                Piece::Literal(text) => text.parse::<Literal>().expect("it was one").into(),
                Piece::Punct(symbol, spacing) => Punct::new(symbol, spacing).into(),
                Piece::Open(delimiter) => {
                    let mut inner = TokenStream::new();
                    self.read(&mut inner);
                    Group::new(delimiter, inner).into()
                }
                Piece::Hole => {
                    match &self.holes[0] {
                        Hole::One(value) => value.to_tokens(tokens),
                        Hole::Many(values) => values[self.round].to_tokens(tokens),
                    }
                    self.holes = &self.holes[1..];
                    continue;
                }
                Piece::Repetition => {
                    self.repeat(tokens);
                    continue;
                }
                Piece::End => return,
            };
            token.set_span(self.span);
            tokens.append(token);
        }
    }

    /// Appends what follows a `#(`, as often as its shortest list says.
    fn repeat(&mut self, tokens: &mut TokenStream) {
        let (body, mut depth, mut rounds) = (*self, 1, usize::MAX);
        while depth > 0 {
            match self.piece() {
                Piece::Open(_) => depth += 1,
                Piece::End => depth -= 1,
                Piece::Repetition => panic!("repetitions do not nest"),
                Piece::Hole => {
                    if let Hole::Many(values) = &self.holes[0] {
                        rounds = rounds.min(values.len());
                    }
                    self.holes = &self.holes[1..];
                }
                _ => {}
            }
        }
        assert!(rounds < usize::MAX, "a repetition has a list");
        let star = self.text.iter().position(|&byte| byte == b'*').expect("a repetition ends");
        let separator = Self { text: &self.text[..star], ..body };
        self.text = &self.text[star + 1..];
        for round in 0..rounds {
            if round > 0 {
                { separator }.read(tokens);
            }
            Self { round, ..body }.read(tokens);
        }
    }

    fn piece(&mut self) -> Piece {
        self.text = self.text.trim_ascii_start();
        let text = self.text;
        let (piece, length) = match *text {
            [] => (Piece::End, 0),
            [b')' | b']' | b'}', ..] => (Piece::End, 1),
            [b'(', ..] => (Piece::Open(Delimiter::Parenthesis), 1),
            [b'[', ..] => (Piece::Open(Delimiter::Bracket), 1),
            [b'{', ..] => (Piece::Open(Delimiter::Brace), 1),
            [b'#', ..] => return self.after_hash(),
            [b'"', ..] | [b'b', b'"' | b'\'', ..] | [b'\'', b'\\', ..] | [b'\'', _, b'\'', ..] => {
                let length = quoted(text);
                (Piece::Literal(utf8(&text[..length])), length)
            }
            // A doc comment has become an attribute with one of these.
            [b'r', b'"' | b'#', ..] => {
                let length = raw_string(text);
                (Piece::Literal(utf8(&text[..length])), length)
            }
            [b'\'', ..] => (Piece::Punct('\'', Spacing::Joint), 1),
            [first @ (b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'0'..=b'9'), ..] => {
                let word = utf8(&text[..word(text)]);
                (
                    if first.is_ascii_digit() { Piece::Literal(word) } else { Piece::Word(word) },
                    word.len(),
                )
            }
            [symbol, ref rest @ ..] => {
                let is_joint = matches!(
                    rest,
                    [
                        b'!'
                        | b'%'
                        | b'&'
                        | b'*'..=b'+'
                        | b'-'..=b'/'
                        | b':'
                        | b'<'..=b'>'
                        | b'^'
                        | b'|',
                        ..,
                    ]
                );
                (
                    Piece::Punct(
                        symbol.into(),
                        if is_joint { Spacing::Joint } else { Spacing::Alone },
                    ),
                    1,
                )
            }
        };
        self.text = &text[length..];
        piece
    }

    fn after_hash(&mut self) -> Piece {
        let rest = self.text[1..].trim_ascii_start();
        let (piece, length) = match word(rest) {
            0 if rest.first() == Some(&b'(') => (Piece::Repetition, 1),
            0 => (Piece::Punct('#', Spacing::Alone), 0),
            length => (Piece::Hole, length),
        };
        self.text = &rest[length..];
        piece
    }
}

/// The length of the name or integer that `text` starts with.
fn word(text: &[u8]) -> usize {
    let mut rest = text;
    while let [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'0'..=b'9', after @ ..] = rest {
        rest = after;
    }
    text.len() - rest.len()
}

/// The length of the string or character that `text` starts with.
fn quoted(text: &[u8]) -> usize {
    let opener = usize::from(text[0] == b'b');
    let mut closer = opener + 1;
    while text[closer] != text[opener] {
        closer += if text[closer] == b'\\' { 2 } else { 1 };
    }
    closer + 1
}

/// The length of the raw string that `text` starts with.
fn raw_string(text: &[u8]) -> usize {
    let opener = text.iter().position(|&byte| byte == b'"').expect("no name in a template is raw");
    let hashes = &text[1..opener];
    let mut closer = opener + 1;
    while text[closer] != b'"' || !text[closer + 1..].starts_with(hashes) {
        closer += 1;
    }
    closer + 1 + hashes.len()
}

fn utf8(text: &'static [u8]) -> &'static str {
    str::from_utf8(text).expect("tokens end between characters")
}
