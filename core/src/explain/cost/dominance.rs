//! Proves that what a lost action could parse, a kept one can.
//!
//! The *loser* is any tree that takes the lost action. It is grown outwards, through every item that
//! the automaton has around it. The *winner* is every tree on the same symbols that takes a kept
//! action there. Once both have the same rule over the same symbols, one can stand for the other.
//! Each step forgets the symbols that both have covered, so the same few positions come round again,
//! and one that does needs no second proof.
//!
//! A lost reduction may end any number of rules before the token is read, as before a dangling
//! `else`. The winner could not wait that long, so the loser first *promises* the symbols that it
//! will read next, and the winner reads them at once.

use std::collections::VecDeque;
use std::rc::Rc;

use super::Loss;
use super::cover::{Cover, Span};
use super::parser::{Parser, Ruling};
use super::witness::Witnesses;
use crate::automaton::Item;
use crate::collections::hash::{Map, Set};
use crate::explain::search::contexts::{ContextId, Contexts};
use crate::explain::search::symbols::Symbols;
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::prelude::*;

/// How many items the loser may take in while the winner can finish no rule.
const MOST_BEHIND: usize = 3;

/// How many derivations are tried as inputs while a proof may yet be found.
const EARLY_TRIES: usize = 3;

/// What one ruling comes to.
pub enum Outcome {
    Harmless,
    Unknown,
    Loses(Loss),
}

/// The token, and the symbols that begin with it.
type Promise<'a> = (TerminalId, &'a [Symbol]);

/// The loser's outermost rule, and the states in which it can have begun.
type Place = (ContextId, NonterminalId);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Position<'a> {
    loser: Place,
    /// What the winner has read, and the loser has yet to.
    promise: Option<Promise<'a>>,
    winner: Rc<Winner<'a>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Winner<'a> {
    /// The top of the stack, from as far down as the loser's states agree on it.
    left: Vec<Symbol>,
    /// How many of those symbols lie below the loser's rule.
    below: usize,
    spans: Vec<Span<'a>>,
    /// The symbols that `spans` have yet to take in.
    right: Vec<Symbol>,
    /// For how many items it has been unable to cover the loser.
    behind: usize,
}

/// A position, and how the loser came to it: by this item, from the visit of that number.
struct Visit<'a> {
    position: Position<'a>,
    item: Item,
    from: Option<usize>,
}

/// Judges the rulings of one parser.
pub struct Assessor<'a> {
    symbols: &'a Symbols<'a>,
    parser: Parser<'a>,
    contexts: Contexts<'a>,
    cover: Cover<'a>,
    proved: Set<Position<'a>>,
    advanced: Map<Winner<'a>, Rc<Winner<'a>>>,
    promises: Map<(Place, TerminalId), Rc<[&'a [Symbol]]>>,
    agreed: Map<ContextId, Rc<[Symbol]>>,
}

impl<'a> Assessor<'a> {
    pub fn new(symbols: &'a Symbols<'a>, parser: Parser<'a>) -> Self {
        let (contexts, cover) = (Contexts::open(symbols, parser.automaton), Cover::new(symbols));
        let (proved, advanced, promises, agreed) = Default::default();
        Self { symbols, parser, contexts, cover, proved, advanced, promises, agreed }
    }

    /// The work done so far.
    pub fn steps(&self) -> usize {
        self.contexts.steps
    }

    /// Judges `ruling` in about this many `steps`. An input is lost only if `before` accepts it.
    pub fn assess(&mut self, ruling: &Ruling, before: Option<Parser<'_>>, steps: usize) -> Outcome {
        if steps == 0 {
            return Outcome::Unknown;
        }
        // The last third is kept for longer inputs, and so is half of the rest once the proof fails.
        let (end, mut limit) = (self.steps() + steps, self.steps() + steps - steps / 3);
        let mut witnesses = Witnesses::new(self.symbols, self.parser, before, ruling);
        let mut visits = self.starts(ruling);
        let mut queue = VecDeque::from_iter(0..visits.len());
        let (mut seen, mut has_failed, mut tries) = (Set::default(), false, 0);
        while let Some(number) = queue.pop_front() {
            let position = visits[number].position.clone();
            let (loser, behind) = (position.loser, position.winner.behind);
            if position.is_won()
                || self.proved.contains(&position)
                || !seen.insert(position.clone())
            {
                continue;
            }
            let is_dead_end = behind > MOST_BEHIND || self.symbols.is_goal(loser.1);
            if is_dead_end && !std::mem::replace(&mut has_failed, true) {
                limit = limit.min(self.steps() + steps / 3);
            }
            if behind > 0 || is_dead_end {
                witnesses.suspect(spine(&visits, number), loser, position.promise.is_some());
            }
            if behind > 0 && tries < EARLY_TRIES || has_failed {
                tries += 1;
                if let Some(loss) = witnesses.try_suspects(&mut self.contexts, limit) {
                    return Outcome::Loses(loss);
                }
            }
            if self.steps() > limit {
                has_failed = true;
                break;
            }
            if has_failed && behind > 0 {
                continue;
            }
            for (item, position) in self.climb(&position) {
                // A failure lies a few steps on from where the winner falls behind, if anywhere.
                match behind {
                    0 => queue.push_back(visits.len()),
                    _ => queue.push_front(visits.len()),
                }
                visits.push(Visit { position, item, from: Some(number) });
            }
        }
        if !has_failed {
            self.proved.extend(seen);
            return Outcome::Harmless;
        }
        witnesses.try_variants(&mut self.contexts, end).map_or(Outcome::Unknown, Outcome::Loses)
    }

    /// The loser's first item, with each promise that it can make.
    fn starts(&mut self, ruling: &Ruling) -> Vec<Visit<'a>> {
        let (symbols, token) = (self.symbols, ruling.kept.token);
        let top = self.contexts.of(&[ruling.state.0]);
        let items = match ruling.lost {
            Some(production) => vec![(symbols.complete(production), top)],
            None => self.contexts.items_before(top, Symbol::Terminal(token)).to_vec(),
        };
        let mut kept = ruling.kept.reductions.iter().map(|&id| symbols.complete(id)).gather();
        let kernel = self.parser.automaton.states[ruling.state].kernel.iter().copied();
        kept.extend(kernel.filter(|&item| ruling.kept.shift && symbols.shifts_first(item)));

        let mut visits = Vec::new();
        for (item, context) in items.into_iter().filter(|entry| !symbols.has_error(entry.0)) {
            let loser = self.start_of(item, context);
            let below = self.agreed(loser.0);
            let left = [&below, symbols.before(item)].concat();
            let span = |&item: &Item| {
                let start = left.len().checked_sub(item.dot as usize)?;
                Some(Span { rule: symbols.rule(item), start, rest: symbols.rest(item) })
            };
            let spans = kept.iter().filter_map(span).gather();
            let promises = match ruling.lost.is_some() && !symbols.is_goal(loser.1) {
                true => {
                    self.promises(loser, token).iter().map(|&rest| Some((token, rest))).gather()
                }
                false => vec![None],
            };
            for promise in promises {
                let right = promise.map_or(symbols.rest(item), |promise| promise.1).to_vec();
                let (left, spans) = (left.clone(), spans.clone());
                let winner =
                    self.advance(Winner { left, below: below.len(), spans, right, behind: 0 });
                visits.push(Visit {
                    position: Position { loser, promise, winner },
                    item,
                    from: None,
                });
            }
        }
        visits
    }

    /// The positions after each item that could have called for the loser's rule.
    fn climb(&mut self, position: &Position<'a>) -> Vec<(Item, Position<'a>)> {
        let (symbols, old, mut next) = (self.symbols, &position.winner, Vec::new());
        for &(item, context) in self.contexts.parents(position.loser.0, position.loser.1).iter() {
            self.contexts.steps += 2;
            if symbols.has_error(item) {
                continue;
            }
            let (loser, rest) = (self.start_of(item, context), symbols.beyond(item));
            // Each way on: the promise after it, and the symbols that are news to the winner.
            let ways = match position.promise {
                None => [Some((None, rest)), None],
                Some((token, promised)) => {
                    let keeps = rest == promised && self.pays(item, token);
                    let defers = symbols.sets.vanishes(rest)
                        && self.promises(loser, token).contains(&promised);
                    [keeps.then_some((None, &[][..])), defers.then_some((position.promise, &[]))]
                }
            };
            for (promise, read) in ways.into_iter().flatten() {
                let below = self.agreed(loser.0);
                let left = [&below, symbols.before(item), &old.left[old.below..]].concat();
                // The states are fewer now, so they agree on at least as much.
                let gained = left.len() - old.left.len();
                let moved = |span: &Span<'a>| Span { start: span.start + gained, ..*span };
                let winner = Winner {
                    left,
                    below: below.len(),
                    spans: old.spans.iter().map(moved).gather(),
                    right: [&old.right, read].concat(),
                    behind: old.behind,
                };
                let is_news = item.dot > 0 || !read.is_empty() || old.behind == 0;
                let winner = if is_news { self.advance(winner) } else { Rc::new(winner) };
                next.push((item, Position { loser, promise, winner }));
            }
        }
        next
    }

    /// Has `winner` cover all that the loser does, and forget it. If it cannot, it is further behind.
    fn advance(&mut self, winner: Winner<'a>) -> Rc<Winner<'a>> {
        self.contexts.steps += 4;
        if let Some(known) = self.advanced.get(&winner) {
            return known.clone();
        }
        let Winner { left, below, spans, right, behind } = &winner;
        let mut spans = self.cover.around(left, spans, right, &mut self.contexts.steps);
        spans.retain(|span| span.start <= *below);
        let advanced = Rc::new(match spans.is_empty() {
            true => Winner { behind: behind + 1, ..winner.clone() },
            false => {
                let (left, right) = (left[..*below].to_vec(), Vec::new());
                Winner { left, below: *below, spans, right, behind: 0 }
            }
        });
        self.advanced.insert(winner, advanced.clone());
        advanced
    }

    fn start_of(&mut self, item: Item, context: ContextId) -> Place {
        let context = (0..item.dot).fold(context, |context, _| self.contexts.back(context));
        (context, self.symbols.rule(item))
    }

    /// Whether `token` can come next after the rule at the dot of `item`, and within it.
    fn pays(&self, item: Item, token: TerminalId) -> bool {
        match token {
            TerminalId::END => self.symbols.grammar.accepts(item.production),
            _ => self.symbols.sets.can_begin(self.symbols.beyond(item), token),
        }
    }

    /// The ends of productions that can be the first to follow `place`, and begin with `token`.
    fn promises(&mut self, place: Place, token: TerminalId) -> Rc<[&'a [Symbol]]> {
        if let Some(known) = self.promises.get(&(place, token)) {
            return known.clone();
        }
        let (symbols, mut found) = (self.symbols, Vec::new());
        let (mut open, mut seen) = (vec![place], Set::from_iter([place]));
        while let Some((context, rule)) = open.pop() {
            let parents = self.contexts.parents(context, rule);
            self.contexts.steps += 1 + parents.len() / 2;
            for &(item, context) in parents.iter().filter(|entry| !symbols.has_error(entry.0)) {
                let rest = symbols.beyond(item);
                if self.pays(item, token) && !found.contains(&rest) {
                    found.push(rest);
                }
                if symbols.sets.vanishes(rest) {
                    open.extend(Some(self.start_of(item, context)).filter(|&up| seen.insert(up)));
                }
            }
        }
        self.promises.entry((place, token)).or_insert(found.into()).clone()
    }

    /// The symbols that are on top of the stack in every state of `context`.
    fn agreed(&mut self, context: ContextId) -> Rc<[Symbol]> {
        if let Some(known) = self.agreed.get(&context) {
            return known.clone();
        }
        let (mut symbols, mut at) = (Vec::new(), context);
        while let Some(symbol) = self.contexts.top(self.symbols, at) {
            symbols.push(symbol);
            at = self.contexts.back(at);
        }
        symbols.reverse();
        self.agreed.entry(context).or_insert(symbols.into()).clone()
    }
}

impl Position<'_> {
    /// Whether the winner has the loser's rule over the loser's symbols.
    fn is_won(&self) -> bool {
        let Winner { below, spans, behind, .. } = &*self.winner;
        let same = Span { rule: self.loser.1, start: *below, rest: &[] };
        self.promise.is_none() && *behind == 0 && spans.contains(&same)
    }
}

/// The loser's items as far as visit number `last`, from the inside out.
fn spine(visits: &[Visit<'_>], last: usize) -> Vec<Item> {
    let numbers = std::iter::successors(Some(last), |&number| visits[number].from);
    let mut items = numbers.map(|number| visits[number].item).gather();
    items.reverse();
    items
}
