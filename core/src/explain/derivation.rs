//! Derivation trees, kept flat so that no walk over one recurses.

use crate::grammar::{Grammar, ProductionId, Shortest, Symbol, TerminalId};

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
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sentence {
    /// Its tokens, without the end of the input.
    pub tokens: Vec<TerminalId>,
    /// How many of them come before the point of decision.
    pub mark: usize,
}

/// The shortest sentence that the leaves of `steps` derive, unless it is vast.
pub(super) fn sentence(grammar: &Grammar, shortest: &Shortest, steps: &[Step]) -> Option<Sentence> {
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
