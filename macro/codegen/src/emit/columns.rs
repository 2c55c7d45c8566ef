//! For a small grammar, `Machine::take` with a loop of its own for each token.
//!
//! The lexer then jumps straight to its token's loop, which tests for only the actions that this
//! token can meet, and gives the processor a branch history for each.

use proc_macro2::TokenStream;
use quote::quote;
use rightmost_core::grammar::{ProductionId, TerminalId};
use rightmost_core::pack::{Column, Packed};

use super::number;
use super::reductions::Reductions;

/// The most reductions that may be written out over all tokens.
const MOST_ARMS: usize = 160;

/// The body of `take`, unless the grammar is too large for one or needs decisions.
pub(super) fn take(reductions: &Reductions<'_>, packed: &Packed) -> Option<TokenStream> {
    let columns = packed.columns.as_ref()?;
    let arms: usize =
        columns.iter().map(|column| 1 + column.reduces.len() + column.shift_reduces.len()).sum();
    let loops = columns.entries().map(|(token, column)| {
        let (kind, code) = (number(token.index()), self::column(reductions, packed, token, column));
        quote!(#kind => { #code })
    });
    (arms <= MOST_ARMS).then(|| {
        quote! {
            match __token.kind { #(#loops)* _ => return __rt::Ok(__rt::Outcome::Refused) }
            __rt::Ok(__rt::Outcome::Taken)
        }
    })
}

fn column(
    reductions: &Reductions<'_>,
    packed: &Packed,
    token: TerminalId,
    column: &Column,
) -> TokenStream {
    let (kind, rules) = (number(token.index()), packed.rules);
    let lookup = quote!(__TABLES.code(__stack.state, #kind));
    let reduce = |production: ProductionId, code: usize, values: TokenStream| {
        let (rule, code) = (number(production.index()), number(code + production.index()));
        quote!(#code => { #values __stack.reduce(__TABLES, #rule)?; })
    };
    // The first lookup stays out of the loop, as LLVM threads no jump to the head of one.
    let mut code = quote!(let mut __code = #lookup;);
    if !column.reduces.is_empty() {
        let arms = column
            .reduces
            .iter()
            .map(|&production| reduce(production, 0, reductions.code(production)));
        code.extend(quote!(while __code < #rules {
            match __code { #(#arms)* _ => return __rt::Ok(__rt::Outcome::Refused) }
            __code = #lookup;
        }));
    }
    let (shift, refuse) = (2 * rules, 2 * rules + packed.states);
    if token == TerminalId::END {
        return quote!(#code return __rt::Ok(if __code == #refuse + 1 { __rt::Outcome::Accepted } else { __rt::Outcome::Refused }););
    }
    let fused = column
        .shift_reduces
        .iter()
        .map(|&production| reduce(production, rules, reductions.fused(production, token)));
    let (value, push) = (reductions.read(token), reductions.push(token));
    let plain = if column.shifts {
        quote!(__stack.state = __code - #shift; #push)
    } else {
        quote!(__rt::unknown_rule())
    };
    quote! {
        #code
        if __code < #rules || __code >= #refuse { return __rt::Ok(__rt::Outcome::Refused); }
        __stack.shift(__TABLES)?;
        #value
        match __code { #(#fused)* _ => { #plain } }
    }
}
