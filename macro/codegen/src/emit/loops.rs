//! Loops that take the commonest of the table driver's steps, and hand the rest back to it.
//!
//! In a loop each production has an arm, where its length and goto are constants. A small grammar
//! gets a loop for each token, which tests for only the actions that this token can meet, and the
//! scanner jumps straight to it. Operators share one loop: which of them comes next is a branch
//! that processors often mispredict, and the parser has to take it anyway when it reduces.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use rightmost_core::grammar::{Production, ProductionId, TerminalId};
use rightmost_core::pack::{Action, Packed};
use rightmost_core::sorted::sort;

use super::values::Values;
use super::{Context, number, optimisation};
use crate::model::Model;
use crate::prelude::*;
use crate::quoting::{format_ident, quote};

/// The most arms that may be written out over all loops. Past it, all tokens share one.
const MOST_ARMS: usize = 160;

/// The most productions that a grammar may have and get loops. More would take too long to compile.
pub(super) const MOST_PRODUCTIONS: usize = 600;

/// The loops of a grammar.
pub(super) struct Loops<'a> {
    model: &'a Model,
    /// The type of the machine's errors.
    failure: TokenStream,
    values: &'a Values,
    packed: &'a Packed,
    /// Each loop's tokens.
    pub tokens: Vec<Vec<TerminalId>>,
}

/// The method of the loop at `index`.
pub(super) fn name(index: usize) -> Ident {
    format_ident!("__loop{index}")
}

impl<'a> Loops<'a> {
    /// The loops, unless the grammar is too large for them or tokens may have to wait.
    pub fn new(
        context: &Context<'_>,
        model: &'a Model,
        values: &'a Values,
        packed: &'a Packed,
    ) -> Option<Self> {
        if packed.productions > MOST_PRODUCTIONS || packed.columns.is_empty() || packed.looks_ahead
        {
            return None;
        }
        // The driver has to try a soft token before it takes it.
        let is_plain = |&token: &TerminalId| {
            ![Some(TerminalId::END), model.grammar().error].contains(&Some(token))
                && model.vocabulary.soft.iter().all(|soft| soft.token != token)
        };
        let plain = packed.columns.ids().filter(is_plain).gather();
        let mut loops =
            Self { model, failure: context.failure_type(), values, packed, tokens: Vec::new() };
        let mut operators = Vec::new();
        for &token in &plain {
            // An operator can end several things, and shifting it runs no code.
            if packed.columns[token].reduces.len() > 1 && !loops.runs_code(token) {
                operators.push(token);
            } else {
                loops.tokens.push(vec![token]);
            }
        }
        loops.tokens.push(operators);
        if loops.tokens.iter().map(|tokens| loops.arms(tokens)).sum::<usize>() > MOST_ARMS {
            loops.tokens = vec![plain];
        }
        loops.tokens.retain(|tokens| !tokens.is_empty());
        Some(loops)
    }

    /// The methods that hold the loops. Each takes a token of its own, or else gives it back. Then it
    /// has marked it on the stack, and may have made some of its reductions. If it `__checks`, it
    /// makes none for a token that does not fit. Unless it `__acts`, it only moves the stack,
    /// which then cannot be rewound.
    pub fn methods(&self, context: &Context<'_>) -> TokenStream {
        let (lexeme, failure, optimisation) =
            (context.lexeme_type(), &self.failure, optimisation());
        let methods = self.tokens.iter().enumerate().map(|(index, tokens)| {
            let (name, code) = (name(index), self.code(tokens));
            quote! {
                #optimisation
                fn #name(&mut self, __token: __rt::Token<#lexeme>, __stack: &mut __rt::Window<'_>, __checks: bool, __acts: bool)
                    -> __rt::Result<__rt::Option<__rt::Token<#lexeme>>, #failure>
                { #code __rt::Ok(__rt::None) }
            }
        });
        let header = context.impl_machine(TokenStream::new());
        quote!(#header { #(#methods)* })
    }

    /// The method that gives a token to its loop.
    pub fn take(&self) -> TokenStream {
        let arms = self.tokens.iter().enumerate().map(|(index, tokens)| {
            let (name, kinds) = (name(index), tokens.iter().map(|id| number(id.index())));
            quote!(#(#kinds)|* => self.#name(__token, __stack, __checks, true),)
        });
        let (failure, optimisation) = (&self.failure, optimisation());
        quote! {
            #optimisation
            fn take(&mut self, __token: __rt::Token<Self::Lexeme>, __stack: &mut __rt::Window<'_>, __checks: bool)
                -> __rt::Result<__rt::Option<__rt::Token<Self::Lexeme>>, #failure>
            {
                match __token.kind { #(#arms)* _ => { __stack.mark(); __rt::Ok(__rt::Some(__token)) } }
            }
        }
    }

    fn code(&self, tokens: &[TerminalId]) -> TokenStream {
        let code = |action| number(self.packed.codes().encode(action));
        let [fused, refuse] = [Action::ShiftReduce(0), Action::Refuse].map_both(code);
        let leave = quote!({
            __rt::cold();
            return __rt::Ok(__rt::Some(__token));
        });
        let kind = match tokens {
            [token] => number(token.index()).into_token_stream(),
            _ => quote!(__token.kind),
        };
        let reductions = self.reduces(tokens).into_iter().map(|production| {
            let is_empty = self.model.grammar().productions[production].rhs.is_empty();
            let room = is_empty.then(|| quote!(if !__stack.has_room() #leave));
            let (code, reduce) =
                (code(Action::Reduce(production.index())), self.reduce(production));
            quote!(#code => { #room #reduce })
        });
        let reductions = Vec::from_iter(reductions);
        let (failure, first) = (&self.failure, code(Action::Reduce(0)));
        // The first lookup stays out of the loop, as LLVM threads no jump to the head of one.
        let reduce = (!reductions.is_empty()).then(|| {
            quote! {
                if __checks && !__stack.surely_fits(__TABLES, #kind) #leave
                loop {
                    if __acts {
                        match __code { #(#reductions)* _ => #leave }
                    } else if __stack.has_room() {
                        // Without actions, which production it is needs no branch.
                        __stack.reduce::<#failure>(__TABLES, __code - #first)?;
                    } else #leave
                    __code = __TABLES.code(__stack.state(), #kind);
                    if __code >= #fused { break; }
                }
                if __code >= #refuse || !__stack.has_room() #leave
            }
        });
        let (reduce, shift) = (reduce.unwrap_or_else(|| leave.clone()), self.shift(tokens));
        quote! {
            __stack.look_at(__token.span);
            let mut __code = __TABLES.code(__stack.state(), #kind);
            if __code < #fused {
                if __acts { __stack.mark(); }
                #reduce
            } else if __code >= #refuse || !__stack.has_room() {
                __stack.mark();
                #leave
            }
            __stack.push_token::<#failure>(__TABLES)?;
            match #kind { #shift }
        }
    }

    /// The arms that shift each of `tokens`, given the `__code` of a shift.
    fn shift(&self, tokens: &[TerminalId]) -> TokenStream {
        let code = |action| number(self.packed.codes().encode(action));
        let first = code(Action::Shift(0));
        let enter = quote!(_ => __stack.enter(__code - #first),);
        let arms = tokens.iter().filter(|&&token| self.runs_code(token)).map(|&token| {
            let fused = self.packed.columns[token].shift_reduces.iter().map(|&production| {
                let (code, reduce) =
                    (code(Action::ShiftReduce(production.index())), self.reduce(production));
                quote!(#code => { #reduce })
            });
            let (kind, shift) = (number(token.index()), self.values.shifts[token].iter());
            quote!(#kind => { #(if __acts { self.#shift(__token)?; })* match __code { #(#fused)* #enter } })
        });
        quote!(#(#arms)* #enter)
    }

    fn reduce(&self, production: ProductionId) -> TokenStream {
        let (values, failure) = (self.values.reductions[production].iter(), &self.failure);
        let Production { lhs, ref rhs, .. } = self.model.grammar().productions[production];
        let (length, production) = (number(rhs.len()), number(production.index()));
        let reduce = match self.packed.targets[lhs].map(number) {
            Some(target) => {
                quote!(__stack.make_symbol::<#failure>(__TABLES, #length)?; __stack.enter(#target);)
            }
            None => quote!(__stack.reduce::<#failure>(__TABLES, #production)?;),
        };
        quote!(#(if __acts { self.#values(&__stack.spans())?; })* #reduce)
    }

    /// Whether shifting `token` may do more than move the stack.
    fn runs_code(&self, token: TerminalId) -> bool {
        self.values.shifts[token].is_some() || !self.packed.columns[token].shift_reduces.is_empty()
    }

    /// The productions that are reduced on any of `tokens`.
    fn reduces(&self, tokens: &[TerminalId]) -> Vec<ProductionId> {
        let columns = tokens.iter().map(|&token| &self.packed.columns[token]);
        let mut all = columns.flat_map(|column| &column.reduces).copied().gather();
        sort(&mut all);
        all.dedup();
        all
    }

    fn arms(&self, tokens: &[TerminalId]) -> usize {
        let fused = tokens.iter().map(|&token| self.packed.columns[token].shift_reduces.len());
        1 + self.reduces(tokens).len() + fused.sum::<usize>()
    }
}
