//! Conflict-resolving automata, after Lee, Park and Cheung, *On the Efficient Resolution of LALR(1)
//! Parsing Conflicts*: LALR's states, and where the right action depends on what LALR has merged,
//! an automaton that reads the stack from the top down to find it.
//!
//! We depart from their Constructions 4.4 and 4.5 in three ways.
//!
//! - Theirs has one state for each LR(0) state, so it forgets the way down. That is not enough
//!   when two paths cross and the same state below means one action on the first and another on
//!   the second. A state of a [`Descent`] is what each action still needs of the stack.
//! - Theirs is cut from the reversed canonical automaton. Ours follows LALR's own lanes, so it is
//!   built as well for grammars whose canonical automaton is out of reach.
//! - Theirs names the LR(1) state. Ours names the action on one token, so it stops sooner, and it
//!   also serves where precedence would settle a conflict that only merging has made.

use super::lalr;
use crate::automaton::{Item, StateId};
use crate::collections::bits::{self, filled};
use crate::collections::index::IdVec;
use crate::collections::sorted::sort;
use crate::conflict::Conflict;
use crate::construction::shared::descent::{Descent, Knowledge, Need, Paths, Places, Question};
use crate::construction::shared::interner::Interner;
use crate::construction::shared::lanes::Lanes;
use crate::construction::shared::steps::{MAX_STEPS, Steps, Stopped};
use crate::construction::{BuildError, Constructed};
use crate::grammar::{Analysis, Grammar, ProductionId, TerminalId};
use crate::prelude::*;
use crate::resolve::{self, Contest, Resolution, Settled, Winner};
use crate::table::{Action, Decision, DecisionId};

pub fn build(analysis: &Analysis) -> Result<Constructed, BuildError> {
    let automaton = lalr::build(analysis)?;
    let mut resolution = resolve::resolve(analysis.grammar, &automaton);
    let mut steps = Steps(MAX_STEPS);
    if !resolution.conflicts.is_empty() || resolution.settled != Settled::default() {
        let lanes = Lanes::new(analysis, &automaton);
        decide(analysis.grammar, &Paths::new(&lanes), &mut resolution, &mut steps).map_err(|Stopped| {
            let message = format!(
                "the automata that resolve this grammar's conflicts would take more than the limit \
                 of {MAX_STEPS} steps to build: use the default construction, `ielr`"
            );
            BuildError { message, productions: Vec::new() }
        })?;
    }
    let (resolution, steps) = (Some(resolution), MAX_STEPS - steps.0);
    Ok(Constructed { automaton, resolution, decomposition: None, steps })
}

/// Settles each contest anew, for each stack. The conflicts left are those of canonical LR(1).
fn decide(
    grammar: &Grammar,
    paths: &Paths,
    resolution: &mut Resolution,
    steps: &mut Steps,
) -> Result<(), Stopped> {
    let Resolution { table, conflicts, settled } = resolution;
    conflicts.clear();
    let (mut nodes, mut roots) = (IdVec::default(), Vec::new());
    for (state, own) in (0..).map(StateId).zip(paths.lanes.states) {
        for contest in resolve::contests(own) {
            let token = contest.token;
            let need = |&production: &ProductionId| {
                let dot = grammar.productions[production].rhs.len() as u32;
                Need::OneOf(vec![(paths.lanes.slot(state.index(), Item { production, dot }), 1)])
            };
            let needs = contest.reductions.iter().map(need).gather();
            let (lanes, outcomes) = (paths.lanes, Vec::new());
            let mut question = OneToken { grammar, lanes, contest, outcomes, settled, steps };
            let descent = Descent::new(paths, state, &needs, &mut question)?;
            conflicts.extend(question.conflict(state));

            let outcomes = question.outcomes;
            let same_winner =
                |n: usize| outcomes.iter().position(|o| o.winner == outcomes[n].winner);
            let descent = descent.merged(&|n| same_winner(n).unwrap_or(n));
            let first = nodes.len();
            let action = |knowledge| match knowledge {
                Knowledge::Nothing => Action::Error,
                Knowledge::Node(node) => Action::Decide(DecisionId::new(first + node)),
                Knowledge::Answer(n) => match outcomes[n].winner {
                    Winner::Shift => own.shift(token).map_or(Action::Error, Action::Shift),
                    Winner::Reduce(production) => Action::Reduce(production),
                    Winner::Forbidden(_) => Action::Error,
                },
            };
            for node in &descent.nodes {
                let below = paths.before.of(node.state.index()).iter().map(|&below| StateId(below));
                let branches = below.zip(node.branches.iter().map(|&branch| action(branch)));
                nodes.push(branches.filter(|branch| branch.1 != Action::Error).gather());
            }
            if table.action(state, token) != action(descent.root) {
                roots.push((state, token, action(descent.root)));
            }
        }
    }
    let classes = equivalents(&nodes, steps)?;
    let shared = |action| match action {
        Action::Decide(node) => Action::Decide(classes[node.index()]),
        leaf => leaf,
    };
    for (node, branches) in nodes.entries() {
        if classes[node.index()].index() == table.decisions.len() {
            let branches = branches.iter().map(|&(below, action)| (below, shared(action)));
            table.decisions.push(Decision::Below(branches.gather()));
        }
    }
    for (state, token, action) in roots {
        table.rows[state].set(grammar, token, shared(action));
    }
    Ok(())
}

/// Moore's minimisation: a class for each node, numbered in the order of their first members.
fn equivalents(
    nodes: &IdVec<DecisionId, Vec<(StateId, Action)>>,
    steps: &mut Steps,
) -> Result<Box<[DecisionId]>, Stopped> {
    let mut classes = filled(DecisionId(0), nodes.len());
    loop {
        let (mut signatures, mut refined) = (Interner::new(), classes.clone());
        for (node, branches) in nodes.entries() {
            steps.spend(4 + branches.len())?;
            let mut signature = Vec::new();
            for &(below, action) in branches {
                signature.extend(match action {
                    Action::Shift(target) => [below.index(), 0, target.index()],
                    Action::Reduce(production) => [below.index(), 1, production.index()],
                    Action::Decide(next) => [below.index(), 2, classes[next.index()].index()],
                    Action::Error => [below.index(), 3, 0],
                });
            }
            refined[node.index()] = DecisionId::new(signatures.intern(&signature, signature.len()));
        }
        if refined == classes {
            return Ok(classes);
        }
        classes = refined;
    }
}

/// What declarations make of the actions that are valid on some stack.
struct Outcome {
    winner: Winner,
    /// The actions that they leave.
    left: Contest,
    /// The reductions that were valid, in the first case of this outcome.
    valid: Vec<ProductionId>,
    /// Whether some stack has it.
    found: bool,
}

/// The question of one contest. Its actions are the reductions: a shift is valid on every stack.
struct OneToken<'a> {
    grammar: &'a Grammar,
    lanes: &'a Lanes<'a>,
    contest: Contest,
    outcomes: Vec<Outcome>,
    settled: &'a mut Settled,
    steps: &'a mut Steps,
}

impl OneToken<'_> {
    /// The actions that are in conflict on some stack.
    fn conflict(&self, state: StateId) -> Option<Conflict> {
        let (token, mut shift, mut reductions) = (self.contest.token, false, Vec::new());
        for outcome in self.outcomes.iter().filter(|each| each.found && each.left.is_conflict()) {
            shift |= outcome.left.shift;
            reductions.extend(&outcome.left.reductions);
        }
        sort(&mut reductions);
        reductions.dedup();
        let accepts =
            token == TerminalId::END && reductions.iter().any(|&id| self.grammar.accepts(id));
        (!reductions.is_empty()).then_some(Conflict { state, token, shift, reductions, accepts })
    }
}

impl Question for OneToken<'_> {
    fn close(
        &mut self,
        state: usize,
        slots: &[(usize, Places)],
        kernel: &mut [Places],
    ) -> Result<bool, Stopped> {
        let (lanes, token) = (self.lanes, self.contest.token);
        self.steps.spend(slots.len())?;
        for &(slot, _) in slots {
            let Some(goto) = slot.checked_sub(kernel.len()) else {
                kernel[slot] = 1;
                continue;
            };
            let goto = lanes.gotos.first[state] + goto;
            if bits::contains(lanes.always_follows.row(goto), token.index()) {
                return Ok(true);
            }
            bits::for_each(lanes.follow_kernel_items.row(goto), |item| kernel[item] = 1);
        }
        // Nothing lies under a start state, and only the end of the input follows its kernel.
        let is_start = state < self.grammar.entries.len();
        Ok(is_start && std::mem::take(&mut kernel[0]) != 0 && token == TerminalId::END)
    }

    fn answer(&mut self, valid: &[usize]) -> Option<usize> {
        let valid = valid.iter().map(|&n| self.contest.reductions[n]).gather();
        if let Some(known) = self.outcomes.iter().position(|outcome| outcome.valid == valid) {
            return Some(known);
        }
        let mut left = Contest { reductions: valid.clone(), ..self.contest };
        let winner = left.settle(self.grammar)?;
        let alike = self.outcomes.iter().position(|other| {
            (other.winner, other.left.shift, &other.left.reductions)
                == (winner, left.shift, &left.reductions)
        });
        alike.or_else(|| {
            self.outcomes.push(Outcome { winner, left, valid, found: false });
            Some(self.outcomes.len() - 1)
        })
    }

    fn found(&mut self, answer: usize) -> Result<(), Stopped> {
        self.steps.spend(self.outcomes.len())?;
        let (grammar, token, outcome) =
            (self.grammar, self.contest.token, &mut self.outcomes[answer]);
        if !std::mem::replace(&mut outcome.found, true) {
            // A declaration may count on this stack that the merged contest never came to.
            let mut contest = Contest { reductions: outcome.valid.clone(), ..self.contest };
            contest.settle_noting(grammar, &mut |id, reason| {
                self.settled.note(grammar, id, token, reason)
            });
        }
        Ok(())
    }

    fn steps(&mut self) -> &mut Steps {
        self.steps
    }
}
