//! Reads attributes.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, Token};

use crate::diagnostic::{Diagnostics, did_you_mean, one_of};
use crate::prelude::*;
use crate::syntax::{Attribute, Code, Name};

/// The attributes that may be given again, so that one pasted fix does not undo another.
const CUMULATIVE: &[&str] = &["shift", "reduce", "fork", "prefer"];

/// The attributes of one declaration.
#[derive(Clone, Copy)]
pub struct Attributes<'a>(pub &'a [Attribute]);

impl<'a> Attributes<'a> {
    /// Reports any attribute that `what` does not take, and any that is repeated.
    pub fn check(self, what: &str, known: &[&str], diagnostics: &mut Diagnostics) -> Self {
        for attribute @ Attribute { name, place, .. } in self.0 {
            if attribute.is_always_allowed() {
                continue;
            }
            if !known.contains(&name.as_str()) {
                let mut hint = did_you_mean(name, known.iter().copied());
                if hint.is_empty() && !known.is_empty() {
                    hint = format!("; it takes {}", one_of(known));
                }
                diagnostics.error(*place, format!("{what} has no attribute `{name}`{hint}"));
            }
        }
        self.check_repeats(known, diagnostics)
    }

    /// Reports any of `ours` that is given twice, unless the two add up.
    pub fn check_repeats(self, ours: &[&str], diagnostics: &mut Diagnostics) -> Self {
        for (index, Attribute { name, place, .. }) in self.0.iter().enumerate() {
            if ours.contains(&name.as_str())
                && !CUMULATIVE.contains(&name.as_str())
                && self.0[..index].iter().any(|earlier| earlier.name == *name)
            {
                diagnostics.error(*place, format!("`#[{name}]` is given twice"));
            }
        }
        self
    }

    /// Each attribute called `name`, by itself.
    pub fn each(self, name: &str) -> impl Iterator<Item = Self> {
        self.0.chunks(1).map(Self).filter(move |one| one.0[0].name == name)
    }

    pub fn get(self, name: &str) -> Option<&'a Attribute> {
        self.0.iter().find(|attribute| attribute.name == name)
    }

    /// The attributes whose name passes `test`, as they were written.
    pub fn copy(self, test: fn(&str) -> bool) -> TokenStream {
        self.0.iter().filter(|attribute| test(&attribute.name)).map(|a| a.tokens.clone()).streamed()
    }

    pub fn docs(self) -> TokenStream {
        self.copy(|name| name == "doc")
    }

    /// Whether `#[allow(unused)]` or `#[allow(dead_code)]` is among them.
    pub fn allow_unused(self) -> bool {
        let is_lint =
            |token| matches!(token, TokenTree::Ident(l) if l == "unused" || l == "dead_code");
        let mut allows = self.0.iter().filter(|attribute| attribute.name == "allow");
        allows.any(|allow| parenthesised(allow).is_some_and(|list| list.into_iter().any(is_lint)))
    }

    /// `#[name]`.
    pub fn flag(self, name: &str, diagnostics: &mut Diagnostics) -> bool {
        let Some(attribute) = self.get(name) else { return false };
        if !attribute.arguments.is_empty() {
            diagnostics.error(attribute.place, format!("expected `#[{name}]`"));
        }
        true
    }

    /// `#[name = "text"]`.
    pub fn text(self, name: &str, diagnostics: &mut Diagnostics) -> Option<String> {
        let attribute = self.get(name)?;
        let parser =
            |input: ParseStream<'_>| input.parse::<Token![=]>().and(input.parse::<LitStr>());
        let text = parser.parse2(attribute.arguments.clone()).ok().map(|text| text.value());
        if text.is_none() {
            diagnostics.error(attribute.place, format!("expected `#[{name} = \"text\"]`"));
        }
        text
    }

    /// `#[name(...)]`, where `example` shows what `parser` takes.
    pub fn list<T>(
        self,
        name: &str,
        example: &str,
        parser: fn(ParseStream<'_>) -> syn::Result<T>,
        diagnostics: &mut Diagnostics,
    ) -> Option<T> {
        let attribute = self.get(name)?;
        let parsed = parenthesised(attribute).and_then(|inside| parser.parse2(inside).ok());
        if parsed.is_none() {
            diagnostics.error(attribute.place, format!("expected `#[{name}({example})]`"));
        }
        parsed
    }

    /// `#[name(expression)]`.
    pub fn code(self, name: &str, example: &str, diagnostics: &mut Diagnostics) -> Option<Code> {
        let parser = |input: ParseStream<'_>| match input.is_empty() {
            true => Err(input.error("expected an expression")),
            false => input.parse(),
        };
        let tokens = self.list(name, example, parser, diagnostics)?;
        Some(Code { tokens, place: self.get(name)?.place })
    }

    /// `#[name(WORD)]`, where `WORD` is one of `choices`.
    pub fn choice<T: Copy>(
        self,
        name: &str,
        choices: &[(&str, T)],
        diagnostics: &mut Diagnostics,
    ) -> Option<T> {
        let word = self.list(name, "NAME", Ident::parse_any, diagnostics)?;
        let found = choices.iter().find(|choice| word == choice.0).map(|choice| choice.1);
        if found.is_none() {
            let names = || choices.iter().map(|choice| choice.0);
            let mut hint = did_you_mean(&word.to_string(), names());
            if hint.is_empty() {
                hint = format!("; expected {}", one_of(&names().gather()));
            }
            diagnostics.error(word.span(), format!("unknown {name} `{word}`{hint}"));
        }
        found
    }
}

fn parenthesised(attribute: &Attribute) -> Option<TokenStream> {
    let mut tokens = attribute.arguments.clone().into_iter();
    match (tokens.next(), tokens.next()) {
        (Some(TokenTree::Group(group)), None) if group.delimiter() == Delimiter::Parenthesis => {
            Some(group.stream())
        }
        _ => None,
    }
}

/// Parses one name, quoted or not.
pub fn name(input: ParseStream<'_>) -> syn::Result<Name> {
    crate::syntax::name(input, true)
}

/// Parses one name or more, with or without commas.
pub fn names(input: ParseStream<'_>) -> syn::Result<Vec<Name>> {
    let mut names = Vec::new();
    while names.is_empty() || !input.is_empty() {
        names.push(name(input)?);
        input.parse::<Option<Token![,]>>()?;
    }
    Ok(names)
}

/// Parses an integer.
pub fn number<T: std::str::FromStr<Err: std::fmt::Display>>(
    input: ParseStream<'_>,
) -> syn::Result<T> {
    input.parse::<syn::LitInt>()?.base10_parse()
}
