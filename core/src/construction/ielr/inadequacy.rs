//! Inadequacies: the conflicts of the LALR automaton, whether or not a declaration settles them.

use crate::automaton::Automaton;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::resolve::{self, Contest, Winner};

/// Actions that compete on one token. The shift is in every copy of the state, while each
/// reduction is a *contribution* that a copy may or may not make.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Inadequacy {
    pub token: TerminalId,
    shift: bool,
    pub reductions: Vec<ProductionId>,
}

/// The paper's *dominant contribution*, as far as states must agree on it to be merged.
#[derive(PartialEq, Eq)]
pub enum Outcome {
    Shift,
    Reduce(ProductionId),
    Forbidden,
    /// Reductions that outlast a `nonassoc` error still conflict with each other. So that merging
    /// brings no two together, states must agree on the forbidder and on the first of them.
    ForbiddenAmongMany(ProductionId, Option<ProductionId>),
}

/// The inadequacies whose outcome depends on which contributions are made, with their states.
pub fn find(grammar: &Grammar, automaton: &Automaton) -> Vec<(usize, Inadequacy)> {
    let mut found = Vec::new();
    for (number, state) in automaton.states.iter().enumerate() {
        for Contest { token, shift, reductions } in resolve::contests(state) {
            let inadequacy = Inadequacy { token, shift, reductions };
            if !inadequacy.is_split_stable(grammar, |_| false, |_| true) {
                found.push((number, inadequacy));
            }
        }
    }
    found
}

impl Inadequacy {
    /// What comes of the contributions that are `made`, unless there is no action at all.
    pub fn outcome(&self, grammar: &Grammar, made: impl Fn(usize) -> bool) -> Option<Outcome> {
        let mut reductions = Vec::new();
        for (n, &production) in self.reductions.iter().enumerate() {
            if made(n) {
                reductions.push(production);
            }
        }
        let mut contest = Contest { token: self.token, shift: self.shift, reductions };
        if !contest.is_conflict() {
            let only = contest.reductions.pop().map(Outcome::Reduce);
            return if self.shift { Some(Outcome::Shift) } else { only };
        }
        Some(match contest.settle(grammar, |_, _| {})? {
            Winner::Shift => Outcome::Shift,
            Winner::Reduce(production) => Outcome::Reduce(production),
            Winner::Forbidden(_) if self.reductions.len() < 3 => Outcome::Forbidden,
            Winner::Forbidden(by) => {
                Outcome::ForbiddenAmongMany(by, contest.reductions.first().copied())
            }
        })
    }

    /// Whether the contributions that are `always` made decide the outcome, whichever `potential`
    /// ones join them. Outcomes are merge-stable, so it is enough to try those one at a time.
    pub fn is_split_stable(
        &self,
        grammar: &Grammar,
        always: impl Fn(usize) -> bool,
        potential: impl Fn(usize) -> bool,
    ) -> bool {
        let certain = self.outcome(grammar, &always);
        (0..self.reductions.len())
            .filter(|&n| potential(n))
            .all(|extra| self.outcome(grammar, |n| n == extra || always(n)) == certain)
    }
}
