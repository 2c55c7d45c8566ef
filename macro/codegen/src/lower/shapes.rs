//! What each production is in a syntax tree, which has the rules as they are written.

use std::rc::Rc;

use proc_macro2::{Ident, TokenTree};
use rightmost_core::grammar::{AlternativeId, Grammar, NonterminalId, ProductionId, Symbol};
use rightmost_core::hash::Set;
use rightmost_core::index::IdVec;
use rightmost_core::pack::{Cells, INHERITED, Lists, Piece, Shapes};

use crate::prelude::*;
use crate::syntax::{Element, Rule};

/// How the symbols of a production came to be in it.
pub enum Shape {
    /// The next symbol.
    Symbol,
    /// The elements of an alternative, or else the parts of some notation.
    Parts(Option<AlternativeId>, Vec<Rc<Shape>>),
}

/// The names of a grammar's rules, alternatives and bindings.
#[derive(Default)]
pub struct Written {
    rules: Vec<String>,
    /// Each alternative's rule, its variant, and the field of each of its elements.
    alternatives: IdVec<AlternativeId, (u32, String, Vec<u8>)>,
}

/// The name that `element` is bound to, unless its pattern is more than that.
pub fn binding(element: &Element) -> Option<Ident> {
    let words = Vec::from_iter(element.binding.as_ref()?.tokens.clone());
    let is_mode =
        |word: &TokenTree| matches!(word, TokenTree::Ident(it) if it == "mut" || it == "ref");
    match &words[..] {
        [modes @ .., TokenTree::Ident(name)] if modes.iter().all(is_mode) && name != "_" => {
            Some(name.clone())
        }
        _ => None,
    }
}

/// The bindings of `rule`, where each is first written. Their fields count from 1.
pub fn bindings(rule: &Rule) -> Vec<Ident> {
    let mut names = Vec::new();
    for name in rule.alternatives.iter().flat_map(|it| &it.elements).filter_map(binding) {
        if !names.contains(&name) && names.len() + 1 < INHERITED.into() {
            names.push(name);
        }
    }
    names
}

impl Written {
    pub fn new(rules: &[Rule]) -> Self {
        let mut written = Self::default();
        for (index, rule) in rules.iter().enumerate() {
            let names = bindings(rule);
            let field = |element| {
                let position =
                    binding(element).and_then(|name| names.iter().position(|it| *it == name));
                position.map_or(0, |position| position as u8 + 1)
            };
            written.rules.push(rule.name.text.clone());
            for alternative in &rule.alternatives {
                let variant =
                    alternative.variant.as_ref().map(Ident::to_string).unwrap_or_default();
                written.alternatives.push((
                    index as u32,
                    variant,
                    alternative.elements.iter().map(field).gather(),
                ));
            }
        }
        written
    }

    /// The runtime's tables, and the productions that may be skipped without loss to a tree.
    pub fn shapes(
        &self,
        grammar: &Grammar,
        shapes: &IdVec<ProductionId, Rc<Shape>>,
    ) -> (Shapes, Set<ProductionId>) {
        let pieces: IdVec<ProductionId, Vec<Piece>> = (grammar.productions.entries())
            .map(|(id, production)| {
                let mut pieces = Vec::new();
                self.flatten(&shapes[id], INHERITED, &mut production.rhs.iter(), &mut pieces);
                pieces
            })
            .collect();
        let units = units(grammar, &pieces);
        let starts = grammar.entries.iter().map(|&entry| match grammar.productions[entry].rhs[0] {
            Symbol::Nonterminal(start) => start,
            Symbol::Terminal(_) => unreachable!("an entry point is a rule"),
        });
        let rule = |start: NonterminalId| {
            let first = grammar.nonterminals[start].productions.first();
            first
                .and_then(|&id| grammar.productions[id].origin.alternative)
                .map_or(0, |it| self.alternatives[it].0)
        };
        let firsts = (0..self.rules.len() as u32)
            .map(|rule| self.alternatives.raw.partition_point(|it| it.0 < rule) as u32);
        let tables = Shapes {
            pieces: Lists::new(&pieces, |pieces, cells| {
                cells.extend(pieces.iter().map(|it| it.encode()))
            }),
            units: Lists::new(&units, |units, cells| {
                cells.extend(units.iter().map(|unit| unit.0.0))
            }),
            rules: self.alternatives.iter().map(|it| it.0).collect(),
            variants: self.alternatives.iter().map(|it| it.1.as_str()).collect(),
            firsts: firsts.collect::<Cells>(),
            names: self.rules.iter().map(String::as_str).collect(),
            entries: starts.clone().map(|start| start.0).collect(),
            entry_rules: starts.map(rule).collect(),
        };
        (tables, units.iter().flatten().map(|unit| unit.0).collect())
    }

    fn flatten(
        &self,
        shape: &Shape,
        field: u8,
        symbols: &mut std::slice::Iter<'_, Symbol>,
        pieces: &mut Vec<Piece>,
    ) {
        match shape {
            Shape::Symbol => pieces.push(match symbols.next() {
                Some(Symbol::Nonterminal(nonterminal)) => {
                    Piece::Symbol(Some(nonterminal.index()), field)
                }
                _ => Piece::Symbol(None, field),
            }),
            Shape::Parts(None, parts) => {
                parts.iter().for_each(|part| self.flatten(part, field, symbols, pieces))
            }
            Shape::Parts(Some(alternative), parts) => {
                pieces.push(Piece::Start(alternative.index(), field));
                for (part, &field) in parts.iter().zip(&self.alternatives[*alternative].2) {
                    self.flatten(part, field, symbols, pieces);
                }
                pieces.push(Piece::End);
            }
        }
    }
}

/// Each nonterminal's productions that only put nodes around one rule's, with that rule. They lead
/// to each rule in one way, so that a tree can put them back.
fn units(
    grammar: &Grammar,
    pieces: &IdVec<ProductionId, Vec<Piece>>,
) -> IdVec<NonterminalId, Vec<(ProductionId, NonterminalId)>> {
    let unit = |&id: &ProductionId| {
        let [Symbol::Nonterminal(inner)] = grammar.productions[id].rhs[..] else { return None };
        let starts =
            pieces[id].iter().take_while(|piece| matches!(piece, Piece::Start(..))).count();
        (!grammar.nonterminals[inner].synthetic
            && pieces[id].len() == 2 * starts + 1
            && matches!(pieces[id][starts], Piece::Symbol(..)))
        .then_some((id, inner))
    };
    let mut units: IdVec<NonterminalId, Vec<_>> = grammar
        .nonterminals
        .iter()
        .map(|rule| rule.productions.iter().filter_map(unit).gather())
        .collect();
    for outer in grammar.nonterminals.ids() {
        let (mut open, mut reached) = (vec![outer], Set::from_iter([outer]));
        while let Some(rule) = open.pop() {
            units[rule].retain(|unit| reached.insert(unit.1));
            open.extend(units[rule].iter().map(|unit| unit.1));
        }
    }
    units
}
