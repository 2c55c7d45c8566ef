//! The contest between the actions of one state on one token.

use std::cmp::Ordering;

use crate::grammar::{
    Associativity, Grammar, Precedence, Preference, ProductionId, Side, TerminalId,
};
use crate::prelude::*;

/// The action that a contest ends in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Shift,
    Reduce(ProductionId),
    /// This production's level is `nonassoc`, so the token is an error.
    Forbidden(ProductionId),
}

/// The declaration by which a production settled something.
#[derive(Clone, Copy)]
pub enum Reason {
    Preference,
    Precedence,
}

/// The actions that compete.
#[derive(Clone)]
pub struct Contest {
    pub token: TerminalId,
    pub shift: bool,
    /// In ascending order.
    pub reductions: Vec<ProductionId>,
}

/// All that settling a contest depends on, besides its reductions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Likeness {
    /// There is no shift, so the first reduction wins, or all that fork go on.
    Reductions,
    /// There is a shift, of a token with this precedence.
    Shift(Option<Precedence>),
    /// A reduction has a preference for this very token, or accepts. There may be a shift.
    Token(TerminalId, bool),
}

impl Contest {
    /// Drops the actions that lose by a declaration, and picks among the rest as yacc does. There
    /// is no winner only if there was no action. Where some of the rest fork, it is the first of
    /// those that are [followed](Contest::followed).
    ///
    /// IELR relies on this being *merge-stable*: if two contests that agree on `shift` have the
    /// same winner and follow the same actions, so does their union.
    pub fn settle(&mut self, grammar: &Grammar) -> Option<Winner> {
        self.settle_noting(grammar, &mut |_, _| {})
    }

    /// The same, and tells `note` of each declaration that has had an effect.
    pub fn settle_noting(
        &mut self,
        grammar: &Grammar,
        note: &mut dyn FnMut(ProductionId, Reason),
    ) -> Option<Winner> {
        // A reduction that forks on this very token stands aside, and so outranks the declarations.
        let token = self.token;
        let aside = Vec::from_iter(
            self.reductions.extract_if(.., |id| asks(grammar, *id, token, Side::Fork)),
        );
        self.apply_preferences(grammar, note);
        if let Some(production) = self.apply_precedence(grammar, note) {
            if aside.is_empty() {
                return Some(Winner::Forbidden(production));
            }
            aside.iter().for_each(|&id| note(id, Reason::Preference));
            self.reductions.clear();
        }
        for id in aside {
            self.reductions.insert(self.reductions.partition_point(|&other| other < id), id);
        }
        self.outranked(grammar).for_each(|(id, _)| note(id, Reason::Precedence));
        self.first(grammar)
    }

    /// The actions that are taken once it has been settled in favour of `winner`: each reduction that
    /// forks, and the first of the other actions. The winner comes first.
    pub fn followed(&self, grammar: &Grammar, winner: Winner) -> Vec<Winner> {
        let mut followed = vec![winner];
        if !matches!(winner, Winner::Forbidden(_)) {
            let unmarked = self.unmarked(grammar).first(grammar);
            for &id in &self.reductions {
                let reduce = Winner::Reduce(id);
                if reduce != winner && (self.forks(grammar, id) || Some(reduce) == unmarked) {
                    followed.push(reduce);
                }
            }
        }
        followed
    }

    /// Where a fork on this very token has outranked precedence, the reductions that precedence
    /// would have decided on, each with whether it would have beaten the shift. That settles a tie.
    pub fn outranked(&self, grammar: &Grammar) -> impl Iterator<Item = (ProductionId, bool)> {
        let forking =
            self.reductions.iter().filter(|&&id| asks(grammar, id, self.token, Side::Fork));
        let verdict = |&id| Some((id, precedence_picks(grammar, id, self.token)?));
        forking.filter(|_| self.shift).filter_map(verdict)
    }

    /// It without the reductions that fork. Only these actions can be in conflict.
    pub fn unmarked(&self, grammar: &Grammar) -> Self {
        let mut unmarked = self.clone();
        unmarked.reductions.retain(|&id| !self.forks(grammar, id));
        unmarked
    }

    /// Whether the reduction of `production` is followed beside whatever else is left.
    pub fn forks(&self, grammar: &Grammar, production: ProductionId) -> bool {
        grammar.forks
            || grammar.productions[production].forks
            || asks(grammar, production, self.token, Side::Fork)
    }

    fn first(&self, grammar: &Grammar) -> Option<Winner> {
        if self.shift {
            return Some(Winner::Shift);
        }
        // Accepting wins at the end of the input. Elsewhere only LR(0) offers it, and it loses.
        let at_end = self.token == TerminalId::END;
        let apt = self.reductions.iter().find(|&&id| grammar.accepts(id) == at_end);
        apt.or(self.reductions.first()).map(|&id| Winner::Reduce(id))
    }

    /// Contests that are alike, and have the same reductions, end alike.
    pub fn likeness(&self, grammar: &Grammar) -> Likeness {
        for &id in &self.reductions {
            let preferences = &grammar.productions[id].preferences;
            if grammar.accepts(id) || preferences.iter().any(|asked| asked.token == self.token) {
                return Likeness::Token(self.token, self.shift);
            }
        }
        match self.shift {
            true => Likeness::Shift(grammar.terminals[self.token].precedence),
            false => Likeness::Reductions,
        }
    }

    /// Whether more than one action is left.
    pub fn is_conflict(&self) -> bool {
        self.reductions.len() + usize::from(self.shift) > 1
    }

    fn apply_preferences(&mut self, grammar: &Grammar, note: &mut dyn FnMut(ProductionId, Reason)) {
        let token = self.token;
        let asks = |id, side| asks(grammar, id, token, side);
        if self.shift {
            self.reductions.retain(|&id| {
                let yields = asks(id, Side::Shift);
                if yields {
                    note(id, Reason::Preference);
                }
                !yields
            });
        }
        let insisting = self.reductions.iter().filter(|&&id| asks(id, Side::Reduce)).count();
        if insisting > 0 && (self.shift || insisting < self.reductions.len()) {
            self.shift = false;
            self.reductions.retain(|&id| asks(id, Side::Reduce));
            self.reductions.iter().for_each(|&id| note(id, Reason::Preference));
        }
    }

    /// As in Bison, each reduction meets the shift in turn, and once the shift has lost the later
    /// ones stay, whatever their level. Returns the production that forbids the token, if one does.
    fn apply_precedence(
        &mut self,
        grammar: &Grammar,
        note: &mut dyn FnMut(ProductionId, Reason),
    ) -> Option<ProductionId> {
        let token = grammar.terminals[self.token].precedence?;
        let mut forbidder = None;
        self.reductions.retain(|&id| {
            let (true, Some(own)) = (self.shift, grammar.precedence(id)) else { return true };
            let Some((shift, reduce)) = allowed(own, token) else { return true };
            note(id, Reason::Precedence);
            if !shift && !reduce {
                forbidder = Some(id);
            }
            self.shift = shift;
            reduce
        });
        forbidder
    }
}

/// Whether the levels of a production and a token allow the shift, and whether the reduction, unless
/// they do not say.
fn allowed(own: Precedence, token: Precedence) -> Option<(bool, bool)> {
    match (own.level.cmp(&token.level), token.associativity) {
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some((true, false)),
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some((false, true)),
        (Ordering::Equal, Associativity::Nonassoc) => Some((false, false)),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}

/// Whether precedence would reduce `production` rather than shift `token`, if it picks either.
fn precedence_picks(
    grammar: &Grammar,
    production: ProductionId,
    token: TerminalId,
) -> Option<bool> {
    let (shift, reduce) =
        allowed(grammar.precedence(production)?, grammar.terminals[token].precedence?)?;
    (shift || reduce).then_some(reduce)
}

/// Whether `production` has asked for `side` on `token`.
fn asks(grammar: &Grammar, production: ProductionId, token: TerminalId, side: Side) -> bool {
    let preferences = &grammar.productions[production].preferences;
    !preferences.is_empty() && preferences.contains(&Preference { token, side })
}
