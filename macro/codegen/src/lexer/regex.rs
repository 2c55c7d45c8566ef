//! Parses regexes, and refuses those that a lexer cannot use.

use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Pattern;
use crate::prelude::*;

/// The regex of `pattern`. A literal comes here only to have its case folded.
pub fn of_pattern(pattern: &Pattern, bytes: bool) -> Result<Hir, String> {
    let hir = match pattern.literal {
        true => parse(&format!("(?ui){}", regex_syntax::escape(&pattern.text)), bytes)?,
        false => parse(&pattern.text, bytes)?,
    };
    if hir.properties().minimum_len() == Some(0) {
        let name = &pattern.name;
        return Err(format!("{name} matches the empty text, so the lexer would never move on"));
    }
    Ok(hir)
}

/// The regex of a `#[not_before]`.
pub fn of_guard(regex: &str, bytes: bool) -> Result<Hir, String> {
    let hir = parse(regex, bytes)?;
    match (hir.properties().minimum_len(), hir.properties().maximum_len()) {
        (Some(0), _) => Err("this matches the empty text, which follows every token".to_owned()),
        (Some(_), None) => {
            Err("what must not follow a token cannot repeat without a bound".to_owned())
        }
        _ => Ok(hir),
    }
}

fn parse(regex: &str, bytes: bool) -> Result<Hir, String> {
    let mut parser = regex_syntax::ParserBuilder::new().unicode(!bytes).utf8(!bytes).build();
    let hir = parser.parse(regex).map_err(|error| invalid(regex, &error))?;
    if !hir.properties().look_set().is_empty() {
        let why = "a token's regex cannot use `^`, `$` or `\\b`: it starts where the last token \
                   ended, and takes the longest match";
        return Err(why.to_owned());
    }
    Ok(hir)
}

/// A literal cannot be given a span within it, so the message draws its own caret.
fn invalid(regex: &str, error: &regex_syntax::Error) -> String {
    let (why, span) = match error {
        regex_syntax::Error::Parse(error) if *error.kind() == ErrorKind::UnsupportedLookAround => (
            "to say what must not follow a token, use `#[not_before(r\"regex\")]`".to_owned(),
            error.span(),
        ),
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
        _ => return format!("invalid regex: {error}"),
    };
    let line = regex.lines().nth(span.start.line - 1).unwrap_or_default();
    let line: String = line.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    let carets = "^".repeat(span.end.column.saturating_sub(span.start.column).max(1));
    format!("invalid regex: {why}\n  {line}\n  {}{carets}", " ".repeat(span.start.column - 1))
}

/// How to make the automaton of `pattern` smaller.
pub fn how_to_shrink(pattern: &Pattern, bytes: bool) -> String {
    let mut advice = "repeat less, or use `+` and check the length in its action".to_owned();
    let in_ascii = || parse(&format!("(?-u){}", pattern.text), bytes).is_ok();
    if of_pattern(pattern, bytes).is_ok_and(|hir| has_large_class(&hir)) && in_ascii() {
        advice += ". If ASCII will do, start the regex with `(?-u)`";
    }
    advice
}

/// Whether `hir` has a class like Unicode's `\w` or `\d`, which takes many states.
fn has_large_class(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Class(Class::Unicode(class)) if class.ranges().len() > 8)
        || hir.kind().subs().iter().any(has_large_class)
}
