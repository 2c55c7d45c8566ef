//! Reports rules that cannot work, and declarations that nothing uses.

use rightmost_core::grammar::{Defects, Grammar, NonterminalId, ProductionId, Symbol};
use rightmost_core::hash::{Map, Set};

use super::{Expansion, Resolved, RuleId};
use crate::check::attributes::Attributes;
use crate::diagnostic::Diagnostics;
use crate::prelude::*;
use crate::syntax::joined;

impl Resolved<'_> {
    pub fn report_unused(&self, diagnostics: &mut Diagnostics) {
        let rules = || self.facts.ids().zip(self.rules);
        let is_root = |(id, rule): (RuleId, &crate::syntax::Rule)| {
            (rule.is_entry() || Attributes(&rule.attributes).allow_unused()).then_some(id)
        };
        let mut open: Vec<RuleId> = rules().filter_map(is_root).gather();
        let mut used = vec![false; self.rules.len()];
        while let Some(rule) = open.pop() {
            if !std::mem::replace(&mut used[rule.index()], true) {
                open.extend(&self.facts[rule].uses);
            }
        }
        for token in self.tokens.all.iter().filter(|token| !token.used) {
            diagnostics
                .warning(token.name.span, format!("the token `{}` is never used", token.name));
        }
        for (_, rule) in rules().filter(|(id, _)| !used[id.index()]) {
            diagnostics.warning(rule.name.span, format!("the rule `{}` is never used", rule.name));
        }
    }
}

/// Reports rules that match nothing or match in endless ways, and repeated alternatives unless
/// reduce/reduce conflicts are accepted.
pub fn report_defects(expansion: &Expansion, allow_repeats: bool, diagnostics: &mut Diagnostics) {
    let grammar = &expansion.grammar;
    let defects = Defects::of(grammar);
    for rule in root_causes(grammar, &defects.unproductive) {
        let name = &grammar.nonterminals[rule].name;
        let message =
            format!("`{name}` can never end: each of its alternatives needs `{name}` again");
        diagnostics.error(expansion.definitions[rule], message);
    }
    for cycle in &defects.cycles {
        let lhs =
            |&production: &ProductionId| &grammar.nonterminals[grammar.productions[production].lhs];
        let culprit =
            cycle.iter().find(|production| lhs(production).synthetic).unwrap_or(&cycle[0]);
        let name = &lhs(culprit).name;
        let message = if cycle.len() == 1 && lhs(culprit).synthetic {
            format!("`{name}` repeats something that can be empty, so it matches in endless ways")
        } else {
            let steps = joined(cycle.iter().map(|&production| shown(grammar, production)), ", ");
            format!("`{name}` can stand for just itself, so it matches in endless ways: {steps}")
        };
        diagnostics.error(expansion.places[*culprit], message);
    }
    if defects.cycles.is_empty() && !allow_repeats {
        report_repeats(expansion, diagnostics);
    }
}

fn shown(grammar: &Grammar, production: ProductionId) -> String {
    let production = &grammar.productions[production];
    let symbols = joined(production.rhs.iter().map(|&symbol| grammar.name(symbol)), " ");
    format!("`{} → {symbols}`", grammar.nonterminals[production.lhs].name)
}

/// One rule from each group that is unproductive on its own account.
fn root_causes(grammar: &Grammar, unproductive: &[NonterminalId]) -> Vec<NonterminalId> {
    let barren: Set<NonterminalId> = unproductive.iter().copied().collect();
    let reach = |start: NonterminalId| {
        let (mut open, mut seen) = (vec![start], Set::default());
        while let Some(rule) = open.pop() {
            for symbol in grammar.nonterminals[rule]
                .productions
                .iter()
                .flat_map(|&id| &grammar.productions[id].rhs)
            {
                match *symbol {
                    Symbol::Nonterminal(next) if barren.contains(&next) && seen.insert(next) => {
                        open.push(next)
                    }
                    _ => {}
                }
            }
        }
        seen
    };
    let reaches: Vec<_> = unproductive.iter().map(|&rule| (rule, reach(rule))).gather();
    let sizes: Map<_, _> = reaches.iter().map(|(rule, reached)| (*rule, reached.len())).collect();
    // In a group that leads to no other, every rule reaches just that group.
    let is_root = |(rule, reached): &&(NonterminalId, Set<NonterminalId>)| {
        reached.iter().min() == Some(rule)
            && reached.iter().all(|other| sizes[other] == reached.len())
    };
    reaches.iter().filter(is_root).map(|(rule, _)| *rule).gather()
}

fn report_repeats(expansion: &Expansion, diagnostics: &mut Diagnostics) {
    let grammar = &expansion.grammar;
    let (mut seen, mut reported) = (Map::default(), Set::default());
    for (id, production) in grammar.productions.entries() {
        let first = *seen.entry((production.lhs, &production.rhs)).or_insert(id);
        let alternative = expansion.alternatives[id];
        let rule = &grammar.nonterminals[production.lhs];
        if first == id
            || !reported.insert((production.lhs, if rule.synthetic { 0 } else { alternative }))
        {
            continue;
        }
        let symbols = joined(production.rhs.iter().map(|&symbol| grammar.name(symbol)), " ");
        let symbols =
            if symbols.is_empty() { "the empty input".to_owned() } else { format!("`{symbols}`") };
        if alternative == expansion.alternatives[first] || rule.synthetic {
            diagnostics.error(
                expansion.places[id],
                format!("this is ambiguous: it matches {symbols} in two ways"),
            );
        } else {
            diagnostics
                .error(
                    expansion.places[id],
                    format!("duplicate alternative: `{}` already matches {symbols}", rule.name),
                )
                .related(expansion.places[first], "the first");
        }
    }
}
