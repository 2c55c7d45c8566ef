//! Matches the user's own tokens against their patterns.

use proc_macro2::{Ident, TokenStream, TokenTree};
use rightmost_core::grammar::TerminalId;
use rightmost_core::sorted::sort_by_key;

use super::actions::{arm, lexeme_name, may_return, parameters};
use super::{Context, number};
use crate::check::types::Ty;
use crate::prelude::*;
use crate::quoting::{quote, site};

/// A token's declaration, as an arm of a `match`.
struct Arm<'a> {
    kind: TerminalId,
    pattern: &'a TokenStream,
    guard: Option<&'a TokenStream>,
    /// The code for its lexeme. A keyword that may be read as a name leaves that to the name's arm.
    lexeme: Option<TokenStream>,
}

/// The methods behind `Classify::classify` and `Classify::kind_of`.
pub(super) fn methods(context: &Context<'_>, token_type: &Ty) -> TokenStream {
    let (arms, token_type) = (arms(context), context.ty(token_type));
    let (classify, kind_of) = (classify(context, &arms), kind_of(&arms));
    let (prologue, arguments, error, hot) =
        (parameters(context, &[]), context.arguments(), context.error_type(), super::hot());
    quote! {
        #hot
        fn __classify(&mut self, __token: #token_type, __kind: &mut usize) -> __rt::Result<__Lexeme #arguments, #error> {
            #prologue
            #classify
        }
        #[inline]
        fn __kind_of(&mut self, __token: #token_type, __kept: &mut __rt::Option<(__rt::Option<usize>, #token_type)>) -> __rt::Result<__Lexeme #arguments, #error> {
            #prologue
            #kind_of
        }
    }
}

/// Whether `token` is a keyword that may be read as a name with a value.
fn keeps_value(context: &Context<'_>, token: TerminalId) -> bool {
    let tokens = &context.resolved.tokens;
    tokens.soft.iter().any(|soft| soft.token == token && !tokens.all[soft.first].ty.is_unit())
}

fn arms<'a>(context: &Context<'a>) -> Vec<Arm<'a>> {
    let arms = context.resolved.tokens.all.entries().filter_map(|(kind, token)| {
        let declaration = token.declaration.filter(|declaration| !declaration.broken)?;
        let value = declaration.action.as_ref().map(|code| may_return(&arm(&code.tokens)));
        let (variant, ty) = (lexeme_name(kind), &token.ty);
        let lexeme = match (ty, value) {
            (Ty::Known(_), Some(value)) => {
                quote!(let __value: #ty = #value; __Lexeme::#variant(__value))
            }
            (Ty::Unit, Some(value)) => {
                quote!(let () = #value; __Lexeme::Nothing(__rt::PhantomData))
            }
            (_, value) => {
                let value = value.iter();
                quote!(#(let _ = #value;)* __Lexeme::Nothing(__rt::PhantomData))
            }
        };
        Some(Arm {
            kind,
            pattern: &declaration.pattern.as_ref()?.tokens,
            guard: declaration.guard.as_ref().map(|guard| &guard.tokens),
            lexeme: (!keeps_value(context, kind)).then_some(lexeme),
        })
    });
    // A keyword's arm goes before the name's, which must not take it first.
    let mut arms = Vec::from_iter(arms);
    sort_by_key(&mut arms, |arm| arm.lexeme.is_some());
    arms
}

/// The guard of `arm` and then `more`.
fn guard_and(arm: &Arm<'_>, more: &TokenStream) -> TokenStream {
    let is_let = |token| matches!(token, TokenTree::Ident(word) if word == "let");
    match arm.guard {
        Some(guard) if guard.clone().into_iter().any(is_let) => quote!(#guard && #more),
        Some(guard) => {
            let guard = super::actions::arm(guard);
            quote!(#guard && #more)
        }
        None => more.clone(),
    }
}

/// One `match`, with an arm for each declaration in order.
fn classify(context: &Context<'_>, arms: &[Arm<'_>]) -> TokenStream {
    let tokens = &context.resolved.tokens;
    let any_keeps_value = arms.iter().any(|arm| arm.lexeme.is_none());
    let arms = arms.iter().map(|arm| {
        let (pattern, guard, kind) = (arm.pattern, arm.guard.iter(), number(arm.kind.index()));
        let Some(lexeme) = &arm.lexeme else {
            let guard = guard_and(arm, &quote!({ __keyword.get_or_insert(#kind); false }));
            return quote!(#pattern if #guard => __Lexeme::Nothing(__rt::PhantomData),);
        };
        let kind = if any_keeps_value { quote!(__keyword.unwrap_or(#kind)) } else { quote!(#kind) };
        quote!(#pattern #(if #guard)* => { *__kind = #kind; #lexeme })
    });
    let keyword = Ident::new("__keyword", site());
    let start =
        any_keeps_value.then(|| quote!(let mut #keyword: __rt::Option<usize> = __rt::None;));
    // A keyword that no name's pattern matches has its own text for a value, if that can be had.
    let spelled = tokens.soft.iter().filter(|soft| keeps_value(context, soft.token) && tokens.all[soft.token].name.quoted).filter_map(|soft| {
        let (kind, text) = (number(soft.token.index()), &tokens.all[soft.token].name.text);
        let (variant, ty) = (lexeme_name(soft.first), &tokens.all[soft.first].ty);
        ty.key().map(|_| quote!(#kind => __rt::Spell::<#ty>(#text, __rt::PhantomData).__spell().map(__Lexeme::#variant),))
    });
    let unmatched = match any_keeps_value {
        true => quote! {
            use __rt::Unspellable as _;
            *__kind = #keyword.unwrap_or(*__kind);
            match *__kind { #(#spelled)* _ => __rt::None }.unwrap_or(__Lexeme::Nothing(__rt::PhantomData))
        },
        false => quote!(__Lexeme::Nothing(__rt::PhantomData)),
    };
    quote!(#start __rt::Ok(match __token { #(#arms)* _ => { #unmatched } }))
}

/// The same `match`, left from the guard of the first arm that fits, before anything is moved out of
/// the token. The actions stay and never run: without them, their bindings would be called unused.
fn kind_of(arms: &[Arm<'_>]) -> TokenStream {
    let arms = arms.iter().map(|arm| {
        let (pattern, kind) = (arm.pattern, number(arm.kind.index()));
        let guard =
            guard_and(arm, &quote!({ if true { break '__found __rt::Some(#kind); } false }));
        let lexeme = arm.lexeme.clone().unwrap_or(quote!(__rt::any()));
        quote!(#pattern if #guard => { return __rt::Ok({ #lexeme }); })
    });
    quote! {
        let __kind = '__found: { match __token { #(#arms)* _ => __rt::None } };
        *__kept = __rt::Some((__kind, __token));
        __rt::Ok(__Lexeme::Nothing(__rt::PhantomData))
    }
}
