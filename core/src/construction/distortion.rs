//! Where a construction that merges contexts parses otherwise than the canonical one.
//!
//! A lookahead from one context can win a conflict in another, where the canonical automaton has no
//! conflict at all. IELR, run on the merged automaton, brings out each such place.

use super::Construction;
use super::methods::{ielr, lalr};
use crate::automaton::{Automaton, StateId};
use crate::collections::bits::filled;
use crate::collections::sorted::SortedMap;
use crate::grammar::{Analysis, Grammar, ProductionId, TerminalId};
use crate::prelude::*;
use crate::resolve::{self, Contest, Winner};

/// A place where the chosen construction takes another action than `canonical` would.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Distortion {
    /// The production that wins where it should not.
    pub production: ProductionId,
    /// The first token on which it does.
    pub token: TerminalId,
    /// A warning to show at the production.
    pub message: String,
}

/// The distortions in `merged`, one for each production and in their order. None are found if the
/// exact automaton is past the limits.
pub fn distortions(
    analysis: &Analysis,
    construction: Construction,
    merged: &Automaton,
) -> Vec<Distortion> {
    let grammar = analysis.grammar;
    let Some(exact) = exact(analysis, construction, merged) else { return Vec::new() };
    let reachable = resolve::reachable(grammar, &resolve::resolve(grammar, &exact).table);

    // States are numbered breadth first, so each has its original before its turn comes.
    let mut originals = filled(StateId(0), exact.states.len());
    (0..grammar.entries.len()).for_each(|start| originals[start] = StateId::new(start));
    let mut found = SortedMap::default();
    for (id, state) in exact.states.entries() {
        let original = &merged.states[originals[id.index()]];
        let mut targets = Vec::new();
        original.for_each_successor(|target| targets.push(target));
        let (targets, mut transition) = (targets.as_slice(), 0);
        state.for_each_successor(|target| {
            originals[target.index()] = targets[transition];
            transition += 1;
        });
        if !reachable[id.index()] {
            continue;
        }
        for mut contest in resolve::contests(original) {
            let token = contest.token;
            let own = state.reductions.iter().filter(|each| each.lookahead.contains(token));
            let reductions = own.map(|each| each.production).gather();
            let mut own = Contest { reductions, ..contest };
            let (Some(right), Some(taken)) = (own.settle(grammar), contest.settle(grammar)) else {
                continue;
            };
            // Following more actions loses nothing, as those that are wrong come to an end.
            let followed = contest.followed(grammar, taken);
            let mut lost =
                own.followed(grammar, right).into_iter().filter(|it| !followed.contains(it));
            let Some(right) = lost.next() else { continue };
            // More reductions never make a shift win, so a shift that is taken is right.
            if let Winner::Reduce(production) | Winner::Forbidden(production) = taken
                && !matches!((taken, right), (Winner::Forbidden(_), Winner::Forbidden(_)))
            {
                found.entry(production, || {
                    let message = message(grammar, construction, token, taken, right);
                    Distortion { production, token, message }
                });
            }
        }
    }
    found.into_values()
}

/// An automaton that splits the states of `merged` and parses exactly, unless `merged` does.
fn exact(analysis: &Analysis, construction: Construction, merged: &Automaton) -> Option<Automaton> {
    match construction {
        Construction::Lalr | Construction::Pager | Construction::PagerStrong => {
            ielr::refine(analysis, merged).ok()?
        }
        Construction::Lr0 | Construction::Slr => {
            let mut lalr = merged.clone();
            lalr::set_lookaheads(analysis, &mut lalr);
            Some(ielr::refine(analysis, &lalr).ok()?.unwrap_or(lalr))
        }
        _ => None,
    }
}

fn message(
    grammar: &Grammar,
    construction: Construction,
    token: TerminalId,
    taken: Winner,
    right: Winner,
) -> String {
    let token = match token {
        TerminalId::END => "the end of the input".to_owned(),
        token => format!("`{}`", grammar.terminals[token].name),
    };
    let taken = match taken {
        Winner::Reduce(_) => "end this alternative",
        _ => "report an error after this alternative",
    };
    let right = match right {
        Winner::Shift => "read on".to_owned(),
        Winner::Forbidden(_) => "report an error".to_owned(),
        Winner::Reduce(production) => {
            let rule = &grammar.nonterminals[grammar.productions[production].lhs];
            format!("end an alternative of `{}`", rule.name)
        }
    };
    format!(
        "`{}` changes what is parsed: at {token} it can {taken} where it should {right}, because \
         it mixes up two contexts; the default construction, `ielr`, keeps them apart",
        construction.name()
    )
}
