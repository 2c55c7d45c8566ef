//! The attributes of tokens that come from what lies between others.

use proc_macro2::Ident;
use rightmost_core::grammar::TerminalId;
use syn::parse::ParseStream;
use syn::{Token, parenthesized};

use super::attributes::{self, Attributes};
use super::tokens::Tokens;
use crate::diagnostic::Diagnostics;
use crate::lexer::{Implied, Layout, LineEnd};
use crate::prelude::*;
use crate::syntax::{Name, Source};

/// A token with one of these needs no regex.
pub const ATTRIBUTES: &[&str] = &["implied", "line_end", "indent", "dedent"];

const LINE_END_EXAMPLE: &str = "after(TOKEN, ...), outside(\"(\" \")\", ...)";

pub fn is_given(attributes: Attributes<'_>) -> bool {
    ATTRIBUTES.iter().any(|name| attributes.get(name).is_some())
}

/// The names that those attributes mention, for the editor.
pub fn names(attributes: Attributes<'_>) -> Vec<Name> {
    let ignored = &mut Diagnostics::default();
    let implied = attributes.list("implied", "", attributes::names, ignored);
    let lists = attributes.list("line_end", "", conditions, ignored);
    implied.into_iter().chain(lists.into_iter().flatten()).flatten().gather()
}

/// Reads those attributes, once every token is declared.
pub fn layout(source: &Source, tokens: &mut Tokens<'_>, diagnostics: &mut Diagnostics) -> Layout {
    let mut layout = Layout::default();
    // The token that has each of the attributes that only one may have, and where.
    let mut unique = [("line_end", None), ("indent", None), ("dedent", None)];
    for declaration in &source.tokens {
        let attributes = Attributes(&declaration.attributes);
        let token = declaration.name.as_ref().and_then(|name| tokens.find(name));
        let Some(token) = token.filter(|_| is_given(attributes)) else { continue };
        if let Some(action) = &declaration.action {
            diagnostics.error(action.place, "a token that can come without text takes no action");
        }
        for (name, holder) in &mut unique {
            let Some(attribute) = attributes.get(name) else { continue };
            if let Some((_, first)) = holder.replace((token, attribute.place)) {
                diagnostics
                    .error(attribute.place, format!("only one token can be `#[{name}]`"))
                    .related(first, "the first");
            }
        }
        if attributes.get("implied").is_some() {
            layout.implied.push(implied(token, attributes, tokens, diagnostics));
        }
        if attributes.get("line_end").is_some() {
            layout.line_end = Some(line_end(token, attributes, tokens, diagnostics));
        }
        attributes.flag("indent", diagnostics);
        attributes.flag("dedent", diagnostics);
    }
    match unique.map(|(_, holder)| holder) {
        [Some(_), Some(indent), Some(dedent)] => layout.indentation = Some((indent.0, dedent.0)),
        [_, None, None] => {}
        [_, Some((_, place)), _] | [_, _, Some((_, place))] => {
            let message = "indentation takes three tokens: one `#[line_end]`, one `#[indent]` and one `#[dedent]`";
            diagnostics.error(place, message);
        }
    }
    layout
}

fn has_arguments(attributes: Attributes<'_>, name: &str) -> bool {
    attributes.get(name).is_some_and(|attribute| !attribute.arguments.is_empty())
}

fn implied(
    token: TerminalId,
    attributes: Attributes<'_>,
    tokens: &mut Tokens<'_>,
    diagnostics: &mut Diagnostics,
) -> Implied {
    let mut implied = Implied { token, at_line_break: false, before: Vec::new() };
    if has_arguments(attributes, "implied") {
        let names =
            attributes.list("implied", "line_break, TOKEN, end", attributes::names, diagnostics);
        for name in names.iter().flatten() {
            match name.text.as_str() {
                "line_break" if !name.quoted && tokens.find(name).is_none() => {
                    implied.at_line_break = true
                }
                "end" if !name.quoted && tokens.find(name).is_none() => {
                    implied.before.push(TerminalId::END)
                }
                _ => implied.before.extend(tokens.resolve_or_report(name, diagnostics)),
            }
        }
    }
    implied
}

fn line_end(
    token: TerminalId,
    attributes: Attributes<'_>,
    tokens: &mut Tokens<'_>,
    diagnostics: &mut Diagnostics,
) -> LineEnd {
    let lists = has_arguments(attributes, "line_end")
        .then(|| attributes.list("line_end", LINE_END_EXAMPLE, conditions, diagnostics));
    let [after, outside] = lists.flatten().unwrap_or_default().map_both(|names| {
        names.iter().filter_map(|name| tokens.resolve_or_report(name, diagnostics)).gather()
    });
    LineEnd { token, after, brackets: outside.as_chunks().0.iter().map(|&[a, b]| (a, b)).gather() }
}

/// Parses `after(...)` and `outside(...)`, in any order.
fn conditions(input: ParseStream<'_>) -> syn::Result<[Vec<Name>; 2]> {
    let [mut after, mut outside] = Default::default();
    while !input.is_empty() {
        let (word, inside);
        word = input.parse::<Ident>()?;
        parenthesized!(inside in input);
        match attributes::names(&inside)? {
            names if word == "after" => after = names,
            names if word == "outside" && names.len() % 2 == 0 => outside = names,
            _ => return Err(input.error("unknown condition")),
        }
        input.parse::<Option<Token![,]>>()?;
    }
    Ok([after, outside])
}
