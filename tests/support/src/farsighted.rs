//! Random grammars of which many need more than one token of lookahead.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::random::{self, Declarations};

/// The grammars of [`random::grammars`], most with something put in after each use of two of their
/// rules, which delays the token that tells those apart.
pub fn grammars(declarations: Declarations) -> impl Strategy<Value = String> {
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
