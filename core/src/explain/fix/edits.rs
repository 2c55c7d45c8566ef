//! A fix as changes to the declarations of a `grammar!`.

use super::levels::{Line, Position};
use super::{Change, Fix};
use crate::construction::{Construction, Options};
use crate::explain::names::{declared_name, in_attribute};
use crate::grammar::{AlternativeId, Associativity, Grammar, ProductionId, Side, TerminalId};
use crate::prelude::*;

/// One change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Removes the grammar's attribute of this name, if it has one.
    Remove(&'static str),
    /// Adds this attribute.
    Add(Target, String),
    /// Adds a level of these names, or adds them to the level that it stands in place of.
    Level(Position, Associativity, Vec<String>),
}

/// What an attribute goes on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// The grammar.
    Grammar,
    /// The rule of this name.
    Rule(String),
    /// An alternative.
    Alternative(AlternativeId),
}

impl Fix {
    /// The edits that make this change to `grammar`, which has `options`.
    pub fn edits(&self, grammar: &Grammar, options: Options) -> Vec<Edit> {
        let on = |id: ProductionId, attribute| {
            Edit::Add(Target::Alternative(grammar.alternative(id)), attribute)
        };
        let inline = |&rule| {
            Edit::Add(Target::Rule(declared_name(grammar, rule).to_owned()), "#[inline]".to_owned())
        };
        let level = |line: &Line| {
            let is_new = |&&token: &&TerminalId| grammar.terminals[token].precedence.is_none();
            let tokens = line.tokens.iter().filter(is_new);
            let names = tokens.map(|&token| grammar.terminals[token].name.clone());
            let names = names.chain(line.name.clone()).gather();
            let naming = format!("#[prec({})]", line.reference(grammar));
            let namings = line.productions.iter().map(move |&id| on(id, naming.clone()));
            std::iter::once(Edit::Level(line.position, line.associativity, names))
                .chain(namings)
                .gather()
        };
        let mut edits = match &self.change {
            Change::Construction(_) => vec![Edit::Remove("construction")],
            Change::Lookahead(k) => {
                let is_able =
                    [Construction::Pager, Construction::Canonical].contains(&options.construction);
                let old = std::iter::once("lookahead").chain((!is_able).then_some("construction"));
                let new = Edit::Add(Target::Grammar, format!("#[lookahead({k})]"));
                old.map(Edit::Remove).chain(Some(new)).gather()
            }
            Change::Inline(rules) | Change::InlineOperators(rules) => {
                rules.iter().map(inline).gather()
            }
            Change::Levels(rules, lines) => {
                lines.iter().flat_map(level).chain(rules.iter().map(inline)).gather()
            }
            Change::LevelsAndForks(lines, forks) => {
                let fork =
                    |(id, tokens): &(_, Vec<_>)| on(*id, preference(grammar, Side::Fork, tokens));
                lines.iter().flat_map(level).chain(forks.iter().map(fork)).gather()
            }
            Change::Prefer(id, side, tokens) => vec![on(*id, preference(grammar, *side, tokens))],
            Change::ShiftByLevels(lines) => lines.iter().flat_map(level).gather(),
            Change::Fork(marked) if marked.is_empty() => Edit::fork_everywhere(options),
            Change::Fork(marked) => {
                let marks = marked.iter().map(|&id| on(id, "#[fork]".to_owned()));
                Edit::make_way_for_forks(options).chain(marks).gather()
            }
        };
        // The productions of one alternative are neighbours.
        edits.dedup();
        edits
    }
}

impl Edit {
    /// The edits that leave no conflict in a grammar that has `options`.
    pub fn fork_everywhere(options: Options) -> Vec<Self> {
        let mark = Self::Add(Target::Grammar, "#[fork]".to_owned());
        Self::make_way_for_forks(options).chain(Some(mark)).gather()
    }

    fn make_way_for_forks(options: Options) -> impl Iterator<Item = Self> {
        obstacles_to_forks(options).map(Self::Remove)
    }
}

/// The attributes of a grammar with `options` that do not go with forks.
pub fn obstacles_to_forks(options: Options) -> impl Iterator<Item = &'static str> {
    let construction = !Options { lookahead: 1, ..options }.takes_forks();
    [(options.lookahead > 1).then_some("lookahead"), construction.then_some("construction")]
        .into_iter()
        .flatten()
}

/// `#[shift(...)]`, `#[reduce(...)]` or `#[fork(...)]`.
pub fn preference(grammar: &Grammar, side: Side, tokens: &[TerminalId]) -> String {
    let name = match side {
        Side::Shift => "shift",
        Side::Reduce => "reduce",
        Side::Fork => "fork",
    };
    format!("#[{name}({})]", in_attribute(grammar, tokens))
}
