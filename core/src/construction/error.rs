//! The one way in which a construction fails.

use std::fmt;

use crate::grammar::ProductionId;
use crate::prelude::*;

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
