//! LR(k), conflict-resolving automata and labelled precedence.

mod knuth;
mod labelled;
mod lrk;
mod resolver;

use rightmost_core::grammar::Grammar;
use rightmost_core::{Built, Construction, Options};

fn built_at(grammar: &Grammar, construction: Construction, lookahead: usize) -> Built {
    rightmost_core::build(grammar, Options { construction, lookahead }).unwrap()
}
