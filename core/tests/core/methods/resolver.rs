//! Conflict-resolving automata, and the coloured grammar.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rightmost_core::Construction::{Canonical, Lalr, Resolver, Slr};
use rightmost_core::automaton::{Automaton, StateId};
use rightmost_core::coloured;
use rightmost_core::grammar::{Grammar, Symbol};
use rightmost_core::table::{Action, Decision};
use rightmost_test_support::interpret;
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::{built, corpus, earley, yacc};

use crate::properties::Tally;
use crate::{figures, parse};

#[test]
fn takes_every_small_lr1_grammar_with_lalr_states() {
    for case in corpus::small() {
        let [states, shift_reduce, reduce_reduce] = figures(&case.grammar(), Resolver);
        assert_eq!(Some(states), case.figure("lalr_states"), "{}", case.name);
        let canonical = ["lr1_sr", "lr1_rr"].map(|column| case.figure(column) == Some(0));
        assert_eq!([shift_reduce == 0, reduce_reduce == 0], canonical, "{}", case.name);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn takes_the_real_grammars_with_lalr_states() {
    for case in corpus::real() {
        let built = built(&case.grammar(), Resolver);
        assert_eq!(Some(built.automaton.states.len()), case.figure("lalr_states"), "{}", case.name);
        let needs_splits = case.figure("ielr_states") != case.figure("lalr_states");
        assert_eq!(!built.table.decisions.is_empty(), needs_splits, "{}", case.name);
    }
}

#[test]
fn reduces_as_in_example_4_6() {
    let grammar = corpus::named(&corpus::small(), "lee_example");
    let table = built(&grammar, Resolver).table;
    let tree = interpret::parse(&grammar, &table, 0, &yacc::tokens(&grammar, "a c d b c d"));
    let numbers = Vec::from_iter(tree.unwrap().reductions().iter().map(|id| id.0 + 1));
    assert_eq!(numbers, [6, 7, 3, 1]);
    // One node for `d` and one for `e`, each of which reads a single state.
    assert_eq!(table.decisions.len(), 2);
}

/// How many states the decisions read while `input` is shifted and `next` is first seen.
fn states_read(grammar: &Grammar, input: &str, next: &str) -> usize {
    let table = built(grammar, Resolver).table;
    let (mut stack, mut read) = (vec![StateId(0)], 0);
    for token in yacc::tokens(grammar, &format!("{input} {next}")) {
        let mut below = stack.iter().rev();
        let mut action = table.action(*below.next().unwrap(), token);
        while let Action::Decide(node) = action {
            let Decision::Below(branches) = &table.decisions[node] else { panic!("looks ahead") };
            let state = *below.next().unwrap();
            action = branches.iter().find(|branch| branch.0 == state).unwrap().1;
            read += 1;
        }
        if let Action::Shift(target) = action {
            stack.push(target);
        }
    }
    read
}

#[test]
fn the_worst_case_is_quadratic() {
    let grammar = yacc::read("%left x %% S : a L x | b L ; L : x L | x ;");
    assert_eq!(states_read(&grammar, &format!("b {}", "x ".repeat(1000)), "x"), 500_500);
}

#[test]
fn reads_as_deep_as_it_must() {
    let grammar = corpus::named(&corpus::small(), "resolver_deep");
    assert_eq!(states_read(&grammar, &format!("a {}c", "x ".repeat(1000)), "d"), 1001);
    for (first, rule) in [("a", "A"), ("b", "B")] {
        let tree = parse(&grammar, Resolver, &format!("{first} {}c d", "x ".repeat(50)));
        assert_eq!(tree.matches(&format!("({rule} ")).count(), 51);
    }
}

/// After `c`, the state of `m` is reached through that of `x` or that of `y`, and `a` below it means
/// `A` in one case and `B` in the other. One automaton state for each LR(0) state cannot tell.
#[test]
fn remembers_the_way_down_where_paths_cross() {
    let grammar = yacc::read(
        "S : a P d | a Q e | b P e | b Q d ;
        P : m x A | m y B ;
        Q : m x B | m y A ;
        A : c ;
        B : c ;",
    );
    assert_eq!(figures(&grammar, Resolver)[1..], [0, 0]);
    assert_eq!(parse(&grammar, Resolver, "a m x c d"), "(S a (P m x (A c)) d)");
    assert_eq!(parse(&grammar, Resolver, "a m y c d"), "(S a (P m y (B c)) d)");
    assert_eq!(parse(&grammar, Resolver, "b m x c d"), "(S b (Q m x (B c)) d)");
    assert_eq!(parse(&grammar, Resolver, "b m y c d"), "(S b (Q m y (A c)) d)");
}

#[test]
fn keeps_the_sentence_that_lalr_loses_to_precedence() {
    let grammar = corpus::named(&corpus::small(), "precedence_merge");
    assert_eq!(parse(&grammar, Resolver, "b a a b"), parse(&grammar, Canonical, "b a a b"));
    assert_ne!(parse(&grammar, Resolver, "b a a b"), parse(&grammar, Lalr, "b a a b"));
}

#[test]
fn has_the_conflicts_of_canonical_and_parses_as_it_does() {
    let (decided, looping) = (Tally::default(), Tally::default());
    random::check(1500, random::grammars(Declarations::All), |text| {
        let grammar = yacc::read(&text);
        let [resolver, canonical] = [Resolver, Canonical].map(|each| built(&grammar, each));
        let [own, exact] = [&resolver, &canonical].map(|built| {
            let mut actions = BTreeSet::new();
            for conflict in &built.conflicts {
                let place = (&built.automaton.states[conflict.state].kernel, conflict.token);
                actions.extend(conflict.reductions.iter().map(|&id| (place, Some(id))));
                actions.extend(conflict.shift.then_some((place, None)));
            }
            actions
        });
        prop_assert_eq!(own, exact);
        let has = |level| resolver.settled.levels.contains(level);
        prop_assert!(canonical.settled.levels.iter().all(has));
        looping.count_if(canonical.endless.is_some());
        prop_assert!(canonical.endless.is_none() || resolver.endless.is_some());
        if resolver.endless.is_some() || resolver.table.decisions.is_empty() {
            return Ok(());
        }
        decided.count_if(true);
        for entry in 0..grammar.entries.len() {
            random::explore(&grammar, 150, |input| {
                let expected = interpret::parse(&grammar, &canonical.table, entry, input);
                assert_eq!(interpret::parse(&grammar, &resolver.table, entry, input), expected);
                !matches!(expected, Err(interpret::Failure::Refused(at)) if at < input.len())
            });
        }
        Ok(())
    });
    decided.at_least(100);
    looping.at_least(10);
}

/// The state that `prefix` leads to.
fn after(grammar: &Grammar, automaton: &Automaton, prefix: &str) -> StateId {
    prefix.split_whitespace().fold(StateId(0), |state, name| {
        let symbol = match name.starts_with(char::is_uppercase) {
            true => Symbol::Nonterminal(yacc::rule(grammar, name)),
            false => Symbol::Terminal(yacc::tokens(grammar, name)[0]),
        };
        automaton.states[state].successor(symbol).unwrap()
    })
}

#[test]
fn the_coloured_grammar_is_that_of_the_papers_example() {
    let grammar = corpus::named(&corpus::small(), "lee_example");
    let automaton = built(&grammar, Canonical).automaton;
    // The paper's states in its order. It also numbers productions from 1.
    let prefixes = "|S|a|b|a B|a B e|a A|a A d|a A d S|b c|a c|b A|b A e|b B|b B d";
    let states = Vec::from_iter(prefixes.split('|').map(|each| after(&grammar, &automaton, each)));
    let rename = |word: &str| {
        let Some((name, state)) = word.trim_end_matches(':').split_once('^') else {
            return word.to_owned();
        };
        let state = states.iter().position(|own| own.0.to_string() == state).unwrap();
        let production = name.strip_prefix('π').map(|n| n.parse::<u32>().unwrap() + 1);
        let name = production.map_or(name.to_owned(), |n| format!("π{n}"));
        format!("{name}^{state}{}", if word.ends_with(':') { ":" } else { "" })
    };
    let coloured = coloured(&grammar, &automaton);
    let shown = crate::show(&coloured, &Vec::from_iter(coloured.productions.ids()));
    let shown = shown.iter().map(|line| Vec::from_iter(line.split(' ').map(rename)).join(" "));

    let mut expected = BTreeSet::from(["$accept: S^0".to_owned()]);
    for q in [0, 7] {
        expected.extend([
            format!("S^{q}: π2^{q}"),
            format!("S^{q}: a^{q} A^2 d^6 S^7 π1^8"),
            format!("S^{q}: a^{q} B^2 e^4 π4^5"),
            format!("S^{q}: b^{q} B^3 d^13 π3^14"),
            format!("S^{q}: b^{q} A^3 e^11 π5^12"),
        ]);
    }
    let short = ["A^2: c^2 π6^10", "A^3: c^3 π6^9", "B^2: c^2 π7^10", "B^3: c^3 π7^9"];
    expected.extend(short.map(str::to_owned));
    let shifts = "a^0 a^7 b^0 b^7 c^2 c^3 d^6 d^13 e^4 e^11".split(' ');
    expected.extend(shifts.map(|rule| format!("{rule}: {}", &rule[..1])));
    let reductions = "π1^8 π2^0 π2^7 π3^14 π4^5 π5^12 π6^9 π6^10 π7^9 π7^10".split(' ');
    expected.extend(reductions.map(|rule| format!("{rule}:")));
    assert_eq!(BTreeSet::from_iter(shown), expected);
}

#[test]
fn colouring_keeps_the_language_and_makes_an_lr1_grammar_slr() {
    let gained = Tally::default();
    random::check(150, random::grammars(Declarations::None), |text| {
        let grammar = yacc::read(&text);
        let canonical = built(&grammar, Canonical);
        let coloured = coloured(&grammar, &canonical.automaton);
        let slr = built(&coloured, Slr);
        prop_assert_eq!(slr.conflicts.is_empty(), canonical.conflicts.is_empty());
        if slr.conflicts.is_empty() {
            gained.count_if(!built(&grammar, Slr).conflicts.is_empty());
            random::explore(&grammar, 40, |input| {
                let expected = earley::recognise(&grammar, 0, input);
                assert_eq!(
                    interpret::parse(&coloured, &slr.table, 0, input).is_ok(),
                    expected.is_ok()
                );
                expected.err().is_none_or(|at| at == input.len())
            });
        }
        Ok(())
    });
    gained.at_least(5);
}
