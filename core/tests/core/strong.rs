//! Pager's CHECK procedure, against his definition of a shared descendant.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rightmost_core::automaton::Item;
use rightmost_core::grammar::{Grammar, ProductionId, Sets, Symbol};
use rightmost_core::share_a_descendant;
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::yacc;

use crate::properties::Tally;

/// Enough for every descendant that these grammars share.
const LONGEST: usize = 9;

/// The strong rightmost descendants of the scanned string of `item`, each with the last production
/// of a derivation, or with `None` for the marked production itself.
fn descendants(
    grammar: &Grammar,
    sets: &Sets,
    item: Item,
) -> BTreeSet<(Vec<Symbol>, Option<ProductionId>)> {
    let scanned = grammar.productions[item.production].rhs[item.dot as usize..].to_vec();
    let (mut found, mut pending) = (BTreeSet::new(), vec![(scanned, None)]);
    while let Some(descendant) = pending.pop() {
        if descendant.0.len() <= LONGEST
            && found.insert(descendant.clone())
            && let [start @ .., Symbol::Nonterminal(rule)] = &descendant.0[..]
        {
            for &id in grammar.nonterminals[*rule].productions.iter().filter(|&&id| sets.useful[id])
            {
                pending.push(([start, &grammar.productions[id].rhs].concat(), Some(id)));
            }
        }
    }
    found
}

#[test]
fn check_finds_exactly_the_shared_descendants() {
    let (deep, unshared) = (Tally::default(), Tally::default());
    random::check(400, random::arbitrary(Declarations::None), |text| {
        let grammar = yacc::read(&text);
        let sets = Sets::of(&grammar);
        let mut items = Vec::new();
        for (production, each) in grammar.productions.entries().filter(|each| sets.useful[each.0]) {
            for dot in 1..=each.rhs.len() as u32 {
                let item = Item { production, dot };
                items.push((item, descendants(&grammar, &sets, item)));
            }
        }
        for (n, (one, ours)) in items.iter().enumerate() {
            for (other, theirs) in &items[..n] {
                let shared = Vec::from_iter(ours.iter().filter(|(string, last)| {
                    let same = theirs.range((string.clone(), None)..);
                    let mut same = same.take_while(|their| their.0 == *string);
                    same.any(|their| their.1 != *last || last.is_none())
                }));
                let checked = share_a_descendant(&grammar, *one, *other);
                prop_assert_eq!(checked, !shared.is_empty(), "{:?} {:?}", one, other);
                deep.count_if(checked && shared.iter().all(|each| each.1.is_some()));
                unshared.count_if(!checked);
            }
        }
        Ok(())
    });
    deep.at_least(300);
    unshared.at_least(3000);
}
