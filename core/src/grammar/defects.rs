//! Faults of a grammar that no construction can mend.

use std::collections::VecDeque;

use super::{Grammar, NonterminalId, ProductionId, Symbol, Usefulness};
use crate::collections::hash::Map;
use crate::collections::sorted::sort;
use crate::digraph::Relation;
use crate::prelude::*;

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
        let cycles = cycles(grammar, &cyclic_steps(grammar, &usefulness));
        let mut defects = Self { cycles, ..Self::default() };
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

/// `A → α B β` where `α β` vanishes, and `B` derives `A` by such steps in turn.
pub(crate) struct Step {
    pub from: NonterminalId,
    to: NonterminalId,
    production: ProductionId,
}

/// The steps by which rules derive themselves.
pub(crate) fn cyclic_steps(grammar: &Grammar, usefulness: &Usefulness) -> Vec<Step> {
    let mut steps = Vec::new();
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
            if let Symbol::Nonterminal(to) = symbol
                && (solid == 0 || !usefulness.nullable[to])
            {
                steps.push(Step { from: production.lhs, to, production: id });
            }
        }
    }
    let edges = steps.iter().map(|step| (step.from.0, step.to.0)).gather();
    let root = Relation::new(grammar.nonterminals.len(), &edges).components().root;
    steps.retain(|step| root[step.from.index()] == root[step.to.index()]);
    steps
}

/// A shortest cycle through one rule of each group that derive one another.
fn cycles(grammar: &Grammar, steps: &[Step]) -> Vec<Vec<ProductionId>> {
    let edges = steps.iter().zip(0..).map(|(step, number)| (step.from.0, number)).gather();
    let out_of = Relation::new(grammar.nonterminals.len(), &edges);
    let mut cycles = Vec::new();
    let mut entered_by = Map::default();
    for start in steps.iter().map(|step| step.from) {
        if entered_by.contains_key(&start) {
            continue;
        }
        let mut queue = VecDeque::from([start]);
        while let Some(rule) = queue.pop_front() {
            for step in out_of.of(rule.index()).iter().map(|&number| &steps[number as usize]) {
                entered_by.entry(step.to).or_insert_with(|| {
                    queue.push_back(step.to);
                    step
                });
            }
        }
        let mut cycle = Vec::new();
        let mut rule = start;
        while rule != start || cycle.is_empty() {
            cycle.push(entered_by[&rule].production);
            rule = entered_by[&rule].from;
        }
        cycle.reverse();
        cycles.push(cycle);
    }
    sort(&mut cycles);
    cycles
}
