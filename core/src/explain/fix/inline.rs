//! What `#[inline]` would make of a grammar.

use crate::collections::index::IdVec;
use crate::explain::names::declared_name;
use crate::grammar::{Grammar, MOST_COMBINATIONS, NonterminalId, Production, ProductionId, Symbol};
use crate::prelude::*;

/// A grammar with some rules inlined. Its rules and tokens keep their ids.
#[derive(Clone)]
pub struct Inlined {
    pub grammar: Grammar,
    /// The production of the original grammar that each comes from.
    pub sources: IdVec<ProductionId, ProductionId>,
    /// The rules to mark, one instance of each.
    pub rules: Vec<NonterminalId>,
}

impl Inlined {
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            sources: grammar.productions.ids().collect(),
            rules: Vec::new(),
        }
    }

    /// With every instance of `rule` inlined too, unless it is notation, has a `#[name]`,
    /// uses itself or multiplies too far.
    pub fn with(&self, rule: NonterminalId) -> Option<Self> {
        let grammar = &self.grammar;
        if grammar.nonterminals[rule].synthetic
            || grammar.written.named_rules.contains(&rule)
            || self.rules.contains(&rule)
        {
            return None;
        }
        let name = declared_name(grammar, rule);
        let is_instance =
            |&id: &_| !grammar.nonterminals[id].synthetic && declared_name(grammar, id) == name;
        let mut inlined: Option<Self> = None;
        for instance in grammar.nonterminals.ids().filter(is_instance) {
            inlined = Some(inlined.as_ref().unwrap_or(self).substitute(instance)?);
        }
        let mut inlined = inlined?;
        inlined.rules.push(rule);
        Some(inlined)
    }

    fn substitute(&self, rule: NonterminalId) -> Option<Self> {
        let (old, itself) = (&self.grammar, Symbol::Nonterminal(rule));
        let bodies =
            old.nonterminals[rule].productions.iter().map(|&id| &old.productions[id]).gather();
        if bodies.iter().any(|body| body.rhs.contains(&itself)) {
            return None;
        }
        let mut new = Self { sources: IdVec::default(), ..self.clone() };
        new.grammar.productions.raw.clear();
        new.grammar.nonterminals.raw.iter_mut().for_each(|rule| rule.productions.clear());
        for (id, production) in old.productions.entries() {
            let entry = old.entries.iter().position(|&entry| entry == id);
            let spellings = match entry.is_none() && production.rhs.contains(&itself) {
                true => spellings(production, itself, &bodies)?,
                false => vec![production.clone()],
            };
            for spelling in spellings {
                let added = new.grammar.productions.push(spelling);
                new.grammar.nonterminals[production.lhs].productions.push(added);
                new.sources.push(self.sources[id]);
                entry.into_iter().for_each(|entry| new.grammar.entries[entry] = added);
            }
        }
        Some(new)
    }
}

/// `outer` with each combination of `bodies` in place of `rule`. Declarations carry over as they do
/// in the macro: the outer one's come first, and a preference or fork only from where the production ends.
fn spellings(outer: &Production, rule: Symbol, bodies: &[&Production]) -> Option<Vec<Production>> {
    let mut all = vec![Production {
        rhs: Vec::new(),
        preferences: Vec::new(),
        forks: false,
        ..outer.clone()
    }];
    for &symbol in &outer.rhs {
        if symbol != rule {
            for spelling in &mut all {
                spelling.rhs.push(symbol);
                spelling.preferences.clear();
                spelling.forks = false;
            }
            continue;
        }
        if all.len() * bodies.len() > MOST_COMBINATIONS && all.len() > 1 {
            return None;
        }
        let join = |start: &Production, body: &Production| {
            let mut joined = start.clone();
            joined.rhs.extend(&body.rhs);
            joined.precedence = outer.precedence.or(body.precedence).or(start.precedence);
            joined.preferences.retain(|_| body.rhs.is_empty());
            joined.preferences.extend(&body.preferences);
            joined.forks = body.forks || start.forks && body.rhs.is_empty();
            joined
        };
        all = all.iter().flat_map(|start| bodies.iter().map(|body| join(start, body))).gather();
    }
    for spelling in &mut all {
        spelling
            .preferences
            .retain(|inner| outer.preferences.iter().all(|own| own.token != inner.token));
        spelling.preferences.extend(&outer.preferences);
        spelling.forks |= outer.forks;
    }
    Some(all)
}
