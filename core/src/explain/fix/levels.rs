//! Proposes precedence levels, in the order that most languages give their operators.

use super::ranks::{Rank, Ranks};
use crate::collections::sorted::{SortedMap, SortedSet};
use crate::explain::names::{bare, written};
use crate::explain::operators::Operators;
use crate::explain::rivalry::Rivalry;
use crate::grammar::Associativity::{self, Unspecified};
use crate::grammar::{Grammar, Precedence, ProductionId, Symbol, TerminalId};
use crate::prelude::*;

/// A line to add to the grammar, or to change.
#[derive(Clone, Debug)]
pub struct Line {
    /// What a tie means.
    pub associativity: Associativity,
    /// Its tokens, old and new.
    pub tokens: Vec<TerminalId>,
    /// The productions that must name it.
    pub productions: Vec<ProductionId>,
    /// A name for them to use, unless they use its first token.
    pub name: Option<String>,
    /// Where it goes.
    pub position: Position,
}

impl Line {
    /// What its productions call it.
    pub fn reference(&self, grammar: &Grammar) -> String {
        let token = || self.tokens.first().map(|&first| written(grammar, Symbol::Terminal(first)));
        self.name.clone().or_else(token).unwrap_or_default()
    }
}

/// Where a new level goes among the levels that the grammar has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// Before this one.
    Before(u32),
    /// In place of this one.
    Instead(u32),
    /// After all.
    Last,
}

/// The lines that settle `rivalries`, which are between operators, loosest first.
pub fn for_operators(grammar: &Grammar, rivalries: &[Rivalry]) -> Option<Vec<Line>> {
    let operators = Operators::new(grammar);
    let (mut tokens, mut named, mut ties) =
        (SortedMap::default(), SortedMap::default(), SortedMap::default());
    let (ranks, mut unranked) = (Ranks::new(grammar), SortedMap::default());
    let usual = |token| ranks.infix(token);
    let following = |operand, token| match operators.after(operand, token)?.is_infix {
        true => Some(ranks.infix(token)),
        false => Some(ranks.postfix(token)),
    };
    for &rivalry in rivalries {
        let operand = operators.operand(rivalry)?;
        let rank = following(operand, rivalry.token)?;
        match (grammar.terminals[rivalry.token].precedence, grammar.precedence(rivalry.own)) {
            (None, _) => tokens.insert(rivalry.token, rank),
            (Some(level), Some(_)) => ties.insert(level.level, rank),
            (Some(_), None) => {}
        }
        if grammar.precedence(rivalry.own).is_none() {
            unranked.insert(rivalry.own, operand);
        }
    }
    for (id, &operand) in unranked.iter() {
        let own = &grammar.productions[id];
        let last = own.last_terminal()?;
        let is_bracket = [")", "]", "}"].contains(&&*bare(&grammar.terminals[last].name));
        let rank = match own.rhs[..] {
            // `e BETWEEN e AND e` binds as its first operator does.
            [first, Symbol::Terminal(token), ..] if first == Symbol::Nonterminal(operand) => {
                usual(token)
            }
            [first, ..] if first == Symbol::Nonterminal(operand) => usual(last),
            _ if ranks.is_loose_not(last) => Rank::Not,
            _ if own.rhs.len() == 2 || is_bracket => Rank::Prefix,
            _ => Rank::Binder,
        };
        // A token has one level, which is for where it follows an operand.
        let can_lend = !is_bracket
            && own.inherits_precedence
            && following(operand, last).is_none_or(|taken| taken == rank);
        if !can_lend || *tokens.entry(last, || rank) != rank {
            named.insert(id, rank);
        }
    }

    let mut known = SortedMap::default();
    for (id, token) in grammar.terminals.entries() {
        if let Some(level) = token.precedence.filter(|_| usual(id) != Rank::Unknown) {
            known.entry(level.level, || usual(id));
        }
    }
    // A level that an alternative names is nearly always a prefix operator's.
    for level in grammar.productions.iter().filter_map(|production| production.precedence) {
        known.entry(level.level, || Rank::Prefix);
    }
    for (level, &rank) in ties.iter() {
        known.insert(level, rank);
    }
    let mut lines: Vec<Line> = Vec::new();
    for &rank in SortedSet::from([tokens.values(), named.values(), ties.values()].concat()).iter() {
        let mut line = line(grammar, rank, &known);
        line.tokens.extend(tokens.iter().filter(|entry| *entry.1 == rank).map(|entry| entry.0));
        line.productions.extend(named.iter().filter(|entry| *entry.1 == rank).map(|entry| entry.0));
        if !line.productions.is_empty() && (rank == Rank::Prefix || line.tokens.is_empty()) {
            let name = match rank {
                Rank::Binder => "LOOSEST",
                Rank::Not => "NEGATION",
                _ => "UNARY",
            };
            line.name = Some(fresh_name(grammar, name, &lines));
        }
        lines.push(line);
    }
    Some(lines)
}

/// `name`, with a number if the grammar or one of `lines` has it.
fn fresh_name(grammar: &Grammar, name: &str, lines: &[Line]) -> String {
    let is_free = |name: &String| {
        grammar.terminals.iter().all(|each| each.name != *name)
            && grammar.nonterminals.iter().all(|each| each.name != *name)
            && !grammar.written.level_names.contains(name)
            && lines.iter().all(|line| line.name.as_ref() != Some(name))
    };
    let numbered = (2..).map(|number| format!("{name}_{number}"));
    std::iter::once(name.to_owned()).chain(numbered).find(is_free).expect("the numbers do not end")
}

/// The line for `rank`, given the ranks of the grammar's levels.
fn line(grammar: &Grammar, rank: Rank, known: &SortedMap<u32, Rank>) -> Line {
    let associativity = rank.associativity();
    let mut line = Line {
        associativity,
        tokens: Vec::new(),
        productions: Vec::new(),
        name: None,
        position: Position::Last,
    };
    let same =
        known.iter().find(|entry| *entry.1 == rank && tokens(grammar, entry.0).next().is_some());
    if let Some((level, _)) = same {
        (line.position, line.tokens) = (Position::Instead(level), tokens(grammar, level).gather());
        let old = grammar.terminals[line.tokens[0]].precedence.map(|old| old.associativity);
        line.associativity = old.filter(|&old| old != Unspecified).unwrap_or(associativity);
    } else if let Some((level, _)) = known.iter().find(|entry| *entry.1 > rank) {
        line.position = Position::Before(level);
    }
    line
}

/// The tokens that have `level`.
pub fn tokens(grammar: &Grammar, level: u32) -> impl Iterator<Item = TerminalId> {
    let has = move |&id: &_| {
        grammar.terminals[id].precedence.is_some_and(|own: Precedence| own.level == level)
    };
    grammar.terminals.ids().filter(has)
}

/// The lines by which yacc, which has no preferences, lets `rivalries` shift.
pub fn for_shifting(grammar: &Grammar, rivalries: &[Rivalry]) -> Option<Vec<Line>> {
    if rivalries.iter().any(|each| each.rival.is_some() || grammar.precedence(each.own).is_some()) {
        return None;
    }
    let productions = SortedSet::from_iter(rivalries.iter().map(|each| each.own));
    let has_none = |&token: &TerminalId| grammar.terminals[token].precedence.is_none();
    let tokens = SortedSet::from_iter(rivalries.iter().map(|each| each.token).filter(has_none));
    let first = grammar.terminals.iter().filter_map(|token| Some(token.precedence?.level)).min();
    let position = first.map_or(Position::Last, Position::Before);
    let line = |tokens, productions, name| Line {
        associativity: Unspecified,
        tokens,
        productions,
        name,
        position,
    };
    let name = Some(fresh_name(grammar, "BEFORE_SHIFT", &[]));
    let mut lines = vec![line(Vec::new(), productions.into_vec(), name)];
    lines.extend((!tokens.is_empty()).then(|| line(tokens.into_vec(), Vec::new(), None)));
    Some(lines)
}

/// `grammar`, with `lines` declared.
pub fn applied(grammar: &Grammar, lines: &[Line]) -> Grammar {
    let mut grammar = grammar.clone();
    // Spread the old levels out, to make room between them.
    let gap = lines.len() as u32 + 1;
    let tokens = grammar.terminals.raw.iter_mut().map(|token| &mut token.precedence);
    let named = grammar.productions.raw.iter_mut().map(|production| &mut production.precedence);
    let mut end = 0;
    for old in tokens.chain(named).flatten() {
        if let Some(line) = lines.iter().find(|line| line.position == Position::Instead(old.level))
        {
            old.associativity = line.associativity;
        }
        end = end.max(old.level + 1);
        old.level = old.level * gap + gap - 1;
    }
    for (line, index) in lines.iter().zip(0..) {
        let level = match line.position {
            Position::Before(level) => level * gap + index,
            Position::Instead(level) => level * gap + gap - 1,
            Position::Last => end * gap + index,
        };
        let precedence = Some(Precedence { level, associativity: line.associativity });
        line.tokens.iter().for_each(|&token| grammar.terminals[token].precedence = precedence);
        let named =
            SortedSet::from_iter(line.productions.iter().map(|&id| grammar.alternative(id)));
        for id in grammar.productions.ids() {
            if named.contains(&grammar.alternative(id)) {
                grammar.productions[id].precedence = precedence;
            }
        }
    }
    grammar
}
