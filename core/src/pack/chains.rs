//! Shortens chains of pass-through reductions, in tables too large for [`units`](super::units).
//!
//! Reducing `A → X` only swaps the top state for the goto on `A`. If every state that this can lead
//! to would then reduce `B → A`, the first state can reduce that at once. It needs no new states.

use super::rows::{Row, Rows};
use crate::automaton::{StateId, position};
use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::index::IdVec;
use crate::prelude::*;
use crate::sorted::sort;
use crate::table::Action;

/// The longest chain that is followed, which bounds the recursion.
const LONGEST_CHAIN: usize = 64;

struct Shortener<'a> {
    rows: &'a mut Rows,
    is_unit: IdVec<ProductionId, bool>,
    /// Each state's pass-through reductions that are still to be looked at, and where each leads.
    open: IdVec<StateId, Vec<(ProductionId, Vec<StateId>)>>,
}

pub fn shorten(grammar: &Grammar, rows: &mut Rows, passes_through: impl Fn(ProductionId) -> bool) {
    let is_unit: IdVec<ProductionId, bool> = (grammar.productions.entries())
        .map(|(id, unit)| {
            matches!(unit.rhs[..], [Symbol::Nonterminal(_)])
                && !grammar.accepts(id)
                && passes_through(id)
        })
        .collect();
    let mut open = IdVec::filled_with(|| None, rows.len());
    for row in rows.iter() {
        for &(_, state) in &row.gotos {
            let units: &mut Vec<_> = open[state].get_or_insert_with(|| {
                rows[state].reductions(&is_unit).into_iter().map(|unit| (unit, Vec::new())).gather()
            });
            for (unit, targets) in units {
                let lhs = grammar.productions[*unit].lhs;
                if let Some(goto) = position!(row.gotos.as_slice(), 0, lhs) {
                    targets.push(row.gotos[goto].1);
                }
            }
        }
    }
    let open = open.raw.iter_mut().map(|units| units.take().unwrap_or_default()).collect();
    let mut shortener = Shortener { rows, is_unit, open };
    for state in 0..shortener.rows.len() {
        shortener.shorten(StateId::new(state), 0);
    }
}

impl Shortener<'_> {
    fn shorten(&mut self, state: StateId, chain: usize) {
        if chain == LONGEST_CHAIN {
            return;
        }
        // Every branch is judged on the row as it was, as one's result may be another's production.
        let mut shortcuts = Vec::new();
        for (unit, mut targets) in std::mem::take(&mut self.open[state]) {
            sort(&mut targets);
            targets.dedup();
            targets.iter().for_each(|&target| self.shorten(target, chain + 1));
            shortcuts.extend(self.common(unit, &targets).map(|row| (unit, row)));
        }
        let shortcuts = shortcuts.iter().map(|(unit, row)| (*unit, row)).gather();
        if !shortcuts.is_empty() {
            self.rows[state] = self.rows[state].acting_as(&shortcuts);
        }
    }

    /// A row that has the pass-through reductions on which all `targets` agree, and else `unit`.
    fn common(&self, unit: ProductionId, targets: &[StateId]) -> Option<Row> {
        let rows = || targets.iter().map(|&target| &self.rows[target]);
        let agreed = |action: &dyn Fn(&Row) -> Action| match action(&self.rows[targets[0]]) {
            first @ Action::Reduce(next)
                if self.is_unit[next] && rows().all(|row| action(row) == first) =>
            {
                first
            }
            _ => Action::Reduce(unit),
        };
        let first = rows().next()?;
        if rows().any(|row| row.reductions(&self.is_unit).is_empty()) {
            return None;
        }
        let mut tokens = Vec::new();
        for row in rows() {
            tokens.extend(
                row.actions.iter().map(|entry| entry.0).chain(row.same_line.iter().copied()),
            );
        }
        sort(&mut tokens);
        tokens.dedup();
        let default = agreed(&|row| row.default);
        // A state that looks for a line break has to be entered.
        let on = |token| {
            agreed(&|row| {
                if row.same_line.contains(&token) { Action::Error } else { row.action(token) }
            })
        };
        let actions =
            tokens.into_iter().map(|token| (token, on(token))).filter(|entry| entry.1 != default);
        Some(Row {
            actions: actions.gather(),
            default,
            gotos: Vec::new(),
            same_line: Vec::new(),
            origin: first.origin,
        })
    }
}
