//! States, conflicts and classes, against the figures that Bison gives.

use rightmost_core::Construction::{Canonical, Ielr, Lalr, Lr0, Pager, PagerStrong, Slr};
use rightmost_core::grammar::Grammar;
use rightmost_test_support::built;
use rightmost_test_support::corpus::{self, Case};

use crate::figures;
use crate::ielr::acts_as;

fn expected(case: &Case, prefix: &str) -> Option<[usize; 3]> {
    let figure = |column| case.figure(&format!("{prefix}_{column}"));
    Some([figure("states")?, figure("sr")?, figure("rr")?])
}

fn check_figures(case: &Case, grammar: &Grammar) {
    assert_eq!(Some(figures(grammar, Lalr)), expected(case, "lalr"), "{}", case.name);
    if let Some(expected) = expected(case, "lr1") {
        assert_eq!(figures(grammar, Canonical), expected, "{}", case.name);
        let [ielr, canonical] = [Ielr, Canonical].map(|each| built(grammar, each).table);
        assert!(acts_as(grammar, &ielr, &canonical), "{}", case.name);
    }
    let ielr = figures(grammar, Ielr);
    assert_eq!(Some(ielr[0]), case.figure("ielr_states"), "{}", case.name);
    assert!(expected(case, "ielr").is_none_or(|expected| expected == ielr), "{}", case.name);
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
        let lr1 = [Pager, PagerStrong, Ielr, Canonical].map(|construction| (construction, 3));
        for (construction, power) in [(Lr0, 0), (Slr, 1), (Lalr, 2)].into_iter().chain(lr1) {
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
    assert_eq!(figures(&corpus::named(&cases, "pager_g2"), PagerStrong), [23, 0, 0]);
    assert_eq!(figures(&corpus::named(&cases, "pager_g3"), PagerStrong), [16, 0, 0]);
}
