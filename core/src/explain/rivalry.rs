//! From conflicts, which belong to states, to rivalries between actions, and from those to causes.

use super::names::bare;
use super::operators::Operators;
use crate::collections::hash::Set;
use crate::collections::sorted::{grouped, sort_by_key};
use crate::conflict::Conflict;
use crate::grammar::{AlternativeId, Grammar, NonterminalId, ProductionId, TerminalId};
use crate::prelude::*;

/// A reduction and another action that compete on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rivalry {
    /// It never accepts.
    pub own: ProductionId,
    /// The other reduction, or `None` for a shift.
    pub rival: Option<ProductionId>,
    pub token: TerminalId,
}

/// What the rivalries of one message have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Root {
    /// The default construction does not have them.
    Construction,
    /// They are between operators on this rule.
    Operators(NonterminalId),
    /// They are with this production's twin.
    Duplicate(ProductionId),
    /// This alternative could end, or else the token could be shifted.
    Shift(AlternativeId),
    /// This alternative could end, or else another could.
    Reduce(AlternativeId),
}

/// Each rivalry of a cause, with the states that have it in ascending order.
pub type Members = Vec<(Rivalry, Vec<u32>)>;

/// Calls `visit` with each reduction of `conflict` against the shift, and with each of the first
/// `leaders` against the later ones.
pub fn rivalries(
    grammar: &Grammar,
    conflict: &Conflict,
    leaders: usize,
    visit: &mut dyn FnMut(Rivalry),
) {
    let token = conflict.token;
    for (index, &own) in conflict.reductions.iter().enumerate() {
        if conflict.shift {
            visit(Rivalry { own, rival: None, token });
        }
        for &rival in conflict.reductions[..index].iter().take(leaders) {
            let (own, rival) = if grammar.accepts(rival) { (own, rival) } else { (rival, own) };
            visit(Rivalry { own, rival: Some(rival), token });
        }
    }
}

/// Groups `conflicts` by cause, in the order of their productions. `real` has the rivalries of the
/// default construction, if they may be fewer.
pub fn causes(
    grammar: &Grammar,
    operators: &Operators<'_>,
    conflicts: &[Conflict],
    real: Option<&Set<Rivalry>>,
) -> Vec<(Root, Members)> {
    let mut states = Vec::new();
    for conflict in conflicts {
        rivalries(grammar, conflict, 1, &mut |each| states.push((each, conflict.state.0)));
    }
    let mut causes = Vec::new();
    for (rivalry, states) in grouped(states) {
        let own = &grammar.productions[rivalry.own];
        let root = match rivalry.rival.map(|rival| &grammar.productions[rival]) {
            _ if real.is_some_and(|real| !real.contains(&rivalry)) => Root::Construction,
            Some(rival) if (rival.lhs, &rival.rhs) == (own.lhs, &own.rhs) => {
                Root::Duplicate(rivalry.own)
            }
            Some(_) => Root::Reduce(grammar.alternative(rivalry.own)),
            None => operators
                .operand(rivalry)
                .map_or(Root::Shift(grammar.alternative(rivalry.own)), Root::Operators),
        };
        causes.push((root, (rivalry, states)));
    }
    let mut causes = grouped(causes);
    sort_by_key(&mut causes, |(_, members)| members[0].0);
    for (root, members) in &mut causes {
        // `a + b * c` makes the point better than `a + b + c` does.
        if let Root::Operators(_) = root {
            sort_by_key(members, |(each, _)| {
                let production = &grammar.productions[each.own];
                let is_product = bare(&grammar.terminals[each.token].name) == "*";
                (
                    production.rhs.len() != 3,
                    production.last_terminal() == Some(each.token),
                    !is_product,
                )
            });
        }
    }
    causes
}

impl Rivalry {
    pub fn involves(self, production: ProductionId) -> bool {
        self.own == production || self.rival == Some(production)
    }

    /// The same rivalry, between the `source` of each production.
    pub fn map(self, source: impl Fn(ProductionId) -> ProductionId) -> Self {
        Self { own: source(self.own), rival: self.rival.map(source), ..self }
    }
}
