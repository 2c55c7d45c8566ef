//! The LR(0) automaton, which gives every other construction its cores.

use crate::automaton::{Automaton, Item, Reduction, State, StateId};
use crate::collections::bits::{self, filled};
use crate::construction::BuildError;
use crate::construction::shared::interner::Interner;
use crate::construction::shared::limit;
use crate::grammar::{Analysis, NonterminalId, Symbol, TerminalId, TokenSet};
use crate::prelude::*;

const NONE: usize = usize::MAX;

/// LR(0): a complete item is reduced whatever comes next.
pub fn build(analysis: &Analysis) -> Result<Automaton, BuildError> {
    let mut every_token = TokenSet::new(analysis.grammar.terminals.len());
    for token in analysis.grammar.terminals.ids() {
        every_token.insert(token);
    }
    let mut automaton = cores(analysis)?;
    for reduction in automaton.states.raw.iter_mut().flat_map(|state| &mut state.reductions) {
        reduction.lookahead = every_token.clone();
    }
    Ok(automaton)
}

/// The LR(0) automaton with empty lookaheads, its states numbered breadth first.
pub fn cores(analysis: &Analysis) -> Result<Automaton, BuildError> {
    let mut builder = Builder::new(analysis);
    for entry in &analysis.grammar.entries {
        builder.kernels.intern(&[builder.first_item[entry.index()]], 1);
    }
    let mut automaton = Automaton::default();
    while automaton.states.len() < builder.kernels.len() {
        let state = builder.state(automaton.states.len());
        automaton.states.push(state);
        limit::check(builder.kernels.len(), builder.items_seen, limit::SIMPLIFY)?;
    }
    Ok(automaton)
}

/// Items are numbered so that moving the dot adds one, and symbols so that tokens come first.
struct Builder<'a> {
    analysis: &'a Analysis<'a>,
    terminals: usize,
    no_tokens: TokenSet,
    items: Box<[Item]>,
    /// By item: the symbol after the dot, or `NONE`.
    next_symbol: Box<[usize]>,
    /// By production.
    first_item: Box<[usize]>,
    /// The states, by their kernels.
    kernels: Interner,
    /// By item: the state whose whole kernel it is, or `NONE`. Most transitions lead to one.
    alone: Box<[usize]>,
    items_seen: usize,

    // Scratch space for one state.
    closure: Box<[usize]>,
    symbols: Box<[usize]>,
    /// By rule: the last state whose closure took it in.
    closed_in: Box<[usize]>,
    pending: Vec<usize>,
    /// By symbol, and then by item: a list of the items with that symbol after the dot.
    head: Box<[usize]>,
    tail: Box<[usize]>,
    link: Box<[usize]>,
    kernel: Box<[usize]>,
}

impl<'a> Builder<'a> {
    fn new(analysis: &'a Analysis<'a>) -> Self {
        let grammar = analysis.grammar;
        let terminals = grammar.terminals.len();
        let symbols = terminals + grammar.nonterminals.len();
        let (mut items, mut next_symbol, mut first_item) = (Vec::new(), Vec::new(), Vec::new());
        for (id, production) in grammar.productions.entries() {
            first_item.push(items.len());
            let mut dot = 0;
            for &symbol in &production.rhs {
                items.push(Item { production: id, dot });
                next_symbol.push(match symbol {
                    Symbol::Terminal(token) => token.index(),
                    Symbol::Nonterminal(rule) => terminals + rule.index(),
                });
                dot += 1;
            }
            items.push(Item { production: id, dot });
            next_symbol.push(NONE);
        }
        Self {
            analysis,
            terminals,
            no_tokens: TokenSet::new(terminals),
            kernels: Interner::new(),
            alone: filled(NONE, items.len()),
            items_seen: 0,
            closure: bits::empty(items.len()),
            symbols: bits::empty(symbols),
            closed_in: filled(NONE, grammar.nonterminals.len()),
            pending: Vec::new(),
            head: filled(NONE, symbols),
            tail: filled(NONE, symbols),
            link: filled(NONE, items.len()),
            kernel: filled(0, items.len()),
            items: items.into(),
            next_symbol: next_symbol.into(),
            first_item: first_item.into(),
        }
    }

    fn state(&mut self, number: usize) -> State {
        let mut state = State { kernel: self.close(number), ..State::default() };
        let mut closure = std::mem::take(&mut self.closure);
        bits::drain(&mut closure, |item| {
            self.items_seen += 1;
            let symbol = self.next_symbol[item];
            if symbol == NONE {
                let lookahead = self.no_tokens.clone();
                let production = self.items[item].production;
                state.reductions.push(Reduction { production, lookahead });
                return;
            }
            if self.head[symbol] == NONE {
                self.head[symbol] = item;
                bits::insert(&mut self.symbols, symbol);
            } else {
                self.link[self.tail[symbol]] = item;
            }
            self.tail[symbol] = item;
        });
        self.closure = closure;

        let mut symbols = std::mem::take(&mut self.symbols);
        bits::drain(&mut symbols, |symbol| {
            let target = StateId::new(self.successor(symbol));
            if symbol < self.terminals {
                state.shifts.push((TerminalId::new(symbol), target));
            } else {
                state.gotos.push((NonterminalId::new(symbol - self.terminals), target));
            }
        });
        self.symbols = symbols;
        state
    }

    /// Fills `closure` with the items of a state, and returns its kernel.
    fn close(&mut self, state: usize) -> Vec<Item> {
        let numbers = self.kernels.get(state);
        let mut kernel = Vec::with_capacity(numbers.len());
        let mut add = |item: usize, pending: &mut Vec<usize>| {
            bits::insert(&mut self.closure, item);
            let symbol = self.next_symbol[item];
            if symbol != NONE && symbol >= self.terminals {
                let rule = symbol - self.terminals;
                if self.closed_in[rule] != state {
                    self.closed_in[rule] = state;
                    pending.push(rule);
                }
            }
        };
        for &item in numbers {
            kernel.push(self.items[item]);
            add(item, &mut self.pending);
        }
        while let Some(rule) = self.pending.pop() {
            for production in &self.analysis.productions[rule] {
                add(self.first_item[production.id.index()], &mut self.pending);
            }
        }
        kernel
    }

    /// Empties the list of `symbol`, and returns the state that its items lead to.
    fn successor(&mut self, symbol: usize) -> usize {
        let (mut item, last) = (self.head[symbol], self.tail[symbol]);
        self.head[symbol] = NONE;
        if item == last {
            if self.alone[item + 1] == NONE {
                self.alone[item + 1] = self.kernels.intern(&[item + 1], 1);
            }
            return self.alone[item + 1];
        }
        let mut len = 0;
        loop {
            self.kernel[len] = item + 1;
            len += 1;
            if item == last {
                return self.kernels.intern(&self.kernel, len);
            }
            item = self.link[item];
        }
    }
}
