//! Parses a string of symbols from the inside out.
//!
//! The symbols to the left are on the parser's stack, so they are matched as they stand. Those to the
//! right are yet to be read, so they may be grouped in any way that the grammar allows.

use crate::automaton::Item;
use crate::collections::hash::Set;
use crate::collections::sorted::{SortedSet, grouped};
use crate::explain::search::symbols::Symbols;
use crate::grammar::{NonterminalId, Symbol};
use crate::prelude::*;

/// Places between the symbols on the right, as bits.
type Places = u64;

/// A node of a tree, around the point of decision.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span<'a> {
    pub rule: NonterminalId,
    /// How many symbols on the left it leaves out.
    pub start: usize,
    /// The symbols that it has still to match.
    pub rest: &'a [Symbol],
}

pub struct Cover<'a> {
    symbols: &'a Symbols<'a>,
    /// By rule, the items that have it after the dot.
    uses: Vec<Vec<Item>>,
}

/// For each place on the right, the symbols that can start there and where each can end.
struct Chart(Vec<Vec<(Symbol, Places)>>);

impl<'a> Cover<'a> {
    pub fn new(symbols: &'a Symbols<'a>) -> Self {
        let grammar = symbols.grammar;
        let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
        for (id, production) in grammar.productions.entries() {
            for (&symbol, dot) in production.rhs.iter().zip(0..) {
                if let (Symbol::Nonterminal(rule), true) = (symbol, symbols.sets.useful[id]) {
                    uses[rule.index()].push(Item { production: id, dot });
                }
            }
        }
        Self { symbols, uses }
    }

    /// The finished nodes that hold one of `spans`, all of `right`, and an end of `left`.
    pub fn around(
        &self,
        left: &[Symbol],
        spans: &[Span<'a>],
        right: &[Symbol],
        steps: &mut usize,
    ) -> Vec<Span<'a>> {
        if right.len() >= Places::BITS as usize {
            return Vec::new();
        }
        let chart = self.chart(right, steps);
        let first = |span: &Span<'_>| (span.rule, span.start, self.ends(&chart, span.rest, 0));
        let mut open = spans.iter().map(first).gather();
        let (mut seen, mut found) = (Set::default(), Vec::new());
        while let Some((rule, start, ends)) = open.pop() {
            for end in members(ends).filter(|&end| seen.insert((rule, start, end))) {
                found.extend((end == right.len()).then_some(Span { rule, start, rest: &[] }));
                *steps += 1 + self.uses[rule.index()].len() / 4;
                for &item in &self.uses[rule.index()] {
                    let production = &self.symbols.grammar.productions[item.production];
                    let (before, after) = production.rhs.split_at(item.dot as usize);
                    if before.len() <= start && left[start - before.len()..start] == *before {
                        let ends = self.ends(&chart, &after[1..], end);
                        if ends != 0 {
                            open.push((production.lhs, start - before.len(), ends));
                        }
                    }
                }
            }
        }
        SortedSet::from(found).into_vec()
    }

    /// Fills the chart from its end, so that what follows a first symbol is always known.
    fn chart(&self, right: &[Symbol], steps: &mut usize) -> Chart {
        let mut chart = Chart(vec![Vec::new(); right.len() + 1]);
        for (place, &symbol) in right.iter().enumerate().rev() {
            let (mut found, mut next) = (vec![(symbol, place + 1)], 0);
            while let Some(&(symbol, end)) = found.get(next) {
                for item in self.symbols.corners(symbol) {
                    let rule = self.symbols.grammar.productions[item.production].lhs;
                    *steps += 1;
                    for end in members(self.ends(&chart, self.symbols.beyond(item), end)) {
                        if !found.contains(&(Symbol::Nonterminal(rule), end)) {
                            found.push((Symbol::Nonterminal(rule), end));
                        }
                    }
                }
                next += 1;
            }
            let as_bits = |(symbol, ends): (_, Vec<usize>)| {
                (symbol, ends.iter().map(|&end| 1_u64 << end).sum())
            };
            chart.0[place] = grouped(found).into_iter().map(as_bits).gather();
        }
        chart
    }

    /// Where `symbols` can end, if they start at `place`.
    fn ends(&self, chart: &Chart, symbols: &[Symbol], place: usize) -> Places {
        let mut places: Places = 1 << place;
        for &symbol in symbols {
            let vanishes =
                matches!(symbol, Symbol::Nonterminal(rule) if self.symbols.sets.nullable[rule]);
            let starts = std::mem::replace(&mut places, 0);
            for start in members(starts) {
                let entry = chart.0[start].iter().find(|entry| entry.0 == symbol);
                places |= entry.map_or(0, |entry| entry.1) | Places::from(vanishes) << start;
            }
            if places == 0 {
                break;
            }
        }
        places
    }
}

fn members(mut places: Places) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (places != 0).then_some(places.trailing_zeros() as usize)?;
        places &= places - 1;
        Some(lowest)
    })
}
