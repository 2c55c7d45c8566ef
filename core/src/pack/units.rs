//! Removes reductions by pass-through productions `A → X`, after Pager's method for unit rules.
//!
//! Reducing `A → X` only swaps `goto(s, X)` for `goto(s, A)` on top of `s`. So the transition on
//! `X` can lead to a state that acts as `goto(s, A)` on those lookaheads, and as `goto(s, X)` on
//! the rest.

use super::rows::{Row, Rows};
use crate::automaton::{StateId, position};
use crate::grammar::{Grammar, NonterminalId, ProductionId};
use crate::hash::Map;
use crate::index::IdVec;
use crate::prelude::*;
use crate::sorted::sort;
use crate::table::Action;

/// The longest chain of pass-through productions that is skipped in one step.
const LONGEST_CHAIN: usize = 64;

/// A state, and what to act as in place of each of its pass-through reductions.
type Merge = (StateId, Vec<(ProductionId, StateId)>);

struct Skipper<'a> {
    grammar: &'a Grammar,
    rows: &'a Rows,
    /// Each original state's pass-through reductions.
    units: IdVec<StateId, Vec<ProductionId>>,
    /// The new states, numbered on from the original ones. Each refers only to earlier ones.
    merges: Vec<Merge>,
    known: Map<Merge, StateId>,
    /// The rules that each state, original or new, has a transition on.
    rules: IdVec<StateId, Vec<NonterminalId>>,
    /// The results of `skip` for transitions out of the current state.
    done: Vec<(StateId, StateId)>,
}

pub fn skip(grammar: &Grammar, rows: &mut Rows, passes_through: impl Fn(ProductionId) -> bool) {
    let is_unit: IdVec<ProductionId, bool> = (grammar.productions.entries())
        .map(|(id, unit)| unit.rhs.len() == 1 && !grammar.accepts(id) && passes_through(id))
        .collect();
    let mut skipper = Skipper {
        grammar,
        rows,
        units: rows.iter().map(|row| row.reductions(&is_unit)).collect(),
        merges: Vec::new(),
        known: Map::default(),
        rules: rows.iter().map(|row| row.gotos.iter().map(|goto| goto.0).gather()).collect(),
        done: Vec::new(),
    };
    let mut skipped: Rows = rows.iter().map(|row| skipper.retarget(row)).collect();
    for (own, others) in &skipper.merges {
        let others = others.iter().map(|&(unit, other)| (unit, &skipped[other])).gather();
        let row = skipped[*own].acting_as(&others);
        skipped.push(row);
    }
    *rows = skipped;
}

impl Skipper<'_> {
    fn retarget(&mut self, source: &Row) -> Row {
        self.done.clear();
        let mut row = source.clone();
        for (_, action) in &mut row.actions {
            if let Action::Shift(target) = action {
                *target = self.skip(source, *target, 0);
            }
        }
        for (_, target) in &mut row.gotos {
            *target = self.skip(source, *target, 0);
        }
        row
    }

    /// The state that acts as `target` does on top of `source`, without pass-through reductions.
    fn skip(&mut self, source: &Row, target: StateId, chain: usize) -> StateId {
        if self.units[target].is_empty() || chain == LONGEST_CHAIN {
            return target;
        }
        for &(done, result) in &self.done {
            if done.0 == target.0 {
                return result;
            }
        }
        let mut others = Vec::new();
        for index in 0..self.units[target].len() {
            let unit = self.units[target][index];
            let lhs = self.grammar.productions[unit].lhs;
            if let Some(goto) = position!(source.gotos.as_slice(), 0, lhs) {
                others.push((unit, self.skip(source, source.gotos[goto].1, chain + 1)));
            }
        }
        let row = &self.rows[target];
        let result = match others[..] {
            [(unit, other)] if row.fusible(self.grammar) == Some(unit) => other,
            _ => self.merge((target, others)).unwrap_or(target),
        };
        self.done.push((target, result));
        result
    }

    fn merge(&mut self, merge: Merge) -> Option<StateId> {
        if let Some(&known) = self.known.get(&merge) {
            return Some(known);
        }
        if self.merges.len() >= 64 + self.rows.len() {
            return None;
        }
        // Two transitions on one rule could not be told apart once the states are one.
        let mut rules = self.rules[merge.0].clone();
        for (_, other) in &merge.1 {
            rules.extend_from_slice(&self.rules[*other]);
        }
        sort(&mut rules);
        if rules.windows(2).any(|pair| pair[0] == pair[1]) {
            return None;
        }
        let state = self.rules.push(rules);
        self.known.insert(merge.clone(), state);
        self.merges.push(merge);
        Some(state)
    }
}
