//! The grammar's type and its entry points.

use proc_macro2::{Ident, TokenStream};
use rightmost_core::Built;

use super::{Context, number, verbatim_doc};
use crate::check::attributes::Attributes;
use crate::check::signature::Generic;
use crate::check::types::Ty;
use crate::model::Model;
use crate::prelude::*;
use crate::quoting::{quote, site};
use crate::syntax::{Rule, joined};

impl Context<'_> {
    /// The `pub rule`s with their types, in the order of their `N`.
    pub(super) fn entries(&self) -> impl Iterator<Item = (&Rule, TokenStream)> {
        let rules = self.resolved.facts.entries().zip(self.resolved.rules);
        rules
            .filter(|((id, _), rule)| {
                rule.is_entry() && self.resolved.ids[rule.name.text.as_str()] == *id
            })
            .map(|((_, facts), rule)| (rule, self.ty(facts.ty.as_ref().unwrap_or(&Ty::Unit))))
    }
}

/// A rule's doc comment, then its alternatives.
pub(super) fn rule_docs(rule: &Rule) -> TokenStream {
    let mut name = rule.name.text.clone();
    if !rule.parameters.is_empty() {
        name = format!("{name}<{}>", joined(&rule.parameters, ", "));
    }
    let separator = format!("\n{} | ", " ".repeat(name.chars().count()));
    let docs = Attributes(&rule.attributes).docs();
    let productions = verbatim_doc(&format!("{name} → {}", joined(&rule.alternatives, &separator)));
    quote!(#docs #productions)
}

pub(super) fn api(context: &Context<'_>, parser: Option<(&Model, &Built)>) -> TokenStream {
    let header = &context.source.header;
    let (name, visibility) = (&header.name, &header.visibility);
    let head = context.unlinted(quote!(#visibility struct #name));
    let docs = Attributes(&header.attributes).docs();
    let summary = summary(context, parser);
    let (own, others): (Vec<&Generic>, Vec<&Generic>) =
        context.signature.generics.iter().partition(|generic| generic.on_grammar);
    let declarations = own.iter().map(|generic| &generic.declaration);
    let declarations = context.without_generics(quote!(<#(#declarations),*>));
    let markers = own.iter().map(|generic| &generic.marker);
    let fields =
        (!own.is_empty()).then(|| quote!((::core::marker::PhantomData<fn() -> (#(#markers,)*)>)));
    let fields = fields.map(|fields| context.without_generics(fields));
    let grammar = context.without_generics(context.grammar_type());
    let entries =
        context.entries().enumerate().map(|(n, (rule, ty))| entry(context, &others, n, rule, &ty));
    quote! {
        #docs
        #[doc = ""]
        #[doc = #summary]
        #head #declarations #fields;

        impl #declarations #grammar {
            #(#entries)*
        }
    }
}

fn summary(context: &Context<'_>, parser: Option<(&Model, &Built)>) -> String {
    let entries = joined(context.entries().map(|(rule, _)| format!("`{}`", rule.name)), ", ");
    let Some((model, built)) = parser else {
        return format!(" A grammar with errors. Entry points: {entries}.");
    };
    let (construction, states) = (model.options.construction.name(), built.automaton.states.len());
    format!(
        " Built by the `{construction}` construction, with {states} states. Entry points: {entries}."
    )
}

fn entry(
    context: &Context<'_>,
    generics: &[&Generic],
    n: usize,
    rule: &Rule,
    ty: &TokenStream,
) -> TokenStream {
    let (rightmost, signature) = (context.rightmost, context.signature);
    let (docs, visibility, name) = (rule_docs(rule), &rule.visibility, rule.name.ident());
    let generics = generics.iter().map(|generic| &generic.declaration);
    let mut names: Vec<_> =
        signature.parameters.iter().map(|parameter| parameter.name.clone()).gather();
    names.iter_mut().for_each(|name| name.set_span(site()));
    let types = signature.parameters.iter().map(|parameter| context.ty(&parameter.ty));

    // Arguments at their defaults are left off, for the sake of hovers and docs.
    let index = number(n);
    let optional = [context.parameters_type(), quote!(#index), context.error_type()];
    let given = [!names.is_empty(), n > 0, signature.error.is_some()];
    let optional = &optional[..(0..given.len()).rfind(|&it| given[it]).map_or(0, |last| last + 1)];
    let (input, bounds) = (context.input_type(), &signature.bounds);
    let head = context.unlinted(quote!(#visibility fn #name));
    let plain = |name: &Ident| name.to_string().to_lowercase().replace('_', "");
    let is_namesake = plain(&name) == plain(&context.source.header.name);
    let lint = is_namesake.then(|| quote!(#[allow(clippy::self_named_constructors)]));
    let function = quote! {
        #docs
        #lint
        #head<#(#generics),*>(#(#names: #types),*)
            -> #rightmost::Parser<Self, #input, #ty #(, #optional)*>
        #bounds
        {
            #rightmost::__private::parser((#(#names,)*))
        }
    };
    context.located(context.without_generics(function), rule.foreign, rule.name.span)
}
