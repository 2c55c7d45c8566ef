//! A fix as changes to the declarations of a `grammar!`.

use rightmost_core::explain::{Change, Fix, Line, Position};
use rightmost_core::explain::{declared_name, obstacles_to_forks, preference};
use rightmost_core::grammar::{AlternativeId, Associativity, Grammar, ProductionId};
use rightmost_core::grammar::{Side, TerminalId};
use rightmost_core::{Construction, Options};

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

impl Edit {
    /// The edits that make `fix` to `grammar`, which has `options`.
    pub fn all_of(fix: &Fix, grammar: &Grammar, options: Options) -> Vec<Edit> {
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
            let names = names.chain(line.name.clone()).collect();
            let naming = format!("#[prec({})]", line.reference(grammar));
            let namings = line.productions.iter().map(move |&id| on(id, naming.clone()));
            std::iter::once(Edit::Level(line.position, line.associativity, names))
                .chain(namings)
                .collect::<Vec<_>>()
        };
        let mut edits = match &fix.change {
            Change::Construction(_) => vec![Edit::Remove("construction")],
            Change::Lookahead(k) => {
                let is_able =
                    [Construction::Pager, Construction::Canonical].contains(&options.construction);
                let old = std::iter::once("lookahead").chain((!is_able).then_some("construction"));
                let new = Edit::Add(Target::Grammar, format!("#[lookahead({k})]"));
                old.map(Edit::Remove).chain(Some(new)).collect()
            }
            Change::Inline(rules) | Change::InlineOperators(rules) => {
                rules.iter().map(inline).collect()
            }
            Change::Levels(rules, lines) => {
                lines.iter().flat_map(level).chain(rules.iter().map(inline)).collect()
            }
            Change::LevelsAndForks(lines, forks) => {
                let fork =
                    |(id, tokens): &(_, Vec<_>)| on(*id, preference(grammar, Side::Fork, tokens));
                lines.iter().flat_map(level).chain(forks.iter().map(fork)).collect()
            }
            Change::Prefer(id, side, tokens) => vec![on(*id, preference(grammar, *side, tokens))],
            Change::ShiftByLevels(lines) => lines.iter().flat_map(level).collect(),
            Change::Fork(marked) if marked.is_empty() => Edit::fork_everywhere(options),
            Change::Fork(marked) => {
                let marks = marked.iter().map(|&id| on(id, "#[fork]".to_owned()));
                Edit::make_way_for_forks(options).chain(marks).collect()
            }
        };
        // The productions of one alternative are neighbours.
        edits.dedup();
        edits
    }

    /// The edits that leave no conflict in a grammar that has `options`.
    pub fn fork_everywhere(options: Options) -> Vec<Self> {
        let mark = Self::Add(Target::Grammar, "#[fork]".to_owned());
        Self::make_way_for_forks(options).chain(Some(mark)).collect()
    }

    fn make_way_for_forks(options: Options) -> impl Iterator<Item = Self> {
        obstacles_to_forks(options).map(Self::Remove)
    }
}
