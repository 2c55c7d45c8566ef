//! Finds changes that remove a cause, and what each costs. None but a fork is offered untried.

pub(super) mod attributes;
mod fork;
pub(super) mod grouping;
mod inline;
pub(super) mod levels;
mod price;
mod ranks;
pub(super) mod trial;

use super::operators::Operators;
use super::rivalry::{Rivalry, rivalries};
use super::{Choice, Cost, Kind};
use crate::build::Built;
use crate::collections::sorted::SortedSet;
use crate::construction::{Construction, Options};
use crate::grammar::{Grammar, NonterminalId, Preference, ProductionId, Side, Symbol, TerminalId};
use crate::prelude::*;
pub use fork::fork;
use grouping::Grouping;
use inline::Inlined;
use levels::Line;
use trial::Trials;

/// The most rules that a fix may ask to be inlined, operators aside.
const MOST_INLINED: usize = 4;

/// A change that has been seen to remove a cause.
#[derive(Clone, Debug)]
pub struct Fix {
    /// What to do.
    pub change: Change,
    /// What the parser would then refuse.
    pub cost: Cost,
    /// Samples of what it makes ambiguous inputs mean.
    pub groupings: Vec<Grouping>,
}

impl Fix {
    pub(super) fn new(change: Change, cost: Cost) -> Self {
        Self { change, cost, groupings: Vec::new() }
    }
}

/// A change to a grammar. Only inlining operators can bring a conflict that it did not have.
#[derive(Clone, Debug)]
pub enum Change {
    /// Use the default construction, or this weaker one.
    Construction(Option<Construction>),
    /// Look this many tokens ahead.
    Lookahead(usize),
    /// Inline these rules.
    Inline(Vec<NonterminalId>),
    /// Inline these rules of operators, so that the parser chooses once it has seen an operand.
    InlineOperators(Vec<NonterminalId>),
    /// Inline these rules of operators, if any, and declare these levels.
    Levels(Vec<NonterminalId>, Vec<Line>),
    /// Declare these levels, and fork on these tokens at the alternative of each production.
    LevelsAndForks(Vec<Line>, Vec<(ProductionId, Vec<TerminalId>)>),
    /// Give the alternative of this production a preference on these tokens.
    Prefer(ProductionId, Side, Vec<TerminalId>),
    /// Declare these levels, which is yacc's way to prefer the shift.
    ShiftByLevels(Vec<Line>),
    /// Fork at the alternatives of these productions or, if there are none, wherever a conflict is left.
    Fork(Vec<ProductionId>),
}

impl Change {
    /// Which reading of `choice` this keeps if it is a preference, or wins a tie if it is a fork.
    pub(super) fn reading(&self, choice: &Choice) -> usize {
        let [first, second] = choice.readings.both().map_both(|reading| reading.item.production);
        usize::from(match *self {
            Self::Prefer(own, Side::Reduce, _) => own != first,
            Self::Fork(_) => choice.kind == Kind::ShiftReduce || second < first,
            _ => true,
        })
    }
}

/// The default construction, and the weakest that would also do.
pub fn construction(trials: &mut Trials<'_>, cause: &[Rivalry]) -> Option<Fix> {
    let stronger: &[_] = match trials.options.construction {
        Construction::Lr0 => &[Construction::Slr, Construction::Lalr],
        Construction::Slr => &[Construction::Lalr],
        _ => &[],
    };
    let mut cures =
        |construction| trials.options_cure(Options { construction, lookahead: 1 }, cause);
    cures(Construction::default()).then(|| {
        let weaker = stronger.iter().copied().find(|&each| cures(each));
        Fix::new(Change::Construction(weaker), Cost::Nothing)
    })
}

/// Inlines a rule that would have to end too early, and then any that this passes the conflict to.
pub fn inline(trials: &mut Trials<'_>, cause: &[Rivalry]) -> Option<Fix> {
    let mut inlined = Inlined::new(trials.grammar);
    let mut left = cause.to_vec();
    while inlined.rules.len() < MOST_INLINED {
        let reduced = left.iter().flat_map(|each| [Some(each.own), each.rival]).flatten();
        let rules = SortedSet::from_iter(reduced.map(|id| inlined.grammar.productions[id].lhs));
        inlined = rules.iter().take(MOST_INLINED).find_map(|&rule| inlined.with(rule))?;
        let built = trials.build(&inlined.grammar, trials.options)?;
        if trials.cures(&inlined.grammar, &built, |id| inlined.sources[id], cause) {
            let cost = trials.cost(&inlined.grammar, Some(&built));
            return Some(Fix::new(Change::Inline(inlined.rules), cost));
        }
        left = remains(trials, &inlined, &built, cause);
    }
    None
}

/// Inlines a rule such as `op` in `expr op expr`, if `cause` is that the parser must choose at its
/// token. The operators' own conflicts come to light then, and declarations can settle those.
pub fn inline_operators(
    trials: &mut Trials<'_>,
    operators: &Operators<'_>,
    cause: &[Rivalry],
) -> Option<Fix> {
    let grammar = trials.grammar;
    let is_between = |rule| {
        let is_it =
            |three: &[Symbol]| three[1] == Symbol::Nonterminal(rule) && three[0] == three[2];
        grammar.productions.iter().any(|each| each.rhs.windows(3).any(is_it))
    };
    let reduced = cause.iter().flat_map(|each| [Some(each.own), each.rival]).flatten();
    let rules = SortedSet::from_iter(reduced.map(|id| grammar.productions[id].lhs));
    let rule = rules.iter().find(|&&rule| operators.tokens(rule).is_some() && is_between(rule))?;
    let inlined = Inlined::new(grammar).with(*rule)?;
    let built = trials.build(&inlined.grammar, trials.options)?;
    is_gone(&inlined, &built, cause).then(|| {
        let cost = trials.cost(&inlined.grammar, Some(&built));
        Fix::new(Change::InlineOperators(inlined.rules), cost)
    })
}

fn is_gone(inlined: &Inlined, built: &Built, cause: &[Rivalry]) -> bool {
    let left = trial::all_rivalries(&inlined.grammar, &built.conflicts, &|id| inlined.sources[id]);
    cause.iter().all(|each| !left.contains(each))
}

/// The rivalries of an inlined grammar that are new, or come from `cause`.
fn remains(
    trials: &Trials<'_>,
    inlined: &Inlined,
    built: &Built,
    cause: &[Rivalry],
) -> Vec<Rivalry> {
    let (cause, mut remains) = (SortedSet::from(cause.to_vec()), Vec::new());
    for conflict in &built.conflicts {
        rivalries(&inlined.grammar, conflict, 1, &mut |each| {
            let source = each.map(|id| inlined.sources[id]);
            if cause.contains(&source) || !trials.had(&source) {
                remains.push(each);
            }
        });
    }
    SortedSet::from(remains).into_vec()
}

/// Levels for the operators on `operand`. A level cannot see a token through a rule such as `op` in
/// `expr op expr`, so those are inlined first. If the levels may lose an input, a way round that
/// comes with them.
pub fn precedence(
    trials: &mut Trials<'_>,
    operators: &Operators<'_>,
    operand: NonterminalId,
    cause: &[Rivalry],
) -> Option<Vec<Fix>> {
    let grammar = trials.grammar;
    let mut hiding = SortedSet::default();
    for each in cause.iter().filter(|each| grammar.precedence(each.own).is_none()) {
        if let [.., Symbol::Nonterminal(rule), _] = grammar.productions[each.own].rhs[..]
            && operators.tokens(rule).is_some()
        {
            hiding.insert(rule);
            hiding.extend(operators.after(operand, each.token).and_then(|operator| operator.rule));
        }
    }
    if hiding.is_empty() {
        let lines = levels::for_operators(grammar, cause)?;
        let changed = levels::applied(grammar, &lines);
        let cost = trials.declarations_cure(&changed, cause)?;
        let groupings = grouping::of_levels(&changed, cause);
        let safe = (cost != Cost::Nothing)
            .then(|| fork::beside_levels(trials, &changed, lines.clone(), cause));
        let plain = Fix { change: Change::Levels(Vec::new(), lines), cost, groupings };
        return Some(safe.flatten().into_iter().chain(Some(plain)).gather());
    }
    let mut inlined = Inlined::new(grammar);
    for &rule in hiding.iter() {
        inlined = inlined.with(rule)?;
    }
    let built = trials.build(&inlined.grammar, trials.options)?;
    let (mut left, spelled) =
        (remains(trials, &inlined, &built, cause), Operators::new(&inlined.grammar));
    left.retain(|&each| spelled.operand(each).is_some());
    let mut lines =
        levels::for_operators(&inlined.grammar, &left).filter(|lines| !lines.is_empty())?;
    let levelled = levels::applied(&inlined.grammar, &lines);
    let unlevelled = (std::mem::replace(&mut inlined.grammar, levelled), built);
    let built = trials.build(&inlined.grammar, trials.options)?;
    lines
        .iter_mut()
        .flat_map(|line| &mut line.productions)
        .for_each(|id| *id = inlined.sources[*id]);
    let cost =
        is_gone(&inlined, &built, cause).then(|| trials.cost(&inlined.grammar, Some(&built)))?;
    let safe = (cost != Cost::Nothing).then(|| {
        let cost = trials.cost(&unlevelled.0, Some(&unlevelled.1));
        Fix::new(Change::InlineOperators(inlined.rules.clone()), cost)
    });
    let groupings = grouping::of_levels(&inlined.grammar, &left);
    let plain = Fix { change: Change::Levels(inlined.rules, lines), cost, groupings };
    Some(safe.into_iter().chain(Some(plain)).gather())
}

/// Each way to settle `cause` on one alternative of `shown`.
pub fn preferences(trials: &mut Trials<'_>, shown: Rivalry, cause: &[Rivalry]) -> Vec<Fix> {
    let grammar = trials.grammar;
    let tokens = SortedSet::from_iter(cause.iter().map(|each| each.token)).into_vec();
    let candidates = match shown.rival {
        None => [(shown.own, Side::Shift), (shown.own, Side::Reduce)],
        Some(rival) => [(shown.own, Side::Reduce), (rival, Side::Reduce)],
    };
    let mut fixes: Vec<Fix> = Vec::new();
    for (production, side) in candidates {
        let own = &grammar.productions[production];
        // After a shift that loses nothing, reducing is worth a word only to group to the left.
        let is_needless = shown.rival.is_none()
            && fixes.iter().any(|fix| fix.cost == Cost::Nothing)
            && (own.rhs.len() < 2 || own.rhs.first() != own.rhs.last());
        let contradicts = |old: &Preference| old.side != side && tokens.contains(&old.token);
        if grammar.nonterminals[own.lhs].synthetic
            || is_needless
            || own.preferences.iter().any(contradicts)
        {
            continue;
        }
        let mut changed = grammar.clone();
        prefer(&mut changed, production, side, &tokens);
        let cost = trials.declarations_cure(&changed, cause);
        fixes.extend(
            cost.map(|cost| Fix::new(Change::Prefer(production, side, tokens.clone()), cost)),
        );
    }
    if matches!(fixes.first().map(|fix| &fix.change), Some(Change::Prefer(_, Side::Shift, _)))
        && !has_attributes(grammar)
        && let Some(lines) = levels::for_shifting(grammar, cause)
        && let Some(cost) = trials.declarations_cure(&levels::applied(grammar, &lines), cause)
    {
        fixes.push(Fix::new(Change::ShiftByLevels(lines), cost));
    }
    fixes
}

/// Gives the alternative of `production` a preference on `tokens`.
fn prefer(grammar: &mut Grammar, production: ProductionId, side: Side, tokens: &[TerminalId]) {
    for id in grammar.productions.ids() {
        if grammar.alternative(id) == grammar.alternative(production) {
            let preferences = &mut grammar.productions[id].preferences;
            preferences.retain(|old| !tokens.contains(&old.token));
            preferences.extend(tokens.iter().map(|&token| Preference { token, side }));
        }
    }
}

/// Whether it was written in a `grammar!`. One whose alternatives are not recorded may be yacc's.
fn has_attributes(grammar: &Grammar) -> bool {
    !grammar.written.alternatives.is_empty()
}
