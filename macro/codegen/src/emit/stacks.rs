//! Gives each type of value its own stack. Symbols without a value have none.

use proc_macro2::Ident;
use quote::format_ident;
use rightmost_core::grammar::{NonterminalId, Symbol, TerminalId};
use rightmost_core::hash::Map;
use rightmost_core::id;
use rightmost_core::index::IdVec;

use crate::check::types::Ty;
use crate::lower::Expansion;

id!(pub StackId);

pub struct Stacks {
    /// Each stack's field, and the type of its values.
    pub all: IdVec<StackId, (Ident, Ty)>,
    terminals: IdVec<TerminalId, Option<StackId>>,
    nonterminals: IdVec<NonterminalId, Option<StackId>>,
}

impl Stacks {
    pub fn new(expansion: &Expansion) -> Self {
        let (mut all, mut by_key) = (IdVec::default(), Map::default());
        let mut stack = |ty: &Ty| {
            let new = || all.push((format_ident!("__stack{}", all.len()), ty.clone()));
            Some(*by_key.entry(ty.key()?.to_owned()).or_insert_with(new))
        };
        let terminals = expansion.terminal_types.iter().map(&mut stack).collect();
        let nonterminals = expansion.nonterminal_types.iter().map(&mut stack).collect();
        Self { all, terminals, nonterminals }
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
}
