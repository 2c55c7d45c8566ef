//! What settling conflicts has put out of reach.

use crate::automaton::StateId;
use crate::bits::filled;
use crate::construction::Context;
use crate::grammar::{Grammar, ProductionId};
use crate::table::Table;

/// Which states of `table`, which has no decisions, some path from an entry point leads to.
pub fn reachable(grammar: &Grammar, table: &Table) -> Box<[bool]> {
    let mut reached = filled(false, table.rows.len());
    let mut pending: Vec<_> = (0..grammar.entries.len()).map(StateId::new).collect();
    reached[..pending.len()].fill(true);
    while let Some(state) = pending.pop() {
        table.rows[state].state.for_each_successor(|target| {
            if !reached[target.index()] {
                reached[target.index()] = true;
                pending.push(target);
            }
        });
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
}

/// The useful productions that no state of `table` reduces.
pub fn never_reduced(context: &Context, table: &Table) -> Vec<ProductionId> {
    let mut unreduced = context.usefulness.useful.clone();
    for row in &table.rows {
        for reduction in &row.state.reductions {
            unreduced[reduction.production] = false;
        }
    }
    unreduced.ids().filter(|&id| unreduced[id]).collect()
}
