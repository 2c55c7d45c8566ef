//! Productions as text.

use rightmost_core::grammar::{Grammar, ProductionId};

/// `lhs → a • b`, with the dot if there is one.
pub fn production(grammar: &Grammar, id: ProductionId, dot: Option<u32>) -> String {
    let production = &grammar.productions[id];
    let mut names = Vec::from_iter(production.rhs.iter().map(|&symbol| grammar.name(symbol)));
    match dot {
        Some(dot) => names.insert(dot as usize, "•"),
        None if names.is_empty() => names.push("ε"),
        None => {}
    }
    format!("{} → {}", grammar.nonterminals[production.lhs].name, names.join(" "))
}
