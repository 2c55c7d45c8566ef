//! Grammars, oracles and a reference interpreter for tests. They are written to be plainly right
//! and to share no code with what they check, and they panic on a mistake in a test.

pub mod corpus;
pub mod earley;
pub mod interpret;
pub mod random;
pub mod variants;
pub mod yacc;

use rightmost_core::grammar::Grammar;
use rightmost_core::{Built, Construction, Options};

/// The default options, but for `construction`.
#[allow(clippy::needless_update)]
pub fn options(construction: Construction) -> Options {
    Options { construction, ..Options::default() }
}

/// Builds `grammar` by `construction`, which must succeed.
pub fn built(grammar: &Grammar, construction: Construction) -> Built {
    rightmost_core::build(grammar, options(construction)).expect("the grammar is within the limits")
}
