//! LALR(1) lookaheads, after DeRemer and Pennello, *Efficient Computation of LALR(1) Look-Ahead
//! Sets*, section 3. [`Gotos`] has the first half: DR, `reads` and Read.

use super::lr0;
use crate::automaton::{Automaton, State};
use crate::collections::bits::{self, BitMatrix};
use crate::construction::BuildError;
use crate::construction::shared::gotos::Gotos;
use crate::digraph::Relation;
use crate::grammar::{Analysis, Symbol, TerminalId, TokenSet, Useful};
use crate::prelude::*;

pub fn build(analysis: &Analysis) -> Result<Automaton, BuildError> {
    let mut automaton = lr0::cores(analysis)?;
    set_lookaheads(analysis, &mut automaton);
    Ok(automaton)
}

/// Gives each reduction the union of its lookaheads over all the paths to its state. This holds for
/// any automaton whose states are copies of LR(0) states, so those that split states end with it.
pub fn set_lookaheads(analysis: &Analysis, automaton: &mut Automaton) {
    let gotos = Gotos::new(analysis, automaton);
    let Relations { includes, lookback, reductions } = Relations::new(analysis, automaton, &gotos);

    // Follow(p, A) = Read(p, A) ∪ ⋃ { Follow(p', B) | (p, A) includes (p', B) }
    let mut follow = gotos.read.clone();
    Relation::new(gotos.len(), &includes).digraph(&mut follow);

    // LA(q, A → ω) = ⋃ { Follow(p, A) | (q, A → ω) lookback (p, A) }
    // Most reductions look back to one transition, and share its set. Only the others get a row.
    let (mut sources, mut rows) = (bits::filled(Source::Accepts, reductions), 0);
    for &(reduction, goto) in &lookback {
        sources[reduction as usize] = match sources[reduction as usize] {
            Source::Accepts => Source::Goto(goto as usize),
            Source::Goto(_) => {
                rows += 1;
                Source::Row(rows - 1)
            }
            row => row,
        };
    }
    let mut lookaheads = BitMatrix::new(rows, analysis.grammar.terminals.len());
    for &(reduction, goto) in &lookback {
        if let Source::Row(row) = sources[reduction as usize] {
            lookaheads.union_from(row, &follow, goto as usize);
        }
    }

    let mut shared = bits::filled_with(|| None, gotos.len());
    let reductions = automaton.states.raw.iter_mut().flat_map(|state| &mut state.reductions);
    for (reduction, source) in reductions.zip(sources) {
        reduction.lookahead = match source {
            Source::Accepts => TokenSet::new(analysis.grammar.terminals.len()),
            Source::Goto(goto) => {
                shared[goto].get_or_insert_with(|| TokenSet::from_words(follow.row(goto))).clone()
            }
            Source::Row(row) => TokenSet::from_words(lookaheads.row(row)),
        };
        if let Source::Accepts = source {
            reduction.lookahead.insert(TerminalId::END);
        }
    }
}

/// Where a reduction's lookaheads are.
#[derive(Clone, Copy)]
enum Source {
    /// Only an accepting reduction looks back to no transition.
    Accepts,
    Goto(usize),
    Row(usize),
}

/// The edges of two relations. Reductions are numbered by state and then by production.
struct Relations {
    /// `(p, A) includes (p', B)` if `B → β A γ`, `γ` vanishes and `β` leads from `p'` to `p`.
    includes: Vec<(u32, u32)>,
    /// `(q, B → ω) lookback (p', B)` if `ω` leads from `p'` to `q`.
    lookback: Vec<(u32, u32)>,
    reductions: usize,
}

impl Relations {
    /// Both come of one walk: from each transition `(p', B)`, along each production `B → ω`.
    fn new(analysis: &Analysis, automaton: &Automaton, gotos: &Gotos) -> Self {
        let states = automaton.states.raw.as_slice();
        let (mut first_reduction, mut reductions) = (Vec::new(), 0);
        for state in states {
            first_reduction.push(reductions);
            reductions += state.reductions.len();
        }
        let (mut includes, mut lookback) = (Vec::new(), Vec::new());
        // Most walks are one shift long, so the shifts of their origin are spread out by token.
        let mut shifts = bits::filled(0, analysis.grammar.terminals.len());
        for (origin, state) in states.iter().enumerate().filter(|entry| !entry.1.gotos.is_empty()) {
            for &(token, target) in &state.shifts {
                shifts[token.index()] = target.index();
            }
            for &(b, _) in &state.gotos {
                let outer = gotos.number(states, origin, b) as u32;
                for &Useful { id, rhs } in &analysis.productions[b.index()] {
                    let mut p = origin;
                    for (dot, &symbol) in rhs.iter().enumerate() {
                        if let Symbol::Nonterminal(a) = symbol
                            && dot + 1 >= analysis.vanishes_from[id.index()]
                        {
                            includes.push((gotos.number(states, p, a) as u32, outer));
                        }
                        p = match symbol {
                            Symbol::Terminal(token) if dot == 0 => shifts[token.index()],
                            _ => step(&states[p], symbol),
                        };
                    }
                    let position = states[p].reduction_position(id).expect("the item ends here");
                    lookback.push(((first_reduction[p] + position) as u32, outer));
                }
            }
        }
        Self { includes, lookback, reductions }
    }
}

fn step(state: &State, symbol: Symbol) -> usize {
    state.successor(symbol).expect("an item's next symbol has a transition").index()
}
