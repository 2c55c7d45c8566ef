//! Preferences, precedence, yacc's defaults, and what they leave of a table.

use proptest::prelude::*;
use rightmost_core::Construction::{self, Canonical, Lalr, Lr0};
use rightmost_test_support::interpret::{self, Failure};
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::{built, yacc};

use crate::properties::Tally;
use crate::{figures, parse, show};

#[test]
fn precedence_has_yaccs_meaning() {
    let grammar = yacc::read(
        "%nonassoc < %left + %right ^ %precedence NEGATE %%
         E : E < E | E + E | E ^ E | - E %prec NEGATE | n ;",
    );
    assert_eq!(figures(&grammar, Lalr)[1..], [0, 0]);
    for (input, expected) in [
        ("n + n + n", "(E (E (E n) + (E n)) + (E n))"),
        ("n ^ n ^ n", "(E (E n) ^ (E (E n) ^ (E n)))"),
        ("n < n + n", "(E (E n) < (E (E n) + (E n)))"),
        ("- n ^ n", "(E (E - (E n)) ^ (E n))"),
        ("n < n < n", "Refused(3)"),
    ] {
        assert_eq!(parse(&grammar, Lalr, input), expected);
    }
    let table = built(&grammar, Lalr).table;
    let forbidden = Vec::from_iter(table.rows.iter().flat_map(|row| row.forbidden.clone()));
    assert_eq!(forbidden, yacc::tokens(&grammar, "<"));
}

#[test]
fn what_precedence_leaves_is_a_conflict_settled_as_in_yacc() {
    let tie = yacc::read("%precedence + %% E : E + E | n ;");
    assert_eq!(figures(&tie, Lalr)[1..], [1, 0]);
    assert_eq!(parse(&tie, Lalr, "n + n + n"), "(E (E n) + (E (E n) + (E n)))");

    let last_token_has_no_level = yacc::read("%left + %% E : E + x E | n ;");
    assert_eq!(figures(&last_token_has_no_level, Lalr)[1..], [1, 0]);

    let three_ways = yacc::read("S : C | B | A ; A : x ; B : x ; C : x ;");
    assert_eq!(figures(&three_ways, Lalr)[1..], [0, 2]);
    assert_eq!(parse(&three_ways, Lalr, "x"), "(S (A x))");
    assert_eq!(show(&three_ways, &built(&three_ways, Lalr).never_reduced), ["B: x", "C: x"]);
}

#[test]
fn preferences_outrank_precedence() {
    let dangling = |declarations: &str, side: &str| {
        let text = format!("{declarations} %% S : if S {side} else | if S else S | x ;");
        let grammar = yacc::read(&text);
        let built = built(&grammar, Lalr);
        assert_eq!((built.conflicts.len(), built.settled.preferences.len()), (0, 1));
        assert!(built.settled.levels.is_empty());
        parse(&grammar, Lalr, "if if x else x")
    };
    assert_eq!(dangling("%left if else", "%shift"), "(S if (S if (S x) else (S x)))");
    assert_eq!(dangling("%right if else", "%reduce"), "Refused(3)");

    let later = yacc::read("S : A y | B y ; A : x ; B : x %reduce y ;");
    assert_eq!(figures(&later, Lalr)[1..], [0, 0]);
    assert_eq!(parse(&later, Lalr, "x y"), "(S (B x) y)");
    let both = yacc::read("S : A y | B y ; A : x %reduce y ; B : x %reduce y ;");
    assert_eq!(figures(&both, Lalr)[1..], [0, 1]);
    assert!(built(&both, Lalr).settled.preferences.is_empty());
}

#[test]
fn only_declarations_that_settle_something_are_recorded() {
    let grammar = yacc::read(
        "%left idle %left + %left NEGATE %%
         E : E + E | - E %prec NEGATE | ( E ) %prec idle | n %shift + ;",
    );
    let settled = built(&grammar, Lalr).settled;
    assert_eq!(*settled.levels, [1, 2]);
    assert_eq!(show(&grammar, &*settled.precedences), ["E: E + E", "E: - E"]);
    assert!(settled.preferences.is_empty());
}

#[test]
fn states_behind_a_lost_shift_are_pruned() {
    let grammar = yacc::read("%left a %% S : A a | a a b c ; A : a ;");
    let built = built(&grammar, Lalr);
    assert_eq!((built.automaton.states.len(), built.table.rows.len()), (8, 5));
    assert_eq!(show(&grammar, &built.never_reduced), ["S: a a b c"]);
    assert_eq!(parse(&grammar, Lalr, "a a"), "(S (A a) a)");
}

#[test]
fn lr0_accepts_only_at_the_end() {
    assert_eq!(parse(&yacc::read("S : a ;"), Lr0, "a a"), "Refused(1)");
}

#[test]
fn endless_reduction_is_found_only_where_it_can_happen() {
    for (text, expected) in [
        ("%left x %% S : A S b | x ; A : %prec x ;", &["A:"][..]),
        ("%right x %% S : A S b | x ; A : %prec x ;", &[]),
        ("%left x %% S : A S b | x ; A : B ; B : %prec x ;", &["B:"]),
        ("%start S %% A : A | x ; S : A ;", &["A: A"]),
        ("S : A ; A : A | x ;", &[]),
        // The loop lies behind a goto that is never taken.
        ("%left x %% S : x | N T ; N : ; T : A T b | x ; A : %prec x ;", &[]),
    ] {
        let grammar = yacc::read(text);
        assert_eq!(show(&grammar, &built(&grammar, Canonical).endless), expected, "{text}");
    }
}

#[test]
fn every_table_that_loops_is_called_endless() {
    let loops = Tally::default();
    random::check(400, random::arbitrary(Declarations::All), |text| {
        let grammar = yacc::read(&text);
        for construction in [Lr0, Construction::default()] {
            let built = built(&grammar, construction);
            let mut looped = false;
            random::explore(&grammar, 100, |input| {
                let result = interpret::parse(&grammar, &built.table, 0, input);
                looped |= matches!(result, Err(Failure::Endless(_)));
                !looped && !matches!(result, Err(Failure::Refused(at)) if at < input.len())
            });
            prop_assert!(!looped || built.endless.is_some(), "{construction:?}");
            loops.count_if(looped);
        }
        Ok(())
    });
    loops.at_least(30);
}
