//! The pipeline from a grammar to a table.

use std::fmt;

use crate::automaton::Automaton;
use crate::conflict::Conflict;
use crate::grammar::{Grammar, ProductionId};
use crate::table::Table;

/// A way to build the automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Construction {
    /// LR(0).
    Lr0,
    /// SLR(1).
    Slr,
    /// DeRemer and Pennello's LALR(1).
    Lalr,
    /// Pager's method, with weak compatibility.
    #[default]
    Pager,
    /// Knuth's canonical LR.
    Canonical,
}

impl Construction {
    /// Every construction, with the name that users write.
    pub const ALL: &[(&str, Self)] = &[
        ("lr0", Self::Lr0),
        ("slr", Self::Slr),
        ("lalr", Self::Lalr),
        ("pager", Self::Pager),
        ("canonical", Self::Canonical),
    ];

    /// The construction that users call `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// The name that users write.
    pub fn name(self) -> &'static str {
        Self::ALL.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }
}

/// What to build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The construction.
    pub construction: Construction,
}

/// A grammar's automaton, and what came of settling its conflicts.
#[derive(Clone, Debug)]
pub struct Built {
    /// The automaton as built, before precedence and pruning.
    pub automaton: Automaton,
    /// The conflicts that precedence left, by state and token.
    pub conflicts: Vec<Conflict>,
    /// The table, with those conflicts settled as yacc settles them.
    pub table: Table,
    /// An empty production that the table would reduce for ever on some input, if there is one.
    pub endless: Option<ProductionId>,
}

/// Why there is no automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BuildError {
    /// What went wrong, and what to do about it.
    pub message: String,
    /// The productions at fault, if some are.
    pub productions: Vec<ProductionId>,
}

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for BuildError {}

/// Builds the automaton and table of `grammar`. Productions that derive no sentence are left out.
pub fn build(_grammar: &Grammar, _options: Options) -> Result<Built, BuildError> {
    todo!()
}
