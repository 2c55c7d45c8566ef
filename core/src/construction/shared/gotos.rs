//! An automaton's nonterminal transitions, and their Read sets (DeRemer and Pennello, section 3).

use crate::automaton::{Automaton, State};
use crate::collections::bits::{BitMatrix, filled};
use crate::digraph::Relation;
use crate::grammar::{Analysis, NonterminalId, TerminalId};
use crate::prelude::*;

/// The nonterminal transitions `(p, A)`, numbered by state and then by rule.
pub struct Gotos {
    /// By state, with one more at the end: the number of its first transition.
    pub first: Box<[usize]>,
    /// Read(p, A): the tokens that can be shifted after the transition, before any reduction that
    /// pops it.
    pub read: BitMatrix,
}

impl Gotos {
    pub fn new(analysis: &Analysis, automaton: &Automaton) -> Self {
        let (grammar, states) = (analysis.grammar, automaton.states.raw.as_slice());
        // DR(p, A) and `reads` depend only on the state that the transition enters, so Digraph runs
        // on those states, which are far fewer.
        let mut read_in = BitMatrix::new(states.len(), grammar.terminals.len());
        let mut entered = filled(false, states.len());
        let mut reads = Vec::new();
        let mut first = vec![0];
        let mut targets = Vec::new();
        for (from, state) in states.iter().enumerate() {
            for &(rule, to) in &state.gotos {
                targets.push(to.index());
                if analysis.usefulness.nullable[rule] {
                    reads.push((from as u32, to.0));
                }
                if !entered[to.index()] {
                    entered[to.index()] = true;
                    for (token, _) in &states[to.index()].shifts {
                        read_in.insert(to.index(), token.index());
                    }
                }
            }
            first.push(targets.len());
        }
        // Accepting stands for the paper's shift of the end marker.
        for (start, &entry) in states.iter().zip(&grammar.entries) {
            let accepting = start.successor(grammar.productions[entry].rhs[0]);
            read_in.insert(accepting.expect("S' → · S moves").index(), TerminalId::END.index());
        }
        Relation::new(states.len(), &reads).digraph(&mut read_in);

        let mut read = BitMatrix::new(targets.len(), grammar.terminals.len());
        for (goto, &target) in targets.iter().enumerate() {
            read.union_from(goto, &read_in, target);
        }
        Self { first: first.into(), read }
    }

    pub fn len(&self) -> usize {
        self.first[self.first.len() - 1]
    }

    /// The number of the transition on `rule` from `states[from]`, which must have one.
    pub fn number(&self, states: &[State], from: usize, rule: NonterminalId) -> usize {
        self.first[from] + states[from].goto_position(rule).expect("the closure has the rule")
    }
}
