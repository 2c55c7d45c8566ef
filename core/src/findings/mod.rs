//! What to tell the author about a table that has been built.

mod accepted;
mod forks;

pub use accepted::are_accepted;

use crate::build::Built;
use crate::collections::sorted::{SortedMap, SortedSet};
use crate::conflict::Counts;
use crate::construction::{Distortion, Options};
use crate::explain::{Audience, Cause, Dialect, Explanations, Verdict, explain, names};
use crate::grammar::{
    AlternativeId, Grammar, Preference, ProductionId, Side, TerminalId, Usefulness,
};
use crate::prelude::*;

/// The part of a grammar that a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The statement of how many conflicts are accepted, or else the grammar as a whole.
    Accepted,
    /// An alternative.
    Production(ProductionId),
    /// An alternative's `#[prec]`.
    Precedence(ProductionId),
    /// An alternative's `#[shift]` or `#[reduce]` for a token.
    Preference(ProductionId, TerminalId),
    /// The declaration of a precedence level.
    Level(u32),
}

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Whether the grammar is refused for it.
    pub is_error: bool,
    /// Where it points.
    pub subject: Subject,
    /// The other alternative, for a conflict.
    pub other: Option<ProductionId>,
    /// A headline, and perhaps more lines.
    pub message: String,
}

/// All that there is to say about a table.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// The errors, or else the warnings.
    pub messages: Vec<Finding>,
    /// The conflicts as data. For [`Audience::CommandLine`], accepted ones are here too.
    pub explanations: Explanations,
}

/// Judges `built`, given the conflicts that the author has `accepted`.
pub fn findings(
    grammar: &Grammar,
    options: Options,
    built: &Built,
    accepted: Counts,
    audience: Audience,
    dialect: Dialect,
) -> Findings {
    let found = Counts::of(&built.conflicts);
    let accepted = if are_accepted(grammar, built, accepted) { found } else { accepted };
    let has_excess =
        found.shift_reduce > accepted.shift_reduce || found.reduce_reduce > accepted.reduce_reduce;
    let mut explanations = Explanations::default();
    if has_excess || audience == Audience::CommandLine {
        explanations = explain(grammar, options, built, audience);
    }
    let mut messages = Vec::new();
    if found != accepted && (accepted != Counts::default() || audience == Audience::Counts) {
        messages.push(Finding::error(Subject::Accepted, miscount(found, accepted)));
    }
    if has_excess {
        messages.extend(conflicts(grammar, &explanations, audience, dialect));
    }
    if let (true, Some(production)) = (messages.is_empty(), built.endless) {
        let message =
            "the parser would choose this alternative for ever, without reading any input";
        messages.push(Finding::error(Subject::Production(production), message.to_owned()));
    }
    if messages.is_empty() {
        messages = warnings(grammar, built, dialect);
        if audience != Audience::Counts {
            messages.extend(forks::warnings(grammar, options, built));
        }
    }
    Findings { messages, explanations }
}

impl Finding {
    fn error(subject: Subject, message: String) -> Self {
        Self { is_error: true, subject, other: None, message }
    }

    fn warning(subject: Subject, message: String) -> Self {
        Self { is_error: false, subject, other: None, message }
    }
}

fn miscount(found: Counts, accepted: Counts) -> String {
    let Counts { shift_reduce, reduce_reduce } = found;
    let message = format!(
        "the grammar has {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"
    );
    match accepted {
        Counts { shift_reduce: 0, reduce_reduce: 0 } => message,
        _ => format!("{message}, not {} and {}", accepted.shift_reduce, accepted.reduce_reduce),
    }
}

fn conflicts(
    grammar: &Grammar,
    explanations: &Explanations,
    audience: Audience,
    dialect: Dialect,
) -> Vec<Finding> {
    let finding = |cause: &Cause| {
        let [mut own, mut other] =
            cause.choices[0].readings.both().map_both(|each| each.culprit(grammar));
        if cause.verdict == Verdict::Duplicate {
            (own, other) = (other, own);
        }
        let is_elsewhere =
            grammar.alternative(own) != grammar.alternative(other) && !grammar.accepts(other);
        let error = Finding::error(Subject::Production(own), cause.message(grammar, dialect));
        Finding { other: is_elsewhere.then_some(other), ..error }
    };
    let mut findings = explanations.causes.iter().map(finding).gather();
    if let Some(production) = explanations.first_omitted {
        let mut message = match explanations.omitted {
            1 => "there is 1 more conflict, here".to_owned(),
            more => format!("there are {more} more conflicts, the first of them here"),
        };
        if audience == Audience::Compiler {
            message += "\nhelp: run `rightmost check` on this file to have them all explained";
        }
        findings.push(Finding::error(Subject::Production(production), message));
    }
    findings
}

/// Declarations and alternatives that have no effect, and constructions that have a bad one.
fn warnings(grammar: &Grammar, built: &Built, dialect: Dialect) -> Vec<Finding> {
    // What has no effect in a distorted parser may have one in the right parser.
    if !built.distortions.is_empty() {
        let warn = |each: &Distortion| {
            Finding::warning(Subject::Production(each.production), each.message.clone())
        };
        return built.distortions.iter().map(warn).gather();
    }
    let (settled, written) = (&built.settled, &grammar.written);
    let mut levels = SortedSet::from_iter(0..written.allowed_levels.len() as u32);
    levels.extend(grammar.terminals.iter().filter_map(|token| Some(token.precedence?.level)));
    levels.extend(grammar.productions.iter().filter_map(|each| Some(each.precedence?.level)));
    let is_idle = |&&level: &&u32| {
        !settled.levels.contains(&level)
            && written.allowed_levels.get(level as usize) != Some(&true)
    };
    let idle = levels.iter().filter(is_idle).map(|&level| {
        let message = "this precedence level settles no conflict, so it has no effect";
        Finding::warning(Subject::Level(level), message.to_owned())
    });
    let mut warnings = Vec::from_iter(idle);

    for subject in idle_subjects(grammar, built) {
        let message = match subject {
            Subject::Precedence(_) => {
                let name = if dialect == Dialect::Yacc { "%prec" } else { "#[prec]" };
                format!("this `{name}` settles no conflict, so it has no effect")
            }
            Subject::Preference(_, token) => {
                format!(
                    "this settles no conflict on {}, so it has no effect",
                    names::token(grammar, token)
                )
            }
            _ => "this alternative never matches: its conflicts are all settled against it"
                .to_owned(),
        };
        warnings.push(Finding::warning(subject, message));
    }
    warnings
}

/// What is written on alternatives and has no effect in any production that it went into.
fn idle_subjects(grammar: &Grammar, built: &Built) -> Vec<Subject> {
    // By the alternative where it is written and its kind: each subject, until it has an effect.
    let mut subjects = SortedMap::default();
    let mut note = |key, subject, has_effect: bool| {
        let known = subjects.entry(key, || Some(subject));
        known.take_if(|_| has_effect);
    };
    let useful = Usefulness::of(grammar).useful;
    let forks = built.settled.forks.iter();
    let forking = SortedSet::from_iter(
        forks.flat_map(|fork| fork.reductions.iter().map(|&id| (id, fork.token))),
    );
    for (id, production) in grammar.productions.entries().filter(|entry| useful[entry.0]) {
        let (own, origin) = (grammar.alternative(id), &production.origin);
        if !built.never_reduced.is_empty() && !grammar.nonterminals[production.lhs].synthetic {
            note(
                (own, 0),
                Subject::Production(id),
                built.never_reduced.binary_search(&id).is_err(),
            );
        }
        if production.precedence.is_some() {
            let source = origin.precedence.unwrap_or(own);
            note((source, 1), Subject::Precedence(id), built.settled.precedences.contains(&id));
        }
        for &Preference { token, side } in &production.preferences {
            let source = origin.preferences.iter().rfind(|each| each.0 == token);
            let has_effect = built.settled.preferences.contains(&(id, token))
                || side == Side::Fork && forking.contains(&(id, token));
            note(
                (source.map_or(own, |source| source.1), 2 + token.0),
                Subject::Preference(id, token),
                has_effect,
            );
        }
    }
    let alternatives = &grammar.written.alternatives.raw;
    let is_allowed =
        |id: AlternativeId| alternatives.get(id.index()).is_some_and(|each| each.allowed);
    subjects.iter().filter_map(|(key, subject)| subject.filter(|_| !is_allowed(key.0))).gather()
}
