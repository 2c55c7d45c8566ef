//! Grammars on which other generators have gone wrong.

use rightmost_core::Construction::{self, Canonical, Ielr, Lalr, Pager, PagerStrong};
use rightmost_test_support::{built, corpus, interpret, yacc};

use crate::{figures, parse};

const FULL_LR1: [Construction; 4] = [Pager, PagerStrong, Ielr, Canonical];

#[test]
fn contexts_that_cross_two_states_later_are_kept_apart() {
    let grammar = yacc::read("A : T a | U a ; T : t X | t Y b ; U : u Y | u X b ; X : x ; Y : x ;");
    assert_eq!(figures(&grammar, Lalr)[1..], [0, 2]);
    for construction in FULL_LR1 {
        assert_eq!(figures(&grammar, construction)[1..], [0, 0]);
        assert_eq!(parse(&grammar, construction, "u x a"), "(A (U u (Y x)) a)");
    }
}

#[test]
fn a_state_that_grows_has_its_edges_retargeted() {
    let grammar = yacc::read(
        "C : let T eof | T eof ; T : name | N plus | let N in T | rec T in T ; N : name ;",
    );
    for construction in FULL_LR1 {
        assert_eq!(figures(&grammar, construction)[1..], [0, 0]);
    }
}

#[test]
fn entry_points_share_states_but_not_sentences() {
    let grammar = yacc::read("%start S T %% S : A | B y ; T : B | A y ; A : x ; B : x ;");
    for construction in FULL_LR1 {
        let built = built(&grammar, construction);
        assert_eq!(built.conflicts, []);
        let trees = [0, 1].map(|entry| {
            let tree =
                interpret::parse(&grammar, &built.table, entry, &yacc::tokens(&grammar, "x"));
            tree.unwrap().show(&grammar)
        });
        assert_eq!(trees, ["(S (A x))", "(T (B x))"]);
    }
}

#[test]
fn building_twice_gives_the_same_bytes() {
    let grammar = corpus::named(&corpus::small(), "pager_g2");
    let proper = corpus::named(&corpus::small(), "schkolnick_ex2");
    for &(name, construction) in Construction::ALL {
        let grammar = if construction == Construction::Labelled { &proper } else { &grammar };
        assert_eq!((Construction::named(name), construction.name()), (Some(construction), name));
        let bytes = || format!("{:?}", built(grammar, construction).table.rows.raw);
        assert_eq!(bytes(), bytes());
    }
}
