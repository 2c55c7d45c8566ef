//! Which rules vanish, derive a sentence, or take part in one.

use super::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::collections::index::IdVec;
use crate::digraph::Relation;
use crate::prelude::*;

/// What each rule and production is good for.
pub(crate) struct Usefulness {
    /// The rules that derive the empty sentence.
    pub nullable: IdVec<NonterminalId, bool>,
    /// The productions that derive some sentence.
    pub productive: IdVec<ProductionId, bool>,
    /// The productions that some sentence of an entry point uses.
    pub useful: IdVec<ProductionId, bool>,
}

impl Usefulness {
    pub fn of(grammar: &Grammar) -> Self {
        let (uses, rule_counts) = uses(grammar);
        let lengths = grammar.productions.iter().map(|production| production.rhs.len()).collect();
        let (nullable, _) = derive(grammar, &uses, lengths);
        let (_, productive) = derive(grammar, &uses, rule_counts);

        let mut useful = IdVec::filled(false, grammar.productions.len());
        let mut reached = IdVec::filled(false, grammar.nonterminals.len());
        let mut pending = grammar.entries.clone();
        while let Some(production) = pending.pop() {
            if !productive[production] {
                continue;
            }
            useful[production] = true;
            for &symbol in &grammar.productions[production].rhs {
                if let Symbol::Nonterminal(rule) = symbol
                    && !reached[rule]
                {
                    reached[rule] = true;
                    pending.extend_from_slice(&grammar.nonterminals[rule].productions);
                }
            }
        }
        Self { nullable, productive, useful }
    }
}

/// Relates each rule to the productions that mention it, once for each mention, and counts the
/// mentions in each production.
pub(crate) fn uses(grammar: &Grammar) -> (Relation, IdVec<ProductionId, usize>) {
    let mut edges = Vec::new();
    let mut counts = IdVec::default();
    for production in &grammar.productions {
        let before = edges.len();
        for symbol in &production.rhs {
            if let Symbol::Nonterminal(rule) = symbol {
                edges.push((rule.0, counts.len() as u32));
            }
        }
        counts.push(edges.len() - before);
    }
    (Relation::new(grammar.nonterminals.len(), &edges), counts)
}

/// The least sets in which a production holds once `missing` of its rules do, and a rule holds
/// once one of its productions does.
fn derive(
    grammar: &Grammar,
    uses: &Relation,
    mut missing: IdVec<ProductionId, usize>,
) -> (IdVec<NonterminalId, bool>, IdVec<ProductionId, bool>) {
    let mut rules = IdVec::filled(false, grammar.nonterminals.len());
    let mut productions = IdVec::filled(false, grammar.productions.len());
    let mut ready: Vec<_> = missing.ids().filter(|&id| missing[id] == 0).gather();
    while let Some(production) = ready.pop() {
        productions[production] = true;
        let lhs = grammar.productions[production].lhs;
        if std::mem::replace(&mut rules[lhs], true) {
            continue;
        }
        for &user in uses.of(lhs.index()) {
            let user = ProductionId(user);
            missing[user] -= 1;
            if missing[user] == 0 {
                ready.push(user);
            }
        }
    }
    (rules, productions)
}
