//! A plain context-free grammar: no EBNF, no actions, no source positions.

mod analysis;
mod defects;
mod sets;
mod shortest;
mod token_set;
mod useful;
mod written;

pub(crate) use analysis::{Analysis, Useful};
pub use defects::Defects;
pub(crate) use defects::cyclic_steps;
pub use sets::Sets;
pub use shortest::Shortest;
pub use token_set::TokenSet;
pub(crate) use useful::{Usefulness, uses};
pub use written::{Alternative, AlternativeId, Origin, Written};

use crate::collections::index::IdVec;
use crate::id;
use crate::prelude::*;

/// The most productions that the choices in one alternative may multiply to. Past it, the last
/// choices become rules of their own, since each `x?` would double the parser.
pub const MOST_COMBINATIONS: usize = 256;

id!(
    /// A terminal of a [`Grammar`].
    pub TerminalId
);
id!(
    /// A nonterminal of a [`Grammar`].
    pub NonterminalId
);
id!(
    /// A production of a [`Grammar`]. The lower id wins an accepted reduce/reduce conflict.
    pub ProductionId
);

impl TerminalId {
    /// The end of the input. Every grammar has it, and no production mentions it.
    pub const END: Self = Self(0);
}

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token.
    Terminal(TerminalId),
    /// A rule.
    Nonterminal(NonterminalId),
}

/// How a precedence level settles a tie with itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// Reduce.
    Left,
    /// Shift.
    Right,
    /// Neither: the input is in error.
    Nonassoc,
    /// The tie stays a conflict (yacc's `%precedence`).
    Unspecified,
}

impl Associativity {
    /// The word that declares such a level.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Unspecified => "precedence",
        }
    }
}

/// A precedence level. Higher levels bind tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    /// The position of the level's declaration, from 0.
    pub level: u32,
    /// What a tie means.
    pub associativity: Associativity,
}

/// Which side of a conflict a production has asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Reducing the production gives way to shifting the token.
    Shift,
    /// Reducing the production beats a shift, and any reduction that has not asked the same.
    Reduce,
    /// Reducing the production is followed beside whatever wins among the other actions.
    Fork,
}

/// One production's own answer to its conflicts on one token. It outranks precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Preference {
    /// The lookahead that it applies to.
    pub token: TerminalId,
    /// What to do on that lookahead.
    pub side: Side,
}

/// A token.
#[derive(Clone, Debug)]
pub struct Terminal {
    /// As it is written in the grammar, quotes included: `INT`, `"+"`, `'+'`.
    pub name: String,
    /// Its level, if it was given one.
    pub precedence: Option<Precedence>,
}

/// A rule.
#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// As it is written in the grammar: `expr`, `expr*`, `pair<NAME, expr>`.
    pub name: String,
    /// Its alternatives, in ascending order.
    pub productions: Vec<ProductionId>,
    /// Whether it stands for notation such as `x*` or a mid-rule action, and so has no
    /// declaration that the user could edit.
    pub synthetic: bool,
}

/// `lhs → rhs`.
#[derive(Clone, Debug)]
pub struct Production {
    /// The rule that it belongs to.
    pub lhs: NonterminalId,
    /// Its symbols.
    pub rhs: Vec<Symbol>,
    /// A level named for it (`%prec`). See [`Grammar::precedence`] for the one in force.
    pub precedence: Option<Precedence>,
    /// Whether it takes the level of its last token, if none is named for it.
    pub inherits_precedence: bool,
    /// Its own answers to conflicts.
    pub preferences: Vec<Preference>,
    /// The positions in `rhs` that no line break may come before, in ascending order.
    pub same_line: Vec<usize>,
    /// Whether reducing it is followed beside its rivals, in the conflicts that declarations leave.
    pub forks: bool,
    /// What it adds to the worth of a reading, where forks leave several.
    pub preferred: u32,
    /// Where it comes from.
    pub origin: Origin,
}

/// A grammar, augmented with one production `S' → S` for each entry point.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The tokens. The first is [`TerminalId::END`].
    pub terminals: IdVec<TerminalId, Terminal>,
    /// The rules, each `S'` included.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// The productions, each `S' → S` included.
    pub productions: IdVec<ProductionId, Production>,
    /// `S' → S` for each entry point. Reducing one accepts the input.
    pub entries: Vec<ProductionId>,
    /// yacc's `error` symbol, if the grammar has it. No input contains it.
    pub error: Option<TerminalId>,
    /// Whether every production [forks](Production::forks).
    pub forks: bool,
    /// How its author wrote it.
    pub written: Written,
}

impl Default for Grammar {
    fn default() -> Self {
        let end = Terminal { name: "$end".to_owned(), precedence: None };
        Self {
            terminals: vec![end].into(),
            nonterminals: IdVec::default(),
            productions: IdVec::default(),
            entries: Vec::new(),
            error: None,
            forks: false,
            written: Written::default(),
        }
    }
}

impl Grammar {
    /// Adds a token without precedence.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> TerminalId {
        self.terminals.push(Terminal { name: name.into(), precedence: None })
    }

    /// Adds a rule without alternatives.
    pub fn add_nonterminal(&mut self, name: impl Into<String>) -> NonterminalId {
        let name = name.into();
        self.nonterminals.push(Nonterminal { name, productions: Vec::new(), synthetic: false })
    }

    /// Adds an alternative to `lhs`.
    pub fn add_production(&mut self, lhs: NonterminalId, rhs: Vec<Symbol>) -> ProductionId {
        let production = Production {
            lhs,
            rhs,
            precedence: None,
            inherits_precedence: true,
            preferences: Vec::new(),
            forks: false,
            preferred: 0,
            same_line: Vec::new(),
            origin: Origin::default(),
        };
        let id = self.productions.push(production);
        self.nonterminals[lhs].productions.push(id);
        id
    }

    /// Makes `start` an entry point, by adding `S' → start`.
    pub fn add_entry(&mut self, start: NonterminalId) -> ProductionId {
        let goal = self.add_nonterminal("$accept");
        self.nonterminals[goal].synthetic = true;
        let production = self.add_production(goal, vec![Symbol::Nonterminal(start)]);
        self.entries.push(production);
        production
    }

    /// Whether anything in it asks to fork.
    pub fn has_forks(&self) -> bool {
        let on_token = |asked: &Preference| asked.side == Side::Fork;
        self.forks
            || self.productions.iter().any(|it| it.forks || it.preferences.iter().any(on_token))
    }

    /// Whether reducing `production` accepts the input.
    pub fn accepts(&self, production: ProductionId) -> bool {
        self.entries.contains(&production)
    }

    /// The level in force for `production`: its own, or else that of its last token, as in yacc.
    pub fn precedence(&self, production: ProductionId) -> Option<Precedence> {
        let production = &self.productions[production];
        let lender = || production.last_terminal().filter(|_| production.inherits_precedence);
        production.precedence.or_else(|| self.terminals[lender()?].precedence)
    }

    /// The symbol as it is written in the grammar.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }
}

impl Production {
    /// The rightmost token, which lends the production its precedence.
    pub fn last_terminal(&self) -> Option<TerminalId> {
        self.rhs.iter().rev().find_map(|symbol| match symbol {
            Symbol::Terminal(terminal) => Some(*terminal),
            Symbol::Nonterminal(_) => None,
        })
    }
}
