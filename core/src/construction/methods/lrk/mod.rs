//! LR(k), for k > 1.
//!
//! Declarations settle what they can on the first token, as for k = 1. Each conflict that is left
//! gets a [`tree`] over the later tokens, so nothing else pays for the long lookahead.
//!
//! Pager's paper gives no details for k > 1, and his tests of compatibility do not carry over as
//! they stand: contexts that differ can end in equal lookaheads. So `pager` takes the other way
//! that he names. It builds his LR(1) automaton, traces lanes back from the conflicts to find the
//! longer contexts, and [`split`]s the states where those disagree.

mod canonical;
mod prefixes;
mod split;
mod strings;
mod tracer;
mod tree;

use prefixes::{Prefix, Prefixes};
use tracer::{Aim, Tracer};
use tree::{Forest, Grower, contenders};

use super::{ielr, lalr, pager};
use crate::automaton::Automaton;
use crate::conflict::Conflict;
use crate::construction::shared::descent::Paths;
use crate::construction::shared::lanes::Lanes;
use crate::construction::shared::limit;
use crate::construction::shared::steps::{MAX_STEPS, Steps, Stopped};
use crate::construction::{BuildError, Constructed, Construction, Options};
use crate::grammar::{Analysis, Grammar, TerminalId};
use crate::prelude::*;
use crate::resolve::{self, Resolution};
use crate::table::Action;

/// The steps that [`lookahead_needed`] may take for one conflict, and for all.
const STEPS_TO_ASK: [usize; 2] = [1_000_000, 4_000_000];

/// The automaton for `options`, and its table.
pub fn build(analysis: &Analysis, options: Options) -> Result<Constructed, BuildError> {
    let k = options.lookahead;
    let is_canonical = options.construction == Construction::Canonical;
    let mut automaton = match is_canonical {
        true => canonical::build(analysis, k)?,
        // Asking for more lookahead must not change what the default makes of precedence.
        false => {
            let merged = pager::build(analysis)?;
            ielr::refine(analysis, &merged)?.unwrap_or(merged)
        }
    };
    let mut steps = Steps(MAX_STEPS);
    // Splitting can change what precedence leaves, so conflicts are traced until nothing splits.
    loop {
        let mut resolution = resolve::resolve(analysis.grammar, &automaton);
        match look_ahead(analysis, &automaton, &mut resolution, k, !is_canonical, &mut steps)? {
            Some(split) => automaton = split,
            None => {
                let (resolution, steps) = (Some(resolution), MAX_STEPS - steps.0);
                return Ok(Constructed { automaton, resolution, decomposition: None, steps });
            }
        }
        let items = automaton.states.iter().map(|state| state.kernel.len() + state.shifts.len());
        limit::check(automaton.states.len(), items.sum(), "use a shorter lookahead")?;
        lalr::set_lookaheads(analysis, &mut automaton);
    }
}

/// Gives each conflict of `resolution` its tree, and keeps those that have a tie in it. Returns an
/// automaton to use instead, if `may_split` and the winner of a tie depends on the stack.
fn look_ahead(
    analysis: &Analysis,
    automaton: &Automaton,
    resolution: &mut Resolution,
    lookahead: usize,
    may_split: bool,
    steps: &mut Steps,
) -> Result<Option<Automaton>, BuildError> {
    // The conflict that has taken the most steps, which is to blame if they run out.
    let Some(mut dearest) = resolution.conflicts.first().map(|first| (0, first.clone())) else {
        return Ok(None);
    };
    let grammar = analysis.grammar;
    let lanes = Lanes::new(analysis, automaton);
    let paths = Paths::new(&lanes);
    let tracer = &mut Tracer::new(analysis, &paths, Steps(steps.0));
    let (prefixes, forest) = (&mut Prefixes::new(analysis), &mut Forest::default());
    let mut descents = Vec::new();
    for mut conflict in std::mem::take(&mut resolution.conflicts) {
        let Conflict { state, token, .. } = conflict;
        let actions = contenders(grammar, &conflict, automaton.states[state].shift(token));
        let mut tied = Vec::new();
        let tie = |tracer: &mut Tracer, actions: &[Action], string: (&Prefix, TerminalId)| {
            for &action in actions {
                tied.extend((!tied.contains(&action)).then_some(action));
            }
            if may_split {
                let descent = tracer.descend(state, actions, string, Aim::Winner)?;
                descents.extend(descent.filter(|descent| !descent.nodes.is_empty()));
            }
            Ok(())
        };
        let before = tracer.steps.0;
        let tree = Grower { tracer, prefixes, forest, state, lookahead, tie }.tree(&actions, token);
        if before - tracer.steps.0 > dearest.0 {
            dearest = (before - tracer.steps.0, conflict.clone());
        }
        let action = tree.map_err(|Stopped| too_long(grammar, &dearest.1, lookahead))?;
        resolution.table.rows[state].set(grammar, token, action);
        if !tied.is_empty() {
            conflict.shift = tied.iter().any(|action| matches!(action, Action::Shift(_)));
            conflict.reductions.retain(|&id| tied.contains(&Action::Reduce(id)));
            resolution.conflicts.push(conflict);
        }
    }
    resolution.table.decisions = std::mem::take(&mut forest.decisions);
    steps.0 = tracer.steps.0;
    if descents.is_empty() {
        return Ok(None);
    }
    split::split(&paths, grammar.entries.len(), &descents, steps)
        .map_err(|Stopped| too_long(grammar, &dearest.1, lookahead))
}

fn too_long(grammar: &Grammar, conflict: &Conflict, k: usize) -> BuildError {
    let rule = &grammar.nonterminals[grammar.productions[conflict.reductions[0]].lhs].name;
    let message = format!(
        "looking {k} tokens ahead would take more than the limit of {MAX_STEPS} steps, above all \
         to decide whether `{rule}` ends at `{}`: settle that by precedence, or use a shorter \
         lookahead",
        grammar.terminals[conflict.token].name
    );
    BuildError { message, productions: conflict.reductions.clone() }
}

/// For each of `conflicts`, the least k up to `most` at which canonical LR(k) does not have it.
///
/// There is none if no such k settles it, or if finding out would take too long: the whole call
/// takes a fraction of a second, unoptimised. No table is built.
pub fn lookahead_needed(
    grammar: &Grammar,
    automaton: &Automaton,
    conflicts: &[Conflict],
    most: usize,
) -> Vec<Option<usize>> {
    let analysis = Analysis::new(grammar);
    let lanes = Lanes::new(&analysis, automaton);
    let paths = Paths::new(&lanes);
    let tracer = &mut Tracer::new(&analysis, &paths, Steps(0));
    let (prefixes, forest) = (&mut Prefixes::new(&analysis), &mut Forest::default());
    let [each, mut left] = STEPS_TO_ASK;
    let needed = |conflict: &Conflict| {
        let Conflict { state, token, .. } = *conflict;
        let actions = contenders(grammar, conflict, automaton.states[state].shift(token));
        tracer.steps.0 = each.min(left);
        left -= tracer.steps.0;
        let least = (1..=most.min(Options::MAX_LOOKAHEAD)).find(|&lookahead| {
            let tie = |tracer: &mut Tracer, actions: &[Action], string: (&Prefix, TerminalId)| {
                tracer.descend(state, actions, string, Aim::NoConflict).map(drop)
            };
            Grower { tracer, prefixes, forest, state, lookahead, tie }.tree(&actions, token).is_ok()
        });
        left += tracer.steps.0;
        least
    };
    conflicts.iter().map(needed).gather()
}
