//! The tables that only error recovery needs.

use super::{Cells, Lists, Packed, Recovery, Strategy};
use crate::grammar::{
    Grammar, NonterminalId, ProductionId, Sets, Symbol, TerminalId, TokenSet, uses,
};
use crate::index::IdVec;
use crate::prelude::*;
use crate::table::Table;

/// The cost of inserting a token. One whose value would be lost costs 1 more, to break ties.
const TOKEN_COST: u32 = 256;

/// The cost from which a symbol is never inserted: 65,536 tokens.
const TOO_DEAR: u32 = TOKEN_COST << 16;

impl Strategy {
    /// Every strategy that edits the input, with the name that users write.
    pub const ALL: &[(&str, Self)] =
        &[("repair", Self::Repair), ("one_error", Self::OneError), ("forward", Self::Forward)];

    /// Those, and the choices that make no edits.
    pub const CHOICES: &[(&str, Self)] = &[
        Self::ALL[0],
        Self::ALL[1],
        Self::ALL[2],
        ("none", Self::None),
        ("lalrpop", Self::Lalrpop),
    ];
}

impl Recovery {
    /// The tables for `packed`. `is_lossy` picks the tokens that have a value and no stand-in for
    /// it, and `stack` numbers the stack that holds a symbol's value.
    pub fn new(
        grammar: &Grammar,
        table: &Table,
        packed: &Packed,
        strategy: Strategy,
        is_lossy: impl Fn(TerminalId) -> bool,
        stack: impl Fn(Symbol) -> Option<u32>,
    ) -> Self {
        let tokens = grammar.terminals.len() as u32;
        let kernels = || packed.origins.iter().map(|&state| &table.rows[state].state.kernel);
        let slot = |kernel: &Vec<crate::automaton::Item>| {
            let item = kernel.first().filter(|item| item.dot > 0)?;
            stack(grammar.productions[item.production].rhs[item.dot as usize - 1])
        };
        let token_cost = |token| match token == TerminalId::END || Some(token) == grammar.error {
            true => TOO_DEAR,
            false => TOKEN_COST + u32::from(is_lossy(token)),
        };
        let token_costs: Vec<u32> = grammar.terminals.ids().map(token_cost).gather();
        let sets = Sets::of(grammar);
        let (costs, cheapest) = cheapest(grammar, &token_costs);
        Self {
            strategy,
            lossy: grammar.terminals.ids().map(|token| u32::from(is_lossy(token))).collect(),
            slots: kernels().map(|kernel| Cells::optional(slot(kernel))).collect(),
            symbols: Lists::new(grammar.productions.entries(), |(id, production), cells| {
                for symbol in &production.rhs {
                    cells.push(match symbol {
                        Symbol::Terminal(token) => token.0,
                        Symbol::Nonterminal(rule) => tokens + rule.0,
                    });
                }
                cells.extend(grammar.accepts(id).then_some(TerminalId::END.0));
            }),
            alternatives: Lists::new(grammar.nonterminals.entries(), |(id, rule), cells| {
                let others = rule.productions.iter().filter(|&&other| Some(other) != cheapest[id]);
                cells.extend(cheapest[id].iter().chain(others).map(|production| production.0));
            }),
            kernels: Lists::new(kernels(), |kernel, cells| {
                for item in kernel {
                    cells.push(item.production.0);
                    cells.push(item.dot);
                }
            }),
            costs: token_costs
                .iter()
                .chain(&costs)
                .map(|&cost| Cells::optional((cost < TOO_DEAR).then_some(cost)))
                .collect(),
            first: bits(&sets.first.raw, grammar),
            adjacent: if strategy == Strategy::OneError {
                bits(&adjacent(grammar, &sets), grammar)
            } else {
                Vec::new()
            },
        }
    }
}

/// The cost of each rule's cheapest sentence, and the production that starts it.
fn cheapest(
    grammar: &Grammar,
    token_costs: &[u32],
) -> (IdVec<NonterminalId, u32>, IdVec<NonterminalId, Option<ProductionId>>) {
    let rules = grammar.nonterminals.len();
    let (mut costs, mut cheapest) =
        (IdVec::filled(TOO_DEAR, rules), IdVec::filled_with(|| None, rules));
    let (users, _) = uses(grammar);
    let mut open: std::collections::VecDeque<_> = grammar.productions.ids().collect();
    while let Some(id) = open.pop_front() {
        let (production, mut cost) = (&grammar.productions[id], 0_u32);
        for &symbol in &production.rhs {
            cost = cost.saturating_add(match symbol {
                Symbol::Terminal(token) => token_costs[token.index()],
                Symbol::Nonterminal(rule) => costs[rule],
            });
        }
        // Only a strict gain counts, so that the chosen productions never form a cycle.
        if cost < costs[production.lhs] {
            (costs[production.lhs], cheapest[production.lhs]) = (cost, Some(id));
            open.extend(users.of(production.lhs.index()).iter().copied().map(ProductionId));
        }
    }
    (costs, cheapest)
}

/// FOLLOW for tokens.
fn adjacent(grammar: &Grammar, sets: &Sets) -> Vec<TokenSet> {
    let tokens = grammar.terminals.len();
    let mut follow = vec![TokenSet::new(tokens); tokens];
    for production in &grammar.productions {
        let mut next = sets.follow[production.lhs].clone();
        for &symbol in production.rhs.iter().rev() {
            match symbol {
                Symbol::Terminal(token) => {
                    follow[token.index()].union_with(&next);
                    next = TokenSet::new(tokens);
                    next.insert(token);
                }
                Symbol::Nonterminal(rule) if sets.nullable[rule] => {
                    next.union_with(&sets.first[rule]);
                }
                Symbol::Nonterminal(rule) => next = sets.first[rule].clone(),
            }
        }
    }
    follow
}

/// A row of bits for each set, each a whole number of bytes.
fn bits(sets: &[TokenSet], grammar: &Grammar) -> Vec<u8> {
    let (mut bytes, width) = (Vec::new(), grammar.terminals.len().div_ceil(8));
    for (row, set) in sets.iter().enumerate() {
        set.words().iter().for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
        bytes.truncate((row + 1) * width);
    }
    bytes
}
