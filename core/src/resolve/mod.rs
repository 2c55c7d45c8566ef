//! From an automaton to a table: preferences first, then precedence, then yacc's defaults.

mod endless;
mod endless_choice;
mod prune;
mod settle;

pub(crate) use endless::endless;
pub(crate) use endless_choice::endless_choice;
pub(crate) use prune::{never_reduced, prune, reachable};
pub(crate) use settle::{Contest, Likeness, Reason, Winner};

use crate::automaton::{Automaton, State, StateId};
use crate::collections::bits;
use crate::collections::sorted::SortedSet;
use crate::conflict::Conflict;
use crate::grammar::{Grammar, ProductionId, TerminalId, TokenSet};
use crate::prelude::*;
use crate::table::{Row, Table};

/// The declarations that settled at least one conflict.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settled {
    /// The precedence levels, whether as a token's or as a production's.
    pub levels: SortedSet<u32>,
    /// The productions whose precedence did, whether their own or their last token's.
    pub precedences: SortedSet<ProductionId>,
    /// The preferences, by production and token.
    pub preferences: SortedSet<(ProductionId, TerminalId)>,
    /// The places where more than one action is followed, with those actions.
    pub forks: Vec<Conflict>,
}

/// What came of settling an automaton's conflicts.
#[derive(Default)]
pub(crate) struct Resolution {
    /// Not yet pruned, so its states are the automaton's.
    pub table: Table,
    pub conflicts: Vec<Conflict>,
    pub settled: Settled,
}

/// Settles every state of `automaton`.
pub(crate) fn resolve(grammar: &Grammar, automaton: &Automaton) -> Resolution {
    let mut resolution = Resolution::default();
    for (id, state) in automaton.states.entries() {
        let mut row = Row { state: state.clone(), ..Row::default() };
        let contests = contests(state);
        if !contests.is_empty() {
            resolution.settle(grammar, id, &mut row, contests);
        }
        resolution.table.rows.push(row);
    }
    // LR(0) offers to accept on any token, but input that goes on is no sentence.
    let mut end = TokenSet::new(grammar.terminals.len());
    end.insert(TerminalId::END);
    for (start, &entry) in automaton.states.iter().zip(&grammar.entries) {
        let accepting = start.successor(grammar.productions[entry].rhs[0]).expect("S' → · S moves");
        let state = &mut resolution.table.rows[accepting].state;
        if let Some(position) = state.reduction_position(entry) {
            state.reductions[position].lookahead.intersect_with(&end);
        }
    }
    resolution
}

/// The tokens on which `state` has more than one action, in ascending order.
pub fn contested(state: &State) -> Vec<TerminalId> {
    contests(state).iter().map(|contest| contest.token).gather()
}

/// The contest on each [`contested`] token.
pub(crate) fn contests(state: &State) -> Vec<Contest> {
    let mut contests = Vec::new();
    if state.reductions.len() + usize::from(!state.shifts.is_empty()) < 2 {
        return contests;
    }
    let lookaheads: Vec<_> =
        state.reductions.iter().map(|each| (each.production, each.lookahead.words())).gather();
    let mut seen = bits::filled(0, lookaheads[0].1.len());
    let mut contested = seen.clone();
    for (token, _) in &state.shifts {
        bits::insert(&mut seen, token.index());
    }
    for (_, lookahead) in &lookaheads {
        for i in 0..seen.len() {
            contested[i] |= seen[i] & lookahead[i];
            seen[i] |= lookahead[i];
        }
    }
    bits::for_each(&contested, |bit| {
        let token = TerminalId::new(bit);
        let mut reductions = Vec::new();
        for &(production, lookahead) in &lookaheads {
            if bits::contains(lookahead, bit) {
                reductions.push(production);
            }
        }
        contests.push(Contest { token, shift: state.shift(token).is_some(), reductions });
    });
    contests
}

impl Resolution {
    fn settle(&mut self, grammar: &Grammar, state: StateId, row: &mut Row, contests: Vec<Contest>) {
        let mut lost_shifts = bits::empty(grammar.terminals.len());
        for mut contest in contests {
            let token = contest.token;
            let winner = contest.settle_noting(grammar, &mut |production, reason| {
                self.settled.note(grammar, production, token, reason);
            });
            let followed = winner.map_or(Vec::new(), |winner| contest.followed(grammar, winner));
            for reduction in &mut row.state.reductions {
                if !followed.contains(&Winner::Reduce(reduction.production)) {
                    reduction.lookahead.remove(token);
                }
            }
            if winner != Some(Winner::Shift) {
                bits::insert(&mut lost_shifts, token.index());
            }
            if let Some(Winner::Forbidden(_)) = winner {
                row.forbidden.push(token);
            }
            let conflict = |Contest { shift, reductions, .. }| {
                let accepts =
                    token == TerminalId::END && reductions.iter().any(|&id| grammar.accepts(id));
                Conflict { state, token, shift, reductions, accepts }
            };
            let unmarked = contest.unmarked(grammar);
            self.conflicts.extend(unmarked.is_conflict().then(|| conflict(unmarked)));
            if followed.len() > 1 {
                let favoured = contest.outranked(grammar).find(|&(_, reduces)| reduces);
                row.favoured.extend(favoured.map(|(production, _)| (token, production)));
                contest.reductions.retain(|&id| followed.contains(&Winner::Reduce(id)));
                self.settled.forks.push(conflict(contest));
            }
        }
        row.state.shifts.retain(|shift| !bits::contains(&lost_shifts, shift.0.index()));
        row.state.reductions.retain(|reduction| !reduction.lookahead.is_empty());
    }
}

impl Settled {
    pub(crate) fn note(
        &mut self,
        grammar: &Grammar,
        production: ProductionId,
        token: TerminalId,
        by: Reason,
    ) {
        match by {
            Reason::Preference => {
                self.preferences.insert((production, token));
            }
            Reason::Precedence => {
                if self.precedences.insert(production) {
                    self.levels.extend(grammar.precedence(production).map(|own| own.level));
                }
                if let Some(precedence) = grammar.terminals[token].precedence {
                    self.levels.insert(precedence.level);
                }
            }
        }
    }
}
