//! Samples of how a fix makes an input group.

use std::fmt;

use crate::collections::sorted::{SortedSet, grouped};
use crate::explain::Reading;
use crate::explain::names::{bare, written};
use crate::explain::operators::Operators;
use crate::explain::rivalry::Rivalry;
use crate::explain::search::derivation::Step;
use crate::explain::search::symbols::Symbols;
use crate::grammar::{Grammar, Symbol};
use crate::prelude::*;
use crate::resolve::{Contest, Winner};

/// An input, and the same with brackets round what the parser takes together.
#[derive(Clone, Debug)]
pub struct Grouping {
    /// Such as `a = b && c`.
    pub input: String,
    /// Such as `a = (b && c)`.
    pub meaning: String,
    /// Whether both operators have one level, so that only its associativity is shown.
    pub is_tie: bool,
}

impl Grouping {
    fn new(mut words: Vec<String>, first: usize, last: usize, is_tie: bool) -> Self {
        let input = words.join(" ");
        words[first].insert(0, '(');
        words[last].push(')');
        Self { input, meaning: words.join(" "), is_tie }
    }
}

impl fmt::Display for Grouping {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}` means `{}`", self.input, self.meaning)
    }
}

/// For `rivalries` between operators, which `grammar` settles: a sample within each level, and one
/// between it and the next.
pub fn of_levels(grammar: &Grammar, rivalries: &[Rivalry]) -> Vec<Grouping> {
    let operators = Operators::new(grammar);
    let levels = |&each: &Rivalry| {
        let own = grammar.precedence(each.own)?.level;
        let next = grammar.terminals[each.token].precedence?.level;
        Some(((own.min(next), own.max(next)), (own > next, each)))
    };
    let pairs = grouped(rivalries.iter().filter_map(levels).gather());
    let all = SortedSet::from_iter(pairs.iter().flat_map(|(pair, _)| [pair.0, pair.1]));
    let mut samples = Vec::new();
    for ((low, high), rivalries) in pairs {
        if low == high || all.windows(2).any(|pair| pair == [low, high]) {
            // The looser operator first, as that is the one that a reader would not assume.
            let sample = |(tighter_first, each)| {
                let sample = sample(grammar, &operators, each, low == high)?;
                Some((tighter_first, sample))
            };
            let all = rivalries.into_iter().filter_map(sample);
            samples.extend(all.min_by_key(|each| (each.0, each.1.input.len())).map(|each| each.1));
        }
    }
    samples
}

fn sample(
    grammar: &Grammar,
    operators: &Operators<'_>,
    rivalry: Rivalry,
    is_tie: bool,
) -> Option<Grouping> {
    let (operand, Rivalry { own, token, .. }) = (operators.operand(rivalry)?, rivalry);
    let first = &grammar.productions[own].rhs;
    let second = &grammar.productions[operators.after(operand, token)?.production].rhs;
    let mut letters = ('a'..='z').cycle();
    let word = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(_) => String::from_iter(letters.next()),
        Symbol::Terminal(_) => bare(&written(grammar, symbol)),
    };
    let next = [Symbol::Terminal(token)];
    let words = first.iter().chain(&next).chain(&second[2..]).map(word).gather();
    let (shared, last) = (first.len() - 1, words.len() - 1);
    match (Contest { token, shift: true, reductions: vec![own] }).settle(grammar)? {
        Winner::Shift => Some(Grouping::new(words, shared, last, is_tie)),
        Winner::Reduce(_) => Some(Grouping::new(words, 0, shared, is_tie)),
        Winner::Forbidden(_) => None,
    }
}

/// The sentence of `reading`, with brackets round the innermost rule that has a token before the mark.
pub fn of_reading(symbols: &Symbols<'_>, reading: &Reading) -> Option<Grouping> {
    let sentence = reading.sentence.as_ref()?;
    let (mut starts, mut length, mut holders) = (Vec::new(), 0, None);
    for &step in &reading.steps {
        match step {
            Step::Open(_) => starts.push(length),
            Step::Leaf(symbol) => length += symbols.length(symbol),
            Step::Mark => holders = Some(starts.iter().filter(|&&start| start < length).count()),
            Step::Close if holders == Some(starts.len()) => {
                let name = |&token| bare(&symbols.grammar.terminals[token].name);
                let (words, start) = (sentence.tokens.iter().map(name).gather(), starts.pop()?);
                let is_part = length - start < sentence.tokens.len();
                return is_part.then(|| Grouping::new(words, start, length - 1, false));
            }
            Step::Close => drop(starts.pop()),
        }
    }
    None
}
