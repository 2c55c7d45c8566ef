//! Gives each type of value its own stack. Symbols without a value have none.

use proc_macro2::{Ident, TokenStream};
use rightmost_core::grammar::{NonterminalId, Symbol, TerminalId};
use rightmost_core::hash::Map;
use rightmost_core::id;
use rightmost_core::index::IdVec;

use super::dismantle::dropper;
use crate::check::types::Ty;
use crate::lower::Expansion;
use crate::prelude::*;
use crate::quoting::{format_ident, quote};

id!(pub StackId);

pub struct Stacks {
    /// Each stack's field, and the type of its values.
    pub all: IdVec<StackId, (Ident, Ty)>,
    /// The closure that drops a value of each, unless a plain drop will do.
    droppers: IdVec<StackId, Option<TokenStream>>,
    terminals: IdVec<TerminalId, Option<StackId>>,
    nonterminals: IdVec<NonterminalId, Option<StackId>>,
}

impl Stacks {
    pub fn new(expansion: &Expansion) -> Self {
        let (mut all, mut by_key) = (IdVec::<_, (Ident, Ty)>::default(), Map::default());
        let mut stack = |ty: &Ty| {
            let new = || all.push((format_ident!("__stack{}", all.len()), ty.clone()));
            Some(*by_key.entry(ty.key()?.to_owned()).or_insert_with(new))
        };
        let terminals = expansion.terminal_types.iter().map(&mut stack).collect();
        let nonterminals = expansion.nonterminal_types.iter().map(&mut stack).collect();
        let droppers = all.iter().map(|(_, ty)| dropper(ty)).collect();
        Self { all, droppers, terminals, nonterminals }
    }

    pub fn of(&self, symbol: Symbol) -> Option<StackId> {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal],
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal],
        }
    }

    pub fn field(&self, stack: StackId) -> &Ident {
        &self.all[stack].0
    }

    /// The machine's function that drops a value of `stack`, unless a plain drop will do.
    pub fn dropper(&self, stack: StackId) -> Option<Ident> {
        self.droppers[stack].as_ref().map(|_| format_ident!("__drop{}", stack.0))
    }

    /// Those functions, and the method `__clear`, which drops every value that needs one.
    pub fn drop_methods(&self) -> TokenStream {
        let (mut methods, mut clear) = (TokenStream::new(), TokenStream::new());
        for (stack, (field, ty)) in self.all.entries() {
            let (Some(name), closure) = (self.dropper(stack), &self.droppers[stack]) else {
                continue;
            };
            methods.extend(quote!(#[inline] fn #name(__value: __rt::Same<#ty>) { let __drop = #closure; __drop(__value); }));
            clear.extend(quote!(__rt::clear(&mut self.#field, Self::#name);));
        }
        quote!(#methods #[inline] fn __clear(&mut self) { #clear })
    }
}
