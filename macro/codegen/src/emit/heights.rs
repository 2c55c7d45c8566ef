//! `#[max_height]`: measures each value before it is made.

use proc_macro2::TokenStream;
use rightmost_core::grammar::Symbol;

use super::stacks::Stacks;
use super::values::Values;
use super::{Context, number};
use crate::lower::{Combine, Expansion, Recipe};
use crate::prelude::*;
use crate::quoting::{format_ident, quote};

impl Context<'_> {
    /// `code`, if the machine has `__heights`.
    pub(super) fn if_measured(&self, code: TokenStream) -> Option<TokenStream> {
        self.settings.max_height.map(|_| code)
    }
}

/// Puts a method that keeps `__heights` in front of each that moves a value.
pub(super) fn measure(
    context: &Context<'_>,
    expansion: &Expansion,
    stacks: &Stacks,
    values: &mut Values,
) {
    let Some(limit) = context.settings.max_height.map(number) else { return };
    let (grammar, failure) = (&expansion.grammar, context.failure_type());
    let (lexeme, has_value) = (context.lexeme_type(), |symbol| stacks.of(symbol).is_some());
    for id in grammar.terminals.ids().filter(|&id| has_value(Symbol::Terminal(id))) {
        let Some(inner) = values.shifts[id].take() else { continue };
        let name = values.shifts[id].insert(format_ident!("{inner}_measured"));
        values.methods.extend(quote! {
            #[inline]
            fn #name(&mut self, __token: __rt::Token<#lexeme>) -> __rt::Result<(), #failure> {
                self.__heights.push();
                self.#inner(__token)
            }
        });
    }
    for (id, production) in grammar.productions.entries() {
        let Some(recipe) = &expansion.recipes[id] else { continue };
        let Some(inner) = values.reductions[id].take() else { continue };
        let name = values.reductions[id].insert(format_ident!("__measure{}", id.0));
        let mut over = Vec::new();
        let least = number(rise(recipe, 0, &mut over));
        let least = match has_value(Symbol::Nonterminal(production.lhs)) {
            true => quote!(__rt::Some(#least)),
            false => quote!(__rt::None),
        };
        let over = over.into_iter().zip(&production.rhs).filter(|(_, symbol)| has_value(**symbol));
        let (over, length) = (over.map(|(over, _)| number(over)), number(production.rhs.len()));
        values.methods.extend(quote! {
            #[inline]
            fn #name(&mut self, __spans: &__rt::Spans<'_>) -> __rt::Result<(), #failure> {
                let __rise = &__rt::Rise { over: &[#(#over),*], least: #least };
                self.__heights.reduce(__rise, #limit, __spans.of(#length, 0))?;
                self.#inner(__spans)
            }
        });
    }
    values.needs.starts = true;
}

/// The longest chain of actions in `recipe`, with the `above` that its value goes on to. It notes in
/// `over` how many are above each symbol.
fn rise(recipe: &Recipe, above: usize, over: &mut Vec<usize>) -> usize {
    let Recipe::Node(combine, parts) = recipe else {
        over.push(above);
        return above;
    };
    let above = above + usize::from(matches!(combine, Combine::Call { .. }));
    parts.iter().map(|part| rise(part, above, over)).max().unwrap_or(above)
}
