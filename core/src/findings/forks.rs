//! Warnings about `#[fork]` and `#[prefer]`: those that do nothing, those that a level outranks, and ties.

use super::{Finding, Subject};
use crate::build::Built;
use crate::collections::sorted::{SortedMap, SortedSet};
use crate::construction::Options;
use crate::explain::{Note, Resolution, Tie, ambiguities, forks_outranked, names};
use crate::grammar::{AlternativeId, Grammar, ProductionId};
use crate::prelude::*;

pub fn warnings(grammar: &Grammar, options: Options, built: &Built) -> Vec<Finding> {
    let (forks, mut warnings) = (&built.settled.forks, Vec::new());
    let alternatives = &grammar.written.alternatives;
    let is_all_allowed = !alternatives.is_empty() && alternatives.iter().all(|each| each.allowed);
    if grammar.forks && forks.is_empty() && !is_all_allowed {
        let message = "no conflict is left for the grammar's `#[fork]`, so it has no effect";
        warnings.push(Finding::warning(Subject::Accepted, message.to_owned()));
    }
    for Note { resolution, loss } in forks_outranked(grammar, options, built) {
        if let Resolution::Level(level) = resolution
            && grammar.written.allowed_levels.get(level as usize) != Some(&true)
        {
            let (token, input) = (names::token(grammar, loss.token), names::input(grammar, &loss));
            let message = format!(
                "this level takes away a fork before {token}, so the parser refuses {input}\n\
                 help: to outrank precedence, write `#[fork({})]` on the alternative that could end there",
                names::in_attribute(grammar, &[loss.token]),
            );
            warnings.push(Finding::warning(Subject::Level(level), message));
        }
    }
    let mut warn = |production, message: String| {
        if !is_allowed(grammar, grammar.alternative(production)) {
            warnings.push(Finding::warning(Subject::Production(production), message));
        }
    };
    for production in idle_forks(grammar, built) {
        let message = if built.settled.precedences.contains(&production) {
            "precedence settles every conflict of this alternative, so its `#[fork]` has no effect; \
             to outrank precedence, name the tokens, as in `#[fork(\"<\")]`"
        } else {
            "this alternative is in no conflict, so its `#[fork]` has no effect"
        };
        warn(production, message.to_owned());
    }
    let ambiguities = ambiguities(grammar, built);
    let mut seen = SortedSet::default();
    for (id, production) in grammar.productions.entries() {
        if production.preferred > 0
            && ambiguities.are_ruled_out
            && seen.insert(grammar.alternative(id))
        {
            let why = if forks.is_empty() {
                "the grammar never forks"
            } else {
                "no input has two readings"
            };
            warn(id, format!("{why}, so this `#[prefer]` has no effect"));
        }
    }
    for tie in &ambiguities.ties {
        warn(tie.production, message(tie));
    }
    warnings
}

fn is_allowed(grammar: &Grammar, alternative: AlternativeId) -> bool {
    grammar.written.alternatives.raw.get(alternative.index()).is_some_and(|each| each.allowed)
}

/// A production of each alternative whose bare `#[fork]` is followed nowhere.
fn idle_forks(grammar: &Grammar, built: &Built) -> Vec<ProductionId> {
    let followed = built.settled.forks.iter().flat_map(|fork| &fork.reductions);
    let (followed, mut idle) = (SortedSet::from_iter(followed.copied()), SortedMap::default());
    for (id, production) in grammar.productions.entries().filter(|entry| entry.1.forks) {
        let source = production.origin.fork.unwrap_or(grammar.alternative(id));
        idle.entry(source, || Some(id))
            .take_if(|_| followed.contains(&id) || is_allowed(grammar, source));
    }
    idle.into_values().into_iter().flatten().gather()
}

fn message(Tie { input, readings: [winner, loser], reads_on, .. }: &Tie) -> String {
    let why =
        if *reads_on { "it reads on" } else { "it ends the alternative that is written first" };
    let show = |text: &str| names::fill(text.split(' '), "    ", "        ");
    format!(
        "{input} has two readings here, and no `#[prefer]` tells them apart\n\n\
         This one wins, as {why} where they part:\n{}\nThis one loses:\n{}\n\n\
         help: put `#[prefer]` on an alternative that only the right reading has, or declare \
         precedence;\n      `#[allow(unused)]` on this alternative accepts the choice",
        show(winner),
        show(loser),
    )
}
