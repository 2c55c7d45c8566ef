//! The user's code, each piece once, as a method of the machine.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use rightmost_core::grammar::TerminalId;
use syn::ext::IdentExt;

use super::{Context, number};
use crate::Host;
use crate::check::attributes::Attributes;
use crate::check::signature::{Access, Input, Parameter};
use crate::check::tokens::Token;
use crate::check::types::{Ty, mentions};
use crate::lexer::PatternId;
use crate::lower::{Action, ActionId};
use crate::prelude::*;
use crate::quoting::{format_ident, quote, site};
use crate::syntax::{self, may_fail};

/// Clippy lets a function return a `Box` if its name says so.
pub(super) fn action_name(id: ActionId, action: &Action) -> Ident {
    let is_boxed = action.result.key().is_some_and(|key| key.contains("Box"));
    format_ident!("__action{}{}", id.0, if is_boxed { "_boxed" } else { "" })
}

pub(super) fn token_name(id: TerminalId) -> Ident {
    format_ident!("__token{}", id.0)
}

pub(super) fn test_name(id: PatternId) -> Ident {
    format_ident!("__only_if{}", id.0)
}

pub(super) fn skip_name(id: PatternId) -> Ident {
    format_ident!("__skip{}", id.0)
}

pub(super) fn extension_name(id: PatternId) -> Ident {
    format_ident!("__extend{}", id.0)
}

/// The variant of `__Lexeme` that holds this token's value.
pub(super) fn lexeme_name(id: TerminalId) -> Ident {
    format_ident!("Token{}", id.0)
}

/// The code that computes a token's value, and whether it may fail.
pub(super) fn token_action<'a>(token: &Token<'a>) -> Option<(&'a syntax::Code, bool)> {
    token.declaration?.action.as_ref().map(|code| (code, may_fail(code.tokens.clone())))
}

pub(super) fn actions(context: &Context<'_>) -> TokenStream {
    let resolved = context.resolved;
    let mut methods = TokenStream::new();
    if let Input::Tokens(token) = &context.signature.input {
        methods.extend(super::classify::methods(context, token));
    }
    for (_, name, action) in token_actions(context) {
        methods.extend(method(context, &name, &action));
    }
    for (id, action) in resolved.actions.entries() {
        methods.extend(method(context, &action_name(id, action), action));
    }
    let header = context.impl_machine(TokenStream::new());
    let lints = Attributes(&context.source.header.attributes).copy(|name| name == "allow");
    quote!(#lints #header { #methods })
}

/// What an action sees of the parameter that is kept in `place`.
pub(super) fn parameter_value(parameter: &Parameter, place: &TokenStream) -> TokenStream {
    match parameter.access {
        Access::Reborrow => quote!(&mut *#place),
        Access::Copy => quote!(#place),
        Access::Mutable => quote!(&mut #place),
        Access::Lend => quote!(__rt::Lend(&mut #place).__lend()),
    }
}

/// Brings the grammar's parameters into scope, but for those that a binding hides.
pub(super) fn parameters(context: &Context<'_>, bindings: &[(TokenStream, Ty)]) -> TokenStream {
    wanted_parameters(context, bindings, &|_| true)
}

fn wanted_parameters(
    context: &Context<'_>,
    bindings: &[(TokenStream, Ty)],
    is_wanted: &dyn Fn(&Parameter) -> bool,
) -> TokenStream {
    let parameters = context.signature.parameters.iter().enumerate();
    let bind = parameters.filter(|(_, parameter)| is_wanted(parameter)).filter_map(
        |(index, parameter)| {
            let (name, index) = (&parameter.name, number(index));
            let hidden =
                bindings.iter().any(|binding| mentions(binding.0.clone(), &name.to_string()));
            let value = parameter_value(parameter, &quote!(self.__parameters.#index));
            (!hidden).then(|| quote!(let #name = #value; let _ = &#name;))
        },
    );
    bind.streamed()
}

/// The code as the arm of a `match`, which it was written as, so that it is linted as one.
pub(super) fn arm(code: &TokenStream) -> TokenStream {
    let mut arms = Group::new(Delimiter::Brace, quote!(() => #code));
    // Code that stops short is reported at this bracket.
    arms.set_span(match code.clone().into_iter().last() {
        Some(last @ TokenTree::Punct(_)) => site().located_at(last.span()),
        _ => site(),
    });
    quote!(match () #arms)
}

/// `ty`, as the type of an action. An alias hides it from the lint on complex types, and
/// is left off elsewhere so that a mismatch points at the user's own words.
fn annotation(context: &Context<'_>, ty: &Ty) -> TokenStream {
    let is_long = ty.key().is_some_and(|key| key.len() > 30);
    if is_long && context.host == Host::Compiler { quote!(__rt::Same<#ty>) } else { quote!(#ty) }
}

/// `code`, such that the compiler does not call what follows unreachable if it always returns.
pub(super) fn may_return(code: &TokenStream) -> TokenStream {
    quote!(if true { #code } else { __rt::any() })
}

fn method(context: &Context<'_>, name: &Ident, action: &Action) -> TokenStream {
    let Action { parameters: bindings, result, lints, .. } = action;
    let unknown = result.is_unknown() || bindings.iter().any(|binding| binding.1.is_unknown());
    if unknown || action.only_for_editor {
        return TokenStream::new();
    }
    // Each one costs the compiler about as much as a short action does.
    let is_wanted = |it: &Parameter| may_use(&action.body, &it.name.unraw().to_string());
    let prologue = wanted_parameters(context, bindings, &is_wanted);
    let (result, body) = body(context, action, &arm(&action.body));
    // In a tuple, the bindings get none of the lints on signatures, which the user did not choose.
    let (patterns, types) = (bindings.iter().map(|b| &b.0), bindings.iter().map(|b| &b.1));
    let bindings = quote!((#(#patterns,)*): (#(#types,)*));
    quote!(#lints #[inline] fn #name(&mut self, #bindings) -> #result { #prologue #body })
}

/// Whether `code` has the word `name`, or may call a macro, which could get it from a string.
fn may_use(code: &TokenStream, name: &str) -> bool {
    code.clone().into_iter().any(|token| match token {
        TokenTree::Ident(word) => word.to_string().trim_start_matches("r#") == name,
        TokenTree::Punct(punct) => matches!(punct.as_char(), '!' | '#'),
        TokenTree::Group(group) => may_use(&group.stream(), name),
        TokenTree::Literal(_) => false,
    })
}

/// The return type and the body of the function for `action`, whose value is `code`.
pub(super) fn body(
    context: &Context<'_>,
    action: &Action,
    code: &TokenStream,
) -> (TokenStream, TokenStream) {
    let result = annotation(context, &action.result);
    if !action.fallible {
        return (result, code.clone());
    }
    let error = context.error_type();
    let code = may_return(code);
    (quote!(__rt::Result<#result, #error>), quote!(let __value: #result = #code; __rt::Ok(__value)))
}

/// The code in the declarations of tokens, but for what `classify` holds. Each piece comes with
/// whether it is foreign, and the name of its method.
pub(super) fn token_actions(context: &Context<'_>) -> Vec<(bool, Ident, Action)> {
    let (tokens, text) = (&context.resolved.tokens, context.signature.input.text());
    let mut actions = Vec::new();
    for (id, token) in tokens.all.entries() {
        let Some(declaration) = token.declaration else { continue };
        if let Some((code, fallible)) = token_action(token).filter(|_| text.is_some()) {
            let function = &code.tokens;
            let (pattern, body) = syntax::closure(code)
                .unwrap_or_else(|| (quote!(__text), quote!((#function)(__text))));
            let mut action =
                Action::ours(vec![(pattern, Ty::new(quote!(&'src #text)))], body, token.ty.clone());
            (action.fallible, action.only_for_editor) = (fallible, declaration.broken);
            action.lints = Attributes(&declaration.attributes).copy(|name| name == "allow");
            actions.push((declaration.foreign, token_name(id), action));
        }
        if let Some(missing) = &token.missing {
            let action = Action::ours(Vec::new(), missing.tokens.clone(), token.ty.clone());
            actions.push((declaration.foreign, format_ident!("__missing{}", id.0), action));
        }
    }
    for (id, code) in tokens.patterns.iter().flat_map(|patterns| &patterns.extensions) {
        let (function, text) = (&code.tokens, Ty::new(quote!(&#text)));
        let parameters = vec![(quote!(__matched), text.clone()), (quote!(__rest), text)];
        let body = quote!(__rt::extend(#function, __matched, __rest));
        let action = Action::ours(parameters, body, Ty::new(quote!(__rt::Option<usize>)));
        actions.push((false, extension_name(*id), action));
    }
    let on_match = |body, result| {
        let text = (quote!(__text), Ty::new(quote!(&'src #text)));
        Action::ours(vec![text, (quote!(__span), Ty::new(quote!(__rt::Span)))], body, result)
    };
    for (id, code) in tokens.patterns.iter().flat_map(|patterns| &patterns.tests) {
        let (function, result) = (&code.tokens, Ty::new(quote!(::core::primitive::bool)));
        actions.push((
            false,
            test_name(*id),
            on_match(quote!(__rt::on_text(#function, __text)), result),
        ));
    }
    for (id, declaration) in tokens.patterns.iter().flat_map(|patterns| &patterns.skip_actions) {
        let Some(function) = declaration.action.as_ref().map(|code| &code.tokens) else { continue };
        let body = match is_closure_of_one(function) {
            true => quote!(__rt::on_text::<_, ()>(#function, __text)),
            false => quote!(__rt::on_text_and_span(#function, __text, __span)),
        };
        let mut action = on_match(body, Ty::Unit);
        action.lints = Attributes(&declaration.attributes).copy(|name| name == "allow");
        actions.push((declaration.foreign, skip_name(*id), action));
    }
    actions
}

/// Whether `function` is a closure with one parameter.
fn is_closure_of_one(function: &TokenStream) -> bool {
    let mut signs = function.clone().into_iter().filter_map(|token| match token {
        TokenTree::Punct(punct) => Some(punct.as_char()),
        _ => None,
    });
    signs.next() == Some('|') && signs.find(|sign| "|,".contains(*sign)) == Some('|')
}
