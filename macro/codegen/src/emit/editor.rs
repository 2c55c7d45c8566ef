//! Makes the names of rules and tokens live in the editor.
//!
//! Each is declared as a function with the user's span, docs and type, and each use is a path to
//! it. Only rust-analyzer compiles them.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::api::rule_docs;
use super::{Context, verbatim_doc};
use crate::check::attributes::Attributes;
use crate::check::types::Ty;
use crate::syntax::{Name, Rule};

pub(super) fn names(context: &Context<'_>) -> TokenStream {
    let (source, resolved) = (context.source, context.resolved);
    let mut uses = TokenStream::new();
    let mut refer = |name: &Name, within: Option<&Rule>| {
        if name.quoted
            || within.is_some_and(|rule| rule.parameters.iter().any(|p| p.text == name.text))
        {
            return;
        }
        let ident = name.ident();
        uses.extend(
            match resolved.ids.get(name.text.as_str()).map(|id| &source.rules[id.index()]) {
                Some(rule) if rule.tree().is_some() => quote!(let _: #ident;),
                Some(rule) if rule.is_entry() => quote!(__Entry::#ident;),
                _ => quote!(__Names::#ident;),
            },
        );
    };
    for rule in &source.rules {
        for element in rule.alternatives.iter().flat_map(|alternative| &alternative.elements) {
            element.symbol.names(&mut |name| refer(name, Some(rule)));
        }
    }
    let rules = source.rules.iter().zip(&resolved.facts).map(|(rule, facts)| {
        let declared_elsewhere = rule.is_entry() || rule.tree().is_some();
        let name =
            rule.name.ident_at(if declared_elsewhere { Span::call_site() } else { rule.name.span });
        let (docs, ty) = (rule_docs(rule), facts.ty.as_ref().unwrap_or(&Ty::Unit));
        quote!(#docs fn #name() -> #ty { loop {} })
    });
    let tokens =
        resolved.tokens.all.iter().filter(|token| !token.name.quoted).filter_map(|token| {
            let declaration = token.declaration?;
            let docs = Attributes(&declaration.attributes).docs();
            let pattern =
                declaration.pattern.as_ref().map(|code| verbatim_doc(&code.tokens.to_string()));
            let (name, ty) = (token.name.ident(), &token.ty);
            Some(quote!(#docs #pattern fn #name() -> #ty { loop {} }))
        });
    let (generics, grammar) = (context.generics(), context.grammar_type());
    quote! {
        #[allow(unexpected_cfgs)]
        const _: () = {
            #[cfg(rust_analyzer)]
            #[allow(warnings)]
            {
                fn uses() { #uses }
                type __Entry #generics = #grammar;
                struct __Names;
                impl #generics __Names { #(#rules)* #(#tokens)* }
            }
        };
    }
}
