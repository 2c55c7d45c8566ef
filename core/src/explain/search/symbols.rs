//! What the searches need to know of each symbol.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use crate::automaton::Item;
use crate::collections::bits::{self, BitMatrix};
use crate::collections::hash::Map;
use crate::collections::index::IdVec;
use crate::digraph::Relation;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Sets, Shortest, Symbol, TerminalId};
use crate::prelude::*;

/// The weight of `error`. No input contains it, so an example has it only if it must.
const ERROR_WEIGHT: u32 = 200;

/// For each rule that can begin with some token, the item at which its shortest such sentence does.
pub type Leads = IdVec<NonterminalId, Option<Item>>;

pub struct Symbols<'a> {
    pub grammar: &'a Grammar,
    pub sets: Sets,
    pub shortest: Shortest,
    /// The items whose dot follows only symbols that vanish.
    corners: Vec<Item>,
    /// Relates each symbol, by [`Self::number`], to the `corners` that have it after the dot.
    corners_of: Relation,
    /// For each rule, the rules that can stand first in what it derives.
    left_corners: BitMatrix,
    leads: RefCell<Map<TerminalId, Rc<Leads>>>,
}

impl<'a> Symbols<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let (sets, rules) = (Sets::of(grammar), grammar.nonterminals.len());
        let mut left_corners = BitMatrix::new(rules, rules);
        let (mut corners, mut uses, mut begins) = (Vec::new(), Vec::new(), Vec::new());
        for (id, production) in grammar.productions.entries().filter(|entry| sets.useful[entry.0]) {
            for (dot, &symbol) in production.rhs.iter().enumerate() {
                uses.push((Self::number(grammar, symbol) as u32, corners.len() as u32));
                corners.push(Item { production: id, dot: dot as u32 });
                let Symbol::Nonterminal(rule) = symbol else { break };
                left_corners.insert(production.lhs.index(), rule.index());
                begins.push((production.lhs.0, rule.0));
                if !sets.nullable[rule] {
                    break;
                }
            }
        }
        Relation::new(rules, &begins).digraph(&mut left_corners);
        let corners_of = Relation::new(rules + grammar.terminals.len(), &uses);
        let (shortest, leads) = (Shortest::of(grammar), RefCell::default());
        Self { grammar, sets, shortest, corners, corners_of, left_corners, leads }
    }

    /// One numbering for rules and tokens.
    pub fn number(grammar: &Grammar, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Nonterminal(rule) => rule.index(),
            Symbol::Terminal(token) => grammar.nonterminals.len() + token.index(),
        }
    }

    /// The item at the end of `production`.
    pub fn complete(&self, production: ProductionId) -> Item {
        Item { production, dot: self.grammar.productions[production].rhs.len() as u32 }
    }

    pub fn rule(&self, item: Item) -> NonterminalId {
        self.grammar.productions[item.production].lhs
    }

    /// Whether `rule` is an entry point's `S'`.
    pub fn is_goal(&self, rule: NonterminalId) -> bool {
        self.grammar.accepts(self.grammar.nonterminals[rule].productions[0])
    }

    /// Whether the production of `item` has `error`, and so matches no input.
    pub fn has_error(&self, item: Item) -> bool {
        let rhs = &self.grammar.productions[item.production].rhs;
        self.grammar.error.is_some_and(|error| rhs.contains(&Symbol::Terminal(error)))
    }

    /// Whether the parser's first move in what is left of `item` is always a shift.
    pub fn shifts_first(&self, item: Item) -> bool {
        match self.rest(item).first() {
            Some(&Symbol::Nonterminal(rule)) => {
                !self.sets.nullable.entries().any(|(each, &vanishes)| {
                    vanishes && (each == rule || self.has_left_corner(rule, each))
                })
            }
            first => first.is_some(),
        }
    }

    /// The items that have `symbol` after the dot, and only what vanishes before it.
    pub fn corners(&self, symbol: Symbol) -> impl Iterator<Item = Item> {
        let corners = self.corners_of.of(Self::number(self.grammar, symbol));
        corners.iter().map(|&corner| self.corners[corner as usize])
    }

    /// The fewest tokens that `symbol` stands for.
    pub fn length(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(rule) => self.shortest.length[rule] as usize,
        }
    }

    /// The symbols of `item` before its dot.
    pub fn before(&self, item: Item) -> &'a [Symbol] {
        &self.grammar.productions[item.production].rhs.as_slice()[..item.dot as usize]
    }

    /// The symbols of `item` from its dot on.
    pub fn rest(&self, item: Item) -> &'a [Symbol] {
        &self.grammar.productions[item.production].rhs.as_slice()[item.dot as usize..]
    }

    /// The symbols of `item` beyond the one at its dot.
    pub fn beyond(&self, item: Item) -> &'a [Symbol] {
        &self.rest(item)[1..]
    }

    /// Whether `rule` derives a string that begins with `corner`, in one step or more.
    pub fn has_left_corner(&self, rule: NonterminalId, corner: NonterminalId) -> bool {
        bits::contains(self.left_corners.row(rule.index()), corner.index())
    }

    /// How much `symbol` adds to an example: 1 for being there, and 2 for each token.
    pub fn weight(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Terminal(token) if self.grammar.error == Some(token) => ERROR_WEIGHT,
            Symbol::Terminal(_) => 3,
            Symbol::Nonterminal(rule) => 1 + 2 * self.shortest.length[rule].min(1_000),
        }
    }

    pub fn weight_of_all(&self, symbols: &[Symbol]) -> u32 {
        symbols.iter().fold(0, |total, &symbol| total.saturating_add(self.weight(symbol)))
    }

    /// How each rule yields `token` first: component (b) of DeRemer and Pennello's traces.
    pub fn leads(&self, token: TerminalId) -> Rc<Leads> {
        self.leads
            .borrow_mut()
            .entry(token)
            .or_insert_with(|| self.find_leads(token).into())
            .clone()
    }

    fn find_leads(&self, token: TerminalId) -> Leads {
        let mut leads = Leads::filled(None, self.grammar.nonterminals.len());
        let mut queue = BinaryHeap::new();
        let mut reached = Some((0u32, Symbol::Terminal(token)));
        while let Some((cost, symbol)) = reached.take() {
            for item in self.corners(symbol) {
                let more = self.weight_of_all(self.beyond(item)).saturating_add(1 + item.dot);
                queue.push(Reverse((cost.saturating_add(more), item)));
            }
            while reached.is_none()
                && let Some(Reverse((cost, item))) = queue.pop()
            {
                let rule = self.grammar.productions[item.production].lhs;
                if leads[rule].is_none() {
                    leads[rule] = Some(item);
                    reached = Some((cost, Symbol::Nonterminal(rule)));
                }
            }
        }
        leads
    }
}
