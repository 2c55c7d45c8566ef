//! Corresponding traces (DeRemer and Pennello, section 7).
//!
//! The paper follows `lookback` and `includes` edges to the item that contributes the token, then
//! finds a path from the start to that item, and then a second trace along the same path. Here one
//! backward search does it all, for both traces at once, so they share their left context whenever
//! they can. A trace that still *owes* the token is on its `includes` chain; the item that pays is
//! the contributing item.

use super::contexts::{ContextId, Contexts};
use super::frontier::{Edge, Frontier, Move, mix};
use super::symbols::Symbols;
use crate::grammar::TerminalId;
use crate::prelude::*;

/// The steps after which the search takes states one by one. Sets of them are nearly always far
/// fewer, but there can be exponentially many.
const STEPS_WITH_SETS: usize = 50_000;

/// How much more the way yet to go counts than the way so far. The distance to the start says
/// nothing of what must follow on the right, so at 1 the search would try nearly every path.
const GREED: u32 = 3;

/// Where two traces stand.
#[derive(Clone, Copy)]
pub struct Ends {
    pub context: ContextId,
    pub edges: [Edge; 2],
    /// Whether the token has yet to be shown to follow each one's rule.
    pub owed: [bool; 2],
}

/// The moves that take the best of `starts` to an entry point, with `token` where it is owed.
/// Each start has its first move, and the weight of the symbols that it has already.
pub fn trace(
    symbols: &Symbols<'_>,
    contexts: &mut Contexts<'_>,
    token: TerminalId,
    starts: &[(Ends, Move, u32)],
) -> Option<Vec<Move>> {
    let limit = contexts.steps + STEPS_WITH_SETS;
    let mut search = Search { symbols, contexts, token, frontier: Frontier::new() };
    for &(ends, by, cost) in starts {
        search.push(ends, by, cost);
    }
    while let Some((ends, cost)) = search.frontier.pop(key) {
        let Ends { context, edges: [first, second], owed } = ends;
        if first.dot > 0 && second.dot > 0 {
            let edges = [first, second].map_both(|edge| Edge { dot: edge.dot - 1, ..edge });
            let cost = cost.saturating_add(search.contexts.weight(context));
            let back = search.contexts.back(context);
            let split = search.contexts.steps > limit;
            for context in if split { search.contexts.split(back) } else { vec![back] } {
                search.push(Ends { context, edges, owed }, Move::Back, cost);
            }
        } else if first == second && symbols.is_goal(first.rule) {
            // Only the end of the input follows a goal, and `push` has seen to that.
            return Some(search.frontier.path());
        } else if first == second && owed[0] == owed[1] {
            search.climb(ends, cost, &[0, 1]);
        } else if first.dot == 0 && !symbols.is_goal(first.rule) {
            search.climb(ends, cost, &[0]);
        } else {
            search.climb(ends, cost, &[1]);
        }
    }
    None
}

fn key(&(Ends { context, edges, owed }, _): &(Ends, u32)) -> u64 {
    let rest = (context.0 as u64) << 2 | (owed[0] as u64) << 1 | owed[1] as u64;
    mix(mix(mix(0, rest), edges[0].word()), edges[1].word())
}

struct Search<'s, 'a> {
    symbols: &'s Symbols<'s>,
    contexts: &'s mut Contexts<'a>,
    token: TerminalId,
    /// Each with the weight of its symbols so far.
    frontier: Frontier<(Ends, u32)>,
}

impl Search<'_, '_> {
    fn push(&mut self, ends: Ends, by: Move, cost: u32) {
        self.contexts.steps += 1;
        let follow = &self.symbols.sets.follow;
        let hopeless =
            |side: usize| ends.owed[side] && !follow[ends.edges[side].rule].contains(self.token);
        if !hopeless(0) && !hopeless(1) {
            let priority = cost.saturating_add(GREED * self.contexts.distance(ends.context));
            self.frontier.push((ends, cost), by, priority);
        }
    }

    /// Takes `sides`, which are alike, up to each item that could have called for their rule.
    fn climb(&mut self, ends: Ends, cost: u32, sides: &[usize]) {
        let (symbols, side) = (self.symbols, sides[0]);
        for &(item, context) in self.contexts.parents(ends.context, ends.edges[side].rule).iter() {
            let rest = symbols.beyond(item);
            let owed = ends.owed[side] && !symbols.sets.can_begin(rest, self.token);
            if owed && !symbols.sets.vanishes(rest) {
                continue;
            }
            let mut next = Ends { context, ..ends };
            for &side in sides {
                (next.edges[side], next.owed[side]) = (Edge::of(symbols.grammar, item), owed);
            }
            let by = if sides.len() == 2 { Move::UpBoth(item) } else { Move::Up(side, item) };
            self.push(next, by, cost.saturating_add(symbols.weight_of_all(rest)).saturating_add(1));
        }
    }
}
