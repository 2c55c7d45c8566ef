//! The pipeline from a grammar to a table.

use crate::automaton::Automaton;
use crate::conflict::Conflict;
use crate::construction::labelled::Decomposition;
use crate::construction::{self, BuildError, Constructed, Distortion, Options};
use crate::grammar::{Analysis, Grammar, ProductionId};
use crate::prelude::*;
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

/// Builds the automaton and table of `grammar`. Productions that derive no sentence are left out.
pub fn build(grammar: &Grammar, options: Options) -> Result<Built, BuildError> {
    // The end of the input and `error` are not the author's.
    construction::check_tokens(grammar.terminals.len() - 1 - usize::from(grammar.error.is_some()))?;
    let analysis = Analysis::new(grammar);
    let options = Options::new(Some(options.construction), Some(options.lookahead))?;
    let (constructed, resolution) = construction::construct(&analysis, options)?;
    let Constructed { automaton, decomposition, steps, .. } = constructed;
    let Resolution { mut table, conflicts, settled } = resolution;
    resolve::prune(grammar, &mut table);
    let endless =
        resolve::endless(&analysis, &table).or_else(|| resolve::endless_choice(&analysis, &table));
    let never_reduced = resolve::never_reduced(&analysis, &table);
    let distortions = match options.lookahead {
        1 => construction::distortions(&analysis, options.construction, &automaton),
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
