//! Parses the first line of a grammar, and of the parts that it is given.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Token, braced, parenthesized, token};

use super::alternatives::attributes;
use super::items::{at_item, generics, items, semicolon, visibility};
use super::rust::{self, operator, take_while};
use super::{Header, Parameter, PartHeader, Source, Type, cfg, conditions, is_punct, slips};
use crate::diagnostic::Diagnostics;
use crate::prelude::*;

/// How deep brackets may nest. `syn` and our own passes recurse on them.
const DEEPEST: usize = 128;

/// Which call of the macro is being read, and which is being expanded. `None` is the grammar's own.
pub struct Call<'a> {
    reading: Option<Ident>,
    expanding: Option<&'a Ident>,
    parts: Vec<Ident>,
}

impl Call<'_> {
    pub fn is_foreign(&self) -> bool {
        self.reading.as_ref() != self.expanding
    }
}

/// Parses a grammar, for its own call or that of a `part`. There is none only if it has no name.
pub fn parse(
    tokens: TokenStream,
    part: Option<&Ident>,
    diagnostics: &mut Diagnostics,
) -> Option<Source> {
    if let Some(span) = too_deep(tokens.clone()) {
        diagnostics.error(span, format!("brackets nest more than {DEEPEST} deep"));
        return None;
    }
    let mut call = Call { reading: None, expanding: part, parts: Vec::new() };
    let source = prefix(tokens, |input| grammar(input, &mut call, diagnostics))?;
    let mut source = source.map_err(|error| diagnostics.syntax(&error)).ok()?;
    conditions::mark_constants(&mut source, diagnostics);
    slips::report(&mut source, diagnostics);
    Some(source)
}

/// The header of a `rules` call, if `tokens` are one. Its grammar reports any error in it.
pub fn part(tokens: TokenStream) -> Option<PartHeader> {
    // `syn` copies all that it is given.
    let is_end = |token: &TokenTree| is_punct(Some(token), ';');
    let line: TokenStream = tokens.into_iter().take_while(|token| !is_end(token)).streamed();
    too_deep(line.clone())
        .is_none()
        .then(|| prefix(line, part_header))??
        .ok()
        .map(|header| header.0)
}

/// Runs a parser that may leave tokens unread, of which `syn` would complain.
fn prefix<T>(tokens: TokenStream, parser: impl FnOnce(ParseStream<'_>) -> T) -> Option<T> {
    let mut result = None;
    let parser = |input: ParseStream<'_>| {
        result = Some(parser(input));
        Ok(())
    };
    let _unread = parser.parse2(tokens);
    result
}

/// The first bracket that nests too deep.
pub fn too_deep(tokens: TokenStream) -> Option<Span> {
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

fn keyword(input: ParseStream<'_>, keyword: &str, message: &str) -> syn::Result<()> {
    if input.cursor().ident().is_none_or(|(word, _)| word != keyword) {
        return Err(syn::Error::new(input.span(), message));
    }
    input.call(Ident::parse_any).map(drop)
}

fn grammar(
    input: ParseStream<'_>,
    call: &mut Call<'_>,
    diagnostics: &mut Diagnostics,
) -> syn::Result<Source> {
    let mut attributes = attributes(input)?;
    let cfg = cfg::Answers::new(&mut attributes);
    let (start, visibility) = (input.span(), visibility(input)?);
    keyword(input, "grammar", "a grammar starts with its name: `grammar Name;`")?;
    if input.cursor().ident().is_none() {
        return Err(syn::Error::new(input.span(), "a grammar has a name: `grammar Name;`"));
    }
    let (name, generics, parameters) = (input.parse()?, Default::default(), Vec::new());
    let mut source = Source {
        header: Header { attributes, start, visibility, name, generics, parameters },
        error_type: None,
        token_type: None,
        input_type: None,
        tokens: Vec::new(),
        levels: Vec::new(),
        softs: Vec::new(),
        rules: Vec::new(),
        has_parts: false,
        in_part: call.expanding.is_some(),
        cfg,
    };
    let result = signature(input, &mut source.header, diagnostics);
    items(input, result, &mut source, call, diagnostics).map(|()| source)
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
            let name: Ident = list.parse()?;
            // The parameter stays, so that calls still have the right number of arguments.
            let ty = list.parse::<Token![:]>().and_then(|_| rust::ty(&list, diagnostics));
            let ty = ty.unwrap_or_else(|_| {
                diagnostics.error(name.span(), format!("`{name}` needs a type: `{name}: Type`"));
                take_while(&list, &mut |_, at, _| operator(at, ",").is_none());
                Type { tokens: None, place: name.span().into() }
            });
            header.parameters.push(Parameter { mutable, name, ty });
            if !list.is_empty() {
                list.parse::<Token![,]>()?;
            }
        }
    }
    if input.peek(Token![where]) {
        let clause = take_while(input, &mut |_, at, _| operator(at, ";").is_none() && !at_item(at));
        header.generics.where_clause = clause.and_then(|code| rust::parsed(&code, diagnostics));
    }
    semicolon(input, header.name.span())
}

/// The header, and whether what follows its name is right.
fn part_header(input: ParseStream<'_>) -> syn::Result<(PartHeader, syn::Result<()>)> {
    let (attributes, visibility) = (attributes(input)?, visibility(input)?);
    keyword(input, "rules", "expected `;`")?;
    let name: Ident = input.parse()?;
    let grammar = input.parse::<Token![for]>().and_then(|_| input.call(syn::Path::parse_mod_style));
    let grammar = grammar.ok();
    let result = match grammar.as_ref().and_then(|path| path.segments.last()) {
        Some(last) => semicolon(input, last.ident.span()),
        None => {
            let message = format!("say whose rules these are: `rules {name} for super::Grammar;`");
            Err(syn::Error::new(name.span(), message))
        }
    };
    Ok((PartHeader { attributes, visibility, name, grammar }, result))
}

/// What follows `use`: a path and, in braces, the call that it names.
pub fn spliced(
    input: ParseStream<'_>,
    source: &mut Source,
    call: &mut Call<'_>,
    diagnostics: &mut Diagnostics,
) -> syn::Result<()> {
    let start = input.span();
    let path = input.call(syn::Path::parse_mod_style).ok();
    let Some(last) = path.as_ref().and_then(|path| path.segments.last()).map(|last| &last.ident)
    else {
        let message =
            "`use` takes the path of one `rules` call; import Rust's names outside the grammar";
        return Err(syn::Error::new(start, message));
    };
    if call.reading.is_some() {
        return Err(syn::Error::new(last.span(), "only the grammar itself can `use` other rules"));
    }
    if input.cursor().group(Delimiter::Brace).is_none() {
        semicolon(input, last.span())?;
        let hint = "`use` takes in a part of the grammar. Import Rust's names outside the call.";
        diagnostics.error(last.span(), format!("cannot find `rules {last}`\n{hint}"));
        return Ok(());
    }
    let inside;
    braced!(inside in input);
    let (header, result) = part_header(&inside)?;
    if call.parts.contains(&header.name) {
        diagnostics.error(last.span(), format!("rules named `{}` are already in use", header.name));
        return Ok(());
    }
    for attribute in header.attributes.iter().filter(|each| !each.is_always_allowed()) {
        diagnostics
            .error(attribute.place, format!("`rules` has no attribute `{}`", attribute.name));
    }
    let owner = header.grammar.as_ref().and_then(|path| path.segments.last());
    if let Some(owner) = owner.map(|last| &last.ident).filter(|&name| *name != source.header.name) {
        diagnostics
            .error(last.span(), format!("`{last}` is for `{owner}`, not `{}`", source.header.name))
            .related(owner.span(), "its grammar's name");
    }
    source.has_parts = true;
    call.parts.push(header.name.clone());
    call.reading = Some(header.name);
    let result = items(&inside, result, source, call, diagnostics);
    call.reading = None;
    result
}
