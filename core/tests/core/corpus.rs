//! States, conflicts and classes, against the figures that Bison gives.

use rightmost_core::Construction::{Canonical, Lalr, Lr0, Pager, Slr};
use rightmost_core::grammar::Grammar;
use rightmost_test_support::built;
use rightmost_test_support::corpus::{self, Case};

use crate::figures;

fn expected(case: &Case, prefix: &str) -> Option<[usize; 3]> {
    let figure = |column| case.figure(&format!("{prefix}_{column}"));
    Some([figure("states")?, figure("sr")?, figure("rr")?])
}

fn check_figures(case: &Case, grammar: &Grammar) {
    assert_eq!(Some(figures(grammar, Lalr)), expected(case, "lalr"), "{}", case.name);
    if let Some(expected) = expected(case, "lr1") {
        assert_eq!(figures(grammar, Canonical), expected, "{}", case.name);
    }
}

#[test]
fn small_grammars_have_bisons_states_and_conflicts() {
    let cases = corpus::small();
    assert_eq!(cases.len(), 24);
    for case in cases {
        check_figures(&case, &case.grammar());
    }
}

#[test]
#[ignore = "reads ../shared"]
fn real_grammars_have_bisons_states_and_conflicts() {
    let cases = corpus::real();
    assert_eq!(cases.len(), 15);
    for case in cases {
        check_figures(&case, &case.grammar());
    }
}

#[test]
fn each_construction_takes_exactly_its_class() {
    let classes = ["lr0", "slr", "lalr", "lr1"];
    for case in corpus::small() {
        let mut grammar = case.grammar();
        grammar.terminals.raw.iter_mut().for_each(|token| token.precedence = None);
        let class = classes.iter().position(|&class| class == case.expected["class"]);
        for (construction, power) in [(Lr0, 0), (Slr, 1), (Lalr, 2), (Pager, 3), (Canonical, 3)] {
            assert_eq!(
                built(&grammar, construction).conflicts.is_empty(),
                class.is_some_and(|class| class <= power),
                "{} by {construction:?}",
                case.name
            );
        }
    }
}

#[test]
fn pagers_examples_have_the_papers_states() {
    let cases = corpus::small();
    assert_eq!(figures(&corpus::named(&cases, "pager_g2"), Pager), [23, 0, 0]);
    assert_eq!(figures(&corpus::named(&cases, "pager_g3"), Pager), [18, 0, 0]);
}
