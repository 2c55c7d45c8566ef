//! LR(k), against Knuth's definition and Earley's recogniser.

use proptest::prelude::*;
use rightmost_core::Construction::{self, Canonical, Lalr, Lr0, Pager};
use rightmost_core::conflict::Counts;
use rightmost_core::grammar::{Grammar, TerminalId};
use rightmost_core::table::Decision;
use rightmost_core::{Built, Options, lookahead_needed};
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::{built, corpus, earley, interpret, variants, yacc};

use super::built_at;
use super::knuth::Knuth;
use crate::properties::Tally;

fn tree(grammar: &Grammar, built: &Built, input: &str) -> Option<String> {
    let tree = interpret::parse(grammar, &built.table, 0, &yacc::tokens(grammar, input));
    tree.ok().map(|tree| tree.show(grammar))
}

/// Calls `check` with short inputs that are in error at their last token at the earliest.
fn inputs(grammar: &Grammar, mut check: impl FnMut(&[TerminalId])) {
    random::explore(grammar, 80, |input| {
        check(input);
        earley::recognise(grammar, 0, input).err().is_none_or(|at| at == input.len())
    });
}

#[test]
fn the_small_grammars_conflict_below_their_k_and_not_from_there_on() {
    for case in corpus::small() {
        let least = match case.expected["class"].as_str() {
            "none" => usize::MAX,
            "lr2" => 2,
            "lr3" => 3,
            _ => 1,
        };
        let grammar = case.grammar();
        for k in 1..=Options::MAX_LOOKAHEAD {
            for construction in [Pager, Canonical] {
                let clean = built_at(&grammar, construction, k).conflicts.is_empty();
                assert_eq!(clean, k >= least, "{} under {construction:?} at {k}", case.name);
            }
        }
    }
}

#[test]
fn the_small_grammars_parse_at_their_k() {
    let cases = corpus::small();
    for (name, k, input, expected) in [
        ("lr2_not_lalr2", 2, "a c x d", "(S a (A c) x d)"),
        ("lr2_not_lalr2", 2, "b c x d", "(S b (B c) x d)"),
        ("lr3", 3, "c x y e", "(S (B c) x y e)"),
        (
            "lr2_rules",
            2,
            "name colon name name colon",
            "(G (G (R name colon (Body (Body) name))) (R name colon (Body)))",
        ),
    ] {
        let grammar = corpus::named(&cases, name);
        for construction in [Pager, Canonical] {
            let built = built_at(&grammar, construction, k);
            assert_eq!(tree(&grammar, &built, input).as_deref(), Some(expected));
        }
    }
}

#[test]
fn pager_splits_and_looks_ahead_only_where_it_must() {
    let cases = corpus::small();
    // States beyond LALR's, and decisions. Equal decisions are shared.
    for (name, expected) in
        [("lr2_not_lalr2", (1, 2)), ("lr2_rules", (0, 1)), ("lr3", (0, 2)), ("textbook_g0", (0, 0))]
    {
        let grammar = corpus::named(&cases, name);
        let (long, lalr) = (built_at(&grammar, Pager, 8), built(&grammar, Lalr));
        let added = long.automaton.states.len() - lalr.automaton.states.len();
        assert_eq!((added, long.table.decisions.len()), expected, "{name}");
        assert!(long.table.decisions.iter().all(|node| matches!(node, Decision::Ahead(_))));
    }
}

#[test]
fn declarations_and_accepted_conflicts_work_beside_long_lookahead() {
    let grammar = yacc::read(
        "%left plus %%
        P : S | L ;
        L : A x d | B x e ; A : c ; B : c ;
        S : if S | if S else S | do S %shift end | do S end | E ;
        E : E plus E | n ;",
    );
    let built = built_at(&grammar, Pager, 2);
    assert_eq!(Counts::of(&built.conflicts), Counts { shift_reduce: 1, reduce_reduce: 0 });
    assert_eq!(grammar.terminals[built.conflicts[0].token].name, "else");
    for (input, expected) in [
        ("c x e", "(P (L (B c) x e))"),
        ("if if n else n", "(P (S if (S if (S (E n)) else (S (E n)))))"),
        ("do do n end", "(P (S do (S do (S (E n)) end)))"),
        ("n plus n plus n", "(P (S (E (E (E n) plus (E n)) plus (E n))))"),
    ] {
        assert_eq!(tree(&grammar, &built, input).as_deref(), Some(expected));
    }
}

#[test]
fn a_conflict_keeps_only_the_actions_that_still_tie() {
    let grammar = yacc::read("S : c x a | A x b | B x d | C x d ; A : c ; B : c ; C : c ;");
    let conflicts = built_at(&grammar, Pager, 2).conflicts;
    assert_eq!(conflicts.len(), 1);
    assert!(!conflicts[0].shift);
    assert_eq!(crate::show(&grammar, &conflicts[0].reductions), ["B: c", "C: c"]);
}

#[test]
fn both_constructions_agree_with_knuth() {
    let (needed, split, sentences) = (Tally::default(), Tally::default(), Tally::default());
    random::check(400, (variants::farsighted(Declarations::None), 2..=3usize), |(text, k)| {
        let grammar = yacc::read(&text);
        let knuth = Knuth::new(&grammar, k);
        let [canonical, pager] = [Canonical, Pager].map(|each| built_at(&grammar, each, k));
        prop_assert_eq!(canonical.automaton.states.len(), knuth.states());
        prop_assert_eq!(canonical.conflicts.len(), knuth.conflicts());
        prop_assert_eq!(pager.conflicts.is_empty(), knuth.conflicts() == 0);
        let short = built(&grammar, Pager);
        needed.count_if(pager.conflicts.is_empty() && !short.conflicts.is_empty());
        split.count_if(pager.automaton.states.len() > short.automaton.states.len());
        inputs(&grammar, |input| {
            let expected = knuth.parse(input);
            sentences.count_if(expected.is_some());
            for built in [&canonical, &pager] {
                let tree = interpret::parse(&grammar, &built.table, 0, input).ok();
                assert_eq!(tree, expected, "{input:?}");
            }
        });
        Ok(())
    });
    needed.at_least(30);
    split.at_least(20);
    sentences.at_least(1000);
}

#[test]
fn pager_parses_as_canonical_does_whatever_is_declared() {
    let mixed = Tally::default();
    random::check(500, (variants::farsighted(Declarations::All), 2..=3usize), |(text, k)| {
        let grammar = yacc::read(&text);
        let [canonical, pager] = [Canonical, Pager].map(|each| built_at(&grammar, each, k));
        prop_assert_eq!(pager.conflicts.is_empty(), canonical.conflicts.is_empty());
        mixed.count_if(!pager.table.decisions.is_empty() && pager.settled != Default::default());
        if pager.endless.is_some() {
            return Ok(());
        }
        inputs(&grammar, |input| {
            let tree = |built: &Built| interpret::parse(&grammar, &built.table, 0, input).ok();
            assert_eq!(tree(&pager), tree(&canonical), "{input:?}");
        });
        Ok(())
    });
    mixed.at_least(15);
}

#[test]
fn the_lookahead_needed_is_the_least_that_works() {
    let longer = Tally::default();
    random::check(400, variants::farsighted(Declarations::None), |text| {
        let grammar = yacc::read(&text);
        let least = (1..=3).find(|&k| built_at(&grammar, Canonical, k).conflicts.is_empty());
        longer.count_if(least > Some(1));
        for construction in [Lr0, Lalr, Construction::default()] {
            let Built { automaton, conflicts, .. } = built(&grammar, construction);
            let needed = lookahead_needed(&grammar, &automaton, &conflicts, 3);
            let most = needed.into_iter().try_fold(1, |most, k| Some(most.max(k?)));
            prop_assert_eq!(most, least, "{:?}", construction);
        }
        Ok(())
    });
    longer.at_least(30);
}

#[test]
fn options_are_checked() {
    let chosen = |construction, k| match Options::new(construction, k) {
        Ok(options) => format!("{} {}", options.construction.name(), options.lookahead),
        Err(error) => error.message,
    };
    assert_eq!(Options::new(None, None), Ok(Options::default()));
    assert_eq!(chosen(None, Some(1)), "pager 1");
    assert_eq!(chosen(None, Some(8)), "pager 8");
    assert_eq!(chosen(Some(Canonical), Some(2)), "canonical 2");
    assert_eq!(chosen(Some(Lalr), Some(1)), "lalr 1");
    assert_eq!(chosen(None, Some(0)), "the lookahead must be from 1 to 8 tokens, not 0");
    assert_eq!(chosen(None, Some(9)), "the lookahead must be from 1 to 8 tokens, not 9");
    assert_eq!(
        chosen(Some(Lalr), Some(2)),
        "`lalr` cannot look 2 tokens ahead; only `pager` and `canonical` can"
    );
}

#[test]
fn a_loop_through_a_decision_is_found() {
    // On `x x` the empty `E` wins again and again, though yacc's choice on `x` alone is the shift.
    let grammar = yacc::read("S : E S z | x y | F x x ; E : ; F : ;");
    assert_eq!(built(&grammar, Pager).endless, None);
    let endless = built_at(&grammar, Pager, 2).endless;
    assert_eq!(crate::show(&grammar, &endless), ["E:"]);
}

#[test]
#[ignore = "reads ../shared, and takes all the steps"]
fn real_grammars_are_built_or_refused_within_the_steps() {
    let cases = corpus::real();
    for name in ["awk", "c18", "java", "lua"] {
        let built = built_at(&corpus::named(&cases, name), Pager, 2);
        assert!(!built.conflicts.is_empty(), "{name}");
    }
    let options = Options { construction: Pager, lookahead: 8 };
    let error = rightmost_core::build(&corpus::named(&cases, "java"), options).unwrap_err();
    assert!(error.message.starts_with("looking 8 tokens ahead would take more than the limit"));
    assert!(!error.productions.is_empty());
}
