//! Classifies a cause, and chooses the fixes to try.

use std::cmp::Reverse;

use super::fix::trial::Trials;
use super::fix::{self, Change, Fix, grouping};
use super::operators::Operators;
use super::rivalry::{Members, Rivalry, Root};
use super::search::examples::Examples;
use super::search::symbols::Symbols;
use super::{Budget, Cause, Choice, Cost, Kind};
use crate::automaton::{Automaton, reads_cycles};
use crate::collections::sorted::{SortedSet, sort_by_key};
use crate::construction::{Construction, Options};
use crate::prelude::*;

/// How many more tokens of lookahead are tried.
const MORE_LOOKAHEAD: usize = 2;

/// How many choices of a cause are compared, to show the hardest.
const COMPARED: usize = 3;

/// What has been shown about a [`Cause`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// A rule has the same production twice.
    Duplicate,
    /// The example has two trees.
    Ambiguous,
    /// No input has both readings: the construction is too coarse to see that.
    Construction,
    /// No input has both readings, but they share a state for the sake of another conflict.
    Incidental,
    /// `reads` has a cycle, so the grammar is not LR(k) for any k (DeRemer and Pennello, 4.3).
    ReadsCycle,
    /// This many tokens of lookahead settle it.
    Lookahead(usize),
    /// No ambiguity was found, but the readings can agree on this many tokens.
    Undecided(usize),
}

pub struct Judge<'a> {
    pub symbols: &'a Symbols<'a>,
    pub operators: &'a Operators<'a>,
    pub automaton: &'a Automaton,
    pub examples: Examples<'a>,
    pub trials: Trials<'a>,
    pub budget: Budget,
    /// Whether each state lies on a cycle of `reads`, once that has been asked.
    pub reads_cycles: Option<Vec<bool>>,
}

impl Judge<'_> {
    /// Explains the cause that `members` have in common. It is one of `causes` yet to be explained.
    pub fn cause(&mut self, root: Root, members: &Members, causes: usize) -> Cause {
        let (mut choices, shown) = self.choices(root, members, causes);
        let cause = members.iter().map(|member| member.0).gather();
        let first = choices.remove(shown);
        choices.insert(0, first);
        let verdict = self.verdict(root, members, &choices[0], shown);

        let is_on_reads_cycle = self.is_on_reads_cycle(&members[shown]);

        let fixes = self.fixes(root, verdict, &choices[0], cause[shown], &cause);
        let tokens = SortedSet::from_iter(cause.iter().map(|each| each.token));
        let productions = cause.iter().flat_map(|each| [Some(each.own), each.rival]).flatten();
        Cause {
            choices,
            verdict,
            fixes,
            tokens: tokens.into_vec(),
            productions: SortedSet::from_iter(productions).into_vec(),
            is_on_reads_cycle,
            is_between_operators: matches!(root, Root::Operators(_)),
            options: self.trials.options,
        }
    }

    /// The fixes for `cause`, of which `choice` shows the rivalry `shown`. Those that lose nothing
    /// come first, and among those the simplest.
    fn fixes(
        &mut self,
        root: Root,
        verdict: Verdict,
        choice: &Choice,
        shown: Rivalry,
        cause: &[Rivalry],
    ) -> Vec<Fix> {
        let trials = &mut self.trials;
        let one = |fix: Option<Fix>| Vec::from_iter(fix);
        let mut fixes = match (verdict, root) {
            (Verdict::Duplicate | Verdict::Incidental, _) => Vec::new(),
            (Verdict::Construction, _) => one(fix::construction(trials, cause)),
            (_, Root::Operators(operand)) => {
                fix::precedence(trials, self.operators, operand, cause).unwrap_or_default()
            }
            (Verdict::ReadsCycle, _) => Vec::new(),
            (Verdict::Ambiguous, _) => one(fix::inline_operators(trials, self.operators, cause)),
            _ => one(fix::inline(trials, cause)
                .or_else(|| fix::inline_operators(trials, self.operators, cause))),
        };
        match verdict {
            Verdict::Lookahead(k) if !trials.grammar.has_forks() => {
                fixes.push(Fix::new(Change::Lookahead(k), Cost::Nothing))
            }
            Verdict::Ambiguous | Verdict::Undecided(_) if fixes.is_empty() => {
                fixes = fix::preferences(trials, shown, cause);
            }
            _ => {}
        }
        if verdict != Verdict::Duplicate && fixes.iter().all(|fix| fix.cost != Cost::Nothing) {
            fixes.extend(fix::fork(trials.grammar, cause));
        }
        for fix in fixes.iter_mut().filter(|_| choice.ambiguous) {
            // Brackets cannot show which of two rules has ended.
            if matches!(fix.change, Change::Prefer(..) | Change::ShiftByLevels(_))
                || matches!(fix.change, Change::Fork(_)) && choice.kind == Kind::ShiftReduce
            {
                let reading = &choice.readings[fix.change.reading(choice)];
                fix.groupings.extend(grouping::of_reading(self.symbols, reading));
            }
        }
        sort_by_key(&mut fixes, |fix| match fix.cost {
            Cost::Nothing => 0,
            Cost::Unknown => 1,
            Cost::Loses(_) => 2,
        });
        fixes
    }

    /// Readings for as many of `members` as the audience needs, and which to show.
    fn choices(&mut self, root: Root, members: &Members, causes: usize) -> (Vec<Choice>, usize) {
        let Budget { search, searches, choices: most, .. } = self.budget;
        // What one cause does not use is left to the next.
        let left = searches.saturating_sub(self.examples.steps());
        let limit = self.examples.steps() + (left / causes).max(search.min(left));
        let mut choices = Vec::new();
        for (rivalry, states) in members.iter().take(most) {
            if !choices.is_empty() && self.examples.steps() > 2 * searches {
                break;
            }
            let steps = search.min(limit.saturating_sub(self.examples.steps()));
            let steps = if root == Root::Construction { 0 } else { steps };
            choices.push(self.examples.choice(*rivalry, states, steps));
        }
        let merit = |choice: &Choice| {
            let has_token = choice.readings.iter().any(|reading| reading.has_token);
            (!choice.ambiguous, !is_real(choice), !has_token)
        };
        let mut shown = (0..choices.len()).min_by_key(|&index| merit(&choices[index])).unwrap_or(0);
        if !choices[shown].ambiguous && root != Root::Construction && choices.len() > 1 {
            // The hardest choice is the one that says what the cause needs.
            let real = (0..choices.len()).filter(|&index| is_real(&choices[index])).take(COMPARED);
            shown =
                real.min_by_key(|&index| Reverse(self.agreement(&members[index]))).unwrap_or(shown);
        }
        (choices, shown)
    }

    fn most_lookahead(&self) -> usize {
        Options::MAX_LOOKAHEAD.min(self.trials.options.lookahead + MORE_LOOKAHEAD)
    }

    /// On how many tokens the readings of a rivalry are found to agree.
    fn agreement(&mut self, (rivalry, states): &(Rivalry, Vec<u32>)) -> usize {
        let (least, most) = (self.trials.options.lookahead, self.most_lookahead());
        let left = (2 * self.budget.searches).saturating_sub(self.examples.steps());
        let steps = left.min(self.budget.search / 8);
        let agree = |&k: &usize| self.examples.agree(*rivalry, states, k, steps);
        (least + 1..=most).take_while(agree).last().unwrap_or(least)
    }

    fn is_on_reads_cycle(&mut self, (rivalry, states): &(Rivalry, Vec<u32>)) -> bool {
        let Symbols { grammar, sets, .. } = self.symbols;
        sets.vanishes(&grammar.productions[rivalry.own].rhs) && {
            let cycles = self.reads_cycles.get_or_insert_with(|| {
                reads_cycles(self.automaton.states.iter(), &self.symbols.sets.nullable)
            });
            states.iter().any(|&state| cycles[state as usize])
        }
    }

    fn verdict(&mut self, root: Root, members: &Members, choice: &Choice, shown: usize) -> Verdict {
        let options = self.trials.options;
        match root {
            Root::Duplicate(_) => return Verdict::Duplicate,
            Root::Construction => return Verdict::Construction,
            _ if choice.ambiguous => return Verdict::Ambiguous,
            _ if !is_real(choice) && is_exact(options) => return Verdict::Incidental,
            _ if !is_real(choice) => return Verdict::Construction,
            _ => {}
        }
        if self.is_on_reads_cycle(&members[shown]) {
            return Verdict::ReadsCycle;
        }
        // An example costs far less than looking in vain for a lookahead that will do.
        let (agreed, most) = (self.agreement(&members[shown]), self.most_lookahead());
        let needed = if agreed < most { self.trials.lookahead(members, most) } else { None };
        needed.map_or(Verdict::Undecided(agreed), Verdict::Lookahead)
    }
}

/// Whether one input can have both readings, as far as the token.
fn is_real(choice: &Choice) -> bool {
    choice.same_context && choice.readings.iter().all(|reading| reading.has_token)
}

/// Whether no construction has fewer conflicts at the same lookahead.
pub fn is_exact(options: Options) -> bool {
    options.lookahead > 1
        || [Construction::Ielr, Construction::Canonical].contains(&options.construction)
}
