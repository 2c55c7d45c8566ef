//! What `recover` needs. It is all `#[inline]` or `const`, so it is compiled only where it is used.

use proc_macro2::TokenStream;
use rightmost_core::Built;
use rightmost_core::grammar::Symbol;
use rightmost_core::pack::{Packed, Recovery};

use super::stacks::Stacks;
use super::{Context, constant, number};
use crate::model::Model;
use crate::prelude::*;
use crate::quoting::{format_ident, quote};

pub(super) fn recovery(
    context: &Context<'_>,
    model: &Model,
    built: &Built,
    packed: &Packed,
    stacks: &Stacks,
) -> TokenStream {
    let (grammar, tokens) = (model.grammar(), &context.resolved.tokens.all);
    let field = |token| stacks.of(Symbol::Terminal(token)).map(|stack| stacks.field(stack));
    let is_lossy = |token| model.lossy.binary_search(&token).is_ok();
    let stack = |symbol| stacks.of(symbol).map(|stack| stack.0);
    let tables = Recovery::new(grammar, &built.table, packed, model.strategy, is_lossy, stack);
    let tables = constant(quote!(Recovery), &tables);
    let measure = context.if_measured(quote!(self.__heights.push();));
    let supplies = tokens.entries().filter(|(_, token)| token.missing.is_some()).map(|(id, _)| {
        let (kind, field, missing) =
            (number(id.index()), field(id), format_ident!("__missing{}", id.0));
        quote!(#kind => { let __value = self.#missing(()); self.#field.push(__value); #measure })
    });
    let discards = stacks.all.entries().map(|(id, (field, _))| {
        let (stack, drop) = (number(id.index()), stacks.dropper(id).into_iter());
        let measure = context.if_measured(quote!(self.__heights.pop();));
        quote!(#stack => { let __value = __rt::pop(&mut self.#field); #(Self::#drop(__value);)* #measure })
    });
    let gather = context.pile_type().map(|_| quote!(let __error = self.__pile.take(__error);));
    let push =
        grammar.error.and_then(field).map(|field| quote!(self.#field.push(__error); #measure));
    let error = quote!(#gather #push);
    impl_recover(context, &tables, &quote!(#(#supplies)*), &quote!(#(#discards)*), Some(&error))
}

pub(super) fn stub(context: &Context<'_>) -> TokenStream {
    impl_recover(context, &quote!(__rt::any()), &quote!(), &quote!(), None)
}

fn impl_recover(
    context: &Context<'_>,
    tables: &TokenStream,
    supplies: &TokenStream,
    discards: &TokenStream,
    push_error: Option<&TokenStream>,
) -> TokenStream {
    let error = context.error_type();
    let header = context.impl_machine(quote!(__rt::Recover<#error>));
    quote!(#header {
        #[inline]
        fn recovery(&self) -> &'static __rt::Recovery { #tables }
        #[inline]
        fn supply(&mut self, __kind: usize) { match __kind { #supplies _ => {} } }
        #[inline]
        fn discard(&mut self, __stack: usize) { match __stack { #discards _ => {} } }
        #[inline]
        fn push_error(&mut self, __error: __rt::Error<#error>) { #push_error }
    })
}
