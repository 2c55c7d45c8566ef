//! What to tell the author about a table that has been built.

use crate::conflict::Counts;
use crate::explain::{Audience, Dialect, Explanations, explain};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::{Built, Options};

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
    let error = |subject, other, message| Finding { is_error: true, subject, other, message };
    let mut findings = Vec::new();
    let found = Counts::of(&built.conflicts);
    let excess =
        found.shift_reduce > accepted.shift_reduce || found.reduce_reduce > accepted.reduce_reduce;
    let mut explanations = Explanations::default();
    if excess || audience == Audience::CommandLine {
        explanations = explain(grammar, options, built, audience);
    }
    if found != accepted {
        if accepted != Counts::default() || audience == Audience::Counts {
            let message = format!(
                "the grammar has {} shift/reduce and {} reduce/reduce conflicts, not {} and {}",
                found.shift_reduce,
                found.reduce_reduce,
                accepted.shift_reduce,
                accepted.reduce_reduce
            );
            findings.push(error(Subject::Accepted, None, message));
        }
        if excess {
            findings.extend(explanations.causes.iter().map(|cause| {
                let [own, other] = cause.choices[0].readings.each_ref().map(|r| r.item.production);
                error(Subject::Production(own), Some(other), cause.message(grammar, dialect))
            }));
        }
    } else if let Some(production) = built.endless {
        let message =
            "the parser would choose this alternative for ever, without reading any input";
        findings.push(error(Subject::Production(production), None, message.to_owned()));
    } else {
        findings.extend(built.distortions.iter().map(|distortion| Finding {
            is_error: false,
            subject: Subject::Production(distortion.production),
            other: None,
            message: distortion.message.clone(),
        }));
    }
    Findings { messages: findings, explanations }
}
