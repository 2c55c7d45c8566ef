//! Automata that would be too large are refused, with advice.

use rightmost_core::grammar::{Grammar, Symbol};
use rightmost_core::{Construction, build};
use rightmost_test_support::{built, corpus, options, yacc};

fn refusal(grammar: &Grammar, construction: Construction) -> String {
    build(grammar, options(construction)).map(drop).unwrap_err().message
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

#[test]
#[ignore = "reads ../shared"]
fn a_slip_that_conflicts_on_every_keyword_stays_within_the_limits() {
    let mut grammar = corpus::named(&corpus::real(), "postgres");
    let expression = yacc::rule(&grammar, "a_expr");
    grammar.add_production(expression, vec![Symbol::Nonterminal(expression); 2]);
    assert!(built(&grammar, Construction::default()).conflicts.len() > 10_000);
}

#[test]
fn more_tokens_than_the_runtime_can_number_are_refused() {
    let mut grammar = yacc::read("S : a ;");
    for n in 0..65_536 {
        grammar.add_terminal(format!("t{n}"));
    }
    assert!(refusal(&grammar, Construction::default()).contains("limit of 65000 tokens"));
}
