//! What `recover` needs. It is all `#[inline]` or `const`, so it is compiled only where it is used.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rightmost_core::Built;
use rightmost_core::grammar::Symbol;
use rightmost_core::pack::{Lists, Packed, Recovery, Strategy};

use super::stacks::Stacks;
use super::tables::cells;
use super::{Context, number};
use crate::model::Model;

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
    let tables =
        tables(&Recovery::new(grammar, &built.table, packed, model.strategy, is_lossy, stack));
    let supplies = tokens.entries().filter(|(_, token)| token.missing.is_some()).map(|(id, _)| {
        let (kind, field, missing) =
            (number(id.index()), field(id), format_ident!("__missing{}", id.0));
        quote!(#kind => { let __value = self.#missing(); self.#field.push(__value); })
    });
    let discards = stacks.all.entries().map(|(id, (field, _))| {
        let stack = number(id.index());
        quote!(#stack => { self.#field.pop(); })
    });
    let error = grammar.error.and_then(field).map(|field| quote!(self.#field.push(__error);));
    impl_recover(context, &tables, &quote!(#(#supplies)*), &quote!(#(#discards)*), error.as_ref())
}

pub(super) fn stub(context: &Context<'_>) -> TokenStream {
    impl_recover(context, &quote!(::core::unreachable!()), &quote!(), &quote!(), None)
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

fn tables(recovery: &Recovery) -> TokenStream {
    let lists = |lists: &Lists| {
        let (starts, members) = (cells(&lists.starts), cells(&lists.cells));
        quote!(__rt::Lists { starts: #starts, cells: #members })
    };
    let strategy = match recovery.strategy {
        Strategy::Repair => quote!(Repair),
        Strategy::OneError => quote!(OneError),
        Strategy::Forward => quote!(Forward),
    };
    let [lossy, slots, costs] = [&recovery.lossy, &recovery.slots, &recovery.costs].map(cells);
    let [symbols, alternatives, kernels] =
        [&recovery.symbols, &recovery.alternatives, &recovery.kernels].map(lists);
    let [first, adjacent] =
        [&recovery.first, &recovery.adjacent].map(|bits| Literal::byte_string(bits));
    quote!(&__rt::Recovery {
        strategy: __rt::Strategy::#strategy,
        lossy: #lossy,
        slots: #slots,
        symbols: #symbols,
        alternatives: #alternatives,
        kernels: #kernels,
        costs: #costs,
        first: #first,
        adjacent: #adjacent,
    })
}
