//! The decision tree of one conflict: Pager's variable-length patterns, each as long as it must be.

use super::prefixes::{Prefix, Prefixes};
use super::tracer::Tracer;
use crate::automaton::StateId;
use crate::collections::bits;
use crate::collections::hash::Map;
use crate::collections::index::IdVec;
use crate::collections::sorted::sort_by_key;
use crate::conflict::Conflict;
use crate::construction::shared::steps::Stopped;
use crate::grammar::{Grammar, TerminalId};
use crate::prelude::*;
use crate::table::{Action, Decision, DecisionId};

/// Trees that share their equal parts.
#[derive(Default)]
pub struct Forest {
    pub decisions: IdVec<DecisionId, Decision>,
    known: Map<Vec<(TerminalId, Action)>, DecisionId>,
}

impl Forest {
    fn node(&mut self, branches: Vec<(TerminalId, Action)>) -> Action {
        let first = branches.first().map_or(Action::Error, |branch| branch.1);
        // A token that no branch names is refused when its turn comes.
        if !matches!(first, Action::Decide(_)) && branches.iter().all(|branch| branch.1 == first) {
            return first;
        }
        let add = |branches: &Vec<_>| self.decisions.push(Decision::Ahead(branches.clone()));
        Action::Decide(*self.known.entry(branches).or_insert_with_key(add))
    }
}

/// The actions of `conflict`, the one that yacc would pick first.
pub fn contenders(grammar: &Grammar, conflict: &Conflict, shift: Option<StateId>) -> Vec<Action> {
    let mut reductions = conflict.reductions.clone();
    sort_by_key(&mut reductions, |&id| !grammar.accepts(id));
    let shift = shift.filter(|_| conflict.shift).map(Action::Shift);
    shift.into_iter().chain(reductions.into_iter().map(Action::Reduce)).gather()
}

/// Grows the tree of one conflict, depth first.
pub struct Grower<'a, 'b, F> {
    pub tracer: &'b mut Tracer<'a>,
    pub prefixes: &'b mut Prefixes<'a>,
    pub forest: &'b mut Forest,
    pub state: StateId,
    /// The most tokens that may be read.
    pub lookahead: usize,
    /// Hears of each lookahead that can grow no longer and still has several actions.
    pub tie: F,
}

impl<'a, F> Grower<'a, '_, F>
where
    F: FnMut(&mut Tracer<'a>, &[Action], (&Prefix, TerminalId)) -> Result<(), Stopped>,
{
    /// What to do on `token`, which all of `actions` can take.
    pub fn tree(&mut self, actions: &[Action], token: TerminalId) -> Result<Action, Stopped> {
        let empty = self.prefixes.get(&[], &mut self.tracer.steps)?;
        self.grow(actions, &empty, token)
    }

    /// The recursion is no deeper than the lookahead is long.
    fn grow(
        &mut self,
        actions: &[Action],
        prefix: &Prefix,
        last: TerminalId,
    ) -> Result<Action, Stopped> {
        self.tracer.steps.spend(8 + actions.len())?;
        if let [only] = actions {
            return Ok(*only);
        }
        if last == TerminalId::END || prefix.tokens.len() + 1 == self.lookahead {
            (self.tie)(self.tracer, actions, (prefix, last))?;
            return Ok(actions[0]);
        }
        let tokens = [prefix.tokens.as_slice(), &[last]].concat();
        let prefix = self.prefixes.get(&tokens, &mut self.tracer.steps)?;
        let mut takers = Vec::new();
        for &action in actions {
            let next = self.tracer.next(self.state, action, &prefix)?;
            bits::for_each(&next, |token| takers.push((token, action)));
        }
        sort_by_key(&mut takers, |taker| taker.0);
        let mut branches = Vec::new();
        for takers in takers.chunk_by(|one, other| one.0 == other.0) {
            let token = TerminalId::new(takers[0].0);
            let actions = takers.iter().map(|taker| taker.1).gather();
            branches.push((token, self.grow(&actions, &prefix, token)?));
        }
        Ok(self.forest.node(branches))
    }
}
