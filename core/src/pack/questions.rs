//! A table's decisions and forks, as the one kind of node that the runtime has for both.

use super::Question;
use super::rows::Rows;
use crate::hash::Map;
use crate::prelude::*;
use crate::resolve::contested;
use crate::sorted::sort_by_key;
use crate::table::{Action, Decision, DecisionId, Table};

/// A question, and the action for each answer.
pub struct Node {
    pub question: Question,
    pub branches: Vec<(u32, Action)>,
}

/// The nodes of `table`, by [`DecisionId`]. Each fork gets one, which becomes its action in `rows`.
pub fn nodes(table: &Table, rows: &mut Rows) -> Vec<Node> {
    let mut nodes = table
        .decisions
        .iter()
        .map(|decision| match decision {
            Decision::Ahead(all) => Node {
                question: Question::Ahead,
                branches: all.iter().map(|it| (it.0.0, it.1)).gather(),
            },
            Decision::Below(all) => Node {
                question: Question::Below,
                branches: all.iter().map(|it| (it.0.0, it.1)).gather(),
            },
        })
        .gather();
    let mut known = Map::default();
    for (state, row) in table.rows.entries() {
        for token in contested(&row.state) {
            let node = *known.entry(table.actions(state, token)).or_insert_with_key(|actions| {
                let branches = (0..).zip(actions.iter().copied()).gather();
                nodes.push(Node { question: Question::Fork, branches });
                DecisionId::new(nodes.len() - 1)
            });
            let actions = &mut rows[state].actions;
            actions.retain(|entry| entry.0 != token);
            actions.push((token, Action::Decide(node)));
            sort_by_key(actions, |entry| entry.0);
        }
    }
    nodes
}
