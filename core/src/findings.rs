//! What to tell the author about a table that has been built.

use crate::conflict::Counts;
use crate::explain::explain;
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

/// Judges `built`, given the conflicts that the author has `accepted`.
pub fn findings(
    grammar: &Grammar,
    options: Options,
    built: &Built,
    accepted: Counts,
) -> Vec<Finding> {
    let error = |subject, other, message| Finding { is_error: true, subject, other, message };
    let mut findings = Vec::new();
    let found = Counts::of(&built.conflicts);
    if found != accepted {
        if accepted != Counts::default() {
            let message = format!(
                "the grammar has {} shift/reduce and {} reduce/reduce conflicts, not {} and {}",
                found.shift_reduce,
                found.reduce_reduce,
                accepted.shift_reduce,
                accepted.reduce_reduce
            );
            findings.push(error(Subject::Accepted, None, message));
        }
        if found.shift_reduce > accepted.shift_reduce
            || found.reduce_reduce > accepted.reduce_reduce
        {
            findings.extend(explain(grammar, options, built).into_iter().map(|conflict| {
                let message = format!("{}\n{}", conflict.headline, conflict.body);
                error(Subject::Production(conflict.production), Some(conflict.other), message)
            }));
        }
    } else if let Some(production) = built.endless {
        let message =
            "the parser would choose this alternative for ever, without reading any input";
        findings.push(error(Subject::Production(production), None, message.to_owned()));
    }
    findings
}
