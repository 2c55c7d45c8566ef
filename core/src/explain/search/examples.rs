//! Finds the best pair of readings for a rivalry.

use super::contexts::{ContextId, Contexts};
use super::derivation::replay;
use super::frontier::{Edge, Move};
use super::symbols::Symbols;
use super::trace::{Ends, trace};
use super::unify::{Goal, unify};
use crate::automaton::{Automaton, Item};
use crate::explain::rivalry::Rivalry;
use crate::explain::{Choice, Kind};
use crate::grammar::{Symbol, TerminalId};
use crate::prelude::*;

pub struct Examples<'a> {
    symbols: &'a Symbols<'a>,
    automaton: &'a Automaton,
    /// The k of LR(k). Readings should agree on that many tokens.
    lookahead: usize,
    /// The paths that precedence has left.
    open: Contexts<'a>,
    /// All paths, once a rivalry has been met that needs them.
    all: Option<Contexts<'a>>,
}

impl<'a> Examples<'a> {
    pub fn new(symbols: &'a Symbols<'a>, automaton: &'a Automaton, lookahead: usize) -> Self {
        Self { symbols, automaton, lookahead, open: Contexts::open(symbols, automaton), all: None }
    }

    /// The work done so far.
    pub fn steps(&self) -> usize {
        self.open.steps + self.all.as_ref().map_or(0, |all| all.steps)
    }

    /// Explains `rivalry` in one of `states`, with this many `steps` to look for an ambiguity.
    pub fn choice(&mut self, rivalry: Rivalry, states: &[u32], steps: usize) -> Choice {
        let (symbols, token) = (self.symbols, rivalry.token);
        let mut search = Search::new(symbols, &mut self.open, rivalry, states);
        let owed = [true, rivalry.rival.is_some()];
        let mut traces = search.trace(None, owed);
        if traces.is_none() && search.contexts.is_partial {
            let all = self.all.get_or_insert_with(|| Contexts::all(symbols, self.automaton));
            search = Search::new(symbols, all, rivalry, states);
            traces = search.trace(None, owed);
        }
        let readings = |moves: Vec<Move>| replay(symbols, token, &moves);
        let (readings, same_context) = if let Some(traces) = traces {
            let horizon = Some(self.lookahead).filter(|&k| k > 1);
            let better = search.unify(None, steps).or_else(|| search.unify(Some(horizon?), steps));
            (readings(better.unwrap_or(traces)), true)
        } else {
            // The construction has mixed up contexts. Show the token in each that can have it.
            match [0, 1].map_both(|side| search.trace(Some(side), [owed[side]; 2])) {
                [Some(first), Some(second)] => {
                    let ([first, _], [second, _]) = (readings(first), readings(second));
                    ([first, second], false)
                }
                [first, second] => {
                    let owed = [first.is_some(), owed[1] && second.is_some()];
                    (readings(search.trace(None, owed).expect("every state has a path")), true)
                }
            }
        };
        let [first, second] = &readings;
        let ambiguous = same_context
            && first.has_token
            && first.sentence.is_some()
            && first.sentence == second.sentence;
        let accepts = |rival| token == TerminalId::END && symbols.grammar.accepts(rival);
        let kind =
            if rivalry.rival.is_none_or(accepts) { Kind::ShiftReduce } else { Kind::ReduceReduce };
        Choice { kind, token, readings, ambiguous, same_context }
    }

    /// Whether the readings of `rivalry` are found to agree on as many as `k` tokens.
    pub fn agree(&mut self, rivalry: Rivalry, states: &[u32], k: usize, steps: usize) -> bool {
        Search::new(self.symbols, &mut self.open, rivalry, states).unify(Some(k), steps).is_some()
    }
}

/// The searches for one rivalry.
struct Search<'s, 'a> {
    symbols: &'s Symbols<'s>,
    contexts: &'s mut Contexts<'a>,
    token: TerminalId,
    /// The pairs of items that compete, and where.
    starts: Vec<([Item; 2], ContextId)>,
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(
        symbols: &'s Symbols<'s>,
        contexts: &'s mut Contexts<'a>,
        rivalry: Rivalry,
        states: &[u32],
    ) -> Self {
        let (own, context, token) =
            (symbols.complete(rivalry.own), contexts.of(states), rivalry.token);
        let starts = match rivalry.rival {
            Some(rival) => vec![([own, symbols.complete(rival)], context)],
            None => {
                let shifts = contexts.items_before(context, Symbol::Terminal(token));
                shifts.iter().map(|&(item, context)| ([own, item], context)).gather()
            }
        };
        Self { symbols, contexts, token, starts }
    }

    /// Traces both items, or `only` one of them twice.
    fn trace(&mut self, only: Option<usize>, owed: [bool; 2]) -> Option<Vec<Move>> {
        let starts = self
            .starts
            .iter()
            .map(|&(items, context)| {
                let items = only.map_or(items, |side| [items[side]; 2]);
                let edges = items.map_both(|item| Edge::of(self.symbols.grammar, item));
                let rest =
                    items.map_both(|item| self.symbols.weight_of_all(self.symbols.rest(item)));
                (Ends { context, edges, owed }, Move::Start(items), rest[1])
            })
            .gather();
        trace(self.symbols, self.contexts, self.token, &starts)
    }

    fn unify(&mut self, horizon: Option<usize>, steps: usize) -> Option<Vec<Move>> {
        unify(self.symbols, self.contexts, &self.starts, Goal { token: self.token, horizon, steps })
    }
}
