//! The pipeline from a grammar to a table.

use std::fmt;

use crate::Options;
use crate::automaton::Automaton;
use crate::conflict::Conflict;
use crate::construction::{self, Constructed, Context, Distortion, lrk};
use crate::grammar::{Grammar, ProductionId};
use crate::labelled::Decomposition;
use crate::resolve::{self, Resolution, Settled};
use crate::table::Table;

/// A grammar's automaton, and what came of settling its conflicts.
#[derive(Clone, Debug)]
pub struct Built {
    /// The automaton as built, before precedence and pruning.
    pub automaton: Automaton,
    /// The conflicts that precedence left, by state and token.
    pub conflicts: Vec<Conflict>,
    /// The table, with those conflicts settled as yacc settles them.
    pub table: Table,
    /// A production that the table would reduce for ever on some input, if there is one. It is an
    /// empty one, unless a rule derives itself.
    pub endless: Option<ProductionId>,
    /// The declarations that settled some conflict.
    pub settled: Settled,
    /// The productions that sentences use but the table never reduces, in ascending order.
    pub never_reduced: Vec<ProductionId>,
    /// Where the construction parses otherwise than `canonical`. Each deserves a warning, unless
    /// `conflicts` are errors already.
    pub distortions: Vec<Distortion>,
    /// Under `labelled`, the grammar's class and its two machines.
    pub decomposition: Option<Decomposition>,
    /// The steps that the table's decisions took to find, which its size does not tell.
    pub steps: usize,
}

/// Why there is no automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BuildError {
    /// What went wrong, and what to do about it.
    pub message: String,
    /// The productions at fault, if some are.
    pub productions: Vec<ProductionId>,
}

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for BuildError {}

/// Builds the automaton and table of `grammar`. Productions that derive no sentence are left out.
pub fn build(grammar: &Grammar, options: Options) -> Result<Built, BuildError> {
    construction::check_tokens(grammar.terminals.len())?;
    let context = Context::new(grammar);
    let options = Options::new(Some(options.construction), Some(options.lookahead))?;
    let Constructed { automaton, resolution, decomposition, steps } = match options.lookahead {
        1 => options.construction.build(&context)?,
        _ => lrk::build(&context, options)?,
    };
    let Resolution { mut table, conflicts, settled } =
        resolution.unwrap_or_else(|| resolve::resolve(grammar, &automaton));
    resolve::prune(grammar, &mut table);
    let endless =
        resolve::endless(&context, &table).or_else(|| resolve::endless_choice(&context, &table));
    let never_reduced = resolve::never_reduced(&context, &table);
    let distortions = match options.lookahead {
        1 => construction::distortions(&context, options.construction, &automaton),
        _ => Vec::new(),
    };
    Ok(Built {
        automaton,
        conflicts,
        table,
        endless,
        settled,
        never_reduced,
        distortions,
        decomposition,
        steps,
    })
}
