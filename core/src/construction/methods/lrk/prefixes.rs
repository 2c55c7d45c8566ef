//! How the rules of a grammar match one short string of tokens, and what can come after it.
//!
//! This stands in for FIRST_k, which is far too large to compute for the sake of a few conflicts.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::collections::bits::{self, BitMatrix, filled};
use crate::collections::hash::Map;
use crate::construction::shared::descent::Places;
use crate::construction::shared::steps::{Steps, Stopped};
use crate::digraph::Relation;
use crate::grammar::{Analysis, ProductionId, Symbol, TerminalId};
use crate::prelude::*;

/// How many words of tables are kept for reuse.
const CACHED_WORDS: usize = 1 << 22;

/// What each rule makes of one string.
struct Matches {
    /// Bit `n` is set if the rule derives all but the last `n` tokens.
    ends: Box<[Places]>,
    /// The tokens that follow the whole string within what the rule derives.
    next: BitMatrix,
}

/// A string, with the [`Matches`] of its suffixes. Place `n` is before its last `n` tokens.
pub struct Prefix {
    pub tokens: Vec<TerminalId>,
    /// By place.
    suffixes: Vec<Rc<Matches>>,
}

impl Prefix {
    /// The places where `symbols` can end if they start at one of `places`. The tokens that can
    /// follow the string within them are added to `next`.
    pub fn scan(&self, symbols: &[Symbol], places: Places, next: &mut [usize]) -> Places {
        let suffixes = self.suffixes.as_slice();
        scan(&self.tokens, |place| &suffixes[place], symbols, places, next)
    }
}

#[inline(always)]
fn scan<'a>(
    tokens: &[TerminalId],
    suffix: impl Fn(usize) -> &'a Matches,
    mut symbols: &[Symbol],
    mut places: Places,
    next: &mut [usize],
) -> Places {
    while let [symbol, rest @ ..] = symbols
        && places != 0
    {
        let mut starts = places;
        places = 0;
        while starts != 0 {
            let place = starts.trailing_zeros() as usize;
            starts &= starts - 1;
            match *symbol {
                Symbol::Terminal(token) if place == 0 => bits::insert(next, token.index()),
                Symbol::Terminal(token) if tokens[tokens.len() - place].0 == token.0 => {
                    places |= 1 << (place - 1);
                }
                Symbol::Terminal(_) => {}
                Symbol::Nonterminal(rule) => {
                    let matches = suffix(place);
                    places |= matches.ends[rule.index()];
                    bits::union(next, matches.next.row(rule.index()));
                }
            }
        }
        symbols = rest;
    }
    places
}

/// Makes [`Prefix`]es.
pub struct Prefixes<'a> {
    analysis: &'a Analysis<'a>,
    /// By token and then by rule: the productions that can start with it.
    starting: Relation,
    known: Map<Vec<TerminalId>, Rc<Matches>>,
}

impl<'a> Prefixes<'a> {
    pub fn new(analysis: &'a Analysis<'a>) -> Self {
        let terminals = analysis.grammar.terminals.len();
        let mut edges = Vec::new();
        for alternative in analysis.productions.iter().flatten() {
            for &symbol in alternative.rhs {
                let (node, vanishes) = match symbol {
                    Symbol::Terminal(token) => (token.index(), false),
                    Symbol::Nonterminal(rule) => {
                        (terminals + rule.index(), analysis.usefulness.nullable[rule])
                    }
                };
                edges.push((node as u32, alternative.id.0));
                if !vanishes {
                    break;
                }
            }
        }
        let starting = Relation::new(terminals + analysis.productions.len(), &edges);
        Self { analysis, starting, known: Map::default() }
    }

    /// The prefix for `tokens`, of which there are fewer than the bits of [`Places`].
    pub fn get(&mut self, tokens: &[TerminalId], steps: &mut Steps) -> Result<Prefix, Stopped> {
        let mut suffixes = Vec::new();
        for start in (0..=tokens.len()).rev() {
            let suffix = &tokens[start..];
            if let Some(known) = self.known.get(suffix) {
                suffixes.push(Rc::clone(known));
                continue;
            }
            let matches = Rc::new(self.matches(suffix, &suffixes, steps)?);
            if self.known.len() * matches.next.words.len() > CACHED_WORDS {
                self.known.clear();
            }
            self.known.insert(suffix.to_vec(), Rc::clone(&matches));
            suffixes.push(matches);
        }
        steps.spend(8 * suffixes.len())?;
        Ok(Prefix { tokens: tokens.to_vec(), suffixes })
    }

    /// The least fixed point for `tokens`, given those of its `shorter` suffixes.
    fn matches(
        &self,
        tokens: &[TerminalId],
        shorter: &[Rc<Matches>],
        steps: &mut Steps,
    ) -> Result<Matches, Stopped> {
        let (grammar, whole) = (self.analysis.grammar, 1 << tokens.len());
        let terminals = grammar.terminals.len();
        let nullable = self.analysis.usefulness.nullable.iter();
        let mut own = Matches {
            ends: nullable.map(|&vanishes| if vanishes { whole } else { 0 }).gather().into(),
            next: BitMatrix::new(grammar.nonterminals.len(), terminals),
        };
        steps.spend(own.ends.len())?;
        let mut queue: VecDeque<u32> = match tokens.first() {
            Some(first) => self.starting.of(first.index()).iter().copied().collect(),
            None => self.analysis.productions.iter().flatten().map(|each| each.id.0).collect(),
        };
        let mut queued = filled(false, grammar.productions.len());
        queue.iter().for_each(|&id| queued[id as usize] = true);
        let mut next = bits::empty(terminals);
        while let Some(id) = queue.pop_front() {
            queued[id as usize] = false;
            let production = &grammar.productions[ProductionId(id)];
            steps.spend(2 + next.len() + production.rhs.len())?;
            bits::clear(&mut next);
            let suffix = |place: usize| if place < shorter.len() { &shorter[place] } else { &own };
            let ends = scan(tokens, suffix, &production.rhs, whole, &mut next);
            let rule = production.lhs.index();
            if bits::union(own.next.row_mut(rule), &next) || ends & !own.ends[rule] != 0 {
                own.ends[rule] |= ends;
                for &user in self.starting.of(terminals + rule) {
                    if !std::mem::replace(&mut queued[user as usize], true) {
                        queue.push_back(user);
                    }
                }
            }
        }
        Ok(own)
    }
}
