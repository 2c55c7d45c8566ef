//! Finds a table that reduces for ever without reading a token.
//!
//! If the stack stays bounded meanwhile, some rule derives itself. If it grows, it grows by rules
//! that vanished, so the table has a cycle of gotos on nullable rules. Ordinary grammars have
//! neither, and pay only for seeing that.

use crate::automaton::{StateId, predecessors};
use crate::collections::bits::filled;
use crate::collections::hash::{Map, Set};
use crate::digraph::Relation;
use crate::grammar::{self, Analysis, Grammar, NonterminalId, ProductionId, TerminalId, TokenSet};
use crate::prelude::*;
use crate::table::{Action, Table};

/// The moment after a reduction to this rule has uncovered this state.
pub type Goto = (StateId, NonterminalId);

/// A production that `table` would reduce for ever.
pub fn endless(analysis: &Analysis, table: &Table) -> Option<ProductionId> {
    let grammar = analysis.grammar;
    let suspects = suspects(analysis, table);
    let mut tokens = TokenSet::new(grammar.terminals.len());
    for &goto in &suspects {
        for reduction in &table.rows[target(table, goto)].state.reductions {
            tokens.union_with(&reduction.lookahead);
        }
    }
    let mut before = None;
    tokens.to_vec().into_iter().find_map(|token| {
        let mut run = Run { grammar, table, token, outcomes: Map::default() };
        suspects.iter().find(|&&goto| matches!(run.outcome(goto), Outcome::Loops(_)))?;
        let states = || table.rows.iter().map(|row| &row.state);
        run.loop_after_shift(before.get_or_insert_with(|| predecessors(states())))
    })
}

/// Gotos of which every endless run must take one.
pub fn suspects(analysis: &Analysis, table: &Table) -> Vec<Goto> {
    let mut cyclic = filled(false, analysis.grammar.nonterminals.len());
    for step in grammar::cyclic_steps(analysis.grammar, &analysis.usefulness) {
        cyclic[step.from.index()] = true;
    }
    let (mut gotos, mut edges) = (Vec::new(), Vec::new());
    for (from, row) in table.rows.entries() {
        for &(rule, to) in &row.state.gotos {
            if analysis.usefulness.nullable[rule] {
                edges.push((from.0, to.0));
            } else if !cyclic[rule.index()] {
                continue;
            }
            gotos.push((from, rule));
        }
    }
    let root = Relation::new(table.rows.len(), &edges).components().root;
    gotos.retain(|&goto @ (from, rule)| {
        cyclic[rule.index()] || root[from.index()] == root[target(table, goto).index()]
    });
    gotos
}

pub fn target(table: &Table, (state, rule): Goto) -> StateId {
    table.rows[state].state.goto(rule).expect("a reduction uncovers a state with its goto")
}

/// What the reductions that follow a goto come to.
#[derive(Clone, Copy)]
enum Outcome {
    /// A shift, an error or acceptance.
    Stops,
    /// A reduction to this rule pops the goto's own state, and this many below it.
    Pops(NonterminalId, usize),
    /// This production is reduced again and again.
    Loops(ProductionId),
}

/// The table's reductions on one lookahead.
struct Run<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    token: TerminalId,
    outcomes: Map<Goto, Outcome>,
}

impl Run<'_> {
    /// The production that `state` reduces, with its rule and its length. A fork ends the run, as
    /// the runtime follows its readings in a way that always ends.
    fn reduction(&self, state: StateId) -> Option<(ProductionId, NonterminalId, usize)> {
        match self.table.action(state, self.token) {
            Action::Reduce(id)
                if !self.grammar.accepts(id) && self.table.fork(state, self.token).is_none() =>
            {
                let production = &self.grammar.productions[id];
                Some((id, production.lhs, production.rhs.len()))
            }
            _ => None,
        }
    }

    fn outcome(&mut self, mut goto: Goto) -> Outcome {
        // The gotos that await an outcome, each with the empty production that has pushed a state
        // on it, if one has. Each is entered as a loop, which it is if it comes up again meanwhile.
        let mut waiting = Vec::new();
        'descend: loop {
            let top = target(self.table, goto);
            let mut outcome = match (self.outcomes.get(&goto), self.reduction(top)) {
                (Some(&known), _) => known,
                (None, None) => Outcome::Stops,
                (None, Some((_, rule, length @ 2..))) => Outcome::Pops(rule, length - 2),
                (None, Some((production, rule, length))) => {
                    self.outcomes.insert(goto, Outcome::Loops(production));
                    waiting.push((goto, (length == 0).then_some(production)));
                    goto = (if length == 0 { top } else { goto.0 }, rule);
                    continue;
                }
            };
            while let Some((waiter, pushed)) = waiting.pop() {
                match (pushed, outcome) {
                    (Some(_), Outcome::Pops(rule, 0)) => {
                        waiting.push((waiter, None));
                        goto = (waiter.0, rule);
                        continue 'descend;
                    }
                    (Some(_), Outcome::Pops(rule, more)) => outcome = Outcome::Pops(rule, more - 1),
                    // The stack grows by an empty production, so that is the one to blame.
                    (Some(empty), Outcome::Loops(blamed))
                        if !self.grammar.productions[blamed].rhs.is_empty() =>
                    {
                        outcome = Outcome::Loops(empty);
                    }
                    _ => {}
                }
                self.outcomes.insert(waiter, outcome);
            }
            return outcome;
        }
    }

    /// A loop that the token leads into from the start or straight after some shift.
    fn loop_after_shift(&mut self, before: &Relation) -> Option<ProductionId> {
        let mut fresh = vec![true; self.table.rows.len()];
        for goto in self.table.rows.iter().flat_map(|row| &row.state.gotos) {
            fresh[goto.1.index()] = false;
        }
        // Reductions under way: the top state, the rule, and how many states are yet to be popped.
        let mut pending = Vec::new();
        for state in self.table.rows.ids().filter(|state| fresh[state.index()]) {
            pending.extend(self.reduction(state).map(|(_, rule, length)| (state, rule, length)));
        }
        let mut seen = Set::default();
        while let Some((state, rule, pops)) = pending.pop() {
            if !seen.insert((state, rule, pops)) {
                continue;
            }
            if pops > 0 {
                let below = before.of(state.index()).iter();
                pending.extend(below.map(|&below| (StateId(below), rule, pops - 1)));
                continue;
            }
            match self.outcome((state, rule)) {
                Outcome::Stops => {}
                Outcome::Pops(rule, more) => pending.push((state, rule, more + 1)),
                Outcome::Loops(production) => return Some(production),
            }
        }
        None
    }
}
