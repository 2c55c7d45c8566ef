//! Declares each rule, token and precedence name as a function, with its span, docs and type.

use proc_macro2::{Ident, Span, TokenStream};
use rightmost_core::hash::Set;

use super::super::api::rule_docs;
use super::super::{Context, verbatim_doc};
use super::uses::{Role, Uses};
use crate::check::attributes::Attributes;
use crate::check::types::{Ty, mentions};
use crate::lower::BUILT_IN;
use crate::prelude::*;
use crate::syntax::{self, Name, Rule, joined, written};
use crate::template::quote;

pub(super) struct Declaration<'a> {
    pub name: Name,
    pub kind: Kind<'a>,
    pub docs: TokenStream,
    pub ty: Ty,
    has_level: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Rule(&'a Rule),
    Token(&'a syntax::Token),
    /// A name that only a precedence line gives.
    Level(&'a syntax::Level),
    /// A built-in rule, with its parameters.
    BuiltIn(&'static [&'static str]),
}

impl Declaration<'_> {
    /// Whether it may stand where a name has `role`.
    pub fn fits(&self, role: Role) -> bool {
        match role {
            Role::Symbol => !matches!(self.kind, Kind::Level(_)),
            Role::Token => matches!(self.kind, Kind::Token(_)),
            Role::Level => self.has_level,
        }
    }
}

/// One declaration for each name, the first if there are several.
pub(super) fn all<'a>(context: &Context<'a>) -> Vec<Declaration<'a>> {
    let (source, resolved) = (context.source, context.resolved);
    let (mut all, mut seen) = (Vec::new(), Set::default());
    let mut declare = |name: &Name, kind, docs, ty| {
        if !name.quoted && seen.insert(name.text.clone()) {
            let has_level = resolved.tokens.precedence(name).is_some();
            all.push(Declaration { name: name.clone(), kind, docs, ty, has_level });
        }
    };
    for (rule, facts) in source.rules.iter().zip(&resolved.facts) {
        let ty = facts.ty.clone().unwrap_or(Ty::Unit);
        declare(&rule.name, Kind::Rule(rule), rule_docs(rule), ty);
    }
    for token in &resolved.tokens.all {
        if let Some(declaration) = token.declaration {
            let docs = token_docs(&token.name, declaration);
            declare(&token.name, Kind::Token(declaration), docs, token.ty.clone());
        }
    }
    for level in &source.levels {
        let docs = Attributes(&level.attributes).docs();
        let line = verbatim_doc(&format!("{} {};", level.keyword, joined(&level.names, " ")));
        for name in &level.names {
            declare(name, Kind::Level(level), quote!(#docs #line), Ty::Unit);
        }
    }
    for built_in in &BUILT_IN {
        let name = Name { text: built_in.name.to_owned(), quoted: false, span: Span::call_site() };
        let (doc, ty) = (built_in.doc, Ty::new(built_in.ty.parse().unwrap_or_default()));
        declare(&name, Kind::BuiltIn(built_in.parameters), quote!(#[doc = #doc]), ty);
    }
    all
}

fn token_docs(name: &Name, token: &syntax::Token) -> TokenStream {
    let docs = Attributes(&token.attributes).docs();
    let pattern = token.pattern.iter().map(|code| format!(" = {}", written(&code.tokens)));
    let guard = token.guard.iter().map(|code| format!(" if {}", written(&code.tokens)));
    let line = verbatim_doc(&format!("token {name}{};", joined(pattern.chain(guard), "")));
    quote!(#docs #line)
}

/// The functions that declare private names, and those that only hold uses. That of a rule has the
/// uses in its alternatives as its body.
pub(super) fn functions(
    context: &Context<'_>,
    declarations: &[Declaration<'_>],
    mut uses: Uses<'_>,
) -> (TokenStream, TokenStream) {
    let visibility = context.source.has_parts.then(|| quote!(pub(crate)));
    let (mut declared, mut unnamed) = (TokenStream::new(), TokenStream::new());
    for Declaration { name, kind, docs, ty, .. } in declarations {
        let (mut parameters, mut body) = (Vec::new(), TokenStream::new());
        let (in_api, foreign) = match *kind {
            Kind::Rule(rule) => {
                parameters.extend(rule.parameters.iter().map(Name::ident));
                body = uses.in_rule.remove(name.text.as_str()).unwrap_or_default();
                (rule.is_entry() || rule.tree().is_some(), rule.foreign)
            }
            Kind::Token(token) => (false, token.foreign),
            Kind::Level(level) => (false, level.foreign),
            Kind::BuiltIn(names) => {
                parameters.extend(names.iter().map(|name| Ident::new(name, Span::call_site())));
                (false, false)
            }
        };
        let ty = context.without_generics(quote!(#ty));
        let src = mentions(ty.clone(), "src").then(|| quote!('src,));
        let rest = quote!(<#src #(#parameters),*>() -> #ty { #body loop {} });
        if !in_api && !context.source.in_part {
            let ident = name.ident();
            let function = quote!(#docs #visibility fn #ident #rest);
            declared.extend(context.located(function, foreign, name.span));
        } else if !foreign && matches!(kind, Kind::Rule(_) | Kind::Token(_)) {
            let name = name.copy();
            unnamed.extend(quote!(fn #name #rest));
        }
    }
    let others = uses.others;
    (declared, quote!(#unnamed fn __others() { #others }))
}
