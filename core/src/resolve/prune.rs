//! What settling conflicts has put out of reach.

use crate::automaton::StateId;
use crate::collections::bits::filled;
use crate::grammar::{Analysis, Grammar, ProductionId};
use crate::prelude::*;
use crate::table::{Action, Decision, Table};

/// Which states of `table` some path from an entry point leads to.
pub fn reachable(grammar: &Grammar, table: &Table) -> Box<[bool]> {
    let mut reached = filled(false, table.rows.len());
    let mut pending: Vec<_> = (0..grammar.entries.len()).map(StateId::new).gather();
    reached[..pending.len()].fill(true);
    let mut seen = filled(false, table.decisions.len());
    while let Some(state) = pending.pop() {
        let mut reach = |target: StateId| {
            if !reached[target.index()] {
                reached[target.index()] = true;
                pending.push(target);
            }
        };
        table.rows[state].state.for_each_successor(&mut reach);
        for &(_, root) in &table.rows[state].decided {
            table.leaves(root, &mut seen, |leaf| {
                if let Action::Shift(target) = leaf {
                    reach(target);
                }
            });
        }
    }
    reached
}

/// Drops the states that are not [`reachable`]. The rest keep their order.
pub fn prune(grammar: &Grammar, table: &mut Table) {
    let reached = reachable(grammar, table);
    if !reached.contains(&false) {
        return;
    }
    let mut renumbered = filled(StateId(0), reached.len());
    for (old, row) in std::mem::take(&mut table.rows.raw).into_iter().enumerate() {
        if reached[old] {
            renumbered[old] = table.rows.push(row);
        }
    }
    for row in &mut table.rows.raw {
        row.state.retarget(|target| renumbered[target.index()]);
    }
    table.prune_decisions(|old| reached[old.index()].then_some(renumbered[old.index()]));
}

/// The useful productions that no state of `table` reduces.
pub fn never_reduced(analysis: &Analysis, table: &Table) -> Vec<ProductionId> {
    let mut unreduced = analysis.usefulness.useful.clone();
    for row in &table.rows {
        for reduction in &row.state.reductions {
            unreduced[reduction.production] = false;
        }
    }
    for action in table.decisions.iter().flat_map(Decision::actions) {
        if let Action::Reduce(production) = action {
            unreduced[production] = false;
        }
    }
    unreduced.ids().filter(|&id| unreduced[id]).gather()
}
