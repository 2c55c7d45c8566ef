//! Which actions of a table are barred to a token that has a line break before it.
//!
//! [`Production::same_line`] takes no part in a construction. Afterwards, a token is barred in a
//! state if every item there that can go on with it passes such a mark first.

use super::{Action, Table};
use crate::automaton::StateId;
use crate::collections::bits;
use crate::collections::index::IdVec;
use crate::grammar::{Grammar, NonterminalId, Production, ProductionId, Sets, Symbol, TerminalId};
use crate::prelude::*;

/// What the marks of a grammar come to in its table.
#[derive(Default)]
pub struct SameLine {
    /// The barred tokens of each state, in ascending order. It is empty without marks.
    pub barred: IdVec<StateId, Vec<TerminalId>>,
    /// The productions with a mark that no token of theirs has to follow.
    pub dangling: Vec<ProductionId>,
    /// Productions that bar a token in a state where another reading of the input does not.
    pub disputed: Vec<(ProductionId, TerminalId)>,
}

/// The tokens that something can begin with.
struct First {
    /// Those that come before any mark.
    free: Box<[usize]>,
    /// Those that come after one.
    marked: Box<[usize]>,
}

struct Firsts {
    nullable: IdVec<NonterminalId, bool>,
    of: IdVec<NonterminalId, First>,
}

impl SameLine {
    /// Examines `table`.
    pub fn of(grammar: &Grammar, table: &Table) -> Self {
        let mut found = Self::default();
        if grammar.productions.iter().all(|production| production.same_line.is_empty()) {
            return found;
        }
        let sets = Sets::of(grammar);
        for (id, Production { rhs, same_line, .. }) in grammar.productions.entries() {
            let dangles = same_line.last().is_some_and(|&mark| sets.vanishes(&rhs[mark..]));
            found.dangling.extend(dangles.then_some(id));
        }
        let firsts = Firsts::new(grammar, sets);
        let mut first = First::new(grammar);
        for (state, row) in table.rows.entries() {
            let (mut culprit, mut can_end) = (None, false);
            first.clear();
            for item in &row.state.kernel {
                let production = &grammar.productions[item.production];
                firsts.add(production, item.dot as usize, &mut first);
                culprit = culprit.or((!bits::is_empty(&first.marked)).then_some(item.production));
                can_end |= item.dot as usize == production.rhs.len();
            }
            // Where a conflict was settled for an item that ends here, the others have no say.
            let goes_on = |action| match action {
                Action::Reduce(production) => grammar.productions[production].rhs.is_empty(),
                action => action != Action::Error,
            };
            let mut barred = Vec::new();
            bits::for_each(&first.marked, |bit| {
                let token = TerminalId::new(bit);
                if row.state.shift(token).is_some()
                    || table.actions(state, token).into_iter().any(goes_on)
                {
                    barred.push(token);
                }
            });
            let is_disputed = |&&token: &&TerminalId| {
                bits::contains(&first.free, token.index())
                    || can_end && matches!(table.action(state, token), Action::Decide(_))
            };
            if let Some((culprit, &token)) = culprit.zip(barred.iter().find(is_disputed))
                && found.disputed.iter().all(|known| known.0 != culprit)
            {
                found.disputed.push((culprit, token));
            }
            found.barred.push(barred);
        }
        found
    }
}

impl First {
    fn new(grammar: &Grammar) -> Self {
        let empty = bits::empty(grammar.terminals.len());
        Self { free: empty.clone(), marked: empty }
    }

    fn clear(&mut self) {
        bits::clear(&mut self.free);
        bits::clear(&mut self.marked);
    }
}

impl Firsts {
    fn new(grammar: &Grammar, Sets { nullable, useful, .. }: Sets) -> Self {
        let of = grammar.nonterminals.iter().map(|_| First::new(grammar)).collect();
        let (mut firsts, mut first, mut changed) =
            (Self { nullable, of }, First::new(grammar), true);
        while std::mem::take(&mut changed) {
            // Rules mostly use later ones.
            for (_, production) in grammar.productions.entries().rev().filter(|it| useful[it.0]) {
                first.clear();
                firsts.add(production, 0, &mut first);
                let known = &mut firsts.of[production.lhs];
                changed |= bits::union(&mut known.free, &first.free);
                changed |= bits::union(&mut known.marked, &first.marked);
            }
        }
        firsts
    }

    /// Adds to `first` what `production` can go on with from `dot`.
    fn add(&self, production: &Production, dot: usize, first: &mut First) {
        let (rhs, marks, mut is_marked) = (production.rhs.as_slice(), &production.same_line, false);
        for (position, &symbol) in (dot..).zip(&rhs[dot..]) {
            is_marked |= !marks.is_empty() && marks.contains(&position);
            let tokens = if is_marked { &mut first.marked } else { &mut first.free };
            match symbol {
                Symbol::Terminal(token) => return bits::insert(tokens, token.index()),
                Symbol::Nonterminal(rule) => {
                    bits::union(tokens, &self.of[rule].free);
                    bits::union(&mut first.marked, &self.of[rule].marked);
                    if !self.nullable[rule] {
                        return;
                    }
                }
            }
        }
    }
}
