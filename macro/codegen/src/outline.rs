//! A grammar's declarations as they are written, for tools that draw or edit them.

use proc_macro2::Span;

use crate::diagnostic::Place;
use crate::prelude::*;
use crate::syntax::{self, Attribute, Repetition, Source, SymbolKind};

/// The declarations of a grammar and its parts, in the order that they are read.
pub struct Outline {
    /// That of `grammar`.
    pub head: Head,
    /// The precedence levels, loosest first, each with its keyword and names.
    pub levels: Vec<(Head, Place)>,
    /// Taken together, their alternatives are those of [`Written`](rightmost_core::grammar::Written).
    pub rules: Vec<Rule>,
}

/// The start of a declaration.
pub struct Head {
    /// Each attribute's name, and all of it.
    pub attributes: Vec<(String, Place)>,
    /// The first token after them.
    pub start: Span,
}

/// A `rule`, `enum` or `struct`.
pub struct Rule {
    /// Where it starts.
    pub head: Head,
    /// Its name, without parameters.
    pub name: String,
    /// The names of its parameters.
    pub parameters: Vec<String>,
    /// Where each alternative starts, and its symbols. That of a `struct` starts where it does.
    pub alternatives: Vec<(Span, Vec<Notation>)>,
}

/// A symbol.
pub enum Notation {
    /// A token, a rule or a parameter, as it is spelled with any arguments.
    Name(String),
    /// One of these sequences.
    Choice(Vec<Vec<Notation>>),
    /// This sequence, or nothing.
    Optional(Vec<Notation>),
    /// One of the first or more, with the second between them.
    Repeat(Box<Notation>, Option<Box<Notation>>),
}

impl Outline {
    pub(crate) fn new(source: &Source) -> Self {
        let rule = |rule: &syntax::Rule| {
            let alternative = |each: &syntax::Alternative| {
                let is_struct = matches!(rule.kind, syntax::RuleKind::Struct(_));
                let symbols = each.elements.iter().map(|element| notation(&element.symbol, source));
                (if is_struct { rule.start } else { each.start }, symbols.gather())
            };
            Rule {
                head: head(&rule.attributes, rule.start),
                name: rule.name.text.clone(),
                parameters: rule.parameters.iter().map(|name| name.text.clone()).gather(),
                alternatives: rule.alternatives.iter().map(alternative).gather(),
            }
        };
        let level =
            |level: &syntax::Level| (head(&level.attributes, level.place.first), level.place);
        Self {
            head: head(&source.header.attributes, source.header.start),
            levels: source.levels.iter().map(level).gather(),
            rules: source.rules.iter().map(rule).gather(),
        }
    }
}

fn head(attributes: &[Attribute], start: Span) -> Head {
    Head {
        attributes: attributes.iter().map(|each| (each.name.clone(), each.place)).gather(),
        start,
    }
}

fn notation(symbol: &syntax::Symbol, source: &Source) -> Notation {
    let inner = |symbol| notation(symbol, source);
    let repeat = |item, separator: Option<_>| {
        Notation::Repeat(Box::new(inner(item)), separator.map(inner).map(Box::new))
    };
    match &symbol.kind {
        SymbolKind::Repeat(item, Repetition::Optional) => Notation::Optional(vec![inner(item)]),
        SymbolKind::Repeat(item, Repetition::Any) => Notation::Optional(vec![repeat(item, None)]),
        SymbolKind::Repeat(item, Repetition::Some) => repeat(item, None),
        SymbolKind::Group(choices) => Notation::Choice(
            choices.iter().map(|choice| choice.iter().map(inner).gather()).gather(),
        ),
        SymbolKind::Picked(symbol, _) => inner(symbol),
        SymbolKind::Name(name, arguments)
            if source
                .rules
                .iter()
                .all(|rule| arguments.is_empty() || rule.name.text != name.text) =>
        {
            match (name.text.as_str(), &arguments[..]) {
                ("list1", [item, separator]) => repeat(item, Some(separator)),
                ("list", [item, separator]) => {
                    Notation::Optional(vec![repeat(item, Some(separator))])
                }
                ("trailing", [item, separator]) => {
                    let last = Notation::Optional(vec![inner(separator)]);
                    Notation::Optional(vec![repeat(item, Some(separator)), last])
                }
                ("spanned", [item]) => inner(item),
                _ => Notation::Name(symbol.to_string()),
            }
        }
        _ => Notation::Name(symbol.to_string()),
    }
}
