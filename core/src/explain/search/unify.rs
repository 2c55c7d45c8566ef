//! The search for one sentence with two trees, after Isradisaikul and Myers, *Finding
//! Counterexamples from Parsing Conflicts*.
//!
//! Two derivations grow outwards from the conflict. To the left they share the parser's stack. To
//! the right each has symbols pending, which are expanded until they match. They unify when both
//! span the same symbols with the same rule. Whether that can happen is undecidable, so the search
//! is best-first and has a budget.
//!
//! Moves are made in one order only, so that no pair of derivations is reached twice: to the right
//! while both have symbols pending, and otherwise to the left.

use super::contexts::{ContextId, Contexts};
use super::frontier::{Edge, Frontier, Move, mix};
use super::symbols::Symbols;
use super::trace::{Ends, trace};
use crate::automaton::Item;
use crate::collections::bits;
use crate::collections::hash::Map;
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::prelude::*;

/// What a search is for.
#[derive(Clone, Copy)]
pub struct Goal {
    /// The token after the point of decision.
    pub token: TerminalId,
    /// The number of tokens after that point on which it is enough to agree, if not all.
    pub horizon: Option<usize>,
    /// The most steps to take.
    pub steps: usize,
}

/// Two derivations from an entry point that begin at one of `starts` and agree as `goal` asks.
pub fn unify(
    symbols: &Symbols<'_>,
    contexts: &mut Contexts<'_>,
    starts: &[([Item; 2], ContextId)],
    goal: Goal,
) -> Option<Vec<Move>> {
    let limit = contexts.steps + goal.steps;
    let nil = Cell { symbol: Symbol::Terminal(TerminalId::END), tail: NIL, length: 0, hash: 0 };
    let firsts = [(); 2].map_both(|()| bits::empty(symbols.grammar.terminals.len()));
    let frontier = Frontier::new();
    let mut search = Search { symbols, contexts, goal, frontier, cells: vec![nil], firsts };
    for &(items, context) in starts {
        let edges = items.map_both(|item| Edge::of(symbols.grammar, item));
        let pending = items.map_both(|item| search.prepend(symbols.rest(item), NIL));
        search.push(
            Pair { context, edges, pending, matched: 0, cost: 0, has_waited: false },
            Move::Start(items),
        );
    }
    let mut shapes = Map::default();
    while search.contexts.steps < limit {
        let cells = search.cells.as_slice();
        let mut pair = search.frontier.pop(|pair| pair.key(cells))?;
        if !std::mem::take(&mut pair.has_waited) {
            let alike = shapes.entry(pair.shape(cells)).or_insert(0);
            pair.cost = pair.cost.saturating_add(LIKENESS * *alike).min(u32::MAX / 2);
            *alike += 1;
            if *alike > 1 {
                let priority = pair.priority(cells);
                search.frontier.put_back(Pair { has_waited: true, ..pair }, priority);
                search.contexts.steps += 1;
                continue;
            }
        }
        let Pair { context, edges, pending, matched, .. } = pair;
        let unified = pending == [NIL; 2] && edges[0] == edges[1] && edges[0].dot == 0;
        if unified || goal.horizon == Some(matched) {
            let ends = Ends { context, edges, owed: [matched == 0; 2] };
            if let Some(rest) =
                trace(symbols, search.contexts, goal.token, &[(ends, Move::Back, 0)])
            {
                // The trace's first move only stands for those that came before.
                return Some([&search.frontier.path(), &rest[1..]].concat());
            }
        } else if pending[0] != NIL && pending[1] != NIL {
            search.go_right(pair);
        } else {
            search.go_left(pair);
        }
    }
    None
}

/// A list of pending symbols, by the number of its first [`Cell`].
type List = usize;

const NIL: List = 0;

#[derive(Clone, Copy)]
struct Cell {
    symbol: Symbol,
    tail: List,
    length: u32,
    hash: u64,
}

/// The paper's configuration.
#[derive(Clone, Copy)]
struct Pair {
    context: ContextId,
    edges: [Edge; 2],
    pending: [List; 2],
    /// How many symbols have been matched. Without a horizon, it stops at 1.
    matched: usize,
    cost: u32,
    /// Whether it has been put back for its likeness to others.
    has_waited: bool,
}

impl Pair {
    fn priority(&self, cells: &[Cell]) -> u32 {
        self.cost + PENDING * (cells[self.pending[0]].length + cells[self.pending[1]].length)
    }

    /// What it has in common with pairs that differ only in, say, which operator they have.
    fn shape(&self, cells: &[Cell]) -> u64 {
        let is_matching = self.pending[0] != NIL && self.pending[1] != NIL;
        let side = |hash: u64, side: usize| {
            let Cell { symbol, length, .. } = cells[self.pending[side]];
            let rule = match symbol {
                Symbol::Nonterminal(rule) if is_matching => rule.0,
                _ => u32::MAX,
            };
            mix(mix(hash, self.edges[side].word()), (rule as u64) << 32 | length as u64)
        };
        side(side(mix(0, self.matched as u64), 0), 1)
    }

    fn key(&self, cells: &[Cell]) -> u64 {
        let mut hash = mix(
            0,
            (self.context.0 as u64) << 32 | (self.matched as u64) << 1 | self.has_waited as u64,
        );
        hash = mix(mix(hash, self.edges[0].word()), cells[self.pending[0]].hash);
        mix(mix(hash, self.edges[1].word()), cells[self.pending[1]].hash)
    }
}

// The price of a production, of each symbol that it has beyond one, and of `error`. Chains of rules
// with one symbol are long in real grammars and add nothing to a sentence, so they come cheap.
const PRODUCTION: u32 = 1;
const SYMBOL: u32 = 2;
const ERROR: u32 = 60;

/// What each symbol yet to be matched is expected to cost.
const PENDING: u32 = 2;

/// The price of expanding a rule that could have been matched whole.
const DETOUR: u32 = 8;

/// The price of each earlier pair with the same shape. Without it, a grammar with twenty operators
/// has the search try all twenty at each level of a tree before it tries anything else.
const LIKENESS: u32 = 10;

struct Search<'s, 'a> {
    symbols: &'s Symbols<'s>,
    contexts: &'s mut Contexts<'a>,
    goal: Goal,
    frontier: Frontier<Pair>,
    cells: Vec<Cell>,
    /// Room for the tokens that each pending list can begin with.
    firsts: [Box<[usize]>; 2],
}

impl Search<'_, '_> {
    fn go_right(&mut self, pair: Pair) {
        let cells = [self.cells[pair.pending[0]], self.cells[pair.pending[1]]];
        let heads = [cells[0].symbol, cells[1].symbol];
        let whole = heads[0] == heads[1]
            && (self.goal.horizon.is_none() || matches!(heads[0], Symbol::Terminal(_)));
        if whole && (pair.matched > 0 || self.symbols.sets.can_begin(&heads[..1], self.goal.token))
        {
            let matched = if self.goal.horizon.is_some() { pair.matched + 1 } else { 1 };
            self.push(
                Pair { pending: [cells[0].tail, cells[1].tail], matched, ..pair },
                Move::Match,
            );
        }
        // A rule that the other side's rule can begin with should wait for it to come down.
        let begins = |side: usize| match (heads[side], heads[1 - side]) {
            (Symbol::Nonterminal(own), Symbol::Nonterminal(other)) => {
                self.symbols.has_left_corner(own, other)
            }
            (own, _) => matches!(own, Symbol::Nonterminal(_)),
        };
        let expands = [begins(0) || !begins(1), begins(1)];
        for side in [0, 1] {
            self.vanish(pair, side);
            if let (true, Symbol::Nonterminal(rule)) = (expands[side], heads[side]) {
                self.expand(Pair { cost: pair.cost + DETOUR * whole as u32, ..pair }, side, rule);
            }
        }
    }

    fn go_left(&mut self, pair: Pair) {
        let Pair { edges, pending, .. } = pair;
        let ready = |side: usize| edges[side].dot == 0 && pending[side] == NIL;
        for side in [0, 1] {
            self.vanish(pair, side);
            if ready(side) || edges[side].dot == 0 && !ready(1 - side) {
                self.climb(pair, side);
            }
        }
        if edges[0].dot > 0 && edges[1].dot > 0 {
            let (context, mut edges) = (self.contexts.back(pair.context), edges);
            edges[0].dot -= 1;
            edges[1].dot -= 1;
            self.push(Pair { context, edges, ..pair }, Move::Back);
        }
    }

    fn vanish(&mut self, mut pair: Pair, side: usize) {
        let cell = self.cells[pair.pending[side]];
        if let Symbol::Nonterminal(rule) = cell.symbol
            && self.symbols.sets.nullable[rule]
        {
            pair.pending[side] = cell.tail;
            pair.cost += PRODUCTION;
            self.push(pair, Move::Vanish(side));
        }
    }

    fn expand(&mut self, pair: Pair, side: usize, rule: NonterminalId) {
        let (symbols, tail) = (self.symbols, self.cells[pair.pending[side]].tail);
        for &id in &symbols.grammar.nonterminals[rule].productions {
            let rhs = symbols.grammar.productions[id].rhs.as_slice();
            if !rhs.is_empty() && symbols.sets.useful[id] {
                let mut next = Pair { cost: pair.cost + self.price(rhs), ..pair };
                next.pending[side] = self.prepend(rhs, tail);
                self.push(next, Move::Expand(side, id));
            }
        }
    }

    fn climb(&mut self, pair: Pair, side: usize) {
        let symbols = self.symbols;
        let (mut pending, mut list) = (Vec::new(), pair.pending[side]);
        while list != NIL {
            pending.push(self.cells[list].symbol);
            list = self.cells[list].tail;
        }
        for &(item, context) in self.contexts.parents(pair.context, pair.edges[side].rule).iter() {
            let price = self.price(&symbols.grammar.productions[item.production].rhs);
            let mut next = Pair { context, cost: pair.cost + price, ..pair };
            next.edges[side] = Edge::of(symbols.grammar, item);
            if let rest @ [_, ..] = symbols.beyond(item) {
                let rest = self.prepend(rest, NIL);
                next.pending[side] = self.prepend(&pending, rest);
            }
            self.push(next, Move::Up(side, item));
        }
    }

    fn price(&self, rhs: &[Symbol]) -> u32 {
        let error = self.symbols.grammar.error;
        let has_error = error.is_some_and(|error| rhs.contains(&Symbol::Terminal(error)));
        PRODUCTION + SYMBOL * (rhs.len() as u32 - 1) + ERROR * has_error as u32
    }

    fn prepend(&mut self, mut symbols: &[Symbol], mut tail: List) -> List {
        self.contexts.steps += symbols.len() / 8;
        while let [rest @ .., symbol] = symbols {
            let Cell { length, hash, .. } = self.cells.as_slice()[tail];
            let hash = mix(hash, Symbols::number(self.symbols.grammar, *symbol) as u64);
            self.cells.push(Cell { symbol: *symbol, tail, length: length + 1, hash });
            (symbols, tail) = (rest, self.cells.len() - 1);
        }
        tail
    }

    fn push(&mut self, pair: Pair, by: Move) {
        self.contexts.steps += 1;
        if self.goal.horizon == Some(pair.matched) || self.can_agree(&pair) {
            self.frontier.push(pair, by, pair.priority(&self.cells));
        }
    }

    /// Whether both sides can go on with one token, which at first must be the goal's.
    fn can_agree(&mut self, pair: &Pair) -> bool {
        self.find_first(pair, 0);
        self.find_first(pair, 1);
        let [first, second] = &self.firsts;
        let token = self.goal.token.index();
        match pair.matched {
            0 => bits::contains(first, token) && bits::contains(second, token),
            _ => bits::intersects(first, second),
        }
    }

    fn find_first(&mut self, pair: &Pair, side: usize) {
        let (sets, first) = (&self.symbols.sets, &mut *self.firsts[side]);
        bits::clear(first);
        let mut list = pair.pending[side];
        while list != NIL {
            let cell = &self.cells.as_slice()[list];
            match cell.symbol {
                Symbol::Terminal(token) => return bits::insert(first, token.index()),
                Symbol::Nonterminal(rule) => {
                    bits::union(first, sets.first[rule].words());
                    if !sets.nullable[rule] {
                        return;
                    }
                }
            }
            self.contexts.steps += cell.length.is_multiple_of(4) as usize;
            list = cell.tail;
        }
        bits::union(first, sets.follow[pair.edges[side].rule].words());
    }
}
