//! What to say of a grammar that is outside the class.

use super::decision::Failure;
use crate::collections::sorted::sort_by_key;
use crate::construction::shared::steps::MAX_STEPS;
use crate::construction::{BuildError, Options, construct, lookahead_needed};
use crate::grammar::{Analysis, Grammar, ProductionId, TerminalId};
use crate::prelude::*;

/// The error for `empty` productions, of which there is at least one.
pub fn empty(grammar: &Grammar, empty: Vec<ProductionId>) -> BuildError {
    let rule = &grammar.nonterminals[grammar.productions[empty[0]].lhs].name;
    let others = match empty.len() - 1 {
        0 => String::new(),
        more => format!(" (the grammar has {more} more)"),
    };
    let problem = format!("`labelled` takes no empty alternative, and `{rule}` has one{others}");
    refuse(grammar, problem, empty[..1].to_vec())
}

pub fn failure(grammar: &Grammar, failure: Failure) -> BuildError {
    let show = |id: ProductionId| {
        let production = &grammar.productions[id];
        let rhs = production.rhs.iter().map(|&symbol| format!(" {}", grammar.name(symbol)));
        format!("`{}:{}`", grammar.nonterminals[production.lhs].name, String::from_iter(rhs))
    };
    let ends = |id| match grammar.accepts(id) {
        true => "the input is complete".to_owned(),
        false => format!("{} ends", show(id)),
    };
    let at = |token| match token {
        TerminalId::END => "at the end of the input".to_owned(),
        token => format!("at `{}`", grammar.terminals[token].name),
    };
    let (problem, productions) = match failure {
        Failure::TwoOutputs(mut contest, shifter) => {
            sort_by_key(&mut contest.reductions, |&id| grammar.accepts(id));
            let first = contest.reductions[0];
            let (second, choice) = match shifter {
                Some(id) => (id, format!("{} goes on", show(id))),
                None => (contest.reductions[1], ends(contest.reductions[1])),
            };
            let (first_ends, at) = (ends(first), at(contest.token));
            let mut productions = vec![first, second];
            productions.dedup();
            (format!("`labelled` cannot decide whether {first_ends} or {choice} {at}"), productions)
        }
        Failure::Misled(id, token) => {
            let (ends, at) = (ends(id), at(token));
            let problem = format!(
                "`labelled` sees too little context to apply precedence to whether {ends} {at}"
            );
            (problem, vec![id])
        }
        Failure::OutOfSteps => {
            (format!("`labelled` would take more than the limit of {MAX_STEPS} steps"), Vec::new())
        }
    };
    refuse(grammar, problem, productions)
}

/// `problem`, and a construction that has been seen to take the grammar.
pub fn refuse(grammar: &Grammar, problem: String, productions: Vec<ProductionId>) -> BuildError {
    let default =
        format!("the default construction, `{}`,", Options::default().construction.name());
    let analysis = Analysis::new(grammar);
    let advice = match construct(&analysis, Options::default()) {
        Err(error) => format!("{default} fails too: {error}"),
        Ok((_, resolution)) if resolution.conflicts.is_empty() => {
            format!("{default} takes this grammar")
        }
        Ok((constructed, resolution)) => {
            let needed =
                lookahead_needed(grammar, &constructed.automaton, &resolution.conflicts, 3)
                    .into_iter();
            let k = needed.collect::<Option<Vec<_>>>().and_then(|each| each.into_iter().max());
            let takes = |&k: &usize| {
                let built =
                    Options::new(None, Some(k)).and_then(|options| construct(&analysis, options));
                built.is_ok_and(|(_, resolution)| resolution.conflicts.is_empty())
            };
            match k.filter(takes) {
                Some(k) => format!("`pager` with a lookahead of {k} takes this grammar"),
                None => format!("{default} finds conflicts too, and explains them"),
            }
        }
    };
    BuildError { message: format!("{problem}; {advice}"), productions }
}
