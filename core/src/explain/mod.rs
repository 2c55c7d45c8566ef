//! Conflicts, explained to someone who has never heard of LR.
//!
//! `rivalry` groups conflicts by cause. For each, `search` finds examples, `verdict` classifies them,
//! `fix` tries changes on the grammar, and `cost` finds what each change loses. All of that is data,
//! which `wording` then puts into a message. `audit` asks `cost` about what is declared already.

mod audit;
mod cost;
mod fix;
pub(crate) mod names;
mod operators;
mod rivalry;
mod search;
mod ties;
mod verdict;
mod wording;

pub(crate) use audit::forks_outranked;
pub use audit::{Note, Resolution, audit};
pub use cost::{Cost, Loss};
pub use fix::attributes::{obstacles_to_forks, preference};
pub use fix::grouping::Grouping;
pub use fix::levels::{Line, Position};
pub use fix::{Change, Fix};
pub use names::{aliases, declared_name};
pub use search::derivation::{Reading, Sentence, Step};
pub(crate) use ties::{Tie, ambiguities};
pub use verdict::Verdict;

use crate::build::Built;
use crate::construction::Options;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::prelude::*;
use fix::trial::Trials;
use operators::Operators;
use search::examples::Examples;
use search::symbols::Symbols;
use verdict::Judge;
use wording::message;

/// Explains the conflicts of `built`.
pub fn explain(
    grammar: &Grammar,
    options: Options,
    built: &Built,
    audience: Audience,
) -> Explanations {
    let budget = match audience {
        _ if built.conflicts.is_empty() => return Explanations::default(),
        Audience::Counts => return Explanations::default(),
        Audience::Compiler => COMPILER,
        Audience::CommandLine => COMMAND_LINE,
        Audience::Fixer => Budget { choices: COMPILER.choices, ..COMMAND_LINE },
    };
    let (symbols, operators) = (&Symbols::new(grammar), &Operators::new(grammar));
    let mut trials = Trials::new(grammar, options, built, budget);
    let real = if verdict::is_exact(options) { None } else { trials.under(Options::default()) };
    let mut causes = rivalry::causes(grammar, operators, &built.conflicts, real);
    let omitted = causes.split_off(budget.causes.min(causes.len()));
    let first_omitted = omitted.first().map(|(_, members)| members[0].0.own);

    let automaton = &built.automaton;
    let examples = Examples::new(symbols, automaton, options.lookahead);
    let mut judge =
        Judge { symbols, operators, automaton, examples, trials, budget, reads_cycles: None };
    let left = (1..=causes.len()).rev();
    let causes =
        causes.iter().zip(left).map(|((root, members), left)| judge.cause(*root, members, left));
    let (causes, builds) = (causes.gather(), judge.trials.builds);
    Explanations { causes, omitted: omitted.len(), first_omitted, builds }
}

/// How much to do. A step is one node of a search.
#[derive(Clone, Copy)]
struct Budget {
    causes: usize,
    /// The choices to explain in each cause.
    choices: usize,
    /// The steps for one unifying search.
    search: usize,
    /// The steps for all of them. Plain traces may take as many again.
    searches: usize,
    /// The steps for building changed grammars.
    trials: usize,
    /// The steps for finding what one ruling costs.
    ruling: usize,
    /// The steps for all of them.
    costs: usize,
}

const COMPILER: Budget = Budget {
    causes: 5,
    choices: 3,
    search: 60_000,
    searches: 250_000,
    trials: 300_000,
    ruling: 40_000,
    costs: 1_000_000,
};
const COMMAND_LINE: Budget = Budget {
    causes: 10_000,
    choices: usize::MAX,
    search: 200_000,
    searches: 4_000_000,
    trials: 4_000_000,
    ruling: 100_000,
    costs: 20_000_000,
};

/// Who reads the messages, and so how much work they are worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    /// Someone who waits for the compiler: the first few causes, of conflicts that are errors.
    Compiler,
    /// Someone who has asked: every conflict, accepted or not.
    CommandLine,
    /// A program that applies fixes: every cause, but few examples of each.
    Fixer,
    /// Someone who wants only the counts: no search at all.
    Counts,
}

/// The notation in which fixes are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// That of `grammar!`.
    Rightmost,
    /// That of yacc and Bison.
    Yacc,
}

/// What the searches found out about a grammar's conflicts.
#[derive(Clone, Debug, Default)]
pub struct Explanations {
    /// One for each message.
    pub causes: Vec<Cause>,
    /// How many more causes there are, which the audience was not to be told of.
    pub omitted: usize,
    /// A production of the first of those.
    pub first_omitted: Option<ProductionId>,
    /// How many times a grammar was built to try a fix.
    pub builds: usize,
}

/// Choices that have one cause, and so one message.
#[derive(Clone, Debug)]
pub struct Cause {
    /// At least one. The message shows the first.
    pub choices: Vec<Choice>,
    /// What has been shown about the first.
    pub verdict: Verdict,
    /// The best first.
    pub fixes: Vec<Fix>,
    /// The tokens and reductions of all its choices, even those that were not searched.
    tokens: Vec<TerminalId>,
    productions: Vec<ProductionId>,
    is_on_reads_cycle: bool,
    is_between_operators: bool,
    options: Options,
}

/// Two actions that compete on one token, in however many states they do.
#[derive(Clone, Debug)]
pub struct Choice {
    /// What competes.
    pub kind: Kind,
    /// The lookahead.
    pub token: TerminalId,
    /// A reduction, and then its rival.
    pub readings: [Reading; 2],
    /// Whether the readings are two trees of one sentence.
    pub ambiguous: bool,
    /// Whether they have the same stack at the point of decision. If not, no two readings do.
    pub same_context: bool,
}

/// What competes in a [`Choice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// A reduction and a shift, or acceptance.
    ShiftReduce,
    /// Two reductions.
    ReduceReduce,
}

impl Explanations {
    /// Every choice of every cause.
    pub fn choices(&self) -> impl Iterator<Item = &Choice> {
        self.causes.iter().flat_map(|cause| &cause.choices)
    }
}

impl Cause {
    /// A headline and more lines, which start at the left margin.
    pub fn message(&self, grammar: &Grammar, dialect: Dialect) -> String {
        message::message(grammar, self, dialect)
    }

    /// The part of the message that offers `fix`, unless `dialect` has no way to write it.
    pub fn help(&self, grammar: &Grammar, fix: &Fix, dialect: Dialect) -> Option<String> {
        wording::help::offer(grammar, self, fix, dialect, "", "")
    }
}

impl Choice {
    /// A whole sentence that reaches the conflict. It is empty if there is none of a sane size.
    pub fn example(&self) -> &[TerminalId] {
        let [first, second] = &self.readings;
        let reading = if first.has_token || !second.has_token { first } else { second };
        reading.sentence.as_ref().map_or(&[], |sentence| &sentence.tokens)
    }
}

impl Kind {
    /// `shift_reduce` or `reduce_reduce`.
    pub fn name(self) -> &'static str {
        match self {
            Self::ShiftReduce => "shift_reduce",
            Self::ReduceReduce => "reduce_reduce",
        }
    }
}
