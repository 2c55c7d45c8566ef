//! Parses the declarations of a grammar.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use rightmost_core::grammar::Associativity;
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Token, braced, parenthesized, token};

use super::alternatives::{self, attributes, name};
use super::rust::{self, Angles, operator, take_while};
use super::{Attribute, Header, Level, Parameter, Rule, RuleKind, Soft, Source};
use crate::diagnostic::{Diagnostics, Place, did_you_mean, one_of};

/// How deep brackets may nest. `syn` and our own passes recurse on them.
const DEEPEST: usize = 128;

const KEYWORDS: [&str; 11] = [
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
];

/// Parses a grammar. There is none only if it has no name.
pub fn parse(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Option<Source> {
    if let Some(span) = too_deep(tokens.clone()) {
        diagnostics.error(span, format!("brackets nest more than {DEEPEST} deep"));
        return None;
    }
    let mut source = None;
    // `syn` complains of tokens left unread, but only an error that was reported leaves any.
    let _reported = Parser::parse2(
        |input: ParseStream<'_>| {
            source = grammar(input, diagnostics).map_err(|error| diagnostics.syntax(&error)).ok();
            Ok(())
        },
        tokens,
    );
    source
}

fn too_deep(tokens: TokenStream) -> Option<Span> {
    let mut open = vec![tokens.into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > DEEPEST => {
                return Some(group.span_open());
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}

fn grammar(input: ParseStream<'_>, diagnostics: &mut Diagnostics) -> syn::Result<Source> {
    let (attributes, visibility) = (attributes(input)?, visibility(input)?);
    if input.cursor().ident().is_none_or(|(word, _)| word != "grammar") {
        return Err(syn::Error::new(
            input.span(),
            "a grammar starts with its name: `grammar Name;`",
        ));
    }
    input.call(Ident::parse_any)?;
    let (name, generics, parameters) = (input.parse()?, Default::default(), Vec::new());
    let mut source = Source {
        header: Header { attributes, visibility, name, generics, parameters },
        error_type: None,
        token_type: None,
        input_type: None,
        tokens: Vec::new(),
        levels: Vec::new(),
        softs: Vec::new(),
        rules: Vec::new(),
    };
    let mut result = signature(input, &mut source.header, diagnostics);
    loop {
        if let Err(error) = result {
            diagnostics.syntax(&error);
            skip_item(input);
        }
        if input.is_empty() {
            return Ok(source);
        }
        let start = input.cursor();
        result = item(input, &mut source, diagnostics);
        if input.cursor() == start {
            input.parse::<TokenTree>()?;
        }
    }
}

/// Whether what follows can only be a new declaration, which shows that a `;` is missing.
fn at_item(cursor: Cursor<'_>) -> bool {
    let Some((word, rest)) = cursor.ident() else { return operator(cursor, "#").is_some() };
    let after_name = rest.ident().map(|name| name.1).or(rest.literal().map(|name| name.1));
    let Some(after_name) = after_name else { return false };
    let sign = after_name.punct().map(|(punct, _)| punct.as_char());
    match word.to_string().as_str() {
        "pub" => true,
        "rule" | "enum" | "struct" => {
            matches!(sign, Some('-' | '<' | '=')) || after_name.group(Delimiter::Brace).is_some()
        }
        "token" | "type" => matches!(sign, Some('=' | ':')),
        "skip" | "soft" | "left" | "right" | "nonassoc" | "precedence" => rest.literal().is_some(),
        _ => false,
    }
}

fn skip_item(input: ParseStream<'_>) {
    let mut ended = false;
    take_while(input, |token, at, _| {
        let wanted = !ended && !at_item(at);
        ended = operator(at, ";").is_some()
            || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        wanted
    });
}

/// Takes the `;` of the declaration that ends at `last`.
fn semicolon(input: ParseStream<'_>, last: Span) -> syn::Result<()> {
    let span = if input.is_empty() || at_item(input.cursor()) { last } else { input.span() };
    input.parse::<Token![;]>().map(drop).map_err(|_| syn::Error::new(span, "expected `;`"))
}

fn visibility(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    Ok(input.parse::<syn::Visibility>()?.into_token_stream())
}

fn generics(input: ParseStream<'_>, diagnostics: &mut Diagnostics) -> syn::Generics {
    let mut angles = Angles::default();
    let mut first = input.peek(Token![<]);
    let code = take_while(input, |token, at, _| {
        let wanted = (std::mem::take(&mut first) || angles.open > 0) && operator(at, ";").is_none();
        angles.see(token);
        wanted
    });
    code.and_then(|code| rust::parsed(&code, diagnostics)).unwrap_or_default()
}

fn signature(
    input: ParseStream<'_>,
    header: &mut Header,
    diagnostics: &mut Diagnostics,
) -> syn::Result<()> {
    header.generics = generics(input, diagnostics);
    if input.peek(token::Paren) {
        let list;
        parenthesized!(list in input);
        while !list.is_empty() {
            let mutable = list.parse::<Option<Token![mut]>>()?.is_some();
            let name = list.parse()?;
            list.parse::<Token![:]>()?;
            header.parameters.push(Parameter { mutable, name, ty: rust::ty(&list, diagnostics)? });
            if !list.is_empty() {
                list.parse::<Token![,]>()?;
            }
        }
    }
    if input.peek(Token![where]) {
        let clause = take_while(input, |_, at, _| operator(at, ";").is_none() && !at_item(at));
        header.generics.where_clause = clause.and_then(|code| rust::parsed(&code, diagnostics));
    }
    semicolon(input, header.name.span())
}

fn item(
    input: ParseStream<'_>,
    source: &mut Source,
    diagnostics: &mut Diagnostics,
) -> syn::Result<()> {
    let (attributes, visibility) = (attributes(input)?, visibility(input)?);
    let expected = || format!("expected {}", one_of(KEYWORDS));
    let keyword = input.call(Ident::parse_any).map_err(|_| input.error(expected()))?;
    let (word, span) = (keyword.to_string(), keyword.span());
    if let "rule" | "enum" | "struct" = word.as_str() {
        let (parameters, alternatives, kind) = (Vec::new(), Vec::new(), RuleKind::Plain(None));
        let name = name(input, false)?;
        let mut new =
            Rule { attributes, visibility, name, parameters, kind, alternatives, broken: false };
        let result = rule(input, &word, &mut new, diagnostics);
        new.broken |= result.is_err();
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
            let mut new =
                super::Token { attributes, name, ty, pattern, guard, action, broken: false, place };
            let result = token(input, &mut new, diagnostics);
            new.broken = result.is_err();
            source.tokens.push(new);
            return result;
        }
        "soft" | "type" => {
            if let Some(attribute) = attributes.iter().find(|attribute| attribute.name != "doc") {
                diagnostics.error(attribute.place, format!("`{word}` takes no attributes"));
            }
            return if word == "soft" {
                soft(input, source)
            } else {
                alias(input, source, diagnostics)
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
    level(input, source, attributes, associativity, span)
}

fn level(
    input: ParseStream<'_>,
    source: &mut Source,
    attributes: Vec<Attribute>,
    associativity: Associativity,
    keyword: Span,
) -> syn::Result<()> {
    let mut names = vec![name(input, true)?];
    while !at_item(input.cursor())
        && let Ok(next) = name(input, true)
    {
        names.push(next);
    }
    let place = Place::from(keyword).to(names[names.len() - 1].span);
    source.levels.push(Level { attributes, associativity, names, place });
    semicolon(input, place.last)
}

fn soft(input: ParseStream<'_>, source: &mut Source) -> syn::Result<()> {
    let token = name(input, true)?;
    input.parse::<Token![as]>()?;
    let first = name(input, true)?;
    let rest = if input.peek(syn::LitStr) { Some(name(input, true)?) } else { None };
    let last = rest.as_ref().unwrap_or(&first).span;
    source.softs.push(Soft { token, first, rest });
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
    let pattern = take_while(input, |token, at, _| {
        let after_literal =
            std::mem::replace(&mut after_literal, matches!(token, TokenTree::Literal(_)));
        !ends(at) && at.ident().is_none_or(|(word, _)| word != "if" && !after_literal)
    });
    let mut last =
        token.pattern.insert(pattern.ok_or_else(|| input.error("expected a pattern"))?).place;
    if input.parse::<Option<Token![if]>>()?.is_some() {
        let guard = take_while(input, |_, at, _| !ends(at));
        last = token.guard.insert(guard.ok_or_else(|| input.error("expected a guard"))?).place;
    }
    if input.parse::<Option<Token![=>]>>()?.is_some() {
        let action =
            rust::expression(input).ok_or_else(|| input.error("expected an expression"))?;
        last = token.action.insert(action.0).place;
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
        input.parse::<Token![=]>()?;
        // Its one alternative takes `#[prec]` and the like from the struct.
        let alternative = alternatives::alternative(input, rule.attributes.clone(), false)?;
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
                rule.parameters.push(name(input, false)?);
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
