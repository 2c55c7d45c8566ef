//! Symbols with their names resolved. Equal terms are one term, and so become one nonterminal.

use proc_macro2::TokenStream;
use rightmost_core::grammar::TerminalId;
use rightmost_core::hash::Map;
use rightmost_core::id;
use rightmost_core::index::IdVec;

use super::RuleId;
use crate::check::types::Ty;
use crate::diagnostic::Place;
use crate::prelude::*;
use crate::quoting::quote;
use crate::syntax::{Edge, Pick};

id!(pub TermId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    /// The result of an error that has been reported.
    Unknown,
    Token(TerminalId),
    /// A rule, with an argument for each of its parameters.
    Rule(RuleId, Vec<TermId>),
    Optional(TermId),
    /// One item or more, perhaps with a separator.
    List(TermId, Option<TermId>),
    /// A `List` or nothing, perhaps with a separator that may follow the list.
    OrEmpty(TermId, Option<TermId>),
    /// Its choices, and the positions in each whose values it yields.
    Group(Vec<Vec<TermId>>, Vec<Vec<usize>>),
    Spanned(TermId),
    Position(Edge),
    /// The argument of a `const` parameter, as it is written.
    Constant(String),
}

/// Whether a term counts where an alternative passes on "the symbol with a value".
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Carries {
    Nothing,
    /// Only whether, or how often, something valueless was there, as `";"?` does. It counts if
    /// nothing else has a value.
    Presence,
    Value,
}

pub struct Info {
    pub term: Term,
    /// As the user would write it.
    pub name: String,
    pub ty: Ty,
    pub carries: Carries,
    /// Its first use.
    pub place: Place,
    /// Whether any action looks at its value. A list that none does is never built.
    pub wanted: bool,
}

pub struct Terms {
    pub all: IdVec<TermId, Info>,
    ids: Map<Term, TermId>,
}

impl Terms {
    pub const UNKNOWN: TermId = TermId(0);

    pub fn new(place: Place) -> Self {
        let mut terms = Self { all: IdVec::default(), ids: Map::default() };
        terms.add(Term::Unknown, "?".to_owned(), Ty::Unknown, Carries::Value, place);
        terms
    }

    pub fn find(&self, term: &Term) -> Option<TermId> {
        self.ids.get(term).copied()
    }

    pub fn add(
        &mut self,
        term: Term,
        name: String,
        ty: Ty,
        carries: Carries,
        place: Place,
    ) -> TermId {
        let carries = if ty.is_unit() { Carries::Nothing } else { carries };
        let id =
            self.all.push(Info { term: term.clone(), name, ty, carries, place, wanted: false });
        self.ids.insert(term, id);
        id
    }

    /// The term for a piece of EBNF or a built-in rule, called `name` if it is new.
    pub fn notation(
        &mut self,
        term: Term,
        name: String,
        place: Place,
        types: &TokenStream,
    ) -> TermId {
        if let Some(known) = self.find(&term) {
            return known;
        }
        let presence = |inner: TermId| match self.all[inner].carries {
            Carries::Value => Carries::Value,
            Carries::Nothing | Carries::Presence => Carries::Presence,
        };
        let wrap = |inner: TermId, spell: &dyn Fn(&Ty) -> TokenStream| {
            let ty = &self.all[inner].ty;
            Ty::of(std::slice::from_ref(ty), || spell(ty))
        };
        let (ty, carries) = match term {
            Term::Optional(inner) => {
                (wrap(inner, &|ty| quote!(#types::Option<#ty>)), presence(inner))
            }
            Term::List(item, _) => (wrap(item, &|ty| quote!(#types::Vec<#ty>)), presence(item)),
            Term::Spanned(inner) => {
                (wrap(inner, &|ty| quote!((#ty, #types::Span))), Carries::Value)
            }
            Term::Position(_) => (Ty::new(quote!(usize)), Carries::Presence),
            Term::OrEmpty(list, _) => (self.all[list].ty.clone(), self.all[list].carries),
            Term::Group(ref choices, ref picked) => {
                let first = choices.iter().zip(picked).find(|(_, picked)| !picked.is_empty());
                let parts = first
                    .into_iter()
                    .flat_map(|(choice, picked)| picked.iter().map(|&n| &self.all[choice[n]]));
                let carries =
                    parts.clone().fold(Carries::Presence, |most, it| most.max(it.carries));
                (Ty::tuple(&parts.map(|part| part.ty.clone()).gather()), carries)
            }
            Term::Unknown | Term::Token(_) | Term::Rule(..) | Term::Constant(_) => {
                return Self::UNKNOWN;
            }
        };
        self.add(term, name, ty, carries, place)
    }

    /// The choices of a group in `term` that its value cannot tell apart, as none of them has one.
    pub fn lost_choice(&self, term: TermId) -> Option<&[Vec<TermId>]> {
        match &self.all[term].term {
            Term::Optional(inner) | Term::List(inner, _) | Term::OrEmpty(inner, _) => {
                self.lost_choice(*inner)
            }
            Term::Group(choices, _) if choices.len() > 1 && self.all[term].ty.is_unit() => {
                Some(choices)
            }
            _ => None,
        }
    }

    /// The positions in `sequence` whose values it yields.
    pub fn valued(&self, sequence: &[TermId]) -> Vec<usize> {
        self.picked(sequence, |_| None)
    }

    /// The same, given what is written at each position.
    pub fn picked(&self, sequence: &[TermId], pick: impl Fn(usize) -> Option<Pick>) -> Vec<usize> {
        let carries = |n: usize| match pick(n) {
            Some(Pick::Skip) => Carries::Nothing,
            Some(Pick::Keep) => Carries::Value,
            None => self.all[sequence[n]].carries,
        };
        let most = (0..sequence.len()).map(carries).fold(Carries::Presence, Carries::max);
        (0..sequence.len()).filter(|&n| carries(n) == most).gather()
    }
}
