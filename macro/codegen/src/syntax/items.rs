//! Parses the declarations of a grammar.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use rightmost_core::grammar::Associativity;
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Token, braced, token};

use super::alternatives::{self, attributes, name};
use super::header::{self, Call};
use super::rust::{self, Angles, operator, take_while};
use super::{Level, Rule, RuleKind, Soft, Source, habits};
use crate::diagnostic::{Diagnostics, Place, did_you_mean, one_of};
use crate::prelude::*;

const KEYWORDS: [&str; 12] = [
    "rule",
    "enum",
    "struct",
    "token",
    "skip",
    "soft",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "type",
    "use",
];

/// Parses declarations to the end of `input`, carrying on after errors. `result` is that of the
/// header before them.
pub fn items(
    input: ParseStream<'_>,
    mut result: syn::Result<()>,
    source: &mut Source,
    call: &mut Call<'_>,
    diagnostics: &mut Diagnostics,
) -> syn::Result<()> {
    loop {
        if let Err(error) = result {
            diagnostics.syntax(&error);
            skip_item(input);
        }
        if input.is_empty() {
            return Ok(());
        }
        let start = input.cursor();
        result = item(input, source, call, diagnostics);
        if input.cursor() == start {
            input.parse::<TokenTree>()?;
        }
    }
}

/// Whether what follows can only be a new declaration, which shows that a `;` is missing.
pub fn at_item(cursor: Cursor<'_>) -> bool {
    let Some((word, rest)) = cursor.ident() else { return operator(cursor, "#").is_some() };
    let after_name = rest.ident().map(|name| name.1).or(rest.literal().map(|name| name.1));
    let Some(after_name) = after_name else { return false };
    let sign = after_name.punct().map(|(punct, _)| punct.as_char());
    match word.to_string().as_str() {
        "pub" => true,
        "rule" | "enum" | "struct" => {
            matches!(sign, Some('-' | '<' | '=')) || after_name.group(Delimiter::Brace).is_some()
        }
        "use" => operator(after_name, "::").is_some(),
        "token" | "type" => matches!(sign, Some('=' | ':')),
        "skip" | "soft" | "left" | "right" | "nonassoc" | "precedence" => rest.literal().is_some(),
        _ => false,
    }
}

fn skip_item(input: ParseStream<'_>) {
    let mut ended = false;
    take_while(input, &mut |token, at, _| {
        let is_semicolon = operator(at, ";").is_some();
        let wanted = is_semicolon || !ended && !at_item(at);
        ended = is_semicolon
            || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        wanted
    });
}

/// Takes the rest of a declaration that `#[cfg]` leaves out.
fn pass_over(input: ParseStream<'_>, has_body: bool) {
    let (mut angles, mut ended) = (Angles::default(), false);
    take_while(input, &mut |token, at, _| {
        angles.see(token);
        let is_body = has_body && angles.open == 0 && at.group(Delimiter::Brace).is_some();
        let is_semicolon = operator(at, ";").is_some();
        let wanted = !ended || is_semicolon;
        ended |= is_body || is_semicolon;
        wanted
    });
}

/// Takes the `;` of the declaration that ends at `last`.
pub fn semicolon(input: ParseStream<'_>, last: Span) -> syn::Result<()> {
    let span = if input.is_empty() || at_item(input.cursor()) { last } else { input.span() };
    input.parse::<Token![;]>().map(drop).map_err(|_| syn::Error::new(span, "expected `;`"))
}

pub fn visibility(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    Ok(input.parse::<syn::Visibility>()?.into_token_stream())
}

pub fn generics(input: ParseStream<'_>, diagnostics: &mut Diagnostics) -> syn::Generics {
    let mut angles = Angles::default();
    let mut first = input.peek(Token![<]);
    let code = take_while(input, &mut |token, at, _| {
        let wanted = (std::mem::take(&mut first) || angles.open > 0) && operator(at, ";").is_none();
        angles.see(token);
        wanted
    });
    code.and_then(|code| rust::parsed(&code, diagnostics)).unwrap_or_default()
}

fn item(
    input: ParseStream<'_>,
    source: &mut Source,
    call: &mut Call<'_>,
    diagnostics: &mut Diagnostics,
) -> syn::Result<()> {
    let mut attributes = attributes(input)?;
    let (start, visibility) = (input.span(), visibility(input)?);
    let expected = || format!("expected {}", one_of(&KEYWORDS));
    let is_ours =
        input.cursor().ident().is_some_and(|(word, _)| KEYWORDS.iter().any(|k| word == k));
    if !is_ours && let Some(ours) = habits::declaration(input.cursor()) {
        return Err(input.error(ours));
    }
    let keyword = input.call(Ident::parse_any).map_err(|_| input.error(expected()))?;
    let (word, span) = (keyword.to_string(), keyword.span());
    // A part is fetched before any predicate is known.
    if word != "use" && !source.cfg.admit(&mut attributes) {
        pass_over(input, matches!(word.as_str(), "rule" | "enum"));
        return Ok(());
    }
    let (broken, foreign) = (false, call.is_foreign());
    if let "rule" | "enum" | "struct" = word.as_str() {
        let (parameters, alternatives, kind) = (Vec::new(), Vec::new(), RuleKind::Plain(None));
        let name = name(input, false)?;
        let mut new = Rule {
            attributes,
            start,
            visibility,
            name,
            parameters,
            constants: Vec::new(),
            kind,
            alternatives,
            is_thinned: false,
            broken,
            foreign,
        };
        let result = rule(input, &word, &mut new, diagnostics);
        new.broken |= result.is_err();
        let written = new.alternatives.len();
        new.alternatives.retain_mut(|alternative| source.cfg.admit(&mut alternative.attributes));
        new.is_thinned = new.alternatives.len() < written;
        source.rules.push(new);
        return result;
    }
    if let Some(public) = visibility.into_iter().next()
        && KEYWORDS.contains(&word.as_str())
    {
        diagnostics.error(public.span(), "only a `rule`, `enum` or `struct` can be `pub`");
    }
    let associativity = match word.as_str() {
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        "nonassoc" => Associativity::Nonassoc,
        "precedence" => Associativity::Unspecified,
        "token" | "skip" => {
            let name = if word == "token" { Some(name(input, true)?) } else { None };
            let place = name.as_ref().map_or(span, |name| name.span).into();
            let (ty, pattern, guard, action) = (None, None, None, None);
            let mut new = super::Token {
                attributes,
                name,
                ty,
                pattern,
                guard,
                action,
                broken,
                foreign,
                place,
            };
            let result = token(input, &mut new, diagnostics);
            new.broken = result.is_err();
            source.tokens.push(new);
            return result;
        }
        "soft" | "type" | "use" => {
            if let Some(attribute) = attributes.iter().find(|attribute| attribute.name != "doc") {
                diagnostics.error(attribute.place, format!("`{word}` takes no attributes"));
            }
            return match word.as_str() {
                "soft" => soft(input, source, foreign),
                "type" => alias(input, source, diagnostics),
                _ => header::spliced(input, source, call, diagnostics),
            };
        }
        _ => {
            let hint = did_you_mean(&word, KEYWORDS);
            let message = if hint.is_empty() {
                expected()
            } else {
                format!("unknown keyword `{word}`{hint}")
            };
            return Err(syn::Error::new(span, message));
        }
    };
    let mut names = vec![name(input, true)?];
    while !at_item(input.cursor())
        && let Ok(next) = name(input, true)
    {
        names.push(next);
    }
    let place = Place::from(span).to(names[names.len() - 1].span);
    source.levels.push(Level { attributes, keyword, associativity, names, foreign, place });
    semicolon(input, place.last)
}

fn soft(input: ParseStream<'_>, source: &mut Source, foreign: bool) -> syn::Result<()> {
    let mut tokens = vec![name(input, true)?];
    while input.peek(syn::LitStr) {
        tokens.push(name(input, true)?);
    }
    input.parse::<Token![as]>()?;
    let first = name(input, true)?;
    let rest = if input.peek(syn::LitStr) { Some(name(input, true)?) } else { None };
    let last = rest.as_ref().unwrap_or(&first).span;
    let soft = |token| Soft { token, first: first.clone(), rest: rest.clone(), foreign };
    source.softs.extend(tokens.into_iter().map(soft));
    semicolon(input, last)
}

fn alias(
    input: ParseStream<'_>,
    source: &mut Source,
    diagnostics: &mut Diagnostics,
) -> syn::Result<()> {
    let name = name(input, false)?;
    let slot = match name.text.as_str() {
        "Error" => &mut source.error_type,
        "Token" => &mut source.token_type,
        "Input" => &mut source.input_type,
        _ => return Err(syn::Error::new(name.span, "expected `Error`, `Token` or `Input`")),
    };
    input.parse::<Token![=]>()?;
    let ty = rust::ty(input, diagnostics)?;
    let last = ty.place.last;
    if let Some(first) = slot.replace(ty) {
        diagnostics
            .error(name.span, format!("`type {name}` is given twice"))
            .related(first.place, "the first");
    }
    semicolon(input, last)
}

fn token(
    input: ParseStream<'_>,
    token: &mut super::Token,
    diagnostics: &mut Diagnostics,
) -> syn::Result<()> {
    if token.name.is_some() {
        if input.parse::<Option<Token![:]>>()?.is_some() {
            token.ty = Some(rust::ty(input, diagnostics)?);
        }
        if input.peek(Token![;]) {
            return semicolon(input, token.place.last);
        }
        if input.peek(Token![=>]) {
            return Err(input.error("expected `= pattern` before the action"));
        }
        input.parse::<Token![=]>()?;
    }
    let ends = |at: Cursor<'_>| operator(at, ";").or(operator(at, "=>")).is_some() || at_item(at);
    let mut after_literal = false;
    let pattern = take_while(input, &mut |token, at, _| {
        let after_literal =
            std::mem::replace(&mut after_literal, matches!(token, TokenTree::Literal(_)));
        !ends(at) && at.ident().is_none_or(|(word, _)| word != "if" && !after_literal)
    });
    let mut last =
        token.pattern.insert(pattern.ok_or_else(|| input.error("expected a pattern"))?).place;
    if input.parse::<Option<Token![if]>>()?.is_some() {
        let guard = take_while(input, &mut |_, at, _| !ends(at));
        last = token.guard.insert(guard.ok_or_else(|| input.error("expected a guard"))?).place;
    }
    if input.parse::<Option<Token![=>]>>()?.is_some() {
        let action =
            rust::expression(input).ok_or_else(|| input.error("expected an expression"))?;
        let action = token.action.insert(action.0);
        rust::finished(action)?;
        last = action.place;
    }
    semicolon(input, last.last)
}

fn rule(
    input: ParseStream<'_>,
    keyword: &str,
    rule: &mut Rule,
    diagnostics: &mut Diagnostics,
) -> syn::Result<()> {
    if keyword == "struct" {
        rule.kind = RuleKind::Struct(generics(input, diagnostics));
        input.parse::<Token![=]>().map_err(|_| {
            input.error("expected the symbols after `=`: `struct Name = field:symbol;`")
        })?;
        // Its one alternative takes `#[prec]` and the like from the struct.
        let alternative =
            alternatives::alternative(input, rule.attributes.clone(), rule, diagnostics)?;
        rule.broken = alternative.broken;
        let last = alternative.place.last;
        rule.alternatives.push(alternative);
        return semicolon(input, last);
    }
    if keyword == "enum" {
        rule.kind = RuleKind::Enum(generics(input, diagnostics));
    } else {
        // Until its type has been read, what uses the rule must not take it for `()`.
        rule.kind =
            RuleKind::Plain(Some(super::Type { tokens: None, place: rule.name.span.into() }));
        if input.parse::<Option<Token![<]>>()?.is_some() {
            while input.parse::<Option<Token![>]>>()?.is_none() {
                if input.peek(Token![const]) && input.peek2(Ident::peek_any) {
                    input.parse::<Token![const]>()?;
                    rule.constants.push(rule.parameters.len());
                }
                rule.parameters.push(name(input, false)?);
                if input.peek(Token![:]) {
                    return Err(input.error("a rule's parameter has no type or bound"));
                }
                if !input.peek(Token![>]) {
                    input.parse::<Token![,]>()?;
                }
            }
        }
        if input.parse::<Option<Token![->]>>()?.is_some() {
            rule.kind = RuleKind::Plain(Some(rust::ty(input, diagnostics)?));
        } else if input.peek(token::Brace) {
            rule.kind = RuleKind::Plain(None);
        }
    }
    if !input.peek(token::Brace) {
        return Err(input.error("expected the alternatives in braces: `rule name -> Type { ... }`"));
    }
    let body;
    braced!(body in input);
    alternatives::all(&body, rule, diagnostics);
    input.parse::<Option<Token![;]>>().map(drop)
}
