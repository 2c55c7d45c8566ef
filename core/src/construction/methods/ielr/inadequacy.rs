//! Inadequacies: the conflicts of the LALR automaton, whether or not a declaration settles them.

use crate::automaton::Automaton;
use crate::collections::bits;
use crate::collections::hash::Map;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::prelude::*;
use crate::resolve::{self, Contest, Likeness, Winner};

/// Actions that compete, in any state and on any token that is settled as `token` is. The shift is
/// in every copy of a state, while each reduction is a *contribution* that a copy may not make.
pub struct Inadequacy {
    token: TerminalId,
    shift: bool,
    pub reductions: Vec<ProductionId>,
    /// Whether nothing but the order of the reductions decides.
    by_order: bool,
}

/// A state in which an inadequacy arises, and on which tokens.
pub struct Manifestation {
    pub state: usize,
    pub inadequacy: usize,
    pub tokens: Box<[usize]>,
}

/// The paper's *dominant contribution*, as far as states must agree on it to be merged.
#[derive(PartialEq, Eq)]
pub enum Outcome {
    Shift,
    Reduce(ProductionId),
    Forbidden,
    /// All of these are followed.
    Fork(Vec<Winner>),
    /// Reductions that outlast a `nonassoc` error still conflict with each other. So that merging
    /// brings no two together, states must agree on the forbidder and on the first of them.
    ForbiddenAmongMany(ProductionId, Option<ProductionId>),
}

/// The inadequacies whose outcome depends on which contributions are made, and where they arise.
pub fn find(grammar: &Grammar, automaton: &Automaton) -> (Vec<Inadequacy>, Vec<Manifestation>) {
    let (mut inadequacies, mut manifestations) = (Vec::new(), Vec::new());
    let (mut numbers, mut places) = (Map::default(), Map::default());
    for (state, contests) in automaton.states.iter().map(resolve::contests).enumerate() {
        for contest in contests {
            let likeness = contest.likeness(grammar);
            let Contest { token, shift, reductions } = contest;
            let number = numbers.entry((likeness, reductions)).or_insert_with_key(|key| {
                let forks = grammar.forks || key.1.iter().any(|&id| grammar.productions[id].forks);
                let by_order = likeness == Likeness::Reductions && !forks;
                let inadequacy = Inadequacy { token, shift, reductions: key.1.clone(), by_order };
                (!inadequacy.is_split_stable(grammar, &|_| false, &|_| true)).then(|| {
                    inadequacies.push(inadequacy);
                    inadequacies.len() - 1
                })
            });
            let Some(inadequacy) = *number else { continue };
            let place = *places.entry((state, inadequacy)).or_insert_with(|| {
                let tokens = bits::empty(grammar.terminals.len());
                manifestations.push(Manifestation { state, inadequacy, tokens });
                manifestations.len() - 1
            });
            bits::insert(&mut manifestations[place].tokens, token.index());
        }
    }
    (inadequacies, manifestations)
}

/// The most reductions that one of `inadequacies` has.
pub fn most_reductions(inadequacies: &[Inadequacy]) -> usize {
    inadequacies.iter().fold(0, |most, inadequacy| most.max(inadequacy.reductions.len()))
}

impl Inadequacy {
    /// How many of the contributions can bear on the outcome, given those that are `always` made.
    pub fn decisive(&self, always: &[bool]) -> usize {
        let (count, mut n) = (self.reductions.len(), 0);
        while self.by_order && n < count {
            n += 1;
            if always[n - 1] {
                return n;
            }
        }
        count
    }

    /// What comes of the contributions that are `made`, unless there is no action at all.
    pub fn outcome(&self, grammar: &Grammar, made: &dyn Fn(usize) -> bool) -> Option<Outcome> {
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
        let winner = contest.settle(grammar)?;
        let followed = contest.followed(grammar, winner);
        Some(match winner {
            _ if followed.len() > 1 => Outcome::Fork(followed),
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
        always: &dyn Fn(usize) -> bool,
        potential: &dyn Fn(usize) -> bool,
    ) -> bool {
        let certain = self.outcome(grammar, always);
        (0..self.reductions.len())
            .filter(|&n| potential(n))
            .all(|extra| self.outcome(grammar, &|n| n == extra || always(n)) == certain)
    }
}
