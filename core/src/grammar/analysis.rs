//! What is worked out once about a grammar, for every later pass.

use super::{Grammar, ProductionId, Symbol, Usefulness};
use crate::prelude::*;

/// A grammar, and what every construction needs to know of it.
pub(crate) struct Analysis<'a> {
    pub grammar: &'a Grammar,
    pub usefulness: Usefulness,
    /// For each rule, its useful productions.
    pub productions: Box<[Box<[Useful<'a>]>]>,
    /// For each production, the first position after which the rest vanishes.
    pub vanishes_from: Box<[usize]>,
}

/// A useful production, in a form that unoptimised code reads without calls.
pub(crate) struct Useful<'a> {
    pub id: ProductionId,
    pub rhs: &'a [Symbol],
}

impl<'a> Analysis<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let usefulness = Usefulness::of(grammar);
        let productions = grammar.nonterminals.iter().map(|rule| {
            let useful = rule.productions.iter().filter(|&&id| usefulness.useful[id]);
            useful.map(|&id| Useful { id, rhs: &grammar.productions[id].rhs }).gather().into()
        });
        let vanishes_from = grammar.productions.iter().map(|production| {
            let mut rest = production.rhs.as_slice();
            while let [before @ .., Symbol::Nonterminal(rule)] = rest
                && usefulness.nullable[*rule]
            {
                rest = before;
            }
            rest.len()
        });
        let (productions, vanishes_from) =
            (productions.gather().into(), vanishes_from.gather().into());
        Self { grammar, usefulness, productions, vanishes_from }
    }
}
