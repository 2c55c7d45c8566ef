//! Derivation trees, kept flat so that no walk over one recurses.

use std::collections::VecDeque;

use super::frontier::Move;
use super::symbols::Symbols;
use crate::automaton::Item;
use crate::explain::names::{aliases, is_list};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::prelude::*;

/// The most nodes in the tree of an example. A grammar's shortest sentence can be exponentially
/// long, but only if it was written to be.
const MOST_NODES: usize = 100_000;

/// A step in a walk over a derivation tree, from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// A node begins. Its children follow, one for each symbol of the production.
    Open(ProductionId),
    /// The innermost node ends.
    Close,
    /// A token, or a rule whose derivation does not matter.
    Leaf(Symbol),
    /// The point of decision. A tree has one.
    Mark,
}

/// A whole input.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sentence {
    /// Its tokens, without the end of the input.
    pub tokens: Vec<TerminalId>,
    /// How many of them come before the point of decision.
    pub mark: usize,
}

/// One way to go on from the point of decision.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The production to reduce, or that shifts the token.
    pub item: Item,
    /// A derivation from an entry point. Its root is the production `S' → S`.
    pub steps: Vec<Step>,
    /// The shortest sentence of that derivation, unless its tree has over 100,000 nodes.
    pub sentence: Option<Sentence>,
    /// Whether the token comes next. If not, it never can: the construction only supposed so.
    pub has_token: bool,
}

impl Reading {
    /// The production to point at. One list serves every use of `x*`, so for that it is the
    /// production around the list.
    pub fn culprit(&self, grammar: &Grammar) -> ProductionId {
        let mut open = Vec::new();
        for step in self.steps.iter().take_while(|&&step| step != Step::Mark) {
            match *step {
                Step::Open(production) => open.push(production),
                Step::Close => open.truncate(open.len() - 1),
                Step::Leaf(_) | Step::Mark => {}
            }
        }
        open.into_iter().rfind(|&id| !is_list(grammar, id)).unwrap_or(self.item.production)
    }

    /// How the rule of its item is written here, if that is a list.
    pub(in crate::explain) fn alias<'a>(&self, grammar: &'a Grammar) -> Option<&'a str> {
        let (mut open, mut is_past) = (Vec::new(), false);
        for (&step, alias) in self.steps.iter().zip(aliases(grammar, &self.steps)) {
            match step {
                // An item that has read nothing opens after the mark.
                Step::Open(id) if is_past && id == self.item.production => return alias,
                Step::Open(_) => open.push(alias),
                Step::Close => open.truncate(open.len() - 1),
                Step::Mark if self.item.dot > 0 => break,
                Step::Mark => is_past = true,
                Step::Leaf(_) => {}
            }
        }
        open.pop().flatten()
    }
}

/// The two derivations that `moves` build, each with `token` after the mark if it can be.
pub(in crate::explain) fn replay(
    symbols: &Symbols<'_>,
    token: TerminalId,
    moves: &[Move],
) -> [Reading; 2] {
    let Move::Start(items) = moves[0] else { unreachable!("every search begins at two items") };
    let mut trees = items.map_both(|item| Tree::new(symbols, item));
    for &step in &moves[1..] {
        for (side, tree) in trees.iter_mut().enumerate() {
            match step {
                Move::Back => tree.back(),
                Move::UpBoth(item) => tree.up(item),
                Move::Up(only, item) if only == side => tree.up(item),
                Move::Expand(only, production) if only == side => tree.expand(production),
                Move::Vanish(only) if only == side => tree.vanish(),
                Move::Match if tree.has_token => tree.pass(),
                Move::Match => tree.lead(token),
                Move::Start(_) | Move::Up(..) | Move::Expand(..) | Move::Vanish(_) => {}
            }
        }
    }
    trees.map_both(|tree| tree.finish(token))
}

/// A derivation that grows at both ends.
struct Tree<'a> {
    symbols: &'a Symbols<'a>,
    /// The item at the conflict.
    inner: Item,
    /// The outermost production, with its dot at the left end of `done`.
    outer: Item,
    /// The steps as far right as the derivation is settled.
    done: VecDeque<Step>,
    /// The leaves and ends of nodes beyond that.
    pending: VecDeque<Step>,
    has_token: bool,
}

impl<'a> Tree<'a> {
    fn new(symbols: &'a Symbols<'a>, item: Item) -> Self {
        let (done, pending) = ([Step::Mark].into(), ending(symbols.rest(item)).into());
        Self { symbols, inner: item, outer: item, done, pending, has_token: false }
    }

    fn back(&mut self) {
        self.outer.dot -= 1;
        self.done.push_front(Step::Leaf(self.symbols.rest(self.outer)[0]));
    }

    fn up(&mut self, item: Item) {
        self.done.push_front(Step::Open(self.outer.production));
        self.pending.extend(ending(self.symbols.beyond(item)));
        self.outer = item;
    }

    /// The first pending leaf, once the nodes that end before it have.
    fn next(&mut self) -> Option<Symbol> {
        loop {
            match *self.pending.front()? {
                Step::Leaf(symbol) => return Some(symbol),
                _ => self.done.extend(self.pending.pop_front()),
            }
        }
    }

    fn pass(&mut self) {
        self.next();
        self.done.extend(self.pending.pop_front());
    }

    fn expand(&mut self, production: ProductionId) {
        self.next();
        self.pending.pop_front();
        self.done.push_back(Step::Open(production));
        for &step in ending(&self.symbols.grammar.productions[production].rhs).iter().rev() {
            self.pending.push_front(step);
        }
    }

    /// Derives nothing from the next leaf.
    fn vanish(&mut self) {
        let mut leaves = 1;
        while leaves > 0 {
            leaves -= 1;
            match self.next() {
                Some(Symbol::Nonterminal(rule)) if self.done.len() < MOST_NODES => {
                    let production = self.symbols.shortest.production[rule].expect("it vanishes");
                    leaves += self.symbols.grammar.productions[production].rhs.len();
                    self.expand(production);
                }
                _ => self.pass(),
            }
        }
    }

    /// Derives a string that begins with `token` from the next leaf, and passes all of it.
    fn lead(&mut self, token: TerminalId) {
        let (leads, mut leaves) = (self.symbols.leads(token), 1);
        while let Some(Symbol::Nonterminal(rule)) = self.next() {
            let item = leads[rule].expect("the rule can begin with the token");
            self.expand(item.production);
            (0..item.dot).for_each(|_| self.vanish());
            leaves += self.symbols.beyond(item).len();
        }
        (0..leaves).for_each(|_| self.pass());
        self.has_token = true;
    }

    fn finish(mut self, token: TerminalId) -> Reading {
        let sets = &self.symbols.sets;
        let rest = self.pending.iter().filter_map(|step| step.leaf()).gather();
        let ends = token == TerminalId::END && sets.vanishes(&rest);
        if ends || !self.has_token && sets.can_begin(&rest, token) {
            while self.next().is_some_and(|symbol| !sets.can_begin(&[symbol], token)) {
                self.vanish();
            }
            self.lead(token);
        }
        let root = Step::Open(self.outer.production);
        let steps = std::iter::once(root).chain(self.done).chain(self.pending).gather();
        let sentence = sentence(self.symbols, &steps);
        Reading { item: self.inner, steps, sentence, has_token: self.has_token }
    }
}

impl Step {
    pub(in crate::explain) fn leaf(self) -> Option<Symbol> {
        if let Self::Leaf(symbol) = self { Some(symbol) } else { None }
    }
}

/// The last leaves of a node, and its end.
fn ending(symbols: &[Symbol]) -> Vec<Step> {
    symbols.iter().map(|&symbol| Step::Leaf(symbol)).chain(Some(Step::Close)).gather()
}

/// The shortest sentence that the leaves of `steps` derive, unless it is vast.
pub(in crate::explain) fn sentence(symbols: &Symbols<'_>, steps: &[Step]) -> Option<Sentence> {
    let Symbols { grammar, shortest, .. } = symbols;
    let (mut sentence, mut nodes) = (Sentence::default(), 0);
    let mut pending = Vec::new();
    for &step in steps {
        match step {
            Step::Leaf(symbol) => pending.push(symbol),
            Step::Mark => sentence.mark = sentence.tokens.len(),
            Step::Open(_) | Step::Close => {}
        }
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(token) => sentence.tokens.push(token),
                Symbol::Nonterminal(rule) if shortest.length[rule] == 0 => {}
                Symbol::Nonterminal(rule) => {
                    let rhs = &grammar.productions[shortest.production[rule]?].rhs;
                    pending.extend(rhs.iter().rev());
                    nodes += rhs.len();
                }
            }
            if nodes > MOST_NODES {
                return None;
            }
        }
    }
    Some(sentence)
}
