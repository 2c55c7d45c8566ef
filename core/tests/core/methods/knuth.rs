//! Knuth's LR(k) machine straight from its definition, as an oracle. It knows no precedence.

use std::collections::{BTreeMap, BTreeSet};

use rightmost_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use rightmost_test_support::earley;
use rightmost_test_support::interpret::Tree;

type Word = Vec<TerminalId>;
type Items = BTreeSet<(ProductionId, usize, Word)>;

/// In the order in which yacc prefers them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    Shift,
    Accept,
    Reduce(ProductionId),
}

pub struct Knuth<'a> {
    grammar: &'a Grammar,
    k: usize,
    first: Vec<BTreeSet<Word>>,
    gotos: BTreeMap<(usize, Symbol), usize>,
    moves: Vec<BTreeMap<Word, BTreeSet<Move>>>,
}

impl<'a> Knuth<'a> {
    pub fn new(grammar: &'a Grammar, k: usize) -> Self {
        let first = vec![BTreeSet::new(); grammar.nonterminals.len()];
        let mut machine = Self { grammar, k, first, gotos: BTreeMap::new(), moves: Vec::new() };
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for production in &grammar.productions {
                for word in machine.first(&production.rhs, &[]) {
                    grew |= machine.first[production.lhs.index()].insert(word);
                }
            }
        }
        let start = |&entry: &_| Items::from([(entry, 0, vec![TerminalId::END])]);
        let mut kernels = Vec::from_iter(grammar.entries.iter().map(start));
        while let Some(kernel) = kernels.get(machine.moves.len()) {
            let (mut moves, mut successors) = (BTreeMap::new(), BTreeMap::<_, Items>::new());
            let mut add = |word, what| moves.entry(word).or_insert(BTreeSet::new()).insert(what);
            for (id, dot, word) in machine.closure(kernel) {
                let rest = &grammar.productions[id].rhs[dot..];
                let Some(&symbol) = rest.first() else {
                    add(word, if grammar.accepts(id) { Move::Accept } else { Move::Reduce(id) });
                    continue;
                };
                if let Symbol::Terminal(_) = symbol {
                    for word in machine.first(rest, &word) {
                        add(word, Move::Shift);
                    }
                }
                successors.entry(symbol).or_default().insert((id, dot + 1, word));
            }
            for (symbol, kernel) in successors {
                let known = kernels.iter().position(|other| *other == kernel);
                machine.gotos.insert((machine.moves.len(), symbol), known.unwrap_or(kernels.len()));
                kernels.extend(known.is_none().then_some(kernel));
            }
            machine.moves.push(moves);
        }
        machine
    }

    fn first(&self, symbols: &[Symbol], after: &[TerminalId]) -> BTreeSet<Word> {
        let join =
            |head: &Word, tail: &[_]| head.iter().chain(tail).take(self.k).copied().collect();
        let mut words = BTreeSet::from([Vec::new()]);
        for &symbol in symbols {
            let own = match symbol {
                Symbol::Terminal(token) => &BTreeSet::from([vec![token]]),
                Symbol::Nonterminal(rule) => &self.first[rule.index()],
            };
            words = words.iter().flat_map(|head| own.iter().map(|tail| join(head, tail))).collect();
        }
        words.iter().map(|head| join(head, after)).collect()
    }

    fn closure(&self, kernel: &Items) -> Items {
        let productive = earley::productive(self.grammar);
        let (mut items, mut pending) = (Items::new(), Vec::from_iter(kernel.iter().cloned()));
        while let Some(item) = pending.pop() {
            let rest = &self.grammar.productions[item.0].rhs[item.1..];
            if let (true, [Symbol::Nonterminal(rule), after @ ..]) =
                (items.insert(item.clone()), rest)
            {
                let words = self.first(after, &item.2);
                for &id in &self.grammar.nonterminals[*rule].productions {
                    if productive[id.index()] {
                        pending.extend(words.iter().map(|word| (id, 0, word.clone())));
                    }
                }
            }
        }
        items
    }

    pub fn states(&self) -> usize {
        self.moves.len()
    }

    /// How many pairs of a state and a first token have a conflict.
    pub fn conflicts(&self) -> usize {
        let tokens = |moves: &BTreeMap<Word, BTreeSet<Move>>| {
            BTreeSet::from_iter(moves.iter().filter(|each| each.1.len() > 1).map(|each| each.0[0]))
        };
        self.moves.iter().map(|moves| tokens(moves).len()).sum()
    }

    /// The tree of `input`, with conflicts settled as yacc does, unless it is refused or loops.
    pub fn parse(&self, mut input: &[TerminalId]) -> Option<Tree> {
        let (mut states, mut trees) = (vec![0], Vec::new());
        for _ in 0..500 {
            let word = input.iter().copied().chain([TerminalId::END]).take(self.k);
            let symbol = match *self.moves[*states.last()?].get(&Vec::from_iter(word))?.first()? {
                Move::Accept => return trees.pop(),
                Move::Shift => {
                    let token = *input.split_off_first()?;
                    trees.push(Tree::Leaf(token));
                    Symbol::Terminal(token)
                }
                Move::Reduce(id) => {
                    let production = &self.grammar.productions[id];
                    let children = trees.split_off(trees.len() - production.rhs.len());
                    states.truncate(trees.len() + 1);
                    trees.push(Tree::Node(id, children));
                    Symbol::Nonterminal(production.lhs)
                }
            };
            states.push(self.gotos[&(*states.last()?, symbol)]);
        }
        None
    }
}
