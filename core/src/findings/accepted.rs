//! Whether a grammar has the conflicts that its author has accepted.

use crate::automaton::StateId;
use crate::build::Built;
use crate::collections::bits::filled;
use crate::conflict::Counts;
use crate::grammar::{Grammar, Symbol};
use crate::prelude::*;

/// Whether `accepted` counts the conflicts of `built`: all of them or, as Bison does by default, those
/// in the states that precedence has left a way to.
pub fn are_accepted(grammar: &Grammar, built: &Built, accepted: Counts) -> bool {
    if Counts::of(&built.conflicts) == accepted {
        return true;
    }
    // A decision hides its shifts from the walk.
    built.table.decisions.is_empty() && {
        let (reached, mut conflicts) = (reached(grammar, built), built.conflicts.clone());
        conflicts.retain(|conflict| reached[conflict.state.index()]);
        Counts::of(&conflicts) == accepted
    }
}

/// Which states of the automaton the table has kept. It numbers them anew, so both are walked at once.
fn reached(grammar: &Grammar, built: &Built) -> Box<[bool]> {
    let mut reached = filled(false, built.automaton.states.len());
    let mut open = (0..grammar.entries.len()).map(|entry| [StateId::new(entry); 2]).gather();
    while let Some([state, row]) = open.pop() {
        if !std::mem::replace(&mut reached[state.index()], true) {
            let (state, row) = (&built.automaton.states[state], &built.table.rows[row].state);
            let shifts = row.shifts.iter().map(|&(token, to)| (Symbol::Terminal(token), to));
            let gotos = row.gotos.iter().map(|&(rule, to)| (Symbol::Nonterminal(rule), to));
            open.extend(
                shifts.chain(gotos).filter_map(|(by, to)| Some([state.successor(by)?, to])),
            );
        }
    }
    reached
}
