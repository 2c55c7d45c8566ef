//! Conflicts, explained to someone who has never heard of LR.

use crate::grammar::{Grammar, ProductionId};
use crate::{Built, Options};

/// One message, for all the conflicts that have one cause.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The alternative at fault.
    pub production: ProductionId,
    /// The alternative that it competes with.
    pub other: ProductionId,
    /// One line: what cannot be decided, on which token.
    pub headline: String,
    /// The rest of the message, in lines that start at the left margin.
    pub body: String,
}

/// Explains the conflicts of `built`.
pub fn explain(_grammar: &Grammar, _options: Options, _built: &Built) -> Vec<Explanation> {
    todo!()
}
