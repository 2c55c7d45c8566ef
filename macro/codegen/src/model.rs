//! A grammar that is ready for the core, and the way back from the core's results to the source.

use rightmost_core::conflict::Counts;
use rightmost_core::findings::{Finding, Subject};
use rightmost_core::grammar::{Grammar, ProductionId, TerminalId};
use rightmost_core::hash::Set;
use rightmost_core::pack::{Shapes, Strategy, Vocabulary};
use rightmost_core::table::Table;
use rightmost_core::{BuildError, Options};

use crate::check::attributes::Attributes;
use crate::check::settings::Settings;
use crate::diagnostic::{Diagnostic, Diagnostics, Place, Severity};
use crate::lexer::{self, Dfa};
use crate::lower::{Expansion, Resolved, Written};
use crate::prelude::*;
use crate::syntax::Source;

/// A `grammar!` without its Rust.
pub struct Model {
    /// The name after `grammar`.
    pub name: String,
    /// What its attributes ask to be built.
    pub options: Options,
    /// The conflicts that it accepts.
    pub accepted: Counts,
    /// Its tokens' names and second readings.
    pub vocabulary: Vocabulary,
    /// Its built-in lexer, unless it has `type Token` or the lexer is too large.
    pub lexer: Option<Dfa>,
    /// How it recovers from errors.
    pub strategy: Strategy,
    /// The tokens that have a value and no `#[missing]`.
    pub lossy: Vec<TerminalId>,
    pub(crate) expansion: Expansion,
    written: Written,
    options_place: Place,
    accepted_place: Place,
    levels: Vec<Place>,
}

impl Model {
    pub(crate) fn new(
        source: &Source,
        settings: &Settings,
        resolved: &Resolved<'_>,
        mut expansion: Expansion,
        lexer: Option<Dfa>,
    ) -> Self {
        expansion.grammar.forks = settings.forks;
        let (written, all) =
            (&mut expansion.grammar.written, Attributes(&source.header.attributes).allow_unused());
        let levels =
            source.levels.iter().map(|level| all || Attributes(&level.attributes).allow_unused());
        written.named_rules = expansion.phrases.iter().map(|phrase| phrase.1).gather();
        written.allowed_levels = levels.gather();
        let in_levels = source.levels.iter().flat_map(|level| &level.names);
        written.level_names =
            in_levels.filter(|name| !name.quoted).map(|name| name.text.clone()).gather();
        written.alternatives.raw.iter_mut().for_each(|alternative| alternative.allowed |= all);
        let names = resolved.tokens.all.iter().map(|token| match &token.label {
            Some(label) => (label.clone(), false),
            None => (token.name.text.clone(), token.name.quoted),
        });
        let (soft, phrases) = (resolved.tokens.soft.clone(), expansion.phrases.clone());
        let is_unwritten = |&token: &TerminalId| {
            resolved.tokens.all[token].label.is_none()
                && lexer.iter().all(|dfa| dfa.patterns.iter().all(|it| it.token != Some(token)))
        };
        let implied = lexer.iter().flat_map(|dfa| &dfa.layout.implied);
        let line_end = lexer.as_ref().and_then(|dfa| Some(dfa.layout.line_end.as_ref()?.token));
        let implied = implied.map(|implied| implied.token).filter(|&it| Some(it) != line_end);
        let unwritten = implied.filter(is_unwritten).gather();
        Self {
            name: source.header.name.to_string(),
            options: settings.options,
            accepted: settings.accepted,
            vocabulary: Vocabulary { names: names.collect(), soft, unwritten, phrases },
            lexer,
            strategy: settings.strategy,
            lossy: (resolved.tokens.all.entries())
                .filter(|(_, token)| !token.ty.is_unit() && token.missing.is_none())
                .map(|(id, _)| id)
                .gather(),
            expansion,
            written: Written::new(&source.rules),
            options_place: settings.options_place,
            accepted_place: settings.accepted_place,
            levels: source.levels.iter().map(|level| level.place).gather(),
        }
    }

    /// Its plain productions.
    pub fn grammar(&self) -> &Grammar {
        &self.expansion.grammar
    }

    /// What syntax trees need to know of `grammar`, which is its own but for the entry points. With it
    /// come the productions that their tables may skip.
    pub fn shapes(&self, grammar: &Grammar) -> (Shapes, Set<ProductionId>) {
        self.written.shapes(grammar, &self.expansion.shapes)
    }

    /// What there is to say about its lexer, given its `table`.
    pub fn audit(&self, table: &Table) -> Diagnostics {
        let (grammar, mut diagnostics) = (self.grammar(), Diagnostics::default());
        if let Some(dfa) = &self.lexer {
            lexer::audit(dfa, grammar, table, &self.vocabulary.soft, &mut diagnostics);
            lexer::audit_same_line(grammar, table, &self.expansion.places, &mut diagnostics);
        }
        diagnostics
    }

    /// Where `subject` is written.
    pub fn place(&self, subject: Subject) -> Place {
        let Expansion { places, hints, .. } = &self.expansion;
        match subject {
            Subject::Accepted => self.accepted_place,
            Subject::Production(production) => places[production],
            Subject::Precedence(production) => {
                hints[production].precedence.map_or(places[production], |hint| hint.1)
            }
            Subject::Preference(production, token) => {
                let hint = hints[production].preferences.iter().find(|hint| hint.0.token == token);
                hint.map_or(places[production], |hint| hint.1)
            }
            Subject::Level(level) => self.levels[level as usize],
        }
    }

    /// `finding`, at its place in the source.
    pub fn locate(&self, finding: Finding) -> Diagnostic {
        Diagnostic {
            severity: if finding.is_error { Severity::Error } else { Severity::Warning },
            place: self.place(finding.subject),
            message: finding.message,
            related: finding
                .other
                .map(|other| (self.expansion.places[other], "the other alternative")),
        }
    }

    /// `error`, at its place in the source.
    pub fn locate_error(&self, error: &BuildError) -> Diagnostic {
        let mut places = error.productions.iter().map(|&id| self.expansion.places[id]);
        Diagnostic {
            severity: Severity::Error,
            place: places.next().unwrap_or(self.options_place),
            message: error.message.clone(),
            related: places.next().map(|place| (place, "the other alternative")),
        }
    }
}
