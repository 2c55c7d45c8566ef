//! The constructions against one another and against Earley's recogniser, on random grammars.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use rightmost_core::Construction::{self, Canonical, Ielr, Lalr, Pager, PagerStrong};
use rightmost_core::automaton::{Automaton, StateId};
use rightmost_core::grammar::Grammar;
use rightmost_test_support::interpret::{self, Failure};
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::{built, earley, yacc};

/// Counts the cases that exercise what a test is about.
#[derive(Default)]
pub struct Tally(Cell<usize>);

impl Tally {
    pub fn count_if(&self, condition: bool) {
        self.0.set(self.0.get() + usize::from(condition));
    }

    #[track_caller]
    pub fn at_least(&self, least: usize) {
        assert!(self.0.get() >= least, "only {} cases were of interest", self.0.get());
    }
}

/// The pairs of states that one string of symbols leads to.
fn paired(grammar: &Grammar, one: &Automaton, other: &Automaton) -> BTreeSet<[StateId; 2]> {
    let mut pending = Vec::from_iter((0..grammar.entries.len()).map(|n| [StateId::new(n); 2]));
    let mut pairs = BTreeSet::new();
    while let Some(pair) = pending.pop() {
        if pairs.insert(pair) {
            let (one, other) = (&one.states[pair[0]], &other.states[pair[1]]);
            assert_eq!(one.kernel, other.kernel);
            pending.extend(one.successors().zip(other.successors()).map(<[_; 2]>::from));
        }
    }
    pairs
}

#[test]
fn lookaheads_are_the_merged_canonical_ones_and_no_state_is_stranded() {
    random::check(1000, random::grammars(Declarations::All), |text| {
        let grammar = yacc::read(&text);
        let canonical = built(&grammar, Canonical).automaton;
        for construction in [Lalr, Pager, PagerStrong, Ielr] {
            let automaton = built(&grammar, construction).automaton;
            let mut merged = BTreeMap::new();
            for [state, original] in paired(&grammar, &automaton, &canonical) {
                let reductions = &canonical.states[original].reductions;
                let merged = merged.entry(state).or_insert_with(|| reductions.clone());
                for (merged, reduction) in merged.iter_mut().zip(reductions) {
                    merged.lookahead.union_with(&reduction.lookahead);
                }
            }
            prop_assert_eq!(merged.len(), automaton.states.len());
            for (state, merged) in merged {
                for (own, merged) in automaton.states[state].reductions.iter().zip(merged) {
                    prop_assert_eq!(&own.lookahead, &merged.lookahead, "{:?}", construction);
                }
            }
        }
        Ok(())
    });
}

#[test]
fn merging_by_compatibility_makes_no_conflict() {
    let needed_splitting = Tally::default();
    random::check(2000, random::grammars(Declarations::None), |text| {
        let grammar = yacc::read(&text);
        let is_clean = |construction| built(&grammar, construction).conflicts.is_empty();
        let lr1 = is_clean(Canonical);
        needed_splitting.count_if(lr1 && !is_clean(Lalr));
        prop_assert_eq!([Pager, PagerStrong, Ielr].map(is_clean), [lr1; 3]);
        Ok(())
    });
    needed_splitting.at_least(50);
}

#[test]
fn tables_agree_with_earley() {
    let (exact, accepted) = (Tally::default(), Tally::default());
    let grammars = [Declarations::None, Declarations::All].map(random::grammars);
    random::check(150, proptest::strategy::Union::new(grammars), |text| {
        let grammar = yacc::read(&text);
        // `labelled` refuses most grammars, and has its own tests.
        let general = Construction::ALL.iter().filter(|each| each.1 != Construction::Labelled);
        let builds = Vec::from_iter(general.map(|each| built(&grammar, each.1)));
        for entry in 0..grammar.entries.len() {
            random::explore(&grammar, 60, |input| {
                let expected = earley::recognise(&grammar, entry, input);
                for built in &builds {
                    let result = interpret::parse(&grammar, &built.table, entry, input).map(drop);
                    accepted.count_if(result.is_ok());
                    assert!(result.is_err() || expected.is_ok(), "{input:?}");
                    // Settling a conflict may lose sentences. Without one, none is lost.
                    if built.conflicts.is_empty() && built.settled == Default::default() {
                        exact.count_if(true);
                        assert_eq!(result, expected.map_err(Failure::Refused), "{input:?}");
                        assert!(
                            result.is_err() || earley::count_trees(&grammar, entry, input, 2) == 1
                        );
                    }
                }
                expected.err().is_none_or(|at| at == input.len())
            });
        }
        Ok(())
    });
    exact.at_least(3000);
    accepted.at_least(1000);
}

#[test]
fn earley_counts_trees() {
    let count = |text, input| {
        let grammar = yacc::read(text);
        earley::count_trees(&grammar, 0, &yacc::tokens(&grammar, input), 100)
    };
    assert_eq!(count("E : E E | a ;", "a a a a a"), 14);
    assert_eq!(count("S : O O O ; O : a | ;", "a"), 3);
    assert_eq!(count("E : E | a ;", "a"), 100);
    assert_eq!(count("E : a ;", "a a"), 0);
}
