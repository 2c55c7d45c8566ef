//! Whether two tokens can both come next, after some input.
//!
//! A state's lookaheads would say so too often, since merged states hold those of several
//! contexts. So this follows the reductions of both tokens down one stack, whose states it chooses
//! as the reductions uncover them. The answer is that of canonical LR(1), whatever the table.

use rightmost_core::automaton::StateId;
use rightmost_core::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use rightmost_core::hash::Set;
use rightmost_core::index::IdVec;
use rightmost_core::table::{Action, Table};

use crate::prelude::*;

/// The most symbols of empty rules that are followed on top of a state. Past it, a token fits.
const MOST_EMPTY: usize = 32;

/// How far one token has got.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Fits,
    /// It has to uncover this many more states, to go on with a rule.
    Reducing(usize, NonterminalId),
}

pub struct Together<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    predecessors: IdVec<StateId, Vec<StateId>>,
}

impl<'a> Together<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let mut predecessors = IdVec::filled_with(Vec::new, table.rows.len());
        for (from, row) in table.rows.entries() {
            row.state.successors().for_each(|to| predecessors[to].push(from));
        }
        Self { grammar, table, predecessors }
    }

    /// The last symbols of an input after which both `tokens` fit, if there is one.
    pub fn find(&self, tokens: [TerminalId; 2]) -> Option<Vec<Symbol>> {
        // The lowest state so far, the progress of each token, and the entry for the state above.
        let mut found: Vec<(StateId, [Progress; 2], Option<usize>)> = Vec::new();
        let mut seen = Set::default();
        let mut add = |found: &mut Vec<_>, state, [firsts, seconds]: [Vec<Progress>; 2], above| {
            for &first in &firsts {
                for &second in &seconds {
                    if seen.insert((state, first, second)) {
                        found.push((state, [first, second], above));
                    }
                }
            }
        };
        // A token is looked at just after a shift, or at the start.
        for state in self.table.rows.ids() {
            if !matches!(self.symbol(state), Some(Symbol::Nonterminal(_))) {
                add(&mut found, state, tokens.map_both(|token| self.run(vec![state], token)), None);
            }
        }
        let mut index = 0;
        while let Some(&(state, progress, _)) = found.get(index) {
            if progress == [Progress::Fits; 2] {
                let path = std::iter::successors(Some(index), |&entry| found[entry].2);
                return Some(path.filter_map(|entry| self.symbol(found[entry].0)).gather());
            }
            for &under in &self.predecessors[state] {
                let next = [0, 1].map_both(|n| match progress[n] {
                    Progress::Reducing(1, rule) => self.go_on(vec![under], rule, tokens[n]),
                    Progress::Reducing(more, rule) => vec![Progress::Reducing(more - 1, rule)],
                    Progress::Fits => vec![Progress::Fits],
                });
                add(&mut found, under, next, Some(index));
            }
            index += 1;
        }
        None
    }

    /// The symbol that leads to `state`.
    fn symbol(&self, state: StateId) -> Option<Symbol> {
        let item = self.table.rows[state].state.kernel.first()?;
        Some(self.grammar.productions[item.production].rhs[(item.dot as usize).checked_sub(1)?])
    }

    /// How far `token` can get on `stack` without uncovering the state under it. There are several
    /// answers only where the table forks, or decides by more than one state and token.
    fn run(&self, stack: Vec<StateId>, token: TerminalId) -> Vec<Progress> {
        let (mut all, mut actions) =
            (Vec::new(), self.table.actions(stack[stack.len() - 1], token));
        let mut seen = Set::default();
        while let Some(action) = actions.pop() {
            match action {
                Action::Error => {}
                _ if !seen.insert(action) => {}
                Action::Decide(decision) => {
                    actions.extend(self.table.decisions[decision].actions())
                }
                Action::Reduce(id) if !self.grammar.accepts(id) && stack.len() <= MOST_EMPTY => {
                    let production = &self.grammar.productions[id];
                    match production.rhs.len().checked_sub(stack.len()) {
                        Some(more) => all.push(Progress::Reducing(more + 1, production.lhs)),
                        None => {
                            let kept = stack[..stack.len() - production.rhs.len()].to_vec();
                            all.extend(self.go_on(kept, production.lhs, token));
                        }
                    }
                }
                Action::Reduce(_) | Action::Shift(_) => all.push(Progress::Fits),
            }
        }
        all
    }

    fn go_on(
        &self,
        mut stack: Vec<StateId>,
        rule: NonterminalId,
        token: TerminalId,
    ) -> Vec<Progress> {
        let Some(target) = self.table.rows[stack[stack.len() - 1]].state.goto(rule) else {
            return Vec::new();
        };
        stack.push(target);
        self.run(stack, token)
    }
}
