//! Declares tree types.

use proc_macro2::TokenStream;
use quote::quote;

use super::api::rule_docs;
use super::{Context, verbatim_doc};
use crate::check::attributes::Attributes;
use crate::lower::{Field, Tree, Variant};
use crate::syntax::{Rule, RuleKind, joined};

pub(super) fn trees(context: &Context<'_>) -> TokenStream {
    context.resolved.trees.iter().map(|tree| declare(context, tree)).collect()
}

fn declare(context: &Context<'_>, tree: &Tree) -> TokenStream {
    let rule = &context.source.rules[tree.rule.index()];
    let is_ours =
        |name: &str| matches!(name, "doc" | "inline" | "name" | "prec" | "shift" | "reduce");
    let (docs, attributes) =
        (rule_docs(rule), Attributes(&rule.attributes).copy(|name| !is_ours(name)));
    let (visibility, name, generics) = (&rule.visibility, rule.name.ident(), rule.tree());
    let item = if let RuleKind::Enum(_) = rule.kind {
        let variants = tree.variants.iter().map(|variant| {
            let (attributes, name) = (&variant.attributes, &variant.name);
            let (docs, fields) = (production(rule, variant), fields(context, rule, variant, None));
            quote!(#attributes #docs #name #fields)
        });
        quote!(enum #name #generics { #(#variants),* })
    } else {
        let variant = tree.variants.first();
        let fields = variant.map(|variant| fields(context, rule, variant, Some(visibility)));
        let named = variant
            .and_then(|variant| variant.fields.first())
            .is_some_and(|field| field.name.is_some());
        let end = (!named).then(|| quote!(;));
        quote!(struct #name #generics #fields #end)
    };
    quote!(#docs #attributes #visibility #item)
}

fn production(rule: &Rule, variant: &Variant) -> TokenStream {
    let alternatives = variant.alternatives.iter().map(|&position| &rule.alternatives[position]);
    verbatim_doc(&joined(
        alternatives.map(|alternative| format!("{} → {alternative}", rule.name)),
        "\n",
    ))
}

fn fields(
    context: &Context<'_>,
    rule: &Rule,
    variant: &Variant,
    visibility: Option<&TokenStream>,
) -> TokenStream {
    let fields = variant.fields.iter().map(|Field { attributes, name, ty, .. }| {
        let (docs, ty, name) = (production(rule, variant), context.ty(ty), name.iter());
        quote!(#attributes #docs #visibility #(#name:)* #ty)
    });
    match variant.fields.first() {
        None => TokenStream::new(),
        Some(Field { name: None, .. }) => quote!((#(#fields),*)),
        Some(_) => quote!({ #(#fields),* }),
    }
}
