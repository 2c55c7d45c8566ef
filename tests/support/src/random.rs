//! Seeded random grammars, as text for [`yacc::read`](crate::yacc::read), and inputs for them.

use std::collections::VecDeque;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};
use rightmost_core::grammar::{Grammar, TerminalId};

const TOKENS: &[&str] = &["a", "b", "c", "d"];
const RULES: &[&str] = &["S", "A", "B", "C"];

/// What a random grammar may declare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Declarations {
    /// Nothing that settles a conflict.
    None,
    /// Precedence levels and `%prec`. The text is still a Bison file.
    Precedence,
    /// Preferences too, and sometimes a second entry point.
    All,
}

/// Runs `test` on the same `cases` values of `strategy` every time, and shrinks a failure.
pub fn check<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value) -> TestCaseResult) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let random = TestRng::deterministic_rng(RngAlgorithm::XorShift);
    if let Err(failure) = TestRunner::new_with_rng(config, random).run(&strategy, test) {
        panic!("{failure}");
    }
}

/// Grammars of four rules and four tokens. Half are [`arbitrary`], and half [`contextual`].
pub fn grammars(declarations: Declarations) -> impl Strategy<Value = String> {
    prop_oneof![arbitrary(declarations), contextual(declarations)]
}

/// Grammars of any shape. Many are ambiguous or cyclic, or have useless rules.
pub fn arbitrary(declarations: Declarations) -> impl Strategy<Value = String> {
    let symbol = prop_oneof![3 => select(TOKENS), 2 => select(RULES)];
    declared(vec(vec(vec(symbol, 0..=3), 1..=3), RULES.len()), declarations)
}

/// Grammars in which rules that look alike are told apart by what stands before and after them, so
/// that many need an LALR state split.
pub fn contextual(declarations: Declarations) -> impl Strategy<Value = String> {
    let symbol = || prop_oneof![6 => select(TOKENS), 1 => select(RULES)];
    let context = (select(&TOKENS[..2]), select(&RULES[1..3]), vec(symbol(), 0..=1));
    let alike = vec(prop_oneof![3 => select(TOKENS), 1 => Just("C")], 1..=2);
    let tails = vec(vec(vec(symbol(), 0..=1), 1..=2), 2);
    let last = vec(vec(symbol(), 0..=2), 1..=2);
    let crossed = proptest::option::weighted(0.6, (select(TOKENS), select(TOKENS)));
    let rules = (vec(context, 1..=4), crossed, alike, tails, last).prop_map(
        |(mut contexts, crossed, alike, tails, last)| {
            if let Some((x, y)) = crossed {
                contexts.truncate(contexts.len() - 1);
                contexts.truncate(1);
                let cross = [("a", "A", x), ("a", "B", y), ("b", "A", y), ("b", "B", x)];
                contexts.extend(cross.map(|(before, rule, after)| (before, rule, vec![after])));
            }
            let start = contexts.into_iter().map(|(a, rule, z)| [vec![a, rule], z].concat());
            let mut rules = vec![Vec::from_iter(start)];
            for tails in tails {
                rules.push(tails.iter().map(|tail| [&alike[..], tail].concat()).collect());
            }
            rules.push(last);
            rules
        },
    );
    declared(rules, declarations)
}

/// Writes out `rules`, which has the alternatives of each of `RULES`.
fn declared(
    rules: impl Strategy<Value = Vec<Vec<Vec<&'static str>>>>,
    declarations: Declarations,
) -> impl Strategy<Value = String> {
    let kinds = vec(select(&["%left", "%right", "%nonassoc", "%precedence"][..]), 3);
    let levels = vec(0..4usize, TOKENS.len());
    let marks = vec((0..12u8, 0..TOKENS.len()), 12);
    (rules, kinds, levels, marks, 0..4u8).prop_map(move |(rules, kinds, levels, marks, entries)| {
        let mut text = format!("%token {}\n", TOKENS.join(" "));
        for (level, kind) in kinds.iter().enumerate() {
            let tokens = TOKENS.iter().zip(&levels).filter(|entry| *entry.1 == level);
            let tokens = Vec::from_iter(tokens.map(|entry| *entry.0));
            if declarations >= Declarations::Precedence && !tokens.is_empty() {
                text += &format!("{kind} {}\n", tokens.join(" "));
            }
        }
        if declarations == Declarations::All && entries == 3 {
            text += "%start S A\n";
        }
        text += "%%\n";
        let mut marks = marks.into_iter().cycle();
        for (name, mut alternatives) in RULES.iter().zip(rules) {
            alternatives.sort();
            alternatives.dedup();
            for alternative in &mut alternatives {
                let (kind, token) = marks.next().unwrap_or_default();
                let mark = match (kind, declarations) {
                    (_, Declarations::None) => continue,
                    (7..=9, _) if levels[token] < kinds.len() => "%prec",
                    (10, Declarations::All) => "%shift",
                    (11, Declarations::All) => "%reduce",
                    _ => continue,
                };
                alternative.extend([mark, TOKENS[token]]);
            }
            let alternatives = Vec::from_iter(alternatives.iter().map(|symbols| symbols.join(" ")));
            text += &format!("{name} : {} ;\n", alternatives.join(" | "));
        }
        text
    })
}

/// Calls `visit` with up to `most` inputs, shortest first. An input is extended by every token if
/// `visit` returns true, which it should unless the input is already in error before its end.
pub fn explore(grammar: &Grammar, most: usize, mut visit: impl FnMut(&[TerminalId]) -> bool) {
    let mut queue = VecDeque::from([Vec::new()]);
    for _ in 0..most {
        let Some(input) = queue.pop_front() else { return };
        if visit(&input) {
            let tokens = grammar.terminals.ids().skip(1);
            queue.extend(tokens.map(|token| [&input[..], &[token]].concat()));
        }
    }
}
