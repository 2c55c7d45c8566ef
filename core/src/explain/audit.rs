//! Finds the inputs that a grammar's own declarations make unparseable.

use super::cost::{Assessor, Declaration, Loss, Outcome, Parser, Ruling};
use super::search::symbols::Symbols;
use super::{COMMAND_LINE, names};
use crate::build::Built;
use crate::collections::sorted::grouped;
use crate::conflict::Counts;
use crate::construction::Options;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::prelude::*;

/// The steps that every build may spend on what levels take from forks.
const STEPS_FOR_FORKS: usize = 80_000;

/// What settles a conflict, as its author sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Resolution {
    /// A precedence level.
    Level(u32),
    /// A token in the `#[shift]` or `#[reduce]` of this production's alternative.
    Preference(ProductionId, TerminalId),
    /// The accepted conflicts of this production's alternative.
    Accepted(ProductionId),
}

/// An input that a resolution loses.
#[derive(Clone, Debug)]
pub struct Note {
    /// What is to blame.
    pub resolution: Resolution,
    /// One of perhaps many.
    pub loss: Loss,
}

/// A note for each resolution that is found to lose an input, given the `accepted` conflicts.
pub fn audit(grammar: &Grammar, options: Options, built: &Built, accepted: Counts) -> Vec<Note> {
    // A longer lookahead, or a look down the stack, settles some conflicts before the defaults do.
    let has_defaults = accepted == Counts::of(&built.conflicts) && built.table.decisions.is_empty();
    let parser = Parser { has_defaults, ..Parser::of(grammar, &built.automaton, options) };
    notes(parser, &parser.rulings(), COMMAND_LINE.costs, COMMAND_LINE.ruling)
}

/// A note for each level that is found to lose an input where the parser would otherwise fork.
/// `nonassoc` is meant to, and so is left out.
pub(crate) fn forks_outranked(grammar: &Grammar, options: Options, built: &Built) -> Vec<Note> {
    let may_fork = |id: &ProductionId| grammar.forks || grammar.productions[*id].forks;
    if built.settled.levels.is_empty() || !grammar.productions.ids().any(|id| may_fork(&id)) {
        return Vec::new();
    }
    let parser = Parser::of(grammar, &built.automaton, options);
    let mut rulings = parser.rulings();
    rulings.retain(|Ruling { state, kept, by, .. }| {
        matches!(by, Declaration::Precedence(_))
            && (kept.shift || !kept.reductions.is_empty())
            && parser.contest(*state, kept.token).reductions.iter().any(may_fork)
    });
    notes(parser, &rulings, STEPS_FOR_FORKS, STEPS_FOR_FORKS / 8)
}

/// A note for each resolution among `rulings`, in this many steps for `all` and for `each` ruling.
fn notes(parser: Parser<'_>, rulings: &[Ruling], all: usize, each: usize) -> Vec<Note> {
    if rulings.is_empty() {
        return Vec::new();
    }
    let grammar = parser.grammar;
    let groups =
        grouped(rulings.iter().map(|ruling| (resolution(grammar, ruling), ruling)).gather());
    let symbols = Symbols::new(grammar);
    let (mut assessor, mut notes) = (Assessor::new(&symbols, parser), Vec::new());
    for (index, (resolution, rulings)) in groups.iter().enumerate() {
        // What one does not use is left to the next.
        let share = all.saturating_sub(assessor.steps()) / (groups.len() - index);
        let limit = assessor.steps() + share;
        let loss = rulings.iter().find_map(|ruling| {
            let steps = limit.saturating_sub(assessor.steps()).min(each);
            match assessor.assess(ruling, None, steps) {
                Outcome::Loses(loss) => Some(loss),
                Outcome::Harmless | Outcome::Unknown => None,
            }
        });
        notes.extend(loss.map(|loss| Note { resolution: *resolution, loss }));
    }
    notes
}

fn resolution(grammar: &Grammar, ruling: &Ruling) -> Resolution {
    let token = ruling.kept.token;
    // The first production that stands for the same thing in the source, in any instance of its rule.
    let first = |id: ProductionId, source: &dyn Fn(ProductionId) -> _| {
        let own = source(id);
        grammar.productions.ids().find(|&each| source(each) == own).unwrap_or(id)
    };
    match ruling.by {
        Declaration::Precedence(id) => {
            let levels = grammar.precedence(id).zip(grammar.terminals[token].precedence);
            let tighter = levels.map(|(own, next)| own.level.max(next.level));
            Resolution::Level(tighter.expect("both have a level"))
        }
        Declaration::Preference(id) => {
            let giver = |id| {
                let own = &grammar.productions[id];
                let giver = own.origin.preferences.iter().rfind(|each| each.0 == token);
                let asks = own.preferences.iter().any(|each| each.token == token);
                asks.then(|| giver.map_or(grammar.alternative(id), |each| each.1))
            };
            Resolution::Preference(first(id, &giver), token)
        }
        Declaration::Default(id) => {
            Resolution::Accepted(first(id, &|id| Some(grammar.alternative(id))))
        }
    }
}

impl Note {
    /// A headline.
    pub fn message(&self, grammar: &Grammar) -> String {
        let (input, token) =
            (names::input(grammar, &self.loss), names::token(grammar, self.loss.token));
        let culprit = match self.resolution {
            Resolution::Level(_) => format!("this level settles a conflict on {token}"),
            Resolution::Preference(..) => format!("this settles a conflict on {token}"),
            Resolution::Accepted(_) => format!("a conflict on {token} is accepted here"),
        };
        format!("{culprit}, so the parser refuses {input}, which the rules allow")
    }
}
