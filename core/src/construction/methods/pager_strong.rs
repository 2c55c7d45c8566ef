//! Pager's strong compatibility (definition 2), decided by the CHECK procedure of his Appendix I.
//! It is asked only of the pairs of items that fail the weak test.

use super::pager;
use crate::automaton::{Automaton, Item};
use crate::collections::hash::Set;
use crate::construction::BuildError;
use crate::grammar::{Analysis, NonterminalId, Symbol};
use crate::prelude::*;

pub fn build(analysis: &Analysis) -> Result<Automaton, BuildError> {
    let mut check = Check::new(analysis);
    pager::build_with(analysis, |one, other| check.share_a_descendant(one, other))
}

/// Whether what is left of two different kernel items has a *shared descendant*: one string that
/// both derive by only ever expanding their last symbol. Just then would a lookahead common to both
/// end in a reduce/reduce conflict. Their productions must be useful.
#[cfg(feature = "testing")]
pub fn share_a_descendant(grammar: &crate::grammar::Grammar, one: Item, other: Item) -> bool {
    Check::new(&Analysis::new(grammar)).share_a_descendant(one, other)
}

struct Check<'a> {
    analysis: &'a Analysis<'a>,
    /// The pairs known to share one.
    shared: Set<(Item, Item)>,
    /// The paper's `f`, kept from the searches that found nothing.
    fruitless: Set<(NonterminalId, Item)>,
}

impl<'a> Check<'a> {
    fn new(analysis: &'a Analysis<'a>) -> Self {
        Self { analysis, shared: Set::default(), fruitless: Set::default() }
    }

    /// CHECK, with its calls on the heap and its positions counted from 0.
    ///
    /// The paper wants the two derivations to end in different productions. Any common descendant
    /// will do, since undoing their equal last steps leads to such a one. So its exception for
    /// `p'₁ = p₂` is not needed, and its bounds on `i` follow from the three conditions below.
    fn share_a_descendant(&mut self, one: Item, other: Item) -> bool {
        if self.shared.contains(&(one, other)) {
            return true;
        }
        let mut tried = Set::default();
        let mut calls = vec![(one, other)];
        while let Some((first, second)) = calls.pop() {
            // Steps 1 and 2.
            let ((x, s), (y, t)) = (self.tail(first), self.tail(second));
            if x[..s] == y[..t] {
                self.shared.insert((one, other));
                return true;
            }
            // Steps 3 and 4: a symbol may be expanded if all after it vanishes, all before it
            // matches, and the other string has something left to match it.
            let matching = x.iter().zip(y).take_while(|(x, y)| x == y).count();
            let end = (matching + 1).min(x.len()).min(y.len());
            for (symbols, solid, against) in [(x, s, second), (y, t, first)] {
                for (i, &symbol) in symbols[..end].iter().enumerate().skip(solid.saturating_sub(1))
                {
                    let Symbol::Nonterminal(rule) = symbol else { continue };
                    let rest = Item { dot: against.dot + i as u32, ..against };
                    if !self.fruitless.contains(&(rule, rest)) && tried.insert((rule, rest)) {
                        let productions = self.analysis.productions[rule.index()].iter();
                        let non_null = productions.filter(|each| !each.rhs.is_empty());
                        calls.extend(
                            non_null.map(|each| (Item { production: each.id, dot: 0 }, rest)),
                        );
                    }
                }
            }
        }
        self.fruitless.extend(tried);
        false
    }

    /// The symbols after the dot, and how many are left without those that vanish at the end.
    fn tail(&self, Item { production, dot }: Item) -> (&'a [Symbol], usize) {
        let solid = self.analysis.vanishes_from[production.index()].saturating_sub(dot as usize);
        (&self.analysis.grammar.productions[production].rhs[dot as usize..], solid)
    }
}
