//! Nullable, FIRST and FOLLOW.

use super::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TokenSet, Usefulness};
use crate::collections::bits::BitMatrix;
use crate::collections::index::IdVec;
use crate::digraph::Relation;
use crate::prelude::*;

/// The classic sets of a grammar. Useless productions add nothing to FIRST and FOLLOW.
#[derive(Clone, Debug)]
pub struct Sets {
    /// The productions that some sentence of an entry point uses. Automata leave the others out.
    pub useful: IdVec<ProductionId, bool>,
    /// The rules that derive the empty sentence.
    pub nullable: IdVec<NonterminalId, bool>,
    /// The tokens that can begin each rule.
    pub first: IdVec<NonterminalId, TokenSet>,
    /// The tokens that can come after each rule, [`TerminalId::END`] included.
    pub follow: IdVec<NonterminalId, TokenSet>,
}

impl Sets {
    /// Computes the sets of `grammar`.
    pub fn of(grammar: &Grammar) -> Self {
        let usefulness = Usefulness::of(grammar);
        let first = first(grammar, &usefulness);
        let follow = follow(grammar, &usefulness, &first);
        let rows = |sets: BitMatrix| {
            grammar
                .nonterminals
                .ids()
                .map(|id| TokenSet::from_words(sets.row(id.index())))
                .collect()
        };
        let Usefulness { useful, nullable, .. } = usefulness;
        Self { useful, nullable, first: rows(first), follow: rows(follow) }
    }

    /// Whether `symbols` derive the empty sentence.
    pub fn vanishes(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| matches!(symbol, Symbol::Nonterminal(id) if self.nullable[id]))
    }

    /// Whether `symbols` derive a sentence that begins with `token`.
    pub fn can_begin(&self, symbols: &[Symbol], token: TerminalId) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => return terminal == token,
                Symbol::Nonterminal(rule) if self.first[rule].contains(token) => return true,
                Symbol::Nonterminal(rule) if !self.nullable[rule] => return false,
                Symbol::Nonterminal(_) => {}
            }
        }
        false
    }
}

fn first(grammar: &Grammar, usefulness: &Usefulness) -> BitMatrix {
    let mut first = BitMatrix::new(grammar.nonterminals.len(), grammar.terminals.len());
    let mut begins_with = Vec::new();
    for (_, production) in grammar.productions.entries().filter(|entry| usefulness.useful[entry.0])
    {
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(token) => first.insert(production.lhs.index(), token.index()),
                Symbol::Nonterminal(rule) => {
                    begins_with.push((production.lhs.0, rule.0));
                    if usefulness.nullable[rule] {
                        continue;
                    }
                }
            }
            break;
        }
    }
    Relation::new(grammar.nonterminals.len(), &begins_with).digraph(&mut first);
    first
}

fn follow(grammar: &Grammar, usefulness: &Usefulness, first: &BitMatrix) -> BitMatrix {
    let mut follow = BitMatrix::new(grammar.nonterminals.len(), grammar.terminals.len());
    for &entry in &grammar.entries {
        follow.insert(grammar.productions[entry].lhs.index(), TerminalId::END.index());
    }
    let mut ends = Vec::new();
    let mut rest = BitMatrix::new(1, grammar.terminals.len());
    for (_, production) in grammar.productions.entries().filter(|entry| usefulness.useful[entry.0])
    {
        rest.clear();
        let mut rest_vanishes = true;
        for &symbol in production.rhs.iter().rev() {
            if let Symbol::Nonterminal(rule) = symbol {
                follow.union_from(rule.index(), &rest, 0);
                if rest_vanishes {
                    ends.push((rule.0, production.lhs.0));
                }
            }
            if !matches!(symbol, Symbol::Nonterminal(rule) if usefulness.nullable[rule]) {
                rest.clear();
                rest_vanishes = false;
            }
            match symbol {
                Symbol::Terminal(token) => rest.insert(0, token.index()),
                Symbol::Nonterminal(rule) => rest.union_from(0, first, rule.index()),
            }
        }
    }
    Relation::new(grammar.nonterminals.len(), &ends).digraph(&mut follow);
    follow
}
