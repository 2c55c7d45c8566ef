//! Reads, checks and expands Rightmost grammars.
//!
//! This crate serves the `rightmost` macro and command line. Its API is internal and may change in
//! any release.
// See `prelude`.
#![no_implicit_prelude]

mod check;
mod diagnostic;
mod emit;
pub mod lexer;
mod lower;
mod model;
pub mod outline;
mod parts;
mod prelude;
mod quoting;
mod syntax;
mod template;

use proc_macro2::{TokenStream, TokenTree};
use rightmost_core::Built;
use rightmost_core::explain::{Audience, Dialect};
use rightmost_core::findings::findings;

pub use diagnostic::{Diagnostic, Diagnostics, Place, Severity};
pub use emit::expand_in_server;
pub use model::Model;
pub use parts::{part_names, splice};
pub use rightmost_core::pack::DEFINITION as TABLE_FORMAT;
pub use syntax::too_long;

use crate::prelude::*;
use crate::template::quote;
use check::settings::{Settings, settings};
use check::signature::{Signature, signature};
use check::tokens::Tokens;
use check::types::Ty;
use lower::Resolved;
use parts::Call;
use quoting::Site;
use syntax::Source;

/// The program that runs the macro.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// It needs a parser.
    Compiler,
    /// It needs the meaning of each name, at every keystroke.
    Editor,
}

/// Expands a call of the macro: the path of the `rightmost` crate, a semicolon, and a grammar.
pub fn expand(input: TokenStream, host: Host) -> TokenStream {
    let mut input = input.into_iter();
    let is_path = |token: &TokenTree| !check::types::is_punct(Some(token), ';');
    let rightmost: TokenStream = input.by_ref().take_while(is_path).streamed();
    let (tokens, part) = match parts::call(&rightmost, input.streamed(), host) {
        Call::Done(expansion) => return expansion,
        Call::Grammar(tokens) => (tokens, None),
        Call::Part { grammar, name, module } => (grammar, Some((name, module))),
    };
    let mut diagnostics = Diagnostics::default();
    let name = part.as_ref().map(|part| &part.0);
    let Some(source) = syntax::parse(tokens.clone(), name, &mut diagnostics) else {
        return emit::diagnostics(&diagnostics);
    };
    if let Some(predicate) = source.cfg.open.as_ref().filter(|_| part.is_none()) {
        return syntax::cfg::ask(&rightmost, predicate, &tokens);
    }
    let _site = (host == Host::Compiler && source.has_parts).then(|| Site::of(&rightmost));
    let (settings, signature, resolved, model) = lower(&source, &rightmost, &mut diagnostics);
    let context = emit::Context::new(host, &rightmost, &source, &settings, &signature, &resolved);
    if let Some((_, module)) = part {
        // One automaton a keystroke is enough. The compiler reports a part's conflicts.
        return context.edited_part(&module, &diagnostics);
    }
    let built = model.as_ref().and_then(|model| build(model, &mut diagnostics));
    let parser = model.as_ref().zip(built.as_ref());
    if host == Host::Compiler {
        return context.compiled(parser, &diagnostics);
    }
    let mut expansion = context.edited(parser, &diagnostics);
    if source.has_parts {
        expansion.extend(parts::callback(&rightmost, &source.header.name, tokens));
    }
    expansion
}

/// Reads the inside of a `grammar!` as the macro does, up to where it would build the automaton.
/// There is a model unless the rules themselves are in error.
pub fn read(grammar: TokenStream) -> (Option<Model>, Diagnostics) {
    read_with(grammar, &[])
}

/// The same, where `#[cfg]` finds these options set. Each is written as `unix` or `feature="a"`.
pub fn read_with(grammar: TokenStream, options: &[String]) -> (Option<Model>, Diagnostics) {
    let (source, mut diagnostics) = configured(grammar, options);
    let model = source.and_then(|source| lower(&source, &quote!(rightmost), &mut diagnostics).3);
    (model, diagnostics)
}

/// What [`read_with`] reads, as it is written.
pub fn outline(grammar: TokenStream, options: &[String]) -> Option<outline::Outline> {
    configured(grammar, options).0.as_ref().map(outline::Outline::new)
}

fn configured(mut grammar: TokenStream, options: &[String]) -> (Option<Source>, Diagnostics) {
    loop {
        let mut diagnostics = Diagnostics::default();
        let source = syntax::parse(grammar.clone(), None, &mut diagnostics);
        let Some(predicate) = source.as_ref().and_then(|source| source.cfg.open.clone()) else {
            return (source, diagnostics);
        };
        let answer =
            syntax::cfg::answer(&predicate, syntax::cfg::evaluate(predicate.clone(), options));
        grammar = quote!(#answer #grammar);
    }
}

fn lower<'a>(
    source: &'a Source,
    rightmost: &TokenStream,
    diagnostics: &mut Diagnostics,
) -> (Settings, Signature, Resolved<'a>, Option<Model>) {
    let types = quote!(#rightmost::types);
    let settings = settings(&source.header, diagnostics);
    let signature = signature(source, diagnostics);
    if let Some(attribute) =
        check::attributes::Attributes(&source.header.attributes).get("lossless")
        && signature.input.text().is_none()
    {
        let message =
            "`#[lossless]` needs the built-in lexer: with `type Token`, the parser sees no text";
        diagnostics.error(attribute.place, message);
    }
    let tokens = Tokens::new(source, &settings, &signature.input, diagnostics);
    let error = signature.error.clone().unwrap_or_else(|| Ty::new(quote!(#types::AnyError)));
    let token = signature.input.token_type();
    let error = match settings.keeps_dropped {
        true => {
            Ty::of(&[token.clone(), error.clone()], || quote!(#rightmost::Dropped<#token, #error>))
        }
        false => Ty::of(std::slice::from_ref(&error), || quote!(#rightmost::Error<#error>)),
    };
    let resolved = lower::resolve(source, tokens, &types, error, diagnostics);
    let name = &source.header.name;
    if diagnostics.errors() == 0 && !source.rules.iter().any(syntax::Rule::is_entry) {
        let message = format!(
            "`{name}` has no entry point; add a `pub rule`, such as `pub rule start {{ ... }}`"
        );
        diagnostics.error(name.span(), message);
    }
    let mut expansion = None;
    if diagnostics.errors() == 0 {
        if !check::attributes::Attributes(&source.header.attributes).allow_unused() {
            resolved.report_unused(diagnostics);
        }
        expansion = lower::expand(&resolved, diagnostics);
    }
    let expansion = expansion.filter(|expansion| {
        lower::report_defects(expansion, settings.accepted.reduce_reduce > 0, diagnostics);
        diagnostics.errors() == 0
    });
    let lexer = resolved.tokens.patterns.as_ref().map(|patterns| &patterns.lexer);
    let mut dfa = lexer.and_then(|lexer| lexer::build(lexer, name.span().into(), diagnostics));
    if let Some(dfa) = dfa.as_mut().filter(|_| diagnostics.errors() > 0) {
        lexer::report_without_table(dfa, diagnostics);
    }
    let model = expansion.map(|expansion| Model::new(source, &settings, &resolved, expansion, dfa));
    (settings, signature, resolved, model)
}

fn build(model: &Model, diagnostics: &mut Diagnostics) -> Option<Built> {
    let built = rightmost_core::build(model.grammar(), model.options);
    let built = built.map_err(|error| diagnostics.0.push(model.locate_error(&error))).ok()?;
    let findings = findings(
        model.grammar(),
        model.options,
        &built,
        model.accepted,
        Audience::Compiler,
        Dialect::Rightmost,
    );
    diagnostics.0.extend(findings.messages.into_iter().map(|finding| model.locate(finding)));
    // What the lexer makes of a grammar that is about to change is of no interest.
    let is_sound = diagnostics.errors() == 0;
    let audit = model.audit(&built.table).0.into_iter();
    diagnostics.0.extend(audit.filter(|it| is_sound || it.severity == Severity::Error));
    Some(built)
}
