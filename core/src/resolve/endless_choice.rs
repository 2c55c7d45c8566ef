//! Finds decisions that could reduce for ever without reading a token.
//!
//! [`endless`](super::endless) follows a table as far as it is deterministic. Here each decision
//! may take any of its branches, as it does when the runtime tries a token before later ones have
//! come. Only a grammar with a cycle or with hidden left recursion can fail.

use super::endless::{Goto, suspects, target};
use crate::collections::bits::filled;
use crate::collections::hash::{Map, Set};
use crate::collections::sorted::SortedSet;
use crate::digraph::Relation;
use crate::grammar::{Analysis, Grammar, NonterminalId, ProductionId, TerminalId};
use crate::prelude::*;
use crate::table::{Action, Table};

/// A production that `table` might reduce for ever on a token that has a decision.
pub fn endless_choice(analysis: &Analysis, table: &Table) -> Option<ProductionId> {
    if table.decisions.is_empty() {
        return None;
    }
    let suspects = suspects(analysis, table);
    let decided = table.rows.iter().flat_map(|row| &row.decided);
    let tokens = SortedSet::from_iter(decided.map(|entry| entry.0));
    tokens.iter().find_map(|&token| cycle(analysis.grammar, table, token, &suspects))
}

/// Relates each goto to those that can follow while its own state stays, and looks for a cycle.
fn cycle(
    grammar: &Grammar,
    table: &Table,
    token: TerminalId,
    suspects: &[Goto],
) -> Option<ProductionId> {
    // By goto: the rules whose reduction can pop its own state, and how many below that.
    let mut pops = Map::<Goto, SortedSet<(NonterminalId, usize)>>::default();
    for &goto in suspects {
        pops.entry(goto).or_default();
    }
    let mut edges = Set::<(Goto, Goto, ProductionId)>::default();
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for goto in SortedSet::from_iter(pops.keys().copied()).into_vec() {
            let top = target(table, goto);
            let mut own = SortedSet::default();
            for id in reductions(grammar, table, table.action(top, token)).into_vec() {
                let mut follow = |next: Goto| {
                    grew |= edges.insert((goto, next, id));
                    pops.entry(next).or_default().to_vec()
                };
                let rule = grammar.productions[id].lhs;
                match grammar.productions[id].rhs.len() {
                    0 => {
                        for (rule, more) in follow((top, rule)) {
                            match more {
                                0 => own.extend(follow((goto.0, rule))),
                                _ => own.extend([(rule, more - 1)]),
                            }
                        }
                    }
                    1 => own.extend(follow((goto.0, rule))),
                    length => own.extend([(rule, length - 2)]),
                }
            }
            grew |= pops.insert(goto, own.clone()) != Some(own);
        }
    }
    let (gotos, edges) = (SortedSet::from_iter(pops.keys().copied()), SortedSet::from_iter(edges));
    let number = |goto: Goto| gotos.partition_point(|&other| other < goto);
    let pairs = edges.iter().map(|edge| (number(edge.0) as u32, number(edge.1) as u32)).gather();
    let root = Relation::new(gotos.len(), &pairs).components().root;
    let cyclic = edges.iter().filter(|edge| root[number(edge.0)] == root[number(edge.1)]);
    cyclic.map(|edge| edge.2).min_by_key(|&id| grammar.productions[id].rhs.len())
}

/// The productions that `action` may reduce without accepting.
fn reductions(grammar: &Grammar, table: &Table, action: Action) -> SortedSet<ProductionId> {
    let mut found = SortedSet::default();
    let mut note = |leaf| match leaf {
        Action::Reduce(id) if !grammar.accepts(id) => found.extend([id]),
        _ => {}
    };
    match action {
        Action::Decide(root) => table.leaves(root, &mut filled(false, table.decisions.len()), note),
        leaf => note(leaf),
    }
    found
}
