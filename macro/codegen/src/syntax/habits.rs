//! Knows the notations of yacc, LALRPOP and pest, to show ours where one of them is an error.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::buffer::Cursor;

use super::rust::{at_colon, operator};
use super::{Attribute, is_punct};
use crate::prelude::*;

const REGEX: &str = "a token with a regex, such as `token DIGITS = r\"[0-9]+\";`";

pub const BINDING: &str = "a symbol is bound without angle brackets: `a:expr`";

/// How we write the declaration at `cursor`, which starts with none of our keywords.
pub fn declaration(cursor: Cursor<'_>) -> Option<String> {
    if let Some(rest) = operator(cursor, "%") {
        let word = rest.ident().map(|(word, _)| word.to_string()).unwrap_or_default();
        return Some(directive(&word));
    }
    let (name, rest) = cursor.ident()?;
    let name = name.to_string();
    Some(match name.as_str() {
        "match" if is_block(rest) => {
            "each token is declared by itself: `token NAME = r\"regex\";` or `skip r\"regex\";`"
                .into()
        }
        "extern" if is_block(rest) => "your own tokens are declared by `type Token = Tok;`, and \
                                       then each as `token \"+\" = Tok::Plus;`"
            .into(),
        "WHITESPACE" | "COMMENT" if operator(rest, "=").is_some() => {
            "what lies between tokens is declared as `skip r\"\\s+\";`".into()
        }
        _ if at_colon(rest) || operator(rest, "=").or(operator(rest, "<")).is_some() => format!(
            "a rule is written `rule {name} -> Type {{ a:first b:second => action, other, ... }}`"
        ),
        _ => return None,
    })
}

fn is_block(cursor: Cursor<'_>) -> bool {
    cursor.group(Delimiter::Brace).is_some()
}

/// How we write yacc's `%word`.
fn directive(word: &str) -> String {
    match word {
        "left" | "right" | "nonassoc" | "precedence" => {
            return format!("a level is written `{word} \"+\" \"-\";`, without the `%`");
        }
        "token" => "a token is written `token NAME = r\"regex\";`, and a `\"literal\"` needs no declaration",
        "start" => "the parser starts from any `pub rule`",
        "type" | "nterm" | "union" => "each rule states its own type: `rule name -> Type { ... }`",
        "expect" => "conflicts are accepted by `#[conflicts(shift_reduce = N)]` before `grammar`",
        "prec" => "an alternative names its level before its symbols: `#[prec(NAME)] \"-\" expr`",
        "empty" => "the empty alternative is `=> value`",
        _ => "a grammar has no `%` declarations or sections; `rightmost import` converts a yacc file",
    }
    .to_owned()
}

/// How we write what stands at `cursor`, where a symbol should.
pub fn symbol(cursor: Cursor<'_>) -> Option<String> {
    if let Some((inside, _, _)) = cursor.group(Delimiter::Brace) {
        let is_count = inside.literal().is_some_and(|(_, rest)| operator(rest, ",").is_some());
        return is_count.then(|| "a symbol is repeated by `?`, `*` or `+`".to_owned());
    }
    if cursor.group(Delimiter::Bracket).is_some() {
        return Some(format!("an optional part is `(a b)?`, and a class of characters is {REGEX}"));
    }
    if let Some((_, rest)) = cursor.literal() {
        return operator(rest, "..").map(|_| format!("a range of characters is {REGEX}"));
    }
    let (mark, rest) = cursor.punct()?;
    let next = rest.ident().map(|(word, _)| word.to_string()).unwrap_or_default();
    let text = match mark.as_char() {
        '%' if next == "prec" || next == "empty" => return Some(directive(&next)),
        '<' => BINDING,
        '~' => "symbols follow each other without `~`: `a b`",
        '=' => "a symbol is bound with a colon: `a:expr`",
        '/' => "alternatives are separated by `,`",
        '^' => "literals match in any case under `#[ignore_case]`, which goes before `grammar`",
        '!' => "the symbol at which the parser recovers is `error`, and no symbol looks ahead",
        '&' => "no symbol looks ahead: the parser does that by itself",
        _ => return None,
    };
    Some(text.to_owned())
}

/// What takes the place of an attribute that LALRPOP has on alternatives.
pub fn attribute(Attribute { name, arguments, .. }: &Attribute) -> Option<&'static str> {
    (name == "assoc" || name == "precedence" && arguments.to_string().contains("level")).then_some(
        "levels are declared beside the rules, loosest first: `left \"+\" \"-\"; left \"*\";`\n\
         An alternative has that of its last token, or the one that its `#[prec(NAME)]` names.",
    )
}

/// What takes the place of a name that pest has built in.
pub fn built_in(name: &str) -> Option<String> {
    match name {
        "SOI" | "EOI" | "EOF" => Some("a `pub rule` matches the whole input without it".to_owned()),
        _ if name.starts_with("ASCII") || name == "ANY" || name == "NEWLINE" => {
            Some(format!("declare {REGEX}"))
        }
        _ => None,
    }
}

/// The first thing in an action that only another generator would understand, and our way.
pub fn action(code: TokenStream) -> Option<(Span, &'static str)> {
    placeholder(&Vec::from_iter(code))
}

fn placeholder(tokens: &[TokenTree]) -> Option<(Span, &'static str)> {
    // Inside an item of the user's, `Self` means what it always does.
    let declares = ["impl", "trait", "struct", "enum", "macro_rules"];
    let starts_item =
        |token: &_| matches!(token, TokenTree::Ident(word) if declares.iter().any(|d| word == d));
    if tokens.iter().any(starts_item) {
        return None;
    }
    tokens.iter().enumerate().find_map(|(index, token)| {
        let (before, next) = (tokens[..index].last(), tokens.get(index + 1));
        let follows_path = matches!(before, Some(TokenTree::Ident(_))) || is_punct(before, ':');
        let text = match token {
            // A macro may give any tokens a meaning.
            TokenTree::Group(_) if is_punct(before, '!') => return None,
            TokenTree::Group(group) => return placeholder(&Vec::from_iter(group.stream())),
            TokenTree::Punct(mark) if mark.as_char() == '$' => {
                "values have names, and the action is the result: `a:expr \"+\" b:expr => a + b`"
            }
            TokenTree::Punct(mark) if mark.as_char() == '<' && !follows_path => {
                is_punct(next, '>').then_some("values have names, in place of `<>`: `n:NUMBER => f(n)`")?
            }
            TokenTree::Ident(word) if word == "Self" => {
                "an action has no `Self`; write the name of the type"
            }
            TokenTree::Ident(word) if word == "self" && is_punct(next, '.') => {
                "an action has no `self`; give the grammar a parameter: `grammar G(state: &mut State);`"
            }
            _ => return None,
        };
        Some((token.span(), text))
    })
}
