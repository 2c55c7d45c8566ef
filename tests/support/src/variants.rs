//! Variants of the random grammars: some need long lookahead, and some have no empty rule.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rightmost_core::grammar::{Grammar, Symbol, TerminalId};

use crate::random::{self, Declarations};
use crate::yacc;

/// The grammars of [`random::grammars`], most with something put in after each use of two of their
/// rules, which delays the token that tells those apart.
pub fn farsighted(declarations: Declarations) -> impl Strategy<Value = String> {
    let delay = select(&["", "d", "c d", "C", "D", "D D", "D c"][..]);
    let alternatives = vec(select(&["", "d", "d", "c", "c d", "D c", "c D", "a b"][..]), 1..=2);
    (random::grammars(declarations), delay, alternatives).prop_map(|(text, delay, mut own)| {
        own.dedup();
        let (head, rules) = text.split_once("%%").expect("the text has rules");
        let delayed = |text: &str, rule| text.replace(rule, &format!("{rule} {delay}"));
        let rules = delayed(&delayed(rules, " A"), " B");
        format!("{head}%%{rules}D : {} ;\n", own.join(" | "))
    })
}

/// The grammars of [`random::grammars`], with a token in each empty alternative.
pub fn proper(declarations: Declarations) -> impl Strategy<Value = Grammar> {
    random::grammars(declarations).prop_map(|text| {
        let mut grammar = yacc::read(&text);
        for production in grammar.productions.raw.iter_mut().filter(|each| each.rhs.is_empty()) {
            production.rhs.push(Symbol::Terminal(TerminalId(4)));
        }
        grammar
    })
}
