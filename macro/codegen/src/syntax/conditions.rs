//! Parses the guard of an alternative, and finds the arguments that are constants.

use proc_macro2::Delimiter;
use rightmost_core::hash::Map;
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::{Token, parenthesized, token};

use super::alternatives::name;
use super::rust::operator;
use super::{Name, Rule, Source, Symbol, SymbolKind};
use crate::diagnostic::Diagnostics;
use crate::prelude::*;

/// What follows `if`.
pub enum Condition {
    /// `In`, a parameter that is `true` or `false`.
    Flag(Name),
    /// `Goal == value`.
    Equal(Name, Name),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

/// Whether a guard of `rule` starts here. A rule or token may be called `if` too.
pub fn at_guard(cursor: Cursor<'_>, rule: &Rule) -> bool {
    let Some((_, mut rest)) = cursor.ident().filter(|(word, _)| word == "if") else { return false };
    while let Some((inside, ..)) = rest.group(Delimiter::Parenthesis) {
        rest = inside;
    }
    let compares = |(_, rest)| operator(rest, "==").or(operator(rest, "!=")).is_some();
    !rule.constants.is_empty()
        || operator(rest, "!").is_some()
        || rest.ident().is_some_and(compares)
}

/// Parses `if` and its condition.
pub fn guard(input: ParseStream<'_>) -> syn::Result<Condition> {
    input.parse::<Token![if]>()?;
    any(input)
}

fn any(input: ParseStream<'_>) -> syn::Result<Condition> {
    let mut choices = Vec::new();
    while choices.is_empty() || input.parse::<Option<Token![||]>>()?.is_some() {
        let mut parts = vec![operand(input)?];
        while input.parse::<Option<Token![&&]>>()?.is_some() {
            parts.push(operand(input)?);
        }
        choices.push(Condition::All(parts));
    }
    Ok(Condition::Any(choices))
}

fn operand(input: ParseStream<'_>) -> syn::Result<Condition> {
    let mut is_negated = false;
    while input.parse::<Option<Token![!]>>()?.is_some() {
        is_negated = !is_negated;
    }
    let condition = if input.peek(token::Paren) {
        let inside;
        parenthesized!(inside in input);
        let condition = any(&inside)?;
        if !inside.is_empty() {
            return Err(inside.error("expected `&&`, `||` or `)`"));
        }
        condition
    } else {
        let example = "expected a condition, such as `In`, `!In` or `Goal == value`";
        let parameter = name(input, false).map_err(|_| input.error(example))?;
        let is_unequal = input.parse::<Option<Token![!=]>>()?.is_some();
        is_negated ^= is_unequal;
        if is_unequal || input.parse::<Option<Token![==]>>()?.is_some() {
            Condition::Equal(parameter, name(input, true)?)
        } else {
            Condition::Flag(parameter)
        }
    };
    Ok(if is_negated { Condition::Not(Box::new(condition)) } else { condition })
}

impl Condition {
    /// Calls `visit` on each parameter that it tests, with the value that it is compared to.
    pub fn tests<'a>(&'a self, visit: &mut impl FnMut(&'a Name, Option<&'a Name>)) {
        match self {
            Self::Flag(parameter) => visit(parameter, None),
            Self::Equal(parameter, value) => visit(parameter, Some(value)),
            Self::Not(inner) => inner.tests(visit),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.tests(visit)),
        }
    }
}

/// Marks the arguments of `const` parameters, which name no rule or token.
pub fn mark_constants(source: &mut Source, diagnostics: &mut Diagnostics) {
    let rules = source.rules.iter().filter(|rule| !rule.constants.is_empty());
    let constants: Map<_, _> =
        rules.map(|rule| (rule.name.text.clone(), rule.constants.clone())).collect();
    if constants.is_empty() {
        return;
    }
    let alternatives = source.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    let elements = alternatives.flat_map(|alternative| &mut alternative.elements);
    let mut open: Vec<&mut Symbol> = elements.map(|element| &mut element.symbol).gather();
    while let Some(symbol) = open.pop() {
        match &mut symbol.kind {
            SymbolKind::Name(callee, arguments) => {
                let positions = constants.get(&callee.text).into_iter().flatten();
                for &position in positions {
                    arguments
                        .get_mut(position)
                        .into_iter()
                        .for_each(|it| constant(it, diagnostics));
                }
                open.extend(arguments);
            }
            SymbolKind::Repeat(inner, _) | SymbolKind::Picked(inner, _) => open.push(inner),
            SymbolKind::Group(choices) => open.extend(choices.iter_mut().flatten()),
            _ => {}
        }
    }
}

fn constant(argument: &mut Symbol, diagnostics: &mut Diagnostics) {
    argument.kind = match &argument.kind {
        SymbolKind::Name(name, inner) if inner.is_empty() => SymbolKind::Constant(name.clone()),
        SymbolKind::Broken => SymbolKind::Broken,
        _ => {
            let message =
                "this parameter is `const`, so it takes `true`, `false`, a word or a string";
            diagnostics.error(argument.place, message);
            SymbolKind::Broken
        }
    };
}
