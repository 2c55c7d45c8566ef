//! Earley's recogniser, which takes any grammar and knows nothing of precedence.

use std::collections::BTreeMap;

use rightmost_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};

/// A production, how many of its symbols are read, and where it began.
type Item = (ProductionId, usize, usize);

/// Items, each with the number of ways to read its symbols so far.
type Column = BTreeMap<Item, usize>;

/// Whether `input` is a sentence of entry point number `entry`. If not, gives the index of the
/// first token that no sentence has after those before it.
pub fn recognise(grammar: &Grammar, entry: usize, input: &[TerminalId]) -> Result<(), usize> {
    count(grammar, entry, input, 1).map(drop)
}

/// The number of parse trees of `input`, or `most` if there are more.
pub fn count_trees(grammar: &Grammar, entry: usize, input: &[TerminalId], most: usize) -> usize {
    count(grammar, entry, input, most).unwrap_or(0)
}

/// Which productions derive a sentence.
pub fn productive(grammar: &Grammar) -> Vec<bool> {
    let mut productive = vec![false; grammar.productions.len()];
    loop {
        let before = productive.clone();
        for (id, production) in grammar.productions.entries() {
            productive[id.index()] = production.rhs.iter().all(|&symbol| match symbol {
                Symbol::Terminal(_) => true,
                Symbol::Nonterminal(rule) => {
                    grammar.nonterminals[rule].productions.iter().any(|id| productive[id.index()])
                }
            });
        }
        if productive == before {
            return productive;
        }
    }
}

fn count(
    grammar: &Grammar,
    entry: usize,
    input: &[TerminalId],
    most: usize,
) -> Result<usize, usize> {
    let productive = productive(grammar);
    let next = |(id, dot, _): Item| grammar.productions[id].rhs.get(dot).copied();
    let goal = grammar.entries[entry];
    let mut chart: Vec<Column> = Vec::new();
    let mut scanned = Column::from([((goal, 0, 0), 1)]);
    for at in 0..=input.len() {
        // Recounting until nothing changes takes care of empty rules and of cycles.
        let mut column = scanned.clone();
        loop {
            let mut recount = scanned.clone();
            for (&item, &ways) in &column {
                match next(item) {
                    Some(Symbol::Terminal(_)) => {}
                    Some(Symbol::Nonterminal(rule)) => {
                        let predicted = grammar.nonterminals[rule].productions.iter();
                        let predicted = predicted.filter(|id| productive[id.index()]);
                        recount.extend(predicted.map(|&id| ((id, 0, at), 1)));
                    }
                    None => {
                        let rule = Symbol::Nonterminal(grammar.productions[item.0].lhs);
                        for (&parent, &before) in chart.get(item.2).unwrap_or(&column) {
                            if next(parent) == Some(rule) {
                                let total = recount.entry((parent.0, parent.1 + 1, parent.2));
                                let total = total.or_default();
                                *total =
                                    most.min(total.saturating_add(before.saturating_mul(ways)));
                            }
                        }
                    }
                }
            }
            if recount == column {
                break;
            }
            column = recount;
        }
        if let Some(&token) = input.get(at) {
            let moved =
                column.iter().filter(|entry| next(*entry.0) == Some(Symbol::Terminal(token)));
            scanned = moved.map(|(&(id, dot, from), &ways)| ((id, dot + 1, from), ways)).collect();
            if scanned.is_empty() {
                return Err(at);
            }
        }
        chart.push(column);
    }
    chart[input.len()].get(&(goal, 1, 0)).copied().ok_or(input.len())
}
