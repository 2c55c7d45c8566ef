//! The grammar as its author wrote it, as far as messages need to know.

use super::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::collections::index::IdVec;
use crate::id;
use crate::prelude::*;

id!(
    /// An alternative in the source. Its notation may spell out to many productions.
    pub AlternativeId
);

/// What lowering has taken apart. It is empty where productions are written one by one.
#[derive(Clone, Debug, Default)]
pub struct Written {
    /// The alternatives of every rule.
    pub alternatives: IdVec<AlternativeId, Alternative>,
    /// For each precedence level, whether it is allowed to settle nothing.
    pub allowed_levels: Vec<bool>,
    /// The unquoted names in those levels.
    pub level_names: Vec<String>,
    /// The rules that have a name for syntax errors, and so cannot be inlined.
    pub named_rules: Vec<NonterminalId>,
}

/// An alternative in the source.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its symbols, without bindings or action.
    pub text: String,
    /// Whether it and its attributes are allowed to have no effect.
    pub allowed: bool,
}

/// Where a production and its declarations are written. An inlined rule can bring its own.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The alternative that it spells out, unless it stands for notation.
    pub alternative: Option<AlternativeId>,
    /// The one that names its level, if any does.
    pub precedence: Option<AlternativeId>,
    /// The one that has the bare `#[fork]`, if any does.
    pub fork: Option<AlternativeId>,
    /// The one that states the preference for each token. The last entry for a token holds.
    pub preferences: Vec<(TerminalId, AlternativeId)>,
    /// What its lists are written as, by their positions. One rule serves all ways to write a list.
    pub aliases: Vec<(usize, String)>,
}

impl Grammar {
    /// What the symbol at `position` of `production` is written as, if that is a list. `own` is
    /// the same for the production's rule, which the start of a list shares.
    pub fn alias<'a>(
        &'a self,
        production: ProductionId,
        position: usize,
        own: Option<&'a str>,
    ) -> Option<&'a str> {
        let production = &self.productions[production];
        let alias = production.origin.aliases.iter().find(|alias| alias.0 == position);
        let is_own = production.rhs.get(position) == Some(&Symbol::Nonterminal(production.lhs));
        alias.map(|alias| alias.1.as_str()).or(own.filter(|_| is_own))
    }

    /// The alternative of `production`. One whose [`Origin`] names none is an alternative by itself, and
    /// has an id beyond those that are written.
    pub fn alternative(&self, production: ProductionId) -> AlternativeId {
        let itself = AlternativeId::new(self.written.alternatives.len() + production.index());
        self.productions[production].origin.alternative.unwrap_or(itself)
    }
}
