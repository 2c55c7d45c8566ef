//! Parses alternatives and their symbols.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::{LitStr, Token, parenthesized, token};

use super::conditions::{self, at_guard};
use super::items::at_item;
use super::rust::{self, Angles, at_colon, operator, take_while};
use super::{
    Alternative, Attribute, Code, Edge, Element, Name, Pick, Repetition, Rule, RuleKind, Symbol,
    SymbolKind, habits, is_punct,
};
use crate::diagnostic::{Diagnostics, Place};
use crate::prelude::*;

/// How deep groups, arguments and repetitions may nest in one symbol.
const DEEPEST: usize = 32;

/// Takes `symbols` if they come next as one operator, and says where they were.
fn eat(input: ParseStream<'_>, symbols: &str) -> Option<Place> {
    operator(input.cursor(), symbols)?;
    let mut left = symbols.len();
    take_while(input, &mut |_, _, _| left.checked_sub(1).map(|fewer| left = fewer).is_some())
        .map(|c| c.place)
}

pub fn attributes(input: ParseStream<'_>) -> syn::Result<Vec<Attribute>> {
    let mut attributes = Vec::new();
    while let Some(rest) = operator(input.cursor(), "#") {
        let head = rest.group(Delimiter::Bracket).and_then(|(inside, _, _)| inside.ident());
        let Some((name, arguments)) = head else {
            return Err(input.error("expected an attribute, such as `#[inline]`"));
        };
        let both: [TokenTree; 2] = [input.parse()?, input.parse()?];
        attributes.push(Attribute {
            name: name.to_string(),
            arguments: arguments.token_stream(),
            place: Place::from(both[0].span()).to(both[1].span()),
            tokens: both.into_iter().streamed(),
        });
    }
    Ok(attributes)
}

/// Takes an identifier, or a string if `may_be_quoted`.
pub fn name(input: ParseStream<'_>, may_be_quoted: bool) -> syn::Result<Name> {
    if let Some((word, _)) = input.cursor().ident() {
        let (text, span) = (word.to_string(), word.span());
        if let "_" | "self" | "Self" | "super" | "crate" | "$crate" = text.as_str() {
            return Err(syn::Error::new(span, format!("`{text}` cannot be a name")));
        }
        input.call(Ident::parse_any)?;
        let text = text.strip_prefix("r#").map_or_else(|| text.clone(), str::to_owned);
        return Ok(Name { text, quoted: false, span });
    }
    if !may_be_quoted {
        return Err(input.error("expected a name"));
    }
    if input.peek(syn::LitChar) {
        return Err(input.error("a literal token is written in double quotes"));
    }
    if !input.peek(LitStr) {
        return Err(input.error("expected a name or a quoted token"));
    }
    let literal: LitStr = input.parse()?;
    Ok(Name { text: literal.value(), quoted: true, span: literal.span() })
}

/// Parses a rule's body. An alternative with an error before its symbols is left out.
pub fn all(input: ParseStream<'_>, rule: &mut Rule, diagnostics: &mut Diagnostics) {
    while !input.is_empty() {
        if let Err(error) = next(input, rule, diagnostics) {
            diagnostics.syntax(&error);
            rule.broken = true;
            skip_alternative(input);
        }
    }
}

fn skip_alternative(input: ParseStream<'_>) {
    let mut angles = Angles::default();
    take_while(input, &mut |token, at, _| {
        angles.see(token);
        operator(at, "=>").is_none() && (angles.open > 0 || operator(at, ",").is_none())
    });
    if eat(input, "=>").is_some() {
        rust::expression(input);
    }
    eat(input, ",").or_else(|| eat(input, ";"));
}

fn next(input: ParseStream<'_>, rule: &mut Rule, diagnostics: &mut Diagnostics) -> syn::Result<()> {
    let attributes = attributes(input)?;
    let mut alternative = alternative(input, attributes, rule, diagnostics)?;
    rule.broken |= alternative.broken;
    let (mut last, mut needs_comma) = (alternative.place.last, !alternative.broken);
    if let Some(arrow) = eat(input, "=>") {
        alternative.gives_result = eat(input, "?").is_some();
        // The alternative stays, so that the editor can complete its bindings.
        let (mut action, block) = rust::expression(input).unwrap_or_else(|| {
            diagnostics.error(arrow, "expected an expression after `=>`");
            (Code { tokens: TokenStream::new(), place: arrow }, true)
        });
        let is_finished =
            rust::finished(&mut action).map_err(|error| diagnostics.syntax(&error)).is_ok();
        // In `=> a + b | "x" y`, the action has taken the start of the next alternative.
        if !block
            && !input.is_empty()
            && operator(input.cursor(), ",").is_none()
            && let Some(bar) =
                action.tokens.clone().into_iter().filter(|token| is_punct(Some(token), '|')).last()
            && rust::closure(&action).is_none()
        {
            diagnostics.error(bar.span(), "alternatives are separated by `,`");
            (alternative.broken, rule.broken) = (true, true);
            alternative.action = Some(action);
            rule.alternatives.push(alternative);
            skip_alternative(input);
            return Ok(());
        }
        (last, needs_comma) = (action.place.last, !block && is_finished);
        alternative.broken |= action.tokens.is_empty() || !is_finished;
        alternative.action = Some(action);
    }
    rule.alternatives.push(alternative);
    if eat(input, ",").is_none() && needs_comma && !input.is_empty() {
        match eat(input, ";").or_else(|| eat(input, "|")) {
            Some(wrong) => diagnostics.error(wrong, "alternatives are separated by `,`"),
            None => diagnostics.error(last, "expected `,` after this alternative"),
        };
        rule.broken = true;
    }
    Ok(())
}

/// Parses an alternative up to its action.
pub fn alternative(
    input: ParseStream<'_>,
    attributes: Vec<Attribute>,
    rule: &Rule,
    diagnostics: &mut Diagnostics,
) -> syn::Result<Alternative> {
    let (start, kind) = (input.span(), &rule.kind);
    let name_before = |symbol: &str| {
        let rest = input.cursor().ident()?.1;
        (operator(rest, symbol).is_some() && operator(rest, "=>").is_none()).then(|| {
            let name: Ident = input.parse()?;
            eat(input, symbol);
            syn::Result::Ok(name)
        })
    };
    let variant = if let RuleKind::Enum(_) = kind { name_before("=").transpose()? } else { None };
    let span_binding = name_before("@").transpose()?;
    let (mut elements, mut error) = (Vec::new(), None);
    // What follows a missing `;` or `,` is not among the symbols.
    let at_next = |cursor| match kind {
        RuleKind::Struct(_) => at_rule(cursor),
        RuleKind::Enum(_) => at_variant(cursor),
        RuleKind::Plain(_) => at_guard(cursor, rule),
    };
    while !(ends_symbols(input.cursor()) || at_next(input.cursor())) {
        let attributes = self::attributes(input)?;
        let binding = binding(input);
        let ahead = input.fork();
        let symbol = match symbol(&ahead, 0) {
            Ok(symbol) => {
                input.advance_to(&ahead);
                symbol
            }
            Err(found) => {
                let (place, is_stray) = (found.span().into(), ahead.cursor() == input.cursor());
                error.get_or_insert(found);
                skip_symbol(input);
                if is_stray && binding.is_none() {
                    continue;
                }
                Symbol { kind: SymbolKind::Broken, place }
            }
        };
        elements.push(Element { attributes, binding, symbol });
    }
    let mut guard = None;
    if at_guard(input.cursor(), rule) {
        guard = conditions::guard(input).map_err(|found| error.get_or_insert(found)).ok();
        if !ends_symbols(input.cursor()) {
            error.get_or_insert(
                input.error("expected `=>` or `,`; a guard comes after the symbols"),
            );
            take_while(input, &mut |_, at, _| operator(at, "=>").or(operator(at, ",")).is_none());
        }
    }
    error.iter().for_each(|error| diagnostics.syntax(error));
    let broken = error.is_some();
    let place = match (elements.first(), elements.last(), &variant) {
        (Some(first), Some(last), _) => first
            .binding
            .as_ref()
            .map_or(first.symbol.place, |code| code.place)
            .to(last.symbol.place),
        (_, _, Some(variant)) => variant.span().into(),
        _ if broken => start.into(),
        _ => match operator(input.cursor(), "=") {
            Some(rest) => Place::from(start).to(rest.span()),
            None if operator(input.cursor(), "|").is_some() => {
                return Err(input.error("alternatives are separated by `,`"));
            }
            None => {
                return Err(input.error("expected a symbol; the empty alternative is `=> value`"));
            }
        },
    };
    Ok(Alternative {
        attributes,
        start,
        variant,
        span_binding,
        elements,
        guard,
        gives_result: false,
        action: None,
        broken,
        place,
    })
}

/// Skips one token, with any arguments and repetitions after it.
fn skip_symbol(input: ParseStream<'_>) {
    let (mut angles, mut first) = (Angles::default(), true);
    take_while(input, &mut |token, at, _| {
        let goes_on =
            matches!(token, TokenTree::Punct(p) if matches!(p.as_char(), '<' | '?' | '*' | '+'));
        let inside = angles.open > 0 && operator(at, "=>").or(operator(at, ";")).is_none();
        angles.see(token);
        std::mem::take(&mut first) && !ends_symbols(at) || inside || goes_on
    });
}

/// Whether `Variant =` comes next, after any attributes.
fn at_variant(mut cursor: Cursor<'_>) -> bool {
    while let Some((_, _, rest)) =
        operator(cursor, "#").and_then(|rest| rest.group(Delimiter::Bracket))
    {
        cursor = rest;
    }
    cursor
        .ident()
        .is_some_and(|(_, rest)| operator(rest, "=").is_some() && operator(rest, "=>").is_none())
}

/// Whether another rule starts here, which shows that a `struct` lacks its `;`.
fn at_rule(cursor: Cursor<'_>) -> bool {
    let starts = |word: Ident| ["pub", "rule", "enum", "struct"].iter().any(|start| word == start);
    cursor.ident().is_some_and(|(word, _)| starts(word)) && at_item(cursor)
}

fn ends_symbols(cursor: Cursor<'_>) -> bool {
    match cursor.punct() {
        Some((punct, _)) if punct.as_char() == '=' => operator(cursor, "=>").is_some(),
        Some((punct, _)) => matches!(punct.as_char(), ',' | ';' | '|'),
        None => cursor.eof(),
    }
}

/// Takes `x:`, `mut x:` or `(a, b):`, and gives the pattern.
fn binding(input: ParseStream<'_>) -> Option<Code> {
    let (first, rest) = input.cursor().token_tree()?;
    let mut left = match first {
        TokenTree::Ident(_) | TokenTree::Group(_) if at_colon(rest) => 1_u8,
        TokenTree::Ident(word) if at_colon(rest.ident()?.1) && word == "mut" => 2,
        _ => return None,
    };
    let pattern =
        take_while(input, &mut |_, _, _| left.checked_sub(1).map(|fewer| left = fewer).is_some());
    eat(input, ":");
    pattern
}

fn symbol(input: ParseStream<'_>, mut depth: usize) -> syn::Result<Symbol> {
    let too_deep =
        |span| syn::Error::new(span, format!("a symbol may nest at most {DEEPEST} deep"));
    if depth > DEEPEST {
        return Err(too_deep(input.span()));
    }
    if let Some(ours) = habits::symbol(input.cursor()) {
        return Err(input.error(ours));
    }
    let mut symbol = if input.cursor().ident().is_some() || input.peek(syn::Lit) {
        named(input, depth)?
    } else if input.peek(token::Paren) {
        group(input, depth)?
    } else if let Some(sign) = eat(input, "@") {
        position(input, sign)?
    } else if input.peek(token::Brace) {
        return Err(input.error("expected a symbol; an action comes after `=>`"));
    } else {
        return Err(input.error("expected a symbol: a name, a quoted token or a group"));
    };
    while let Some((punct, _)) = input.cursor().punct() {
        let repetition = match punct.as_char() {
            '?' => Repetition::Optional,
            '*' => Repetition::Any,
            '+' => Repetition::Some,
            _ => break,
        };
        depth += 1;
        if depth > DEEPEST {
            return Err(too_deep(punct.span()));
        }
        input.parse::<TokenTree>()?;
        let place = symbol.place.to(punct.span());
        symbol = Symbol { kind: SymbolKind::Repeat(Box::new(symbol), repetition), place };
    }
    Ok(symbol)
}

/// Parses symbols between commas.
pub fn symbols(input: ParseStream<'_>) -> syn::Result<Vec<Symbol>> {
    let mut all = Vec::new();
    while !input.is_empty() {
        all.push(symbol(input, 0)?);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(all)
}

/// The rest of `@L` or `@R`, after its `sign`.
fn position(input: ParseStream<'_>, sign: Place) -> syn::Result<Symbol> {
    let edge = match input.cursor().ident() {
        Some((letter, _)) if letter == "L" => Edge::Next,
        Some((letter, _)) if letter == "R" => Edge::Last,
        _ => {
            let message = "expected `@L` or `@R`; `at @` comes before all of the symbols";
            return Err(syn::Error::new(sign.first, message));
        }
    };
    Ok(Symbol { kind: SymbolKind::Position(edge), place: sign.to(input.parse::<Ident>()?.span()) })
}

fn named(input: ParseStream<'_>, depth: usize) -> syn::Result<Symbol> {
    let name = name(input, true)?;
    let (mut place, mut arguments) = (Place::from(name.span), Vec::new());
    if !name.quoted && eat(input, "<").is_some() {
        place = loop {
            if let Some(close) = eat(input, ">") {
                break place.to(close);
            }
            if input.peek(Token![!]) && input.peek2(Ident::peek_any) || input.peek(syn::LitInt) {
                let message = "an argument is a symbol or, for a `const` parameter, `true`, `false`, \
                               a word or a string; guards do the computing";
                return Err(input.error(message));
            }
            arguments.push(symbol(input, depth + 1)?);
            if at_colon(input.cursor()) {
                return Err(input.error(habits::BINDING));
            }
            if eat(input, ",").is_none() && !input.peek(Token![>]) {
                return Err(input.error("expected `,` or `>`; several symbols go in parentheses"));
            }
        };
    }
    Ok(Symbol { kind: SymbolKind::Name(name, arguments), place })
}

/// Takes `_:` or `#[keep]`.
fn pick(input: ParseStream<'_>) -> syn::Result<Option<Pick>> {
    if input.peek(Token![_]) && binding(input).is_some() {
        return Ok(Some(Pick::Skip));
    }
    match &attributes(input)?[..] {
        [] => Ok(None),
        [only] if only.name == "keep" && only.arguments.is_empty() => Ok(Some(Pick::Keep)),
        [.., last] => {
            Err(syn::Error::new(last.place.last, "a symbol in a group takes only `#[keep]`"))
        }
    }
}

fn group(input: ParseStream<'_>, depth: usize) -> syn::Result<Symbol> {
    let inside;
    let place = Place::from(parenthesized!(inside in input).span.join());
    let mut choices = Vec::new();
    loop {
        let mut sequence = Vec::new();
        while !inside.is_empty() && operator(inside.cursor(), "|").is_none() {
            let start = inside.span();
            let pick = pick(&inside)?;
            if binding(&inside).is_some() || eat(&inside, "=>").is_some() {
                let message =
                    "a group has no bindings or action: bind the whole group, or make it a rule";
                return Err(syn::Error::new(start, message));
            }
            let symbol = symbol(&inside, depth + 1)?;
            sequence.push(match (pick, symbol.place) {
                (Some(pick), place) => {
                    Symbol { kind: SymbolKind::Picked(Box::new(symbol), pick), place }
                }
                (None, _) => symbol,
            });
        }
        choices.push(sequence);
        if eat(&inside, "|").is_none() {
            return Ok(Symbol { kind: SymbolKind::Group(choices), place });
        }
    }
}
