//! Schkolnick's *Labelled Precedence Parsing*.
//!
//! A forward machine F, read off the [`Matrix`], carries along which productions may be under way.
//! A decision machine D matches right sides and one symbol on either side of them. A grammar is in
//! the class if D never has two outputs that declarations do not choose between.
//!
//! D here finds an error as soon as it has no valid expansion for a symbol, like the one of section
//! 3, and is judged only on the stacks that it lets the parser build.

mod decision;
mod forward;
mod machines;
mod matrix;
mod partition;
mod reduce;
mod refusal;

use std::fmt;

use decision::{Failure, Parallel};
use forward::Labels;
pub use machines::Machines;
pub use matrix::Matrix;
#[cfg(feature = "testing")]
pub use {machines::Cell, machines::Output, matrix::Entry};

use super::lr0;
use crate::automaton::Automaton;
use crate::construction::shared::limit;
use crate::construction::shared::steps::{MAX_STEPS, Steps, Stopped};
use crate::construction::{BuildError, Constructed, Construction, distortions};
use crate::grammar::{Analysis, ProductionId};
use crate::id;
use crate::prelude::*;

id!(
    /// A state of F.
    pub(crate) ForwardState
);
id!(
    /// A state of the reduced D.
    pub(crate) DecisionState
);

/// The steps that go into making each machine smaller. When they run out, the best so far stands.
const STEPS_TO_REDUCE: usize = 20_000_000;

/// The most tokens and rules. The matrix has a bit for each pair of them.
const MAX_SYMBOLS: usize = 20_000;

/// How D checks the symbols on either side of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContextKind {
    /// Each must be able to stand there.
    Independent,
    /// Both must be able to stand there at once.
    Simultaneous,
}

impl ContextKind {
    /// The paper's word for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Independent => "independent",
            Self::Simultaneous => "simultaneous",
        }
    }
}

/// A parser as two machines (section 3). It is displayed as a summary of one line.
#[derive(Clone, Debug)]
pub struct Decomposition {
    /// The simpler kind of context that suffices.
    pub context: ContextKind,
    /// The states of F when each production has a label of its own.
    pub unreduced_states: usize,
    /// The states of F.
    pub forward_states: usize,
    /// The states of D.
    pub decision_states: usize,
    /// The machines themselves.
    pub machines: Machines,
}

impl fmt::Display for Decomposition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { unreduced_states, forward_states, decision_states, .. } = self;
        let context = self.context.name();
        let states = if *forward_states == 1 { "state" } else { "states" };
        write!(
            formatter,
            "labelled precedence with {context} context: the forward machine has {forward_states} \
             {states} ({unreduced_states} before reduction) and the decision machine has \
             {decision_states}"
        )
    }
}

pub(crate) fn build(analysis: &Analysis) -> Result<Constructed, BuildError> {
    let grammar = analysis.grammar;
    let empty = analysis.productions.iter().flatten().filter(|each| each.rhs.is_empty());
    let empty = empty.map(|each| each.id).gather();
    if !empty.is_empty() {
        return Err(refusal::empty(grammar, empty));
    }
    if grammar.terminals.len() + grammar.nonterminals.len() > MAX_SYMBOLS {
        let problem = format!("`labelled` takes at most {MAX_SYMBOLS} tokens and rules");
        return Err(refusal::refuse(grammar, problem, Vec::new()));
    }
    let (matrix, cores) = (Matrix::new(grammar), lr0::cores(analysis)?);
    let refuse = |failure| refusal::failure(grammar, failure);

    // If any labelling gives a parser, the one that keeps all productions apart does.
    let identity: Labels = grammar.productions.ids().map(ProductionId::index).collect();
    let mut trial =
        Trial { analysis, matrix: &matrix, cores: &cores, kind: ContextKind::Independent };
    let unreduced = trial.run(&identity, &mut Steps(MAX_STEPS)).or_else(|_| {
        trial.kind = ContextKind::Simultaneous;
        trial.run(&identity, &mut Steps(MAX_STEPS))
    });
    let mut parallel = unreduced.map_err(refuse)?;
    let unreduced_states = parallel.forward_states();
    // The search only ever improves on a parser that works, so it may stop at any point.
    let (Ok(()) | Err(Stopped)) = trial.improve(&mut parallel);

    let reduced = reduce::reduce(&parallel, &mut Steps(STEPS_TO_REDUCE));
    let machines = Machines::new(grammar, &parallel, &reduced);
    let automaton = machines.guarded(grammar, &cores, &mut Steps(MAX_STEPS)).map_err(refuse)?;
    limit::check(automaton.states.len(), 0, "use the default construction, `ielr`")?;
    let decomposition = Decomposition {
        context: trial.kind,
        unreduced_states,
        forward_states: parallel.forward_states(),
        decision_states: reduced.iter().max().map_or(0, |last| last.index() + 1),
        machines,
    };
    Ok(Constructed { automaton, resolution: None, decomposition: Some(decomposition), steps: 0 })
}

/// Tries labellings.
struct Trial<'a> {
    analysis: &'a Analysis<'a>,
    matrix: &'a Matrix<'a>,
    cores: &'a Automaton,
    kind: ContextKind,
}

impl Trial<'_> {
    /// The machines for `labels`, if they parse as the canonical automaton does.
    fn run(&self, labels: &Labels, steps: &mut Steps) -> Result<Parallel, Failure> {
        let parallel = Parallel::new(self.matrix, labels, self.kind, steps)?;
        // Where two outputs are settled, one that is not valid could have won.
        if parallel.needs_declarations {
            let grammar = self.analysis.grammar;
            let apart = (0..parallel.pairs.len()).map(DecisionState::new).gather();
            let guarded =
                Machines::new(grammar, &parallel, &apart).guarded(grammar, self.cores, steps)?;
            // Like SLR's, these lookaheads may be larger than LALR's.
            if let [first, ..] = &distortions(self.analysis, Construction::Slr, &guarded)[..] {
                return Err(Failure::Misled(first.production, first.token));
            }
        }
        Ok(parallel)
    }

    /// Replaces `best` by machines in which F has fewer states.
    fn improve(&self, best: &mut Parallel) -> Result<(), Stopped> {
        let mut works = |labels: &Labels, steps: &mut Steps| match self.run(labels, steps) {
            Ok(parallel) => {
                if parallel.forward_states() < best.forward_states() {
                    *best = parallel;
                }
                Ok(true)
            }
            Err(Failure::OutOfSteps) => Err(Stopped),
            Err(_) => Ok(false),
        };
        let steps = &mut Steps(STEPS_TO_REDUCE);
        if works(&Labels::filled(0, self.analysis.grammar.productions.len()), steps)? {
            return Ok(());
        }
        let incompatible = partition::incompatibilities(self.matrix, steps)?;
        partition::coarsen(self.matrix, self.kind, &incompatible, steps, works)
    }
}
