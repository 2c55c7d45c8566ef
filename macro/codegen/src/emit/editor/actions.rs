//! The user's code, each piece once.
//!
//! All are closures in one function, so that a parameter of the grammar is one variable.

use proc_macro2::TokenStream;
use quote::quote;
use rightmost_core::hash::Set;

use super::super::Context;
use super::super::actions::{body, parameter_value, token_actions};
use crate::check::signature::Input;
use crate::check::types::Ty;
use crate::lower::Action;

pub(super) fn actions(context: &Context<'_>) -> TokenStream {
    let (source, signature) = (context.source, context.signature);
    let parameters = signature.parameters.iter().map(|parameter| {
        let (name, ty) = (&parameter.name, &parameter.ty);
        let value = parameter_value(parameter, &quote!(__rt::any::<#ty>()));
        quote!(let #name = #value;)
    });
    let mut closures = TokenStream::new();
    if let Input::Tokens(ty) = &signature.input {
        closures.extend(patterns(context, ty));
    }
    for (foreign, _, action) in token_actions(context) {
        if !foreign {
            closures.extend(closure(context, &action));
        }
    }
    // A parameterised rule is shown as its first instance.
    let mut seen = Set::default();
    for action in &context.resolved.actions {
        if let Some(origin @ (rule, _)) = action.origin
            && !source.rules[rule.index()].foreign
            && seen.insert(origin)
        {
            closures.extend(closure(context, action));
        }
    }
    let (name, generics, bounds) = (context.grammar_name(), context.generics(), &signature.bounds);
    let unlisted = super::unlisted();
    quote!(#unlisted fn #name #generics() #bounds { #(#parameters)* #closures })
}

fn closure(context: &Context<'_>, action: &Action) -> TokenStream {
    let bindings = action.parameters.iter().map(|(pattern, ty)| quote!(#pattern: #ty));
    let code = if action.body.is_empty() { &quote!(loop {}) } else { &action.body };
    let (result, body) = body(context, action, &quote!({ #code }));
    quote!(|#(#bindings),*| -> #result { #body };)
}

/// The patterns, guards and values of the user's own tokens.
fn patterns(context: &Context<'_>, token_type: &Ty) -> TokenStream {
    let arms = context.resolved.tokens.all.iter().filter_map(|token| {
        let declaration = token.declaration.filter(|declaration| !declaration.foreign)?;
        let (pattern, ty) = (&declaration.pattern.as_ref()?.tokens, &token.ty);
        let guard = declaration.guard.iter().map(|guard| &guard.tokens);
        let value = declaration.action.iter().map(|action| &action.tokens);
        Some(quote!(match __rt::any::<#token_type>() {
            #pattern #(if { #guard })* => { #(let _: #ty = { #value };)* }
            _ => {}
        }))
    });
    let error = context.error_type();
    quote!(|| -> __rt::Result<(), #error> { #(#arms;)* __rt::any() };)
}
