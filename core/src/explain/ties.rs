//! Looks for inputs that forks read in two ways, between which neither `#[prefer]` nor precedence decides.
//!
//! The search for ambiguous sentences knows nothing of preferences, nor of all that precedence
//! takes away. So each sentence is then parsed by the table, in every way.

use super::names;
use super::operators::Operators;
use super::rivalry;
use super::search::examples::Examples;
use super::search::symbols::Symbols;
use crate::automaton::StateId;
use crate::build::Built;
use crate::construction::lookahead_needed;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::prelude::*;
use crate::resolve::Contest;
use crate::table::{Action, Table};

/// The steps of the search for one sentence, and for all. Every build of a grammar with forks takes
/// them, and most forks are not ambiguous, so they are few.
const STEPS_PER_SEARCH: usize = 3_000;
const STEPS_IN_ALL: usize = 40_000;

/// The steps for parsing one sentence in every way.
const STEPS_PER_SENTENCE: usize = 5_000;

/// The most ties that are shown.
const MOST_TIES: usize = 5;

/// The most states for which it is worth asking whether more lookahead would do without forks.
const FEW_STATES: usize = 100;

#[derive(Default)]
pub struct Ambiguities {
    pub ties: Vec<Tie>,
    /// Whether no input has two readings, for certain.
    pub are_ruled_out: bool,
}

/// An input whose two best readings have as many `#[prefer]`s.
pub struct Tie {
    /// An alternative that forks on it.
    pub production: ProductionId,
    /// The input, in backticks.
    pub input: String,
    /// The winner and the loser, where they differ, as trees in brackets.
    pub readings: [String; 2],
    /// Whether the winner shifts where they part.
    pub reads_on: bool,
}

pub fn ambiguities(grammar: &Grammar, built: &Built) -> Ambiguities {
    let forks = &built.settled.forks;
    if forks.is_empty() {
        return Ambiguities { ties: Vec::new(), are_ruled_out: true };
    }
    let (symbols, operators) = (&Symbols::new(grammar), &Operators::new(grammar));
    let mut examples = Examples::new(symbols, &built.automaton, 1);
    let (mut ties, mut is_ambiguous) = (Vec::<Tie>::new(), false);
    for (_, members) in rivalry::causes(grammar, operators, forks, None) {
        for (rivalry, states) in members.iter().take(3) {
            if examples.steps() > STEPS_IN_ALL || ties.len() == MOST_TIES {
                break;
            }
            let choice = examples.choice(*rivalry, states, STEPS_PER_SEARCH);
            is_ambiguous |= choice.ambiguous;
            let is_marked = |&id: &ProductionId| {
                let production = &grammar.productions[id];
                production.forks || !production.preferences.is_empty()
            };
            let production = rivalry.rival.filter(is_marked).unwrap_or(rivalry.own);
            let entries = (0..grammar.entries.len()).filter(|_| choice.ambiguous);
            let found = { entries }
                .find_map(|entry| tie(grammar, &built.table, entry, choice.example(), production));
            if let Some(found) = found {
                ties.extend(ties.iter().all(|known| known.input != found.input).then_some(found));
                break;
            }
        }
    }
    let is_asked = grammar.productions.iter().any(|production| production.preferred > 0);
    let are_ruled_out = is_asked
        && !is_ambiguous
        && built.automaton.states.len() <= FEW_STATES
        && !lookahead_needed(grammar, &built.automaton, forks, 3).contains(&None);
    Ambiguities { ties, are_ruled_out }
}

/// A parser on its way through a sentence.
#[derive(Clone)]
struct Attempt {
    states: Vec<StateId>,
    position: usize,
    actions: Vec<Action>,
    preferred: u32,
}

fn tie(
    grammar: &Grammar,
    table: &Table,
    entry: usize,
    input: &[TerminalId],
    production: ProductionId,
) -> Option<Tie> {
    let all = readings(grammar, table, entry, input);
    let most = all.iter().map(|reading| reading.preferred).max()?;
    let mut best = all.iter().filter(|reading| reading.preferred == most);
    let (winner, loser) = (best.next()?, best.next()?);
    let parting =
        winner.actions.iter().zip(&loser.actions).position(|(one, other)| one != other)?;
    let is_shift = |action: &&Action| matches!(action, Action::Shift(_));
    let read = winner.actions[..parting].iter().filter(is_shift).count();
    let parting = [winner, loser].map_both(|reading| reading.actions[parting]);
    if let [Action::Shift(_), Action::Reduce(id)] | [Action::Reduce(id), Action::Shift(_)] = parting
    {
        // The author has said which they want.
        let contest = Contest { token: input[read], shift: true, reductions: vec![id] };
        if contest.outranked(grammar).next().is_some() {
            return None;
        }
    }
    let words = input.iter().map(|&id| names::bare(&grammar.terminals[id].name)).gather();
    let both =
        |shown| [winner, loser].map_both(|reading| trees(grammar, &reading.actions, &words, shown));
    let [winning, losing] =
        Some(both(false)).filter(|[one, other]| one != other).unwrap_or_else(|| both(true));
    Some(Tie {
        production,
        input: if words.is_empty() {
            "the empty input".into()
        } else {
            format!("`{}`", words.join(" "))
        },
        readings: difference([winning.first()?, losing.first()?]).map_both(brackets),
        reads_on: matches!(parting[0], Action::Shift(_)),
    })
}

/// The readings of `input`, in the order in which they win a tie. There are none if that would take
/// too long.
fn readings(grammar: &Grammar, table: &Table, entry: usize, input: &[TerminalId]) -> Vec<Attempt> {
    let start = Attempt {
        states: vec![StateId::new(entry)],
        position: 0,
        actions: Vec::new(),
        preferred: 0,
    };
    let (mut open, mut done) = (vec![start], Vec::new());
    for _ in 0..STEPS_PER_SENTENCE {
        let Some(attempt) = open.pop() else { return done };
        let token = input.get(attempt.position).copied().unwrap_or(TerminalId::END);
        for action in
            table.actions(attempt.states[attempt.states.len() - 1], token).into_iter().rev()
        {
            let mut next = attempt.clone();
            next.actions.push(action);
            match action {
                Action::Shift(state) => {
                    next.states.push(state);
                    next.position += 1;
                }
                Action::Reduce(id) if grammar.accepts(id) => {
                    done.push(attempt.clone());
                    continue;
                }
                Action::Reduce(id) => {
                    let production = &grammar.productions[id];
                    next.states.truncate(next.states.len() - production.rhs.len());
                    let under = &table.rows[next.states[next.states.len() - 1]].state;
                    next.states.extend(under.goto(production.lhs));
                    next.preferred += production.preferred;
                }
                Action::Error | Action::Decide(_) => continue,
            }
            // Recursion behind an empty rule could push for ever.
            if next.states.len() <= 3 * input.len() + 8 {
                open.push(next);
            }
        }
    }
    Vec::new()
}

/// A token, or a rule and what it is made of.
#[derive(PartialEq, Eq)]
struct Tree(String, Option<Vec<Tree>>);

/// The trees that `actions` make. Notation such as `x*` adds a node only if it is `shown`.
fn trees(grammar: &Grammar, actions: &[Action], words: &[String], shown: bool) -> Vec<Tree> {
    let (mut symbols, mut words) = (Vec::<Vec<Tree>>::new(), words.iter());
    let joined = |lists: Vec<Vec<Tree>>| lists.into_iter().flatten().gather();
    for &action in actions {
        let Action::Reduce(id) = action else {
            symbols.extend(words.next().map(|word| vec![Tree(word.clone(), None)]));
            continue;
        };
        let (rule, length) = (grammar.productions[id].lhs, grammar.productions[id].rhs.len());
        let inside = joined(symbols.split_off(symbols.len() - length));
        let name = names::written(grammar, Symbol::Nonterminal(rule));
        let is_hidden = grammar.nonterminals[rule].synthetic && !shown;
        symbols.push(if is_hidden { inside } else { vec![Tree(name, Some(inside))] });
    }
    joined(symbols)
}

/// The smallest subtrees that hold all that differs between two trees of one text.
fn difference(mut pair: [&Tree; 2]) -> [&Tree; 2] {
    while let [Tree(_, Some(ones)), Tree(_, Some(others))] = pair
        && ones.len() == others.len()
        && let mut unlike = ones.iter().zip(others).filter(|(one, other)| one != other)
        && let (Some((one, other)), None) = (unlike.next(), unlike.next())
        && one.0 == other.0
    {
        pair = [one, other];
    }
    pair
}

/// `sum[sum[N] + N]`.
fn brackets(Tree(name, inside): &Tree) -> String {
    let Some(inside) = inside else { return name.clone() };
    format!("{name}[{}]", inside.iter().map(brackets).gather().join(" "))
}
