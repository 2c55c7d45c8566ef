//! Faults of a grammar that no construction can mend.

use std::collections::VecDeque;

use super::{Grammar, NonterminalId, ProductionId, Symbol, Usefulness};
use crate::digraph::Relation;
use crate::hash::Map;

/// What is wrong with a grammar before any automaton is built. Each list is in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Defects {
    /// Rules that derive no sentence. The `S'` of an entry point is never listed.
    pub unproductive: Vec<NonterminalId>,
    /// Other rules that no sentence of an entry point uses.
    pub unreachable: Vec<NonterminalId>,
    /// For each group of rules that derive themselves (`A ⇒+ A`), the productions of one cycle,
    /// in the order in which they apply.
    pub cycles: Vec<Vec<ProductionId>>,
}

impl Defects {
    /// Examines `grammar`.
    pub fn of(grammar: &Grammar) -> Self {
        let usefulness = Usefulness::of(grammar);
        let mut defects = Self { cycles: cycles(grammar, &usefulness), ..Self::default() };
        for (id, rule) in grammar.nonterminals.entries() {
            let productions = || rule.productions.iter().copied();
            if productions().any(|id| usefulness.useful[id] || grammar.accepts(id)) {
                continue;
            }
            if productions().any(|id| usefulness.productive[id]) {
                defects.unreachable.push(id);
            } else {
                defects.unproductive.push(id);
            }
        }
        defects
    }
}

/// A shortest cycle through the first rule of each group that derive one another.
pub(crate) fn cycles(grammar: &Grammar, usefulness: &Usefulness) -> Vec<Vec<ProductionId>> {
    // `A → α B β` is a step from `A` to `B` if `α β` vanishes.
    let mut steps = Vec::new();
    let mut step_productions = Vec::new();
    for (id, production) in grammar.productions.entries() {
        let mut solid = 0;
        for &symbol in &production.rhs {
            solid += match symbol {
                Symbol::Terminal(_) => 2,
                Symbol::Nonterminal(rule) => !usefulness.nullable[rule] as usize,
            };
        }
        if solid > 1 || !usefulness.productive[id] {
            continue;
        }
        for &symbol in &production.rhs {
            if let Symbol::Nonterminal(rule) = symbol
                && (solid == 0 || !usefulness.nullable[rule])
            {
                steps.push((production.lhs.0, rule.0));
                step_productions.push(id);
            }
        }
    }
    let rules = grammar.nonterminals.len();
    let root = Relation::new(rules, &steps).components().root;
    let mut inner = Vec::new();
    for (step, &(from, to)) in steps.iter().enumerate() {
        if root[from as usize] == root[to as usize] {
            inner.push((from, step as u32));
        }
    }
    let inner = Relation::new(rules, &inner);

    let mut cycles = Vec::new();
    let mut reported = vec![false; rules];
    for start in 0..rules as u32 {
        if inner.of(start as usize).is_empty()
            || std::mem::replace(&mut reported[root[start as usize] as usize], true)
        {
            continue;
        }
        let mut entered_by = Map::default();
        let mut queue = VecDeque::from([start]);
        while let Some(rule) = queue.pop_front() {
            for &step in inner.of(rule as usize) {
                let to = steps[step as usize].1;
                entered_by.entry(to).or_insert_with(|| {
                    queue.push_back(to);
                    step as usize
                });
            }
        }
        let mut cycle = Vec::new();
        let mut rule = start;
        while rule != start || cycle.is_empty() {
            cycle.push(step_productions[entered_by[&rule]]);
            rule = steps[entered_by[&rule]].0;
        }
        cycle.reverse();
        cycles.push(cycle);
    }
    cycles.sort();
    cycles
}
