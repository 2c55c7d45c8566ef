//! Recovery ends, agrees with `parse`, and makes edits that give a sentence.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use rightmost::EditKind;
use rightmost_cli::interpreter::{Error, Input, Interpreter, Node, Settings};
use rightmost_core::grammar::{Grammar, TerminalId};
use rightmost_core::pack::Strategy as Recovery;
use rightmost_core::{Construction, Options};
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::{built, corpus, earley, yacc};

use crate::{every_production, usable, with_input};

type Tokens = Vec<Option<TerminalId>>;

pub fn inputs() -> impl Strategy<Value = Vec<Tokens>> {
    vec(vec(proptest::option::weighted(0.93, (1..5_u32).prop_map(TerminalId)), 0..10), 12)
}

/// `input` with the edits of `errors` made.
fn apply(grammar: &Grammar, input: &Tokens, errors: &[Error]) -> Vec<TerminalId> {
    // What stands before each token of the input, and whether that token stays.
    let mut slots = vec![(Vec::new(), true); input.len() + 1];
    for edit in errors.iter().flat_map(Error::edits) {
        let (start, end) = (edit.span().start, edit.span().end);
        slots[start..end].iter_mut().for_each(|slot| slot.1 = false);
        if edit.kind() == EditKind::Insert {
            slots[start].0.extend(yacc::tokens(grammar, edit.token()));
        }
    }
    let tokens = input.iter().map(Some).chain([None]);
    let kept = |((inserted, stays), token): ((Vec<_>, bool), Option<&Option<TerminalId>>)| {
        inserted.into_iter().chain(
            token.filter(|_| stays).map(|token| token.expect("input that is no token is deleted")),
        )
    };
    slots.into_iter().zip(tokens).flat_map(kept).collect()
}

/// Checks one grammar, and counts the inputs that were mended. Without conflicts, all must be.
pub fn check(
    grammar: &Grammar,
    options: impl Into<Options>,
    strategy: Recovery,
    inputs: &[Tokens],
    mended: &Cell<usize>,
) {
    let Some(built) = usable(grammar, options) else { return };
    let is_total = built.conflicts.is_empty()
        && built.settled == Default::default()
        && grammar.error.is_none();
    let settings =
        Settings { strategy, pass_through: &every_production(grammar), ..Settings::default() };
    let interpreter = Interpreter::new(grammar, &built.table, settings);
    for input in inputs {
        let (parsed, recovered) = (
            interpreter.parse(0, Input::Tokens(input)),
            interpreter.recover(0, Input::Tokens(input)),
        );
        let summary = |error: &Error| (error.span(), error.expected());
        assert_eq!(
            recovered.errors.first().map(summary),
            parsed.as_ref().err().map(summary),
            "{input:?}"
        );
        assert!(recovered.errors.is_sorted_by_key(|error| error.span().start), "{input:?}");
        assert!(recovered.value.is_some() || !is_total, "{input:?}: {:?}", recovered.errors);
        let Some(tree) = recovered.value else { continue };
        let token =
            |node: &Node| if let Node::Token(token, _) = node { Some(*token) } else { None };
        let sentence: Vec<_> = tree.iter().filter_map(token).collect();
        assert_eq!(
            earley::recognise(grammar, 0, &sentence),
            Ok(()),
            "{input:?}: {:?}",
            recovered.errors
        );
        let mut edits = recovered.errors.iter().flat_map(Error::edits);
        if edits.all(|edit| edit.kind() != EditKind::Skip) {
            assert_eq!(
                apply(grammar, input, &recovered.errors),
                sentence,
                "{input:?}: {:?}",
                recovered.errors
            );
            assert!(with_input(&sentence, |input| interpreter.parse(0, input)).is_ok());
        }
        mended.set(mended.get() + usize::from(parsed.is_err()));
    }
}

fn check_all(declarations: Declarations, with_error: bool) {
    let mended = Cell::new(0);
    let constructions = prop::sample::select(&[Construction::Lalr, Construction::Canonical][..]);
    let cases = (
        random::grammars(declarations),
        constructions,
        prop::sample::select(Recovery::ALL),
        inputs(),
    );
    random::check(500, cases, |(text, construction, (_, strategy), mut inputs)| {
        let mut grammar = yacc::read(&text);
        if with_error {
            grammar.error = Some(TerminalId(4));
            inputs.iter_mut().for_each(|input| input.retain(|&token| token != grammar.error));
        }
        check(&grammar, construction, strategy, &inputs, &mended);
        Ok(())
    });
    assert!(mended.get() > 1000, "{mended:?}");
}

#[test]
fn on_random_grammars() {
    check_all(Declarations::None, false);
}

#[test]
fn with_precedence() {
    check_all(Declarations::All, false);
}

#[test]
fn with_error_alternatives() {
    check_all(Declarations::Precedence, true);
}

/// The edits that `strategy` makes to `text` in the textbook's G0.
fn edits(strategy: Recovery, text: &str) -> Vec<String> {
    let grammar = corpus::named(&corpus::small(), "textbook_g0");
    let table = built(&grammar, Construction::Slr).table;
    let interpreter =
        Interpreter::new(&grammar, &table, Settings { strategy, ..Settings::default() });
    let recovered =
        with_input(&yacc::tokens(&grammar, text), |input| interpreter.recover(0, input));
    assert!(recovered.value.is_some());
    recovered.errors.iter().map(|error| format!("{:?}", error.edits())).collect()
}

#[test]
fn forward_mends_the_textbooks_example_3_4_16() {
    // `reduce(E → E + · T)` assumes that `T` is missing.
    assert_eq!(edits(Recovery::Forward, "open id plus close"), ["[inserted id at 3..3]"]);
}

#[test]
fn forward_shifts_over_what_is_missing_or_else_skips() {
    assert_eq!(edits(Recovery::Forward, "id id"), ["[inserted times at 1..1]"]);
    assert_eq!(edits(Recovery::Forward, "id close"), ["[deleted close at 1..2]"]);
    assert_eq!(
        edits(Recovery::Forward, "open open id"),
        ["[inserted close at 3..3, inserted close at 3..3]"]
    );
}

#[test]
fn one_error_inserts_deletes_or_replaces() {
    assert_eq!(edits(Recovery::OneError, "open id plus id"), ["[inserted close at 4..4]"]);
    assert_eq!(edits(Recovery::OneError, "id close plus id"), ["[deleted close at 1..2]"]);
    assert_eq!(
        edits(Recovery::OneError, "id plus close"),
        ["[deleted close at 2..3, inserted id at 3..3]"]
    );
}

#[test]
fn repair_is_cheapest_by_brute_force() {
    let grammar = corpus::named(&corpus::small(), "textbook_g0");
    let table = built(&grammar, Construction::Lalr).table;
    let interpreter = Interpreter::new(&grammar, &table, Settings::default());
    let tokens = || grammar.terminals.ids().skip(1);
    random::explore(&grammar, 400, |input| {
        let Err(at) = earley::recognise(&grammar, 0, input) else { return true };
        // With fewer than three tokens left, a repair has to reach the end.
        let edited = |text: &Vec<TerminalId>| {
            let deleted = (at..text.len()).map(|n| [&text[..n], &text[n + 1..]].concat());
            let inserted = (at..=text.len()).flat_map(|n| tokens().map(move |token| (n, token)));
            Vec::from_iter(
                deleted
                    .chain(inserted.map(|(n, token)| [&text[..n], &[token], &text[n..]].concat())),
            )
        };
        let (mut level, mut cost) = (vec![input.to_vec()], 0);
        while cost < 3 && level.iter().all(|text| earley::recognise(&grammar, 0, text).is_err()) {
            (level, cost) = (level.iter().flat_map(edited).collect(), cost + 1);
        }
        let errors = with_input(input, |input| interpreter.recover(0, input)).errors;
        assert_eq!(
            (errors.len(), errors[0].edits().len().min(3)),
            (1, cost),
            "{input:?}: {errors:?}"
        );
        input.len() - at < 2
    });
}
