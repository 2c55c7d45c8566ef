//! Edits and walks of a table that has decisions or forks.

use super::{Action, Decision, DecisionId, Row, Table};
use crate::automaton::{Reduction, StateId};
use crate::collections::bits::filled;
use crate::grammar::{Grammar, TerminalId, TokenSet};
use crate::prelude::*;

impl Row {
    /// Makes `action` the one action on `token`. An error is one that no default may replace.
    pub(crate) fn set(&mut self, grammar: &Grammar, token: TerminalId, action: Action) {
        let state = &mut self.state;
        state.shifts.retain(|shift| shift.0 != token);
        state.reductions.iter_mut().for_each(|reduction| reduction.lookahead.remove(token));
        self.forbidden.retain(|&other| other != token);
        self.decided.retain(|entry| entry.0 != token);
        match action {
            Action::Error => insert(&mut self.forbidden, token),
            Action::Shift(target) => insert(&mut state.shifts, (token, target)),
            Action::Decide(decision) => insert(&mut self.decided, (token, decision)),
            Action::Reduce(production) => {
                let at = state.reductions.partition_point(|other| other.production < production);
                if state.reduction_position(production).is_none() {
                    let lookahead = TokenSet::new(grammar.terminals.len());
                    state.reductions.insert(at, Reduction { production, lookahead });
                }
                state.reductions[at].lookahead.insert(token);
            }
        }
        state.reductions.retain(|reduction| !reduction.lookahead.is_empty());
    }
}

fn insert<T: Ord>(sorted: &mut Vec<T>, value: T) {
    sorted.insert(sorted.partition_point(|other| *other < value), value);
}

impl Decision {
    /// The action of each branch.
    pub fn actions(&self) -> Vec<Action> {
        match self {
            Self::Ahead(branches) => branches.iter().map(|branch| branch.1).gather(),
            Self::Below(branches) => branches.iter().map(|branch| branch.1).gather(),
        }
    }
}

impl Table {
    /// Every action in `state` on `token`, if there are several, in the order in which they win a
    /// tie: a reduction that precedence favours, the shift, and the others in ascending order.
    pub fn fork(&self, state: StateId, token: TerminalId) -> Option<Vec<Action>> {
        let Row { state, favoured, .. } = &self.rows[state];
        if state.reductions.len() + usize::from(!state.shifts.is_empty()) < 2 {
            return None;
        }
        let mut actions = Vec::new();
        if let Some(target) = state.shift(token) {
            actions.push(Action::Shift(target));
        }
        for reduction in &state.reductions {
            if reduction.lookahead.contains(token) {
                actions.push(Action::Reduce(reduction.production));
            }
        }
        if let Some(&(_, production)) = favoured.iter().find(|entry| entry.0 == token) {
            let position = actions.iter().position(|&it| it == Action::Reduce(production));
            let first = actions.remove(position.unwrap_or(0));
            actions.insert(0, first);
        }
        (actions.len() > 1).then_some(actions)
    }

    /// The actions of the [fork](Table::fork) in `state` on `token`, or else its one action.
    pub fn actions(&self, state: StateId, token: TerminalId) -> Vec<Action> {
        self.fork(state, token).unwrap_or_else(|| vec![self.action(state, token)])
    }

    /// Calls `visit` with the action at each leaf under `root`, passing over the nodes that have
    /// been `seen`.
    pub(crate) fn leaves(
        &self,
        root: DecisionId,
        seen: &mut [bool],
        mut visit: impl FnMut(Action),
    ) {
        let mut pending = vec![Action::Decide(root)];
        while let Some(action) = pending.pop() {
            match action {
                Action::Decide(node) if std::mem::replace(&mut seen[node.index()], true) => {}
                Action::Decide(node) => pending.extend(self.decisions[node].actions()),
                leaf => visit(leaf),
            }
        }
    }

    /// Follows the rows in being pruned: `state` gives the new number of each one that is kept.
    /// The decisions that those do not use are dropped.
    pub(crate) fn prune_decisions(&mut self, state: impl Fn(StateId) -> Option<StateId>) {
        let mut used = filled(false, self.decisions.len());
        for &(_, root) in self.rows.iter().flat_map(|row| &row.decided) {
            self.leaves(root, &mut used, drop);
        }
        let mut numbers = filled(DecisionId(0), used.len());
        for (old, decision) in std::mem::take(&mut self.decisions.raw).into_iter().enumerate() {
            if used[old] {
                numbers[old] = self.decisions.push(decision);
            }
        }
        for entry in self.rows.raw.iter_mut().flat_map(|row| &mut row.decided) {
            entry.1 = numbers[entry.1.index()];
        }
        let renumber = |action| match action {
            Action::Shift(target) => state(target).map_or(Action::Error, Action::Shift),
            Action::Decide(node) => Action::Decide(numbers[node.index()]),
            other => other,
        };
        for decision in &mut self.decisions.raw {
            match decision {
                Decision::Ahead(branches) => {
                    branches.iter_mut().for_each(|branch| branch.1 = renumber(branch.1));
                }
                Decision::Below(branches) => {
                    let kept = |&(below, action): &_| Some((state(below)?, renumber(action)));
                    *branches = branches.iter().filter_map(kept).gather();
                }
            }
        }
    }
}
