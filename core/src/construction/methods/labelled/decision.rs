//! The decision machine D, run in parallel with F as in section 3, and not yet reduced.
//!
//! A state holds the valid expansions on top of the stack: each production of which some part is
//! there, just above a symbol that leads into it. So its outputs are ready when F calls for them.

use super::forward::{Forward, Labels, Move};
use super::matrix::{BOTTOM, Matrix};
use super::{ContextKind, ForwardState};
use crate::automaton::{Item, Reduction, State, StateId};
use crate::collections::bits;
use crate::collections::hash::Map;
use crate::collections::sorted::{SortedSet, sort};
use crate::construction::shared::interner::Interner;
use crate::construction::shared::steps::{Steps, Stopped};
use crate::grammar::{ProductionId, Symbol, TerminalId, TokenSet};
use crate::prelude::*;
use crate::resolve::{self, Contest};

/// Both machines after one stack.
pub struct Pair {
    pub top: Symbol,
    pub forward: ForwardState,
    /// D's outputs and transitions, as those of an LR state whose kernel is the valid expansions.
    pub decision: State,
    /// The rules on which F has a transition and D finds an error.
    pub refused: Vec<Symbol>,
}

/// Every [`Pair`] that some stack leads to. Pair `n` starts entry point `n`.
pub struct Parallel {
    pub pairs: Vec<Pair>,
    /// Whether declarations must choose between some outputs.
    pub needs_declarations: bool,
}

/// Why there is no parser.
pub enum Failure {
    /// D has these outputs on one token. If one is a shift, this production asks for it.
    TwoOutputs(Contest, Option<ProductionId>),
    /// Declarations would choose an output that is not valid on the stack.
    Misled(ProductionId, TerminalId),
    OutOfSteps,
}

impl From<Stopped> for Failure {
    fn from(Stopped: Stopped) -> Self {
        Self::OutOfSteps
    }
}

impl Parallel {
    pub fn new(
        matrix: &Matrix,
        labels: &Labels,
        kind: ContextKind,
        steps: &mut Steps,
    ) -> Result<Self, Failure> {
        let grammar = matrix.grammar;
        let mut forward = Forward::new(matrix, labels, kind);
        let mut moves: Map<(ForwardState, Symbol), Vec<(Symbol, Move)>> = Map::default();
        // Each pair as its top symbol and F's state, and then for each valid expansion its
        // production, its length, and the tokens before which it may be reduced.
        let mut keys = Interner::new();
        for &entry in &grammar.entries {
            let end = matrix.tokens_at(grammar.productions[entry].lhs, &[BOTTOM]);
            let end = forward.contexts.intern(&end, end.len());
            keys.intern(
                &[matrix.number(BOTTOM), forward.start(entry).index(), entry.index(), 0, end],
                5,
            );
        }
        let mut parallel = Self { pairs: Vec::new(), needs_declarations: false };
        while parallel.pairs.len() < keys.len() {
            let key = keys.get(parallel.pairs.len()).to_vec();
            let (top, state) = (matrix.symbol(key[0]), ForwardState::new(key[1]));
            let mut pair =
                Pair { top, forward: state, decision: State::default(), refused: Vec::new() };
            let (mut expected, mut advanced) = (matrix.no_symbols(), Vec::new());
            for expansion in key[2..].chunks(3) {
                let (production, dot) = (ProductionId::new(expansion[0]), expansion[1]);
                pair.decision.kernel.push(Item { production, dot: dot as u32 });
                if let Some(&next) = grammar.productions[production].rhs.get(dot) {
                    bits::union(&mut expected, matrix.beginnings(next));
                    advanced.push((next, [expansion[0], dot + 1, expansion[2]]));
                } else {
                    let lookahead = TokenSet::from_words(forward.contexts.get(expansion[2]));
                    pair.decision.reductions.push(Reduction { production, lookahead });
                }
            }
            if !moves.contains_key(&(state, top)) {
                moves.insert((state, top), forward.moves(state, top, steps)?);
            }
            let moves = &moves[&(state, top)];
            for &(symbol, Move { target, ref started }) in moves {
                steps.spend(16 + advanced.len() + 8 * started.len())?;
                if !bits::contains(&expected, matrix.number(symbol)) {
                    pair.refused.extend(matches!(symbol, Symbol::Nonterminal(_)).then_some(symbol));
                    continue;
                }
                let mut expansions = Vec::new();
                for (_, expansion) in advanced.iter().filter(|each| each.0 == symbol) {
                    expansions.push(*expansion);
                }
                expansions.extend(started.iter().map(|&(id, tokens)| [id.index(), 1, tokens]));
                sort(&mut expansions);
                let key =
                    [&[matrix.number(symbol), target.index()], expansions.as_flattened()].concat();
                let target = StateId::new(keys.intern(&key, key.len()));
                match symbol {
                    Symbol::Terminal(token) => pair.decision.shifts.push((token, target)),
                    Symbol::Nonterminal(rule) => pair.decision.gotos.push((rule, target)),
                }
            }
            parallel.needs_declarations |= needs_declarations(matrix, &pair.decision)?;
            parallel.pairs.push(pair);
        }
        Ok(parallel)
    }

    /// How many states F has.
    pub fn forward_states(&self) -> usize {
        SortedSet::from_iter(self.pairs.iter().map(|pair| pair.forward.index())).len()
    }
}

/// Checks that `state` has at most one output on each token, and tells whether that takes
/// declarations.
fn needs_declarations(matrix: &Matrix, state: &State) -> Result<bool, Failure> {
    let contests = resolve::contests(state);
    let any = !contests.is_empty();
    for mut contest in contests {
        contest.settle(matrix.grammar);
        if contest.is_conflict() {
            let shifts = |item: &&Item| {
                let next = matrix.grammar.productions[item.production].rhs.get(item.dot as usize);
                next.is_some_and(|&next| {
                    bits::contains(matrix.beginnings(next), contest.token.index())
                })
            };
            let shifter = state.kernel.iter().find(shifts).filter(|_| contest.shift);
            return Err(Failure::TwoOutputs(contest, shifter.map(|item| item.production)));
        }
    }
    Ok(any)
}
