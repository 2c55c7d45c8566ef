//! Rows with default reductions.

use super::questions::Node;
use crate::automaton::{StateId, position, reads_cycles};
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId, Usefulness, cyclic_steps};
use crate::index::IdVec;
use crate::prelude::*;
use crate::sorted::{sort, sort_by_key};
use crate::table::{self, Action, SameLine, Table};

pub type Rows = IdVec<StateId, Row>;

#[derive(Clone)]
pub struct Row {
    /// The actions other than `default`, by token.
    pub actions: Vec<(TerminalId, Action)>,
    pub default: Action,
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// The tokens that it refuses after a line break.
    pub same_line: Vec<TerminalId>,
    /// The state of the plain table whose kernel this one has.
    pub origin: StateId,
}

impl Row {
    pub fn action(&self, token: TerminalId) -> Action {
        let actions = self.actions.as_slice();
        match position!(actions, 0, token) {
            Some(position) => actions[position].1,
            None => self.default,
        }
    }

    /// The productions that it reduces, of those that are `wanted`.
    pub fn reductions(&self, wanted: &IdVec<ProductionId, bool>) -> Vec<ProductionId> {
        let mut all = Vec::new();
        let mut note = |action| match action {
            Action::Reduce(production) if wanted[production] && !all.contains(&production) => {
                all.push(production)
            }
            _ => {}
        };
        for entry in &self.actions {
            note(entry.1);
        }
        note(self.default);
        all
    }

    /// This row, which acts as one of the `others` where it would reduce that one's production.
    pub fn acting_as(&self, others: &[(ProductionId, &Row)]) -> Row {
        let instead = |action| match action {
            Action::Reduce(unit) => others.iter().find(|other| other.0 == unit).map(|it| it.1),
            _ => None,
        };
        let mut row = self.clone();
        for (token, action) in &mut row.actions {
            *action = instead(*action).map_or(*action, |other| other.action(*token));
        }
        if let Some(other) = instead(self.default) {
            row.default = other.default;
            row.actions = overlaid(&row.actions, &other.actions);
        }
        for (unit, other) in others {
            let is_passed_on = |token: &&_| self.action(**token) == Action::Reduce(*unit);
            row.same_line.extend(other.same_line.iter().filter(is_passed_on));
            row.gotos.extend_from_slice(&other.gotos);
        }
        sort(&mut row.gotos);
        row
    }

    /// The production that this state reduces whatever comes next, so that a shift into it can
    /// reduce at once.
    pub fn fusible(&self, grammar: &Grammar) -> Option<ProductionId> {
        match self.default {
            Action::Reduce(production) if self.actions.is_empty() => {
                (!grammar.productions[production].rhs.is_empty()).then_some(production)
            }
            _ => None,
        }
    }
}

/// The actions of `own`, and those of `other` on any further tokens. All are by token.
fn overlaid(
    own: &[(TerminalId, Action)],
    mut other: &[(TerminalId, Action)],
) -> Vec<(TerminalId, Action)> {
    let mut actions = Vec::with_capacity(own.len() + other.len());
    for &entry in own {
        while let [earlier, rest @ ..] = other
            && earlier.0.0 <= entry.0.0
        {
            if earlier.0.0 < entry.0.0 {
                actions.push(*earlier);
            }
            other = rest;
        }
        actions.push(entry);
    }
    actions.extend_from_slice(other);
    actions
}

/// Makes each state's commonest reduction its action on every token that had none, unless it is
/// one of the `patient` ones.
///
/// No such token is shifted afterwards: if it could be, it would be in the reduction's lookahead.
pub fn with_defaults(grammar: &Grammar, table: &Table, patient: &[ProductionId]) -> Rows {
    let (states, usefulness) = (table.rows.iter().map(|row| &row.state), Usefulness::of(grammar));
    // Around a cycle of empty symbols, defaults could reduce for ever on a bad token.
    let empty_defaults = !reads_cycles(states, &usefulness.nullable).contains(&true);
    // So could any default, where a rule derives itself.
    let acyclic = cyclic_steps(grammar, &usefulness).is_empty();
    let may_default = |production| {
        acyclic
            && !grammar.accepts(production)
            && patient.binary_search(&production).is_err()
            && (empty_defaults || !grammar.productions[production].rhs.is_empty())
    };
    let mut rows: Rows =
        table.rows.entries().map(|(origin, row)| with_default(origin, row, may_default)).collect();
    for (row, barred) in rows.raw.iter_mut().zip(SameLine::of(grammar, table).barred.raw) {
        row.same_line = barred;
    }
    rows
}

fn with_default(
    origin: StateId,
    row: &table::Row,
    may_default: impl Fn(ProductionId) -> bool,
) -> Row {
    let state = &row.state;
    let candidates = state.reductions.iter().rev().filter(|it| may_default(it.production));
    let default = candidates.max_by_key(|r| r.lookahead.len()).map(|r| r.production);
    let mut others = Vec::new();
    for reduction in &state.reductions {
        if Some(reduction.production) != default {
            let action = Action::Reduce(reduction.production);
            others.extend(reduction.lookahead.to_vec().into_iter().map(|token| (token, action)));
        }
    }
    if default.is_some() {
        others.extend(row.forbidden.iter().map(|&token| (token, Action::Error)));
    }
    others.extend(row.decided.iter().map(|&(token, node)| (token, Action::Decide(node))));
    sort_by_key(&mut others, |entry| entry.0);

    let mut actions = Vec::with_capacity(state.shifts.len() + others.len());
    let mut others = others.as_slice();
    for &(token, target) in &state.shifts {
        while let [other, rest @ ..] = others
            && other.0.0 < token.0
        {
            actions.push(*other);
            others = rest;
        }
        actions.push((token, Action::Shift(target)));
    }
    actions.extend_from_slice(others);
    let default = default.map_or(Action::Error, Action::Reduce);
    Row { actions, default, gotos: state.gotos.clone(), same_line: Vec::new(), origin }
}

/// The states that can be on top of the stack once shifts are fused, the entry points first.
pub fn reachable(
    grammar: &Grammar,
    nodes: &[Node],
    rows: &Rows,
    fused: &[Option<ProductionId>],
) -> Vec<StateId> {
    let mut order: Vec<StateId> = (0..grammar.entries.len()).map(StateId::new).gather();
    let mut seen = vec![false; rows.len()];
    let seen = seen.as_mut_slice();
    seen[..order.len()].fill(true);
    let mut reach = |order: &mut Vec<StateId>, state: StateId, by_shift: bool| {
        if !(seen[state.index()] || by_shift && fused[state.index()].is_some()) {
            seen[state.index()] = true;
            order.push(state);
        }
    };
    for &(_, action) in nodes.iter().flat_map(|node| &node.branches) {
        if let Action::Shift(target) = action {
            reach(&mut order, target, true);
        }
    }
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        next += 1;
        for &(_, action) in &rows[state].actions {
            if let Action::Shift(target) = action {
                reach(&mut order, target, true);
            }
        }
        for &(_, target) in &rows[state].gotos {
            reach(&mut order, target, false);
        }
    }
    order
}
