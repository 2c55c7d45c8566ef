//! Automata that would be too large are refused, with advice.

use rightmost_core::grammar::Grammar;
use rightmost_core::{Construction, Options, build};
use rightmost_test_support::{built, corpus, yacc};

fn refusal(grammar: &Grammar, construction: Construction) -> String {
    #[allow(clippy::needless_update)]
    let options = Options { construction, ..Options::default() };
    build(grammar, options).map(drop).unwrap_err().message
}

#[test]
#[ignore = "reads ../shared"]
fn canonical_refuses_postgres() {
    assert_eq!(
        refusal(&corpus::named(&corpus::real(), "postgres"), Construction::Canonical),
        "the parser would need more than the limit of 500000 states: use the default \
         construction, `ielr`, which parses as `canonical` does with far fewer states"
    );
}

#[test]
fn exponentially_many_cores_are_refused() {
    // The automaton must remember which of the last 24 tokens were `a`.
    let rules = (0..24).map(|n| format!("T{n} : a T{0} | b T{0} ; ", n + 1));
    let text = format!("S : a S | b S | a T0 ; {} T24 : c ;", String::from_iter(rules));
    let message = refusal(&yacc::read(&text), Construction::default());
    assert!(message.contains("limit of 500000 states: no construction needs fewer"), "{message}");
}

#[test]
fn exponentially_many_contexts_cost_the_default_nothing() {
    // Any subset of the closing tokens can follow an `S`.
    let alternatives = (0..24).map(|n| format!("open{n} S Close{n} | "));
    let closers = (0..24).map(|n| format!("Close{n} : close{n} | ; "));
    let text =
        format!("S : {} x ; {}", String::from_iter(alternatives), String::from_iter(closers));
    let grammar = yacc::read(&text);
    assert!(refusal(&grammar, Construction::Canonical).contains("use the default construction"));
    assert_eq!(built(&grammar, Construction::default()).automaton.states.len(), 99);
}
