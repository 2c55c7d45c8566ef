//! Finds parameterised rules that would expand for ever.
//!
//! A parameter flows to the parameters of the rules that it is passed to. Expansion is endless
//! exactly if it can flow back to itself by way of an argument that holds more than it.

use rightmost_core::hash::{Map, Set};

use super::RuleId;
use crate::diagnostic::{Diagnostics, Place};
use crate::prelude::*;
use crate::syntax::{Rule, Symbol, SymbolKind};

/// A rule, and the position of one of its parameters.
type Slot = (RuleId, usize);

struct Flow<'a> {
    from: Slot,
    to: Slot,
    /// The argument, if it holds more than the parameter.
    grows: Option<&'a Symbol>,
    place: Place,
}

/// Reports such rules, and returns enough of them to break every cycle.
pub fn endless_rules(
    rules: &[Rule],
    ids: &Map<&str, RuleId>,
    diagnostics: &mut Diagnostics,
) -> Set<RuleId> {
    let mut flows = Vec::new();
    for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| !rule.parameters.is_empty()) {
        for element in rule.alternatives.iter().flat_map(|alternative| &alternative.elements) {
            collect(&element.symbol, (RuleId::new(index), rule), ids, &mut flows);
        }
    }
    let mut endless = Set::default();
    for flow in &flows {
        if let Some(argument) = flow.grows
            && !endless.contains(&flow.from.0)
            && reaches(&flows, flow.to, flow.from)
        {
            let rule = &rules[flow.from.0.index()];
            let (name, parameter) = (&rule.name, &rule.parameters[flow.from.1]);
            let message = format!(
                "`{name}` expands for ever: each round passes `{argument}` where it was given `{parameter}`"
            );
            diagnostics.error(flow.place, message);
            endless.insert(flow.from.0);
        }
    }
    endless
}

fn collect<'a>(
    symbol: &'a Symbol,
    owner: (RuleId, &Rule),
    ids: &Map<&str, RuleId>,
    flows: &mut Vec<Flow<'a>>,
) {
    match &symbol.kind {
        SymbolKind::Constant(_) | SymbolKind::Position(_) | SymbolKind::Broken => {}
        SymbolKind::Repeat(inner, _) | SymbolKind::Picked(inner, _) => {
            collect(inner, owner, ids, flows)
        }
        SymbolKind::Group(choices) => {
            choices.iter().flatten().for_each(|inner| collect(inner, owner, ids, flows))
        }
        SymbolKind::Name(callee, arguments) => {
            for (position, argument) in arguments.iter().enumerate() {
                collect(argument, owner, ids, flows);
                let Some(&callee) = ids.get(callee.text.as_str()) else { continue };
                let bare = matches!(&argument.kind, SymbolKind::Name(_, inner) if inner.is_empty());
                argument.names(&mut |name| {
                    let from =
                        owner.1.parameters.iter().position(|p| !name.quoted && p.text == name.text);
                    let (to, grows, place) =
                        ((callee, position), (!bare).then_some(argument), symbol.place);
                    flows.extend(from.map(|from| Flow { from: (owner.0, from), to, grows, place }));
                });
            }
        }
    }
}

fn reaches(flows: &[Flow<'_>], start: Slot, goal: Slot) -> bool {
    let (mut open, mut seen) = (vec![start], Set::default());
    while let Some(slot) = open.pop() {
        if slot == goal {
            return true;
        }
        open.extend(
            flows
                .iter()
                .filter(|flow| flow.from == slot && seen.insert(flow.to))
                .map(|flow| flow.to),
        );
    }
    false
}
