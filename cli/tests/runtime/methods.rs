//! Tables with decisions, and those of `labelled`, in the real runtime.

use std::cell::Cell;

use proptest::prelude::*;
use rightmost_cli::interpreter::{Interpreter, Node, Settings};
use rightmost_core::Construction::{Canonical, Labelled, Pager, Resolver};
use rightmost_core::grammar::{Grammar, TerminalId};
use rightmost_core::pack::Strategy as Recovery;
use rightmost_core::{Built, Options};
use rightmost_test_support::interpret::{self, Failure, Tree};
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::{earley, variants, yacc};

use crate::{expected, recovery, usable, with_input};

/// Checks trees against `canonical`'s plain table, errors as far as there is an oracle for them,
/// and recovery, on those `grammars` whose table for their options is `of_interest`.
fn check(
    cases: u32,
    grammars: impl Strategy<Value = (Grammar, Options)>,
    of_interest: impl Fn(&Built) -> bool,
) {
    let (checked, mended) = (Cell::new(0), Cell::new(0));
    let all = (grammars, prop::sample::select(Recovery::ALL), recovery::inputs());
    random::check(cases, all, |((grammar, options), (_, strategy), mut inputs)| {
        let Some(own) = usable(&grammar, options).filter(&of_interest) else { return Ok(()) };
        let canonical = usable(&grammar, Options { construction: Canonical, ..options }).unwrap();
        let plain = |input: &[TerminalId]| interpret::parse(&grammar, &canonical.table, 0, input);
        let interpreter = Interpreter::new(&grammar, &own.table, Settings::default());
        random::explore(&grammar, 80, |input| {
            let rule = |node| if let Node::Rule(id) = node { Some(id) } else { None };
            let tree = with_input(input, |input| interpreter.parse(0, input));
            let found = tree.ok().map(|tree| Vec::from_iter(tree.into_iter().filter_map(rule)));
            assert_eq!(found, plain(input).ok().as_ref().map(Tree::reductions), "{input:?}");
            earley::recognise(&grammar, 0, input).err().is_none_or(|at| at == input.len())
        });

        let optimised = expected::optimised(&grammar, &own.table);
        if own.conflicts.is_empty() && own.settled == Default::default() {
            expected::check(&grammar, &optimised, |input| {
                earley::recognise(&grammar, 0, input).err()
            });
        } else if options.lookahead == 1 {
            expected::check(&grammar, &optimised, |input| {
                plain(input).err().map(|(Failure::Refused(at) | Failure::Endless(at))| at)
            });
        }
        recovery::check(&grammar, options, strategy, &inputs, &mended);
        let mut with_error = grammar.clone();
        with_error.error = Some(TerminalId(4));
        inputs.iter_mut().for_each(|input| input.retain(|&token| token != with_error.error));
        recovery::check(&with_error, options, strategy, &inputs, &mended);
        checked.set(checked.get() + 1);
        Ok(())
    });
    assert!(checked.get() >= 40 && mended.get() >= 200, "{checked:?} {mended:?}");
}

fn has_decisions(built: &Built) -> bool {
    !built.table.decisions.is_empty()
}

#[test]
fn long_lookahead() {
    let texts = prop_oneof![
        3 => variants::farsighted(Declarations::None),
        1 => variants::farsighted(Declarations::All),
    ];
    let cases = (texts, prop::sample::select(&[Pager, Canonical][..]), 2..=4usize);
    let cases = cases.prop_map(|(text, construction, lookahead)| {
        (yacc::read(&text), Options { construction, lookahead })
    });
    check(500, cases, has_decisions);
}

#[test]
fn resolver() {
    let texts =
        prop_oneof![random::grammars(Declarations::None), random::grammars(Declarations::All)];
    check(600, texts.prop_map(|text| (yacc::read(&text), Resolver.into())), has_decisions);
}

#[test]
fn labelled() {
    let grammars =
        prop_oneof![variants::proper(Declarations::None), variants::proper(Declarations::All)];
    check(200, grammars.prop_map(|grammar| (grammar, Labelled.into())), |_| true);
}

#[test]
fn the_longest_lookahead() {
    let grammar = yacc::read("S : A x x x x x x x d | B x x x x x x x ; A : c ; B : c ;");
    let at = |lookahead| usable(&grammar, Options { construction: Pager, lookahead }).unwrap();
    assert_eq!(at(Options::MAX_LOOKAHEAD - 1).conflicts.len(), 1);
    let built = at(Options::MAX_LOOKAHEAD);
    let interpreter = expected::optimised(&grammar, &built.table);
    expected::check(&grammar, &interpreter, |input| earley::recognise(&grammar, 0, input).err());
    for input in ["c x x x x x x x d", "c x x x x x x x"] {
        let tokens = yacc::tokens(&grammar, input);
        assert!(with_input(&tokens, |input| interpreter.parse(0, input)).is_ok(), "{input}");
    }
}
