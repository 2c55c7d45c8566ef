//! Decides on which side of a gap each `@L` and `@R` falls under `#[lalrpop_positions]`.
//!
//! LALRPOP inlines one symbol at a time, and these two are among them. An empty symbol starts where
//! the one before it ends and ends where the one after it starts, counting only symbols that have not
//! been inlined yet. At an end of the alternative it takes the other side. `@L` is its own end, and `@R`
//! its own start.

use std::rc::Rc;

use rightmost_core::index::IdVec;

use super::terms::{Term, TermId, Terms};
use super::{Combine, Recipe};
use crate::check::attributes::Attributes;
use crate::diagnostic::Diagnostics;
use crate::prelude::*;
use crate::syntax::{self, Edge, Header};

/// When each term is inlined.
pub struct Turns(IdVec<TermId, usize>);

impl Turns {
    /// Those that the attribute lists come last, in its order. Before them are `@L` and `@R`.
    pub fn new(header: &Header, terms: &Terms, diagnostics: &mut Diagnostics) -> Option<Self> {
        let attributes = Attributes(&header.attributes);
        let listed = match attributes.get("lalrpop_positions")?.arguments.is_empty() {
            true => None,
            false => {
                attributes.list("lalrpop_positions", "SYMBOL, ...", syntax::symbols, diagnostics)
            }
        };
        let first = |term: &Term| match term {
            Term::Position(Edge::Next) => 1,
            Term::Position(Edge::Last) => 2,
            _ => 0,
        };
        let mut turns: IdVec<TermId, usize> = terms.all.iter().map(|it| first(&it.term)).collect();
        for (index, symbol) in listed.iter().flatten().enumerate() {
            let name = symbol.to_string();
            let named = terms.all.ids().filter(|&id| terms.all[id].name == name).gather();
            if named.is_empty() && !attributes.allow_unused() {
                diagnostics.warning(symbol.place, format!("no rule has `{name}`"));
            }
            named.into_iter().for_each(|id| turns[id] = 3 + index);
        }
        Some(Self(turns))
    }

    /// Moves the positions in the empty ones of `parts`, which spell out `terms`.
    pub fn settle(&self, terms: &[TermId], parts: &mut [Rc<Recipe>]) {
        // A symbol that is on the stack is never inlined.
        let turn = |(&term, part): (_, &Rc<Recipe>)| {
            if is_empty(part) { self.0[term] } else { usize::MAX }
        };
        let turns = terms.iter().zip(&*parts).map(turn).gather();
        for (index, part) in parts.iter_mut().enumerate().filter(|it| turns[it.0] != usize::MAX) {
            *part = moved(part, &|edge| fall(&turns, index, edge));
        }
    }
}

/// `recipe`, for a whole production. If that is empty, it lies at the next token.
pub fn finished(recipe: Rc<Recipe>) -> Rc<Recipe> {
    if is_empty(&recipe) { moved(&recipe, &|_| Edge::Next) } else { recipe }
}

fn is_empty(recipe: &Recipe) -> bool {
    matches!(recipe, Recipe::Node(_, parts) if parts.iter().all(|part| is_empty(part)))
}

/// Where the `edge` of the empty part at `index` is.
fn fall(turns: &[usize], mut index: usize, mut edge: Edge) -> Edge {
    loop {
        let is_later = |&other: &usize| turns[other] > turns[index];
        let (before, after) = ((0..index).rfind(is_later), (index..turns.len()).find(is_later));
        // The start of an empty part lies behind it, and its end ahead.
        let side;
        (index, side, edge) = match (edge, before, after) {
            (_, None, None) => return edge,
            (Edge::Next, _, Some(after)) | (_, None, Some(after)) => {
                (after, Edge::Next, Edge::Last)
            }
            (_, Some(before), _) => (before, Edge::Last, Edge::Next),
        };
        if turns[index] == usize::MAX {
            return side;
        }
    }
}

fn moved(recipe: &Rc<Recipe>, new: &impl Fn(Edge) -> Edge) -> Rc<Recipe> {
    Rc::new(match &**recipe {
        Recipe::Node(Combine::Position(edge), _) => {
            Recipe::Node(Combine::Position(new(*edge)), Vec::new())
        }
        Recipe::Node(combine, parts) => {
            Recipe::Node(combine.clone(), parts.iter().map(|part| moved(part, new)).gather())
        }
        Recipe::Symbol => Recipe::Symbol,
    })
}
