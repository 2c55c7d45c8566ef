//! Faults of a grammar that no construction can mend.

use super::{Grammar, NonterminalId, ProductionId};

/// What is wrong with a grammar before any automaton is built. Each list is in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Defects {
    /// Rules that derive no sentence.
    pub unproductive: Vec<NonterminalId>,
    /// Rules that no sentence of an entry point uses.
    pub unreachable: Vec<NonterminalId>,
    /// For each group of rules that derive themselves (`A ⇒+ A`), the productions of one cycle.
    pub cycles: Vec<Vec<ProductionId>>,
}

impl Defects {
    /// Examines `grammar`.
    pub fn of(_grammar: &Grammar) -> Self {
        todo!()
    }
}
