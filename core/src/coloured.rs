//! The LR(k)-coloured grammar: Construction 3.1 of Lee, Park and Cheung, *On the Efficient
//! Resolution of LALR(1) Parsing Conflicts*.

use crate::automaton::{Automaton, StateId};
use crate::collections::hash::Map;
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::prelude::*;

/// `grammar`, coloured by the states of `automaton`. With the canonical LR(k) automaton this is the
/// paper's LR(k)-coloured grammar, which is SLR(k) if `grammar` is LR(k).
///
/// Each rule stands for a move of the parser: `X^q` for the transition on `X` from state `q`, and
/// `πn^q` for the reduction of production `n` in state `q`. The tokens keep their numbers, and
/// declarations are left out.
pub fn coloured(grammar: &Grammar, automaton: &Automaton) -> Grammar {
    let plain = |token: &Terminal| Terminal { name: token.name.clone(), precedence: None };
    let terminals = grammar.terminals.iter().map(plain).collect();
    let mut coloured = Grammar { terminals, error: grammar.error, ..Grammar::default() };

    let (mut transitions, mut reductions) = (Map::default(), Map::default());
    for (q, state) in automaton.states.entries() {
        for (symbol, _) in state.transitions() {
            let rule = coloured.add_nonterminal(format!("{}^{}", grammar.name(symbol), q.0));
            transitions.insert((q, symbol), rule);
            if let Symbol::Terminal(_) = symbol {
                coloured.add_production(rule, vec![symbol]);
            }
        }
        for reduction in state.reductions.iter().filter(|each| !grammar.accepts(each.production)) {
            let rule = coloured.add_nonterminal(format!("π{}^{}", reduction.production.0, q.0));
            reductions.insert((q, reduction.production), rule);
            coloured.add_production(rule, Vec::new());
        }
    }

    for (q, state) in automaton.states.entries() {
        for &(rule, _) in &state.gotos {
            for &id in &grammar.nonterminals[rule].productions {
                // θ(q, α), and then the reduction. A useless production breaks off on the way.
                let mut at = q;
                let theta = grammar.productions[id].rhs.iter().map(|&symbol| {
                    let colour = *transitions.get(&(at, symbol))?;
                    at = automaton.states[at].successor(symbol)?;
                    Some(colour)
                });
                if let Some(theta) = theta.collect::<Option<Vec<_>>>()
                    && let Some(&reduction) = reductions.get(&(at, id))
                {
                    let rhs = theta.into_iter().chain(Some(reduction)).map(Symbol::Nonterminal);
                    let lhs = transitions[&(q, Symbol::Nonterminal(rule))];
                    coloured.add_production(lhs, rhs.collect());
                }
            }
        }
    }
    for (start, &entry) in (0..).map(StateId).zip(&grammar.entries) {
        coloured.add_entry(transitions[&(start, grammar.productions[entry].rhs[0])]);
    }
    coloured
}
