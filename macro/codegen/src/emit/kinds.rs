//! Names the variants of a `#[lossless]` grammar's `Kind`.

use rightmost_core::hash::Set;

use crate::lower::Resolved;
use crate::prelude::*;
use crate::syntax::Name;

/// The kinds between tokens and rules, as the runtime's `Extra` has them, with their docs.
pub(super) const EXTRA: [(&str, &str); 4] = [
    ("Invalid", " Text that is no token."),
    ("Whitespace", " Skipped text that is all white space."),
    ("Comment", " Any other skipped text."),
    ("Error", " What an `error` alternative has taken."),
];

/// The other names in the grammar's module, which no view may have.
const TAKEN: [&str; 6] =
    ["Kind", "Self", "SyntaxElement", "SyntaxNode", "SyntaxToken", "SyntaxTree"];

const SIGNS: &str = "!Bang \"Quote #Hash $Dollar %Percent &And 'Apostrophe (LeftParen )RightParen *Star +Plus ,Comma \
                     -Minus .Dot /Slash :Colon ;Semicolon <Less =Equals >Greater ?Question @At [LeftBracket \\Backslash \
                     ]RightBracket ^Caret _Underscore `Backquote {LeftBrace |Or }RightBrace ~Tilde \nNewline \tTab \rReturn";

/// The name of each token's kind and each rule's. A rule has the first claim to one.
pub(super) struct Kinds {
    pub tokens: Vec<String>,
    pub rules: Vec<String>,
}

impl Kinds {
    pub fn new(resolved: &Resolved<'_>) -> Self {
        let mut taken = Set::from_iter(
            EXTRA.iter().map(|extra| &extra.0).chain(&TAKEN).map(|&it| it.to_owned()),
        );
        let mut claim = |name: String, suffix: &str| {
            let name = if name.starts_with(char::is_alphabetic) {
                name
            } else {
                format!("{suffix}{name}")
            };
            let others = (1..).map(|n| {
                if n == 1 { format!("{name}{suffix}") } else { format!("{name}{suffix}{n}") }
            });
            [name.clone()]
                .into_iter()
                .chain(others)
                .find(|name| taken.insert(name.clone()))
                .unwrap_or_default()
        };
        let rules =
            resolved.rules.iter().map(|rule| claim(camel_case(&rule.name.text), "Rule")).gather();
        let tokens = resolved
            .tokens
            .all
            .iter()
            .map(|token| claim(token_name(&token.name), "Token"))
            .gather();
        Self { tokens, rules }
    }
}

fn token_name(name: &Name) -> String {
    if !name.quoted {
        return camel_case(&name.text);
    } else if name.text.starts_with(|it: char| it.is_ascii_alphabetic())
        && name.text.chars().all(|it| it.is_ascii_alphanumeric() || "_-".contains(it))
    {
        return camel_case(&name.text) + "Keyword";
    }
    let spell =
        |character: char| match SIGNS.split(' ').find_map(|sign| sign.strip_prefix(character)) {
            Some(word) => word.to_owned(),
            None if character.is_ascii_alphanumeric() => character.to_ascii_uppercase().to_string(),
            None => format!("U{:X}", u32::from(character)),
        };
    name.text.chars().map(spell).collect()
}

/// `LongString`, for that or `long_string` or `LONG_STRING`.
fn camel_case(name: &str) -> String {
    let is_shouted = !name.contains(char::is_lowercase);
    let word = |word: &str| {
        let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        first.to_ascii_uppercase()
            + &if is_shouted { rest.to_ascii_lowercase() } else { rest.to_owned() }
    };
    name.split(['_', '-', ' ']).map(word).collect()
}

/// `java_script`, for `JavaScript`.
pub(super) fn snake_case(name: &str) -> String {
    let (mut text, mut after_small) = (String::new(), false);
    for character in name.trim_start_matches("r#").chars() {
        if after_small && character.is_ascii_uppercase() {
            text.push('_');
        }
        text.push(character.to_ascii_lowercase());
        after_small = character.is_lowercase() || character.is_numeric();
    }
    text
}
