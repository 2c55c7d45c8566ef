//! Tries a change on the grammar, to see what becomes of its conflicts.

use super::price::Pricer;
use crate::build::{Built, build};
use crate::collections::hash::{Map, Set};
use crate::collections::sorted::SortedSet;
use crate::conflict::Conflict;
use crate::construction::{MAX_STEPS, Options, lookahead_needed};
use crate::explain::Budget;
use crate::explain::cost::{Cost, Parser};
use crate::explain::rivalry::{Members, Rivalry, rivalries};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::prelude::*;
use crate::resolve;

/// Where more reductions than this compete, only the pairs with one of the first are compared.
const LEADERS: usize = 16;

/// What a search for a longer lookahead may have cost, if it found none.
const FAILED_LOOKAHEAD: usize = 50_000;

/// How many of [`Built::steps`] take as long as one step of the budget.
const DECISION_STEPS: usize = 32;

pub struct Trials<'a> {
    pub grammar: &'a Grammar,
    pub options: Options,
    built: &'a Built,
    before: Set<Rivalry>,
    pricer: Pricer<'a>,
    /// The steps that building the grammar once is reckoned to take.
    price: usize,
    /// The steps left.
    budget: usize,
    /// What is left for [`Built::steps`]. It is apart, so that dear builds starve no other search.
    decision_steps: usize,
    /// How many grammars have been built.
    pub builds: usize,
    /// The rivalries of the unchanged grammar under other options, if it can be built so.
    known: Map<(&'static str, usize), Option<Set<Rivalry>>>,
}

impl<'a> Trials<'a> {
    pub fn new(grammar: &'a Grammar, options: Options, built: &'a Built, budget: Budget) -> Self {
        let pricer = Pricer::new(Parser::of(grammar, &built.automaton, options), budget);
        let budget = budget.trials;
        let states = built.automaton.states.iter();
        let price = states.map(|state| 10 + state.shifts.len() / 2 + 2 * state.gotos.len()).sum();
        let before = all_rivalries(grammar, &built.conflicts, &|id| id);
        let (decision_steps, known) = (budget * DECISION_STEPS, Map::default());
        Self {
            grammar,
            options,
            built,
            before,
            pricer,
            price,
            budget,
            decision_steps,
            builds: 0,
            known,
        }
    }

    fn afford(&mut self, steps: usize) -> bool {
        self.budget.checked_sub(steps).map(|left| self.budget = left).is_some()
    }

    /// Builds a changed grammar, if the budget allows.
    pub fn build(&mut self, grammar: &Grammar, options: Options) -> Option<Built> {
        let growth = grammar.productions.len().div_ceil(self.grammar.productions.len() + 1).max(1);
        let price = self.price * growth * options.lookahead * options.lookahead;
        let affordable = self.decision_steps > 0 && self.afford(price);
        let built = affordable.then(|| build(grammar, options).ok())?;
        // What decisions cost is known only now. A build that fails has run into a limit.
        let steps = built.as_ref().map_or(MAX_STEPS, |built| built.steps);
        self.decision_steps = self.decision_steps.saturating_sub(steps);
        self.builds += 1;
        built
    }

    /// The rivalries that the grammar has under `options`.
    pub fn under(&mut self, options: Options) -> Option<&Set<Rivalry>> {
        let (key, grammar) = ((options.construction.name(), options.lookahead), self.grammar);
        if !self.known.contains_key(&key) {
            let built = self.build(grammar, options);
            self.known
                .insert(key, built.map(|built| all_rivalries(grammar, &built.conflicts, &|id| id)));
        }
        self.known[&key].as_ref()
    }

    /// The least lookahead, up to `most`, that settles every conflict of `members`.
    pub fn lookahead(&mut self, members: &Members, most: usize) -> Option<usize> {
        let places = members
            .iter()
            .flat_map(|(each, states)| states.iter().map(|&state| (state, each.token)));
        let places = Set::from_iter(places);
        let Built { automaton, conflicts, .. } = self.afford(self.price).then_some(self.built)?;
        let own = conflicts.iter().filter(|each| places.contains(&(each.state.0, each.token)));
        let own = own.cloned().gather();
        let needed = lookahead_needed(self.grammar, automaton, &own, most).into_iter();
        let needed = Option::<Vec<usize>>::from_iter(needed).and_then(|all| all.into_iter().max());
        if needed.is_none() {
            self.budget = self.budget.saturating_sub(FAILED_LOOKAHEAD);
        }
        needed.filter(|&k| k > self.options.lookahead)
    }

    /// Whether `options` take `cause` away and bring nothing new.
    pub fn options_cure(&mut self, options: Options, cause: &[Rivalry]) -> bool {
        self.under(options).cloned().is_some_and(|after| self.is_cure(&after, cause))
    }

    /// Whether `changed`, whose productions come from these `sources`, is rid of `cause` and has no
    /// new fault.
    pub fn cures(
        &self,
        changed: &Grammar,
        built: &Built,
        source: impl Fn(ProductionId) -> ProductionId,
        cause: &[Rivalry],
    ) -> bool {
        let was_dead = |&id: &_| self.built.never_reduced.contains(&source(id));
        // Other conflicts may still keep a production from being reduced, or make the table loop.
        let in_conflict = |id: &_| built.conflicts.iter().any(|each| each.reductions.contains(id));
        self.is_cure(&all_rivalries(changed, &built.conflicts, &source), cause)
            && (built.endless.is_none()
                || !built.conflicts.is_empty() && self.built.endless.is_some())
            && built.never_reduced.iter().all(|id| {
                in_conflict(id)
                    || was_dead(id) && !cause.iter().any(|each| each.involves(source(*id)))
            })
    }

    /// What `changed` costs. If it has not been `built`, it differs only in its declarations.
    pub fn cost(&mut self, changed: &Grammar, built: Option<&Built>) -> Cost {
        if !self.afford_pricing() {
            return Cost::Unknown;
        }
        let mut parser = Parser::of(changed, &built.unwrap_or(self.built).automaton, self.options);
        parser.is_exact &= built.is_some();
        self.pricer.cost(parser)
    }

    /// The productions and tokens at which the new levels of `changed` may lose an input.
    pub fn doubts(&mut self, changed: &Grammar) -> Option<SortedSet<(ProductionId, TerminalId)>> {
        let parser = Parser::of(changed, &self.built.automaton, self.options);
        self.afford_pricing().then(|| self.pricer.doubts(Parser { is_exact: false, ..parser }))
    }

    /// Reading the automaton backwards takes about a quarter of what building it does.
    fn afford_pricing(&mut self) -> bool {
        self.pricer.left.checked_sub(self.price / 4).map(|left| self.pricer.left = left).is_some()
    }

    /// The cost of `changed`, which differs only in its declarations, if it is rid of `cause`. If
    /// building it is too dear, its conflicts are settled again in the automaton at hand.
    pub fn declarations_cure(&mut self, changed: &Grammar, cause: &[Rivalry]) -> Option<Cost> {
        if let Some(built) = self.build(changed, self.options) {
            return self
                .cures(changed, &built, |id| id, cause)
                .then(|| self.cost(changed, Some(&built)));
        }
        let left = self.built.conflicts.iter().filter_map(|conflict| {
            let Conflict { token, shift, reductions, .. } = conflict.clone();
            let mut contest = resolve::Contest { token, shift, reductions };
            contest.settle(changed);
            let resolve::Contest { shift, reductions, .. } = contest;
            Some(Conflict { shift, reductions, ..*conflict })
                .filter(|each| !each.reductions.is_empty())
        });
        let left = all_rivalries(changed, &Vec::from_iter(left), &|id| id);
        self.is_cure(&left, cause).then(|| self.cost(changed, None))
    }

    /// Whether the unchanged grammar has `rivalry`.
    pub fn had(&self, rivalry: &Rivalry) -> bool {
        self.before.contains(rivalry)
    }

    fn is_cure(&self, after: &Set<Rivalry>, cause: &[Rivalry]) -> bool {
        cause.iter().all(|each| !after.contains(each)) && after.is_subset(&self.before)
    }
}

/// The rivalries of `conflicts`, between the `source` of each production.
pub fn all_rivalries(
    grammar: &Grammar,
    conflicts: &[Conflict],
    source: &dyn Fn(ProductionId) -> ProductionId,
) -> Set<Rivalry> {
    let mut all = Set::default();
    for conflict in conflicts {
        rivalries(grammar, conflict, LEADERS, &mut |each| _ = all.insert(each.map(source)));
    }
    all
}
