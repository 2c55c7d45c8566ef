//! Uses of `same_line` that a table cannot keep.

use rightmost_core::grammar::{Grammar, ProductionId};
use rightmost_core::index::IdVec;
use rightmost_core::table::{Decision, SameLine, Table};

use crate::diagnostic::{Diagnostics, Place};
use crate::prelude::*;

/// Reports them at the `places` of their productions.
pub(crate) fn audit_same_line(
    grammar: &Grammar,
    table: &Table,
    places: &IdVec<ProductionId, Place>,
    diagnostics: &mut Diagnostics,
) {
    let marked = grammar.productions.entries().find(|it| !it.1.same_line.is_empty());
    let Some((first, _)) = marked else { return };
    if table.decisions.iter().any(|decision| matches!(decision, Decision::Ahead(_))) {
        let message =
            "`same_line` does not work in a parser that needs more than one token of lookahead";
        diagnostics.error(places[first], message);
        return;
    }
    let SameLine { mut dangling, disputed, .. } = SameLine::of(grammar, table);
    dangling.dedup_by_key(|&mut id| grammar.productions[id].origin.alternative);
    for id in dangling {
        let message = "no token has to follow `same_line` here; where what follows is optional, \
                       write `(same_line x)?`";
        diagnostics.error(places[id], message);
    }
    for (id, token) in disputed {
        let message = format!(
            "`same_line` forbids a line break before `{}` here, and another alternative allows it; \
             the parser cannot tell them apart yet, so give both `same_line` or neither",
            grammar.terminals[token].name
        );
        diagnostics.error(places[id], message);
    }
}
