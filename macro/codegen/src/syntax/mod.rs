//! The grammar as it is written.
//!
//! Parsing always gives a tree, however broken the input, so that the editor keeps working. Rust
//! code stays as tokens, for the compiler to judge in its place.

mod alternatives;
pub(crate) mod cfg;
mod conditions;
mod habits;
mod header;
mod items;
mod rust;
mod slips;
mod streams;

use std::fmt;

use proc_macro2::{Ident, Span, TokenStream};
use rightmost_core::grammar::Associativity;

pub(crate) use alternatives::{name, symbols};
pub(crate) use conditions::Condition;
pub(crate) use habits::built_in;
pub(crate) use header::{parse, part, too_deep};
pub(crate) use rust::{closure, may_fail};
pub use slips::too_long;
pub(crate) use streams::{is_punct, mentions, respan, rewrite, written};

use crate::diagnostic::Place;
use crate::prelude::*;

pub(crate) struct Source {
    pub header: Header,
    /// `type Error`.
    pub error_type: Option<Type>,
    /// `type Token`.
    pub token_type: Option<Type>,
    /// `type Input`.
    pub input_type: Option<Type>,
    pub tokens: Vec<Token>,
    pub levels: Vec<Level>,
    pub softs: Vec<Soft>,
    pub rules: Vec<Rule>,
    /// Whether it takes rules from other calls of the macro.
    pub has_parts: bool,
    /// Whether the call being expanded is one of those. What another call holds is `foreign`.
    pub in_part: bool,
    /// What is known of the predicates of its `#[cfg]`s. It holds only what is known to be there.
    pub cfg: cfg::Answers,
}

/// `pub rules name for path::Grammar;`
pub(crate) struct PartHeader {
    pub attributes: Vec<Attribute>,
    pub visibility: TokenStream,
    pub name: Ident,
    /// `None` after a syntax error.
    pub grammar: Option<syn::Path>,
}

/// `pub grammar G<T>(parameters);`
pub(crate) struct Header {
    pub attributes: Vec<Attribute>,
    /// Its first token after those.
    pub start: Span,
    pub visibility: TokenStream,
    pub name: Ident,
    pub generics: syn::Generics,
    pub parameters: Vec<Parameter>,
}

pub(crate) struct Parameter {
    pub mutable: bool,
    pub name: Ident,
    pub ty: Type,
}

#[derive(Clone)]
pub(crate) struct Type {
    /// `None` if it is not a type, which has been reported.
    pub tokens: Option<TokenStream>,
    pub place: Place,
}

#[derive(Clone)]
pub(crate) struct Attribute {
    /// The first segment of its path.
    pub name: String,
    /// What follows the name: `(...)`, `= value`, or nothing.
    pub arguments: TokenStream,
    /// All of it, from the `#`.
    pub tokens: TokenStream,
    pub place: Place,
}

/// An identifier or a quoted literal.
#[derive(Clone)]
pub(crate) struct Name {
    /// Without quotes or `r#`.
    pub text: String,
    pub quoted: bool,
    pub span: Span,
}

/// `token NAME: T = pattern if guard => action;` or `skip pattern;`
pub(crate) struct Token {
    pub attributes: Vec<Attribute>,
    /// `None` for `skip`.
    pub name: Option<Name>,
    pub ty: Option<Type>,
    pub pattern: Option<Code>,
    pub guard: Option<Code>,
    pub action: Option<Code>,
    /// Whether it had a syntax error.
    pub broken: bool,
    pub foreign: bool,
    pub place: Place,
}

/// Rust that the user wrote.
#[derive(Clone)]
pub(crate) struct Code {
    pub tokens: TokenStream,
    pub place: Place,
}

/// `left "+" "-";`
pub(crate) struct Level {
    pub attributes: Vec<Attribute>,
    pub keyword: Ident,
    pub associativity: Associativity,
    pub names: Vec<Name>,
    pub foreign: bool,
    pub place: Place,
}

/// `soft "async" as NAME;` or `soft ">>" as ">" ">";`
pub(crate) struct Soft {
    pub token: Name,
    pub first: Name,
    pub rest: Option<Name>,
    pub foreign: bool,
}

pub(crate) struct Rule {
    pub attributes: Vec<Attribute>,
    /// Its first token after those.
    pub start: Span,
    /// Empty if it is private.
    pub visibility: TokenStream,
    pub name: Name,
    pub parameters: Vec<Name>,
    /// The positions of the parameters that are `const`.
    pub constants: Vec<usize>,
    pub kind: RuleKind,
    pub alternatives: Vec<Alternative>,
    /// Whether `#[cfg]` has left some out.
    pub is_thinned: bool,
    /// Whether it had a syntax error, and so may lack alternatives.
    pub broken: bool,
    pub foreign: bool,
}

pub(crate) enum RuleKind {
    /// `rule name -> T`.
    Plain(Option<Type>),
    /// `enum Name<'src>`.
    Enum(syn::Generics),
    /// `struct Name<'src>`.
    Struct(syn::Generics),
}

pub(crate) struct Alternative {
    pub attributes: Vec<Attribute>,
    /// Its first token after those.
    pub start: Span,
    /// `Variant =`, in an `enum`.
    pub variant: Option<Ident>,
    /// `at @`.
    pub span_binding: Option<Ident>,
    pub elements: Vec<Element>,
    pub guard: Option<Condition>,
    /// Whether its arrow is `=>?`.
    pub gives_result: bool,
    /// It has no tokens if nothing follows the `=>`, which has been reported.
    pub action: Option<Code>,
    /// Whether it had a syntax error. It is kept for the editor, and for the fields that callers use.
    pub broken: bool,
    /// Its symbols, or its `=>` if it has none.
    pub place: Place,
}

/// A symbol in an alternative, perhaps bound.
pub(crate) struct Element {
    pub attributes: Vec<Attribute>,
    pub binding: Option<Code>,
    pub symbol: Symbol,
}

pub(crate) struct Symbol {
    pub kind: SymbolKind,
    pub place: Place,
}

pub(crate) enum SymbolKind {
    /// `name`, `"text"` or `name<arguments>`.
    Name(Name, Vec<Symbol>),
    /// `x?`, `x*` or `x+`.
    Repeat(Box<Symbol>, Repetition),
    /// `(x y | z)`.
    Group(Vec<Vec<Symbol>>),
    /// `_:x` or `#[keep] x`, in a group.
    Picked(Box<Symbol>, Pick),
    /// The argument of a `const` parameter.
    Constant(Name),
    /// `@L` or `@R`.
    Position(Edge),
    /// A syntax error.
    Broken,
}

/// A side of the gap between two tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Edge {
    /// `@L`, the start of the next token.
    Next,
    /// `@R`, the end of the last.
    Last,
}

/// Whether a symbol's value is part of its group's, whatever it carries.
#[derive(Clone, Copy)]
pub(crate) enum Pick {
    Skip,
    Keep,
}

#[derive(Clone, Copy)]
pub(crate) enum Repetition {
    Optional,
    Any,
    Some,
}

impl Attribute {
    /// Whether it may stand on any declaration.
    pub fn is_always_allowed(&self) -> bool {
        self.name == "doc" || self.name == "allow"
    }
}

impl Rule {
    /// Whether it is a `pub rule`.
    pub fn is_entry(&self) -> bool {
        matches!(self.kind, RuleKind::Plain(_))
            && !self.visibility.is_empty()
            && self.parameters.is_empty()
    }

    /// The generics of the type that it declares, if it declares one.
    pub fn tree(&self) -> Option<&syn::Generics> {
        match &self.kind {
            RuleKind::Plain(_) => None,
            RuleKind::Enum(generics) | RuleKind::Struct(generics) => Some(generics),
        }
    }
}

impl Alternative {
    /// Whether one of its bindings is `name`.
    pub fn binds(&self, name: &str) -> bool {
        let mut patterns = self.elements.iter().flat_map(|element| &element.binding);
        self.span_binding.as_ref().is_some_and(|at| at == name)
            || patterns.any(|pattern| mentions(pattern.tokens.clone(), name))
    }
}

impl Name {
    /// An unquoted name as Rust must spell it.
    pub fn ident(&self) -> Ident {
        self.ident_at(self.span)
    }

    /// The same, where neither the editor nor a lint is to take it for the user's.
    pub fn copy(&self) -> Ident {
        self.ident_at(Span::call_site())
    }

    fn ident_at(&self, span: Span) -> Ident {
        if rust::is_keyword(&self.text) {
            Ident::new_raw(&self.text, span)
        } else {
            Ident::new(&self.text, span)
        }
    }
}

impl Symbol {
    /// Calls `visit` on every name in it, in order.
    pub fn names<'a>(&'a self, visit: &mut dyn FnMut(&'a Name)) {
        match &self.kind {
            SymbolKind::Name(name, arguments) => {
                visit(name);
                arguments.iter().for_each(|argument| argument.names(visit));
            }
            SymbolKind::Repeat(symbol, _) | SymbolKind::Picked(symbol, _) => symbol.names(visit),
            SymbolKind::Group(choices) => choices.iter().flatten().for_each(|s| s.names(visit)),
            SymbolKind::Constant(_) | SymbolKind::Position(_) | SymbolKind::Broken => {}
        }
    }
}

/// Writes `items` with `separator` between them.
pub(crate) fn joined<T: fmt::Display>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
) -> String {
    let mut texts = Vec::new();
    for item in items {
        texts.push(item.to_string());
    }
    texts.join(separator)
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.quoted {
            write!(formatter, "{:?}", self.text)
        } else {
            formatter.write_str(&self.text)
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            SymbolKind::Name(name, arguments) if arguments.is_empty() => name.fmt(formatter),
            SymbolKind::Name(name, arguments) => {
                write!(formatter, "{name}<{}>", joined(arguments, ", "))
            }
            SymbolKind::Repeat(symbol, Repetition::Optional) => write!(formatter, "{symbol}?"),
            SymbolKind::Repeat(symbol, Repetition::Any) => write!(formatter, "{symbol}*"),
            SymbolKind::Repeat(symbol, Repetition::Some) => write!(formatter, "{symbol}+"),
            SymbolKind::Picked(symbol, _) => symbol.fmt(formatter),
            SymbolKind::Constant(name) => name.fmt(formatter),
            SymbolKind::Position(Edge::Next) => formatter.write_str("@L"),
            SymbolKind::Position(Edge::Last) => formatter.write_str("@R"),
            SymbolKind::Broken => formatter.write_str("…"),
            SymbolKind::Group(choices) => {
                write!(formatter, "({})", joined(choices.iter().map(|c| joined(c, " ")), " | "))
            }
        }
    }
}

/// The symbols alone, without bindings or action.
impl fmt::Display for Alternative {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.elements.is_empty() {
            return formatter.write_str("ε");
        }
        formatter.write_str(&joined(self.elements.iter().map(|element| &element.symbol), " "))
    }
}
