//! Tests of the core, through its public interface.

mod analysis;
mod bison;
mod constructions;
mod corpus;
mod costs;
mod explanations;
mod hash;
mod ielr;
mod limits;
mod methods;
mod prelude;
mod properties;
mod resolution;
mod sorted;
mod strong;

use rightmost_core::Construction;
use rightmost_core::conflict::Counts;
use rightmost_core::grammar::{Grammar, ProductionId};
use rightmost_test_support::{built, interpret, yacc};

/// States, shift/reduce conflicts and reduce/reduce conflicts.
fn figures(grammar: &Grammar, construction: Construction) -> [usize; 3] {
    let built = built(grammar, construction);
    let counts = Counts::of(&built.conflicts);
    [built.automaton.states.len(), counts.shift_reduce, counts.reduce_reduce]
}

/// The tree of `input` from the first entry point, or why there is none.
fn parse(grammar: &Grammar, construction: Construction, input: &str) -> String {
    let table = built(grammar, construction).table;
    match interpret::parse(grammar, &table, 0, &yacc::tokens(grammar, input)) {
        Ok(tree) => tree.show(grammar),
        Err(failure) => format!("{failure:?}"),
    }
}

/// Productions as `A: b C`.
fn show<'a>(grammar: &Grammar, ids: impl IntoIterator<Item = &'a ProductionId>) -> Vec<String> {
    let show = |&id: &ProductionId| {
        let production = &grammar.productions[id];
        let rhs = production.rhs.iter().map(|&symbol| format!(" {}", grammar.name(symbol)));
        format!("{}:{}", grammar.nonterminals[production.lhs].name, String::from_iter(rhs))
    };
    ids.into_iter().map(show).collect()
}
