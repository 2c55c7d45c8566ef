//! The two reduced machines, and the LR automaton that they drive.
//!
//! On their own, F and D refuse every input that is no sentence, but may read past the token at
//! fault. We promise to stop at that token and to list what could have stood there, and recovery
//! needs items that are valid on the stack. So here we depart from the paper: a state of the table
//! is a state of F, a state of D, and the LR(0) items as a guard. The guard only turns an output of
//! D into an error. It never chooses between two.

use super::decision::{Failure, Parallel};
use super::{DecisionState, ForwardState};
use crate::automaton::{Automaton, Reduction, State, StateId};
use crate::collections::hash::Map;
use crate::construction::shared::interner::Interner;
use crate::construction::shared::steps::Steps;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::prelude::*;
use crate::resolve::{self, Contest};

/// A cell of the paper's two-channel stack, with the state of D beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    symbol: Symbol,
    forward: ForwardState,
    decision: DecisionState,
}

/// An output of D.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// Take the token.
    Shift,
    /// Reduce this production, or accept if it is an entry point's.
    Reduce(ProductionId),
}

/// F and D, both reduced, which run in parallel.
#[derive(Clone, Debug, Default)]
pub struct Machines {
    starts: Vec<Cell>,
    /// F's transitions, on the top symbol and the new one.
    forward: Map<(ForwardState, Symbol, Symbol), ForwardState>,
    /// D's transitions, on the state of F and the new symbol.
    decision: Map<(DecisionState, ForwardState, Symbol), DecisionState>,
    /// D's outputs, as the tokens and reductions of an LR state.
    outputs: Map<Cell, State>,
}

impl Machines {
    /// `reduced` has D's state for each pair of `parallel`.
    pub(super) fn new(grammar: &Grammar, parallel: &Parallel, reduced: &[DecisionState]) -> Self {
        let cell = |number: usize| {
            let pair = &parallel.pairs[number];
            Cell { symbol: pair.top, forward: pair.forward, decision: reduced[number] }
        };
        let starts = (0..grammar.entries.len()).map(cell).gather();
        let mut machines = Self { starts, ..Self::default() };
        for (number, pair) in parallel.pairs.iter().enumerate() {
            let from = cell(number);
            machines.outputs.entry(from).or_insert_with(|| pair.decision.clone());
            for (symbol, target) in pair.decision.transitions() {
                let to = cell(target.index());
                machines.forward.insert((from.forward, from.symbol, symbol), to.forward);
                machines.decision.insert((from.decision, from.forward, symbol), to.decision);
            }
        }
        machines
    }

    /// The bottom of the stack, for the grammar's entry point number `entry`.
    pub fn start(&self, entry: usize) -> Cell {
        self.starts[entry]
    }

    /// The cell that `symbol` gets on top of `top`, unless either machine finds an error.
    pub fn push(&self, top: Cell, symbol: Symbol) -> Option<Cell> {
        let forward = *self.forward.get(&(top.forward, top.symbol, symbol))?;
        let decision = *self.decision.get(&(top.decision, top.forward, symbol))?;
        Some(Cell { symbol, forward, decision })
    }

    /// D's outputs before `token`. There are several only where declarations choose among them.
    pub fn outputs(&self, top: Cell, token: TerminalId) -> Vec<Output> {
        let state = &self.outputs[&top];
        let reductions = state.reductions.iter().filter(|each| each.lookahead.contains(token));
        let shift = state.shift(token).map(|_| Output::Shift);
        shift.into_iter().chain(reductions.map(|each| Output::Reduce(each.production))).gather()
    }

    /// The machines in parallel with `cores`, the LR(0) automaton.
    pub(super) fn guarded(
        &self,
        grammar: &Grammar,
        cores: &Automaton,
        steps: &mut Steps,
    ) -> Result<Automaton, Failure> {
        let (mut keys, mut tops) = (Interner::new(), Vec::new());
        let mut number = |core: StateId, top: Cell, tops: &mut Vec<_>| {
            let number = keys.intern(&[core.index(), top.forward.index(), top.decision.index()], 3);
            tops.extend((number == tops.len()).then_some((core, top)));
            StateId::new(number)
        };
        for entry in 0..grammar.entries.len() {
            number(StateId::new(entry), self.start(entry), &mut tops);
        }
        let mut automaton = Automaton::default();
        while let Some(&(core, top)) = tops.get(automaton.states.len()) {
            let (mut state, outputs) = (cores.states[core].clone(), &self.outputs[&top]);
            steps.spend(32 * (1 + state.shifts.len() + state.gotos.len()))?;
            let tokens = state.shifts.iter_mut().map(|(token, to)| (Symbol::Terminal(*token), to));
            let rules = state.gotos.iter_mut().map(|(rule, to)| (Symbol::Nonterminal(*rule), to));
            for (symbol, target) in tokens.chain(rules) {
                let cell = self.push(top, symbol).expect("the machines take every viable prefix");
                *target = number(*target, cell, &mut tops);
            }
            for Reduction { production, lookahead } in &mut state.reductions {
                let output = outputs.reduction_position(*production);
                let output = output.expect("a valid item is a valid expansion");
                lookahead.union_with(&outputs.reductions[output].lookahead);
            }
            chooses_alike(grammar, outputs, &state)?;
            automaton.states.push(state);
        }
        Ok(automaton)
    }
}

/// Checks that declarations choose among D's `outputs` as they do among those that are `valid`.
fn chooses_alike(grammar: &Grammar, outputs: &State, valid: &State) -> Result<(), Failure> {
    for mut all in resolve::contests(outputs) {
        let (token, blamed) = (all.token, all.reductions[0]);
        let mut reductions = all.reductions.clone();
        reductions.retain(|&id| valid.reduction_position(id).is_some());
        let mut left = Contest { token, shift: valid.shift(token).is_some(), reductions };
        let right = left.settle(grammar);
        if right.is_some() && (right != all.settle(grammar) || left.is_conflict()) {
            return Err(Failure::Misled(blamed, token));
        }
    }
    Ok(())
}
