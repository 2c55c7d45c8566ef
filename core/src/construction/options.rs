//! What to build.

use super::{BuildError, Construction};
use crate::prelude::*;

/// A construction and its lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// The construction.
    pub construction: Construction,
    /// The k of LR(k): the most tokens that the parser may see before it acts.
    pub lookahead: usize,
}

impl Default for Options {
    fn default() -> Self {
        Construction::default().into()
    }
}

impl From<Construction> for Options {
    fn from(construction: Construction) -> Self {
        Self { construction, lookahead: 1 }
    }
}

impl Options {
    /// The longest lookahead, which is what the runtime has room for.
    pub const MAX_LOOKAHEAD: usize = 8;

    /// Whether a grammar with forks can be built. A table has either those or decisions.
    pub fn takes_forks(self) -> bool {
        self.lookahead == 1
            && !matches!(self.construction, Construction::Resolver | Construction::Labelled)
    }

    /// The options that a user asks for by naming a construction, a lookahead, both or neither. A
    /// lookahead alone means `pager`. An error is always the lookahead's fault.
    pub fn new(
        construction: Option<Construction>,
        lookahead: Option<usize>,
    ) -> Result<Self, BuildError> {
        let construction = construction.or(lookahead.map(|_| Construction::Pager));
        let (construction, lookahead) = (construction.unwrap_or_default(), lookahead.unwrap_or(1));
        let message = match (construction, lookahead) {
            (_, 1) | (Construction::Pager | Construction::Canonical, 2..=Self::MAX_LOOKAHEAD) => {
                return Ok(Self { construction, lookahead });
            }
            (_, 2..=Self::MAX_LOOKAHEAD) => format!(
                "`{}` cannot look {lookahead} tokens ahead; only `pager` and `canonical` can",
                construction.name()
            ),
            _ => format!(
                "the lookahead must be from 1 to {} tokens, not {lookahead}",
                Self::MAX_LOOKAHEAD
            ),
        };
        Err(BuildError { message, productions: Vec::new() })
    }
}
