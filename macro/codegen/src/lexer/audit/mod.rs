//! Checks a lexer against the table of its parser.

mod hidden;
mod modes;
mod same_line;
mod ties;
mod together;
mod walk;

use rightmost_core::grammar::{Grammar, Symbol, TerminalId};
use rightmost_core::index::IdVec;
use rightmost_core::pack::Soft;
use rightmost_core::table::Table;

pub(crate) use same_line::audit_same_line;
pub(crate) use ties::report_without_table;

use super::{Dfa, ModeId, PatternId};
use crate::diagnostic::Diagnostics;
use crate::prelude::*;

/// What is being checked.
struct Audit<'a> {
    dfa: &'a Dfa,
    grammar: &'a Grammar,
    table: &'a Table,
    soft: &'a [Soft],
    /// The patterns of each token.
    patterns: IdVec<TerminalId, Vec<PatternId>>,
    /// Whether some production has each token. One that none has is there to be refused.
    is_used: IdVec<TerminalId, bool>,
}

/// Reports the patterns that tie, and the tokens that cannot be read where the parser needs them.
pub(crate) fn audit(
    dfa: &Dfa,
    grammar: &Grammar,
    table: &Table,
    soft: &[Soft],
    diagnostics: &mut Diagnostics,
) {
    let mut patterns = IdVec::filled_with(Vec::new, grammar.terminals.len());
    for (id, pattern) in dfa.patterns.entries() {
        pattern.token.into_iter().for_each(|token| patterns[token].push(id));
    }
    let mut is_used = IdVec::filled(false, grammar.terminals.len());
    for symbol in grammar.productions.iter().flat_map(|production| &production.rhs) {
        if let Symbol::Terminal(token) = *symbol {
            is_used[token] = true;
        }
    }
    let audit = Audit { dfa, grammar, table, soft, patterns, is_used };
    let errors = diagnostics.errors();
    audit.report_ties(diagnostics);
    audit.report_outranked(diagnostics);
    audit.report_lossy_readings(diagnostics);
    if diagnostics.errors() == errors {
        let mut walk = None;
        audit.report_inactive(&mut walk, diagnostics);
        audit.report_hidden(&mut walk, diagnostics);
    }
}

impl Audit<'_> {
    /// The pattern that gives `token` in `mode`.
    fn pattern(&self, token: TerminalId, mode: ModeId) -> Option<PatternId> {
        self.patterns[token].iter().copied().find(|&id| self.dfa.patterns[id].modes.contains(&mode))
    }

    /// A shortest text of `pattern`, which is empty if it never wins.
    fn example(&self, pattern: PatternId) -> &[u8] {
        self.dfa.examples[pattern].as_deref().unwrap_or_default()
    }

    /// What people put between two tokens in `mode`: a space if that is skipped, or else nothing.
    fn separator(&self, mode: ModeId) -> &'static [u8] {
        let space = self.dfa.matches[self.dfa.run(self.dfa.starts[mode], b" ")];
        if space.is_some_and(|id| self.dfa.patterns[id].token.is_none()) { b" " } else { b"" }
    }

    /// A text for `tokens`, from the start of the input.
    fn spell(&self, tokens: &[TerminalId]) -> Vec<u8> {
        let (mut text, mut modes) = (Vec::new(), vec![ModeId(0)]);
        for &token in tokens {
            let mode = modes[modes.len() - 1];
            let Some(pattern) = self.pattern(token, mode).or(self.patterns[token].first().copied())
            else {
                continue;
            };
            if !text.is_empty() {
                text.extend(self.separator(mode));
            }
            text.extend(self.example(pattern));
            self.dfa.patterns[pattern].effect.apply(&mut modes);
        }
        text
    }
}
