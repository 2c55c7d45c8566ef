//! IELR parses as the canonical automaton does, and the other constructions say where they do not.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rightmost_core::Construction::{self, Canonical, Ielr, Lalr, Lr0, Pager, PagerStrong, Slr};
use rightmost_core::automaton::StateId;
use rightmost_core::conflict::Counts;
use rightmost_core::explain::{Audience, Dialect};
use rightmost_core::findings::findings;
use rightmost_core::grammar::{Defects, Grammar};
use rightmost_core::table::{Action, Table};
use rightmost_test_support::interpret::{self, Failure};
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::{built, corpus, options, yacc};

use crate::properties::Tally;
use crate::{parse, show};

/// Whether `table` does what `canonical` does after every string of symbols, and so on every input.
/// Where a token simply cannot come next, it may reduce first.
pub fn acts_as(grammar: &Grammar, table: &Table, canonical: &Table) -> bool {
    let mut pending = Vec::from_iter((0..grammar.entries.len()).map(|n| [StateId::new(n); 2]));
    let mut seen = BTreeSet::new();
    while let Some(pair @ [state, original]) = pending.pop() {
        if !seen.insert(pair) {
            continue;
        }
        let (row, right) = (&table.rows[state], &canonical.rows[original]);
        if !row.state.shifts.iter().map(|s| s.0).eq(right.state.shifts.iter().map(|s| s.0))
            || !right.forbidden.iter().all(|&token| table.action(state, token) == Action::Error)
        {
            return false;
        }
        for reduction in &right.state.reductions {
            let own =
                row.state.reductions.iter().find(|own| own.production == reduction.production);
            if !own.is_some_and(|own| reduction.lookahead.is_subset(&own.lookahead)) {
                return false;
            }
        }
        pending.extend(row.state.successors().zip(right.state.successors()).map(<[_; 2]>::from));
    }
    true
}

fn with_and_without_declarations() -> impl Strategy<Value = String> {
    prop_oneof![
        1 => random::grammars(Declarations::None),
        2 => random::grammars(Declarations::Precedence),
        2 => random::grammars(Declarations::All),
    ]
}

#[test]
fn the_default_keeps_the_sentence_that_merging_loses() {
    let grammar = corpus::named(&corpus::small(), "precedence_merge");
    assert_eq!(Construction::default(), Ielr);
    for construction in [Ielr, Canonical] {
        assert_eq!(parse(&grammar, construction, "b a a b"), "(S b (A a a) b)");
        assert_eq!(built(&grammar, construction).distortions, []);
    }
    for construction in [Lr0, Slr, Lalr, Pager, PagerStrong] {
        assert_eq!(parse(&grammar, construction, "b a a b"), "Refused(2)");
        let [distortion] = &built(&grammar, construction).distortions[..] else { panic!() };
        assert_eq!(show(&grammar, [&distortion.production]), ["A: a"]);
        assert_eq!(yacc::tokens(&grammar, "a"), [distortion.token]);
    }
    let (built, accepted) = (built(&grammar, Lalr), Counts::default());
    let found =
        findings(&grammar, options(Lalr), &built, accepted, Audience::Compiler, Dialect::Rightmost);
    let [warning] = &found.messages[..] else { panic!("{found:?}") };
    assert!(!warning.is_error);
    assert_eq!(
        warning.message,
        "`lalr` changes what is parsed: at `a` it can end this alternative where it should read \
         on, because it mixes up two contexts; the default construction, `ielr`, keeps them apart"
    );
}

#[test]
fn merging_makes_no_conflict_behind_a_nonassoc_error() {
    let grammar = yacc::read(
        "%nonassoc t %%
         S : a N t | a A t | a B y | a C | b N t | b A y | b B t | b C ;
         N : x %prec t ; A : x ; B : x ; C : x t ;",
    );
    assert_eq!(built(&grammar, Canonical).conflicts, []);
    assert_eq!(built(&grammar, Ielr).conflicts, []);
}

#[test]
fn a_cycle_that_only_wrong_input_enters_is_reported() {
    let grammar = yacc::read("S : A b | C a A ; A : B ; B : | C ; C : B | b A ;");
    let [ielr, canonical] = [Ielr, Canonical].map(|each| built(&grammar, each));
    assert!(ielr.endless.is_some() && canonical.endless.is_none());
    let mut looped = false;
    random::explore(&grammar, 200, |input| {
        if let Err(Failure::Endless(at)) = interpret::parse(&grammar, &ielr.table, 0, input) {
            let expected = interpret::parse(&grammar, &canonical.table, 0, input);
            assert_eq!(expected, Err(Failure::Refused(at)));
            looped = true;
        }
        true
    });
    assert!(looped);
}

#[test]
fn ielr_gives_canonicals_tree_or_error_place() {
    let accepted = Tally::default();
    random::check(500, with_and_without_declarations(), |text| {
        let grammar = yacc::read(&text);
        let [ielr, canonical] = [Ielr, Canonical].map(|each| built(&grammar, each));
        // A reduction on a token that cannot come next may enter a cycle that `canonical` avoids.
        if canonical.endless.is_some() || Defects::of(&grammar).cycles.is_empty() {
            prop_assert_eq!(ielr.endless.is_some(), canonical.endless.is_some());
        }
        for entry in (0..grammar.entries.len()).filter(|_| ielr.endless.is_none()) {
            random::explore(&grammar, 200, |input| {
                let expected = interpret::parse(&grammar, &canonical.table, entry, input);
                assert_eq!(interpret::parse(&grammar, &ielr.table, entry, input), expected);
                accepted.count_if(expected.is_ok());
                !matches!(expected, Err(Failure::Refused(at)) if at < input.len())
            });
        }
        Ok(())
    });
    accepted.at_least(3000);
}

#[test]
fn ielr_acts_as_canonical_in_every_state_and_splits_only_for_a_reason() {
    let split = Tally::default();
    random::check(3500, with_and_without_declarations(), |text| {
        let grammar = yacc::read(&text);
        let [lalr, ielr, canonical] = [Lalr, Ielr, Canonical].map(|each| built(&grammar, each));
        prop_assert!(acts_as(&grammar, &ielr.table, &canonical.table));
        prop_assert_eq!(ielr.conflicts.is_empty(), canonical.conflicts.is_empty());
        let [least, states, most] = [&lalr, &ielr, &canonical].map(|b| b.automaton.states.len());
        prop_assert!(states <= most);
        // Pruning can hide the reason for a split.
        if canonical.table.rows.len() == most && lalr.conflicts.is_empty() {
            prop_assert_eq!(states == least, acts_as(&grammar, &lalr.table, &canonical.table));
        }
        split.count_if(states > least);
        Ok(())
    });
    split.at_least(400);
}

#[test]
fn a_construction_warns_exactly_when_it_acts_otherwise() {
    let warned = Tally::default();
    random::check(1000, with_and_without_declarations(), |text| {
        let grammar = yacc::read(&text);
        let canonical = built(&grammar, Canonical).table;
        for construction in [Lr0, Slr, Lalr, Pager, PagerStrong] {
            let built = built(&grammar, construction);
            let exact = acts_as(&grammar, &built.table, &canonical);
            prop_assert_eq!(built.distortions.is_empty(), exact, "{:?}", construction);
            warned.count_if(!exact && construction == Pager);
        }
        Ok(())
    });
    warned.at_least(20);
}
