//! The user's code, each piece once.
//!
//! They are closures in one function, so that a parameter of the grammar is one variable.

use proc_macro2::TokenStream;
use rightmost_core::hash::Set;

use super::super::Context;
use super::super::actions::{body, parameter_value, token_actions};
use crate::check::signature::Input;
use crate::check::types::Ty;
use crate::lower::Action;
use crate::prelude::*;
use crate::template::quote;

/// The editor infers a whole function to answer about any of it, so a grammar with more actions than
/// this gets several.
const MOST_CLOSURES: usize = 200;

pub(super) fn actions(context: &Context<'_>) -> TokenStream {
    let (source, signature) = (context.source, context.signature);
    let parameters = signature.parameters.iter().map(|parameter| {
        let (name, ty) = (&parameter.name, &parameter.ty);
        let value = parameter_value(parameter, &quote!(__rt::any::<#ty>()));
        quote!(let #name = #value;)
    });
    let (parameters, mut closures): (TokenStream, _) = (parameters.streamed(), Vec::new());
    // This is the one place where the editor finds the generics in the types of rules and tokens.
    if signature.generics.iter().any(|generic| generic.on_grammar) {
        let rules = source.rules.iter().zip(&context.resolved.facts);
        let rules = rules.filter(|(rule, _)| rule.parameters.is_empty() && rule.tree().is_none());
        let tokens = context.resolved.tokens.all.iter().map(|token| &token.ty);
        let types = rules.flat_map(|(_, facts)| &facts.ty).chain(tokens).chain(&signature.error);
        closures.push(quote!(#(let _: #types;)*));
    }
    if let Input::Tokens(ty) = &signature.input {
        closures.push(patterns(context, ty));
    }
    for (foreign, _, action) in token_actions(context) {
        if !foreign {
            closures.push(closure(context, &action));
        }
    }
    // A parameterised rule is shown as its first instance.
    let mut seen = Set::default();
    for action in &context.resolved.actions {
        if let Some(origin @ (rule, _)) = action.origin
            && !source.rules[rule.index()].foreign
            && seen.insert(origin)
        {
            closures.push(closure(context, action));
        }
    }
    let (name, generics, bounds) = (context.grammar_name(), context.generics(), &signature.bounds);
    let unlisted = super::unlisted();
    // Even without actions, the parameters are declared.
    closures.push(TokenStream::new());
    let function = |closures: &[TokenStream]| quote!(const _: () = { #unlisted fn #name #generics() #bounds { #parameters #(#closures)* } };);
    closures.chunks(MOST_CLOSURES).map(function).streamed()
}

fn closure(context: &Context<'_>, action: &Action) -> TokenStream {
    let bindings = action.parameters.iter().map(|(pattern, ty)| quote!(#pattern: #ty));
    let (code, end) = (&action.body, action.only_for_editor.then(unfinished));
    let (result, body) = body(context, action, &quote!({ #code #end }));
    quote!(|#(#bindings),*| -> #result { #body };)
}

/// Ends code that may be incomplete, so that its type is no second error.
fn unfinished() -> TokenStream {
    quote!(; __rt::any())
}

/// The patterns, guards and values of the user's own tokens.
fn patterns(context: &Context<'_>, token_type: &Ty) -> TokenStream {
    let arms = context.resolved.tokens.all.iter().filter_map(|token| {
        let declaration = token.declaration.filter(|declaration| !declaration.foreign)?;
        let (pattern, ty) = (&declaration.pattern.as_ref()?.tokens, &token.ty);
        let guard = declaration.guard.iter().map(|guard| &guard.tokens);
        let value = declaration.action.iter().map(|action| &action.tokens);
        let end = declaration.broken.then(unfinished);
        Some(quote!(match __rt::any::<#token_type>() {
            #pattern #(if { #guard })* => { #(let _: #ty = { #value #end };)* }
            _ => {}
        }))
    });
    let error = context.error_type();
    quote!(|| -> __rt::Result<(), #error> { #(#arms;)* __rt::any() };)
}
