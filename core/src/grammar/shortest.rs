//! The shortest sentence of each rule, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, NonterminalId, ProductionId, Symbol, useful};
use crate::collections::index::IdVec;
use crate::prelude::*;

/// How to derive a shortest sentence from each rule. No input contains `error`, so a sentence
/// without it is preferred at any length.
#[derive(Clone, Debug)]
pub struct Shortest {
    /// The number of tokens. It stops at `u32::MAX`, and says nothing of a rule without a
    /// `production`.
    pub length: IdVec<NonterminalId, u32>,
    /// The production to apply first, unless the rule derives no sentence. Expanding by these
    /// always ends, though even a tree without tokens can be exponentially large.
    pub production: IdVec<NonterminalId, Option<ProductionId>>,
}

impl Shortest {
    /// Examines `grammar`.
    pub fn of(grammar: &Grammar) -> Self {
        let (uses, mut missing) = useful::uses(grammar);
        // The `error` tokens and all tokens in the part of each production known so far.
        let mut costs = IdVec::<ProductionId, (u32, u32)>::default();
        let mut ready = BinaryHeap::new();
        for production in &grammar.productions {
            let mut cost = (0, 0);
            for &symbol in &production.rhs {
                if let Symbol::Terminal(token) = symbol {
                    cost = (cost.0 + u32::from(grammar.error == Some(token)), cost.1 + 1);
                }
            }
            let id = costs.push(cost);
            if missing[id] == 0 {
                ready.push(Reverse((cost, id)));
            }
        }

        let rules = grammar.nonterminals.len();
        let mut shortest = Self {
            length: IdVec::filled(u32::MAX, rules),
            production: IdVec::filled_with(|| None, rules),
        };
        while let Some(Reverse(((errors, length), production))) = ready.pop() {
            let lhs = grammar.productions[production].lhs;
            if shortest.production[lhs].is_some() {
                continue;
            }
            shortest.production[lhs] = Some(production);
            shortest.length[lhs] = length;
            for &user in uses.of(lhs.index()) {
                let user = ProductionId(user);
                let cost = &mut costs[user];
                *cost = (cost.0.saturating_add(errors), cost.1.saturating_add(length));
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(Reverse((*cost, user)));
                }
            }
        }
        shortest
    }
}
