//! Finds what parses, but cannot be what its author meant.

use proc_macro2::{Delimiter, TokenTree};
use rightmost_core::hash::Set;

use super::streams::bare;
use super::{Alternative, Name, RuleKind, Source, Token, habits, is_punct};
use crate::diagnostic::{Diagnostics, Place};
use crate::prelude::*;

/// The most symbols in a production.
pub(crate) const LONGEST_PRODUCTION: usize = 1_000;

/// What is wrong with an alternative of this many symbols, if anything is.
pub fn too_long(symbols: usize) -> Option<String> {
    (symbols > LONGEST_PRODUCTION).then(|| {
        format!(
            "this alternative has {symbols} symbols, and the limit is {LONGEST_PRODUCTION}; move \
             some of them to a rule of their own"
        )
    })
}

/// Reports each slip. An action with an error is marked broken, so that the compiler does not add
/// one of its own about code that we wrap it in.
pub fn report(source: &mut Source, diagnostics: &mut Diagnostics) {
    let tokens = source.tokens.iter().flat_map(|token| token.name.clone()).gather();
    let rules = source.rules.iter().map(|rule| rule.name.clone()).gather();
    let is_declared = |text: &str, quoted: bool| {
        tokens.iter().chain(&rules).any(|name| name.quoted == quoted && name.text == text)
    };
    let mut used = Set::default();
    for alternative in source.rules.iter().flat_map(|rule| &rule.alternatives) {
        for element in &alternative.elements {
            element
                .symbol
                .names(&mut |name| used.extend((!name.quoted).then(|| name.text.clone())));
        }
    }
    let has_lexer = source.token_type.is_none();
    let untyped = source.tokens.iter().filter(|token| has_lexer && token.ty.is_none());
    let texts = untyped.flat_map(|token| token.name.clone()).filter(|name| !name.quoted).gather();
    for token in source.tokens.iter().filter(|_| has_lexer) {
        literal_as_regex(token, diagnostics);
    }
    for rule in &mut source.rules {
        let mut lacks_type = false;
        for alternative in &mut rule.alternatives {
            if let Some(text) = too_long(alternative.elements.len()) {
                diagnostics.error(alternative.place, text);
            }
            alternative.attributes.retain(|attribute| {
                let ours = habits::attribute(attribute);
                ours.map(|ours| diagnostics.error(attribute.place, ours)).is_none()
            });
            for element in alternative.elements.iter().filter(|_| has_lexer) {
                element.symbol.names(&mut |name| {
                    if name.quoted && is_regex(&name.text) && !is_declared(&name.text, true) {
                        regex_as_literal(name, diagnostics);
                    }
                });
            }
            let Some(action) = alternative.action.as_ref().filter(|_| !alternative.broken) else {
                continue;
            };
            let code = Vec::from_iter(bare(action.tokens.clone()));
            if let Some((span, text)) = habits::action(action.tokens.clone()) {
                diagnostics.error(span, text);
                alternative.broken = true;
            } else if matches!(rule.kind, RuleKind::Plain(None))
                && !alternative.gives_result
                && (has_value(&code) || is_text(&code, alternative, &texts))
            {
                if !std::mem::replace(&mut lacks_type, true) {
                    let name = &rule.name;
                    let text = format!(
                        "this action has a value, so its rule needs a type: `rule {name} -> Type {{ ... }}`"
                    );
                    diagnostics.error(action.place, text);
                }
            } else if let [.., bar, TokenTree::Ident(word)] = &code[..]
                && is_punct(Some(bar), '|')
                && is_swallowed(&code, alternative)
                && is_declared(&word.to_string(), false)
                && source.header.parameters.iter().all(|parameter| parameter.name != *word)
            {
                let text = format!(
                    "`| {word}` is a part of this action; alternatives are separated by `,`\n\
                     If it is meant as Rust, put the action in parentheses."
                );
                let (place, word) = (Place::from(bar.span()).to(word.span()), word.to_string());
                // A token that the rules do use may share its name with a constant.
                if used.contains(&word) && !word.contains(char::is_lowercase) {
                    diagnostics.warning(place, text);
                } else {
                    diagnostics.error(place, text);
                    alternative.broken = true;
                }
            }
        }
        if lacks_type {
            let place = rule.name.span.into();
            rule.kind = RuleKind::Plain(Some(super::Type { tokens: None, place }));
        }
    }
}

/// Whether the `| name` that ends `code` is neither in a closure nor about the alternative's own
/// symbols.
fn is_swallowed(code: &[TokenTree], alternative: &Alternative) -> bool {
    let [before @ .., _, word] = code else { return false };
    let (word, mut is_own) = (word.to_string(), false);
    for element in &alternative.elements {
        element.symbol.names(&mut |name| is_own |= !name.quoted && name.text == word);
    }
    !is_own && !alternative.binds(&word) && !before.iter().any(|token| is_punct(Some(token), '|'))
}

/// Whether `code` is the text of one of the tokens `texts`, or what that parses as.
fn is_text(code: &[TokenTree], alternative: &Alternative, texts: &[Name]) -> bool {
    let name = match code {
        [name] => name.to_string(),
        [name, _, TokenTree::Ident(method), _, last]
            if method == "parse" && is_punct(Some(last), '?') =>
        {
            name.to_string()
        }
        _ => return false,
    };
    alternative.elements.iter().any(|element| {
        element.binding.as_ref().is_some_and(|pattern| pattern.tokens.to_string() == name)
            && texts.iter().any(|token| token.text == element.symbol.to_string())
    })
}

/// Whether the form of `code` shows that it is not `()`.
fn has_value(code: &[TokenTree]) -> bool {
    let is_type = |word: &proc_macro2::Ident| {
        let word = word.to_string();
        word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase)
    };
    let is_std =
        |word: &proc_macro2::Ident| ["Box", "String", "Vec"].iter().any(|name| word == name);
    let is_arithmetic = |token: &TokenTree| match token {
        TokenTree::Punct(mark) => "+-*/%".contains(mark.as_char()),
        TokenTree::Ident(word) => !super::rust::is_keyword(&word.to_string()),
        TokenTree::Literal(_) => true,
        TokenTree::Group(group) => group.delimiter() == Delimiter::Parenthesis,
    };
    match code {
        [TokenTree::Literal(_)] => true,
        [TokenTree::Ident(word)] => word == "true" || word == "false" || word == "None",
        [TokenTree::Ident(word), TokenTree::Group(_)] => word == "Some" || word == "Ok",
        [TokenTree::Ident(word), bang, TokenTree::Group(_)] if is_punct(Some(bang), '!') => {
            word == "vec" || word == "format"
        }
        [TokenTree::Ident(ty), colon, _, TokenTree::Ident(variant), rest @ ..]
            if is_punct(Some(colon), ':') =>
        {
            (is_type(ty) && is_type(variant)
                || is_std(ty) && (variant == "new" || variant == "from"))
                && matches!(rest, [] | [TokenTree::Group(_)])
        }
        [.., dot, TokenTree::Ident(method), TokenTree::Group(arguments)]
            if is_punct(Some(dot), '.')
                && matches!(code[0], TokenTree::Ident(ref word) if !super::rust::is_keyword(&word.to_string()))
                && !code.iter().any(|token| is_punct(Some(token), '=')) =>
        {
            arguments.stream().is_empty()
                && (method == "to_string" || method == "to_owned" || method == "len")
        }
        [_, TokenTree::Punct(_), _, ..] => code.iter().all(is_arithmetic),
        _ => false,
    }
}

/// Whether `text` has a class of characters, which a literal is most unlikely to have.
fn is_regex(text: &str) -> bool {
    let bytes = text.as_bytes();
    let has_range = |class: &[u8]| {
        class.first() == Some(&b'^')
            || class.windows(3).any(|w| w[1] == b'-' && w[0].is_ascii_alphanumeric() && w[0] < w[2])
    };
    (0..bytes.len()).any(|index| match &bytes[index..] {
        [b'[', rest @ ..] => {
            rest.iter().position(|&byte| byte == b']').is_some_and(|end| has_range(&rest[..end]))
        }
        [b'\\', b'd' | b'w' | b's' | b'S', b'+' | b'*' | b'{', ..] => true,
        _ => false,
    })
}

fn regex_as_literal(name: &Name, diagnostics: &mut Diagnostics) {
    let regex = match name.text.contains(['"', '\n']) {
        true => name.to_string(),
        false => format!("r\"{}\"", name.text),
    };
    let text = format!(
        "a string in a rule is matched letter for letter, not as a regex\n\
         For a regex, declare `token NAME = {regex};` and write `NAME` here. For this very text, \
         declare `token {regex};`."
    );
    diagnostics.warning(name.span, text);
}

/// Warns of `token DOT = ".";`. Other marks that a regex gives a meaning are errors in it.
fn literal_as_regex(token: &Token, diagnostics: &mut Diagnostics) {
    let (Some(name), Some(pattern)) = (&token.name, &token.pattern) else { return };
    let written = bare(pattern.tokens.clone()).to_string();
    let Some(marks) = written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return;
    };
    let is_plain = |mark: char| mark.is_ascii_punctuation() && !"\\[(*+|".contains(mark);
    if marks.contains('.') && marks.chars().all(is_plain) {
        let escaped = marks.replace('.', "\\.").replace('?', "\\?");
        let text = format!(
            "this is a regex, in which `.` matches any character\n\
             For the text itself, write `{written}` in the rules, or `token {name} = r\"{escaped}\";`. \
             For any character, write `r{written}`."
        );
        diagnostics.warning(pattern.place, text);
    }
}
