//! How tightly operators usually bind, in the languages that have them together.

use crate::collections::hash::Set;
use crate::explain::names::bare;
use crate::grammar::Associativity::{self, Left, Right};
use crate::grammar::{Grammar, TerminalId};
use crate::prelude::*;

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// `let x = y in`, which takes all that follows.
    Binder,
    Sequence,
    Assignment,
    Conditional,
    Arrow,
    Pipe,
    Range,
    Coalesce,
    Or,
    Xor,
    And,
    Not,
    /// C has its bitwise operators here, and equality apart from order.
    LooseBitOr,
    LooseBitXor,
    LooseBitAnd,
    Equality,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Append,
    Unknown,
    Sum,
    Product,
    Cast,
    Prefix,
    Power,
    Postfix,
}

const ASSIGNMENTS: &str = "+= -= *= /= %= &= |= ^= <<= >>= >>>= **= &&= ||= ??=";

/// What a spelling means, unless the other tokens say otherwise.
const SPELLINGS: &[(Rank, &str)] = &[
    (Rank::Sequence, ", ; comma"),
    (Rank::Assignment, "= := <- assign"),
    (Rank::Assignment, ASSIGNMENTS),
    (Rank::Conditional, "? : if question colon"),
    (Rank::Arrow, "-> => arrow implies"),
    (Rank::Pipe, "|>"),
    (Rank::Range, ".. ..= ..."),
    (Rank::Coalesce, "??"),
    (Rank::Or, "|| or"),
    (Rank::And, "&& and"),
    (Rank::Not, "not"),
    (Rank::Equality, "== != <> ~= === !== eq equ equal equals ne neq noteq"),
    (
        Rank::Comparison,
        "< <= > >= <=> =~ !~ lt le gt ge lte gte leq geq less greater lesseq greatereq",
    ),
    (Rank::Comparison, "is in like ilike between isnull notnull instanceof"),
    (Rank::BitOr, "|"),
    (Rank::BitXor, "xor"),
    (Rank::BitAnd, "& &^"),
    (Rank::Shift, "<< >> >>> shl shr"),
    (Rank::Append, ":: ++ cat concat"),
    (Rank::Sum, "+ - plus minus add sub"),
    (Rank::Product, "* / % // star times mul slash div divide mod percent"),
    (Rank::Cast, "as"),
    (Rank::Power, "** ^ pow power caret"),
    (Rank::Postfix, ". ?."),
];

pub struct Ranks<'a> {
    grammar: &'a Grammar,
    /// Every token of the grammar, in lower case.
    spellings: Set<String>,
}

impl<'a> Ranks<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let spellings = grammar.terminals.ids().map(|token| spelling(grammar, token)).collect();
        Self { grammar, spellings }
    }

    fn has_any(&self, spellings: &str) -> bool {
        spellings.split(' ').any(|each| self.spellings.contains(each))
    }

    /// The rank of `token` between two operands.
    pub fn infix(&self, token: TerminalId) -> Rank {
        let spelling = spelling(self.grammar, token);
        let listed = SPELLINGS.iter().find(|entry| entry.1.split(' ').any(|each| each == spelling));
        // As opposed to Rust, Python and Lua.
        let is_like_c = self.has_any("===") || self.has_any("&&") && self.has_any("++ --");
        let rank = match spelling.as_str() {
            "=" if self.compares_by_one_sign() => Rank::Equality,
            "not" => Rank::Comparison,
            // SQL and Lua join strings so, and have a word for the other meaning.
            "||" if self.has_any("or") && !self.has_any("&&") => Rank::Unknown,
            ".." if self.has_any("or") => Rank::Append,
            "xor" if self.has_any("or") => Rank::Xor,
            "~" if self.has_any("~=") => Rank::BitXor,
            "^" if self.has_any("&") && !self.has_any("~=") => Rank::BitXor,
            _ => listed.map_or(Rank::Unknown, |entry| entry.0),
        };
        if self.has_any("&^") || self.has_any(":=") && self.has_any("==") && self.has_any("&&") {
            // Go has all its bitwise operators among the sums and the products.
            return match rank {
                Rank::BitOr | Rank::BitXor => Rank::Sum,
                Rank::BitAnd | Rank::Shift => Rank::Product,
                Rank::Equality => Rank::Comparison,
                _ => rank,
            };
        }
        match (rank, is_like_c) {
            (Rank::BitOr, true) => Rank::LooseBitOr,
            (Rank::BitXor, true) => Rank::LooseBitXor,
            (Rank::BitAnd, true) => Rank::LooseBitAnd,
            (Rank::Equality, false) => Rank::Comparison,
            _ => rank,
        }
    }

    /// The rank of `token` after an operand, where no second operand ends the alternative.
    pub fn postfix(&self, token: TerminalId) -> Rank {
        // A word goes on as a phrase does, as in `IS NULL`. A mark, such as `++` or `(`, binds tightly.
        let is_word = spelling(self.grammar, token).starts_with(char::is_alphabetic);
        match self.infix(token) {
            rank @ (Rank::Comparison | Rank::Cast) if is_word => rank,
            _ => Rank::Postfix,
        }
    }

    /// Whether `token` is the loose `not` of Python and SQL. Lua's binds as tightly as a sign.
    pub fn is_loose_not(&self, token: TerminalId) -> bool {
        spelling(self.grammar, token) == "not" && !self.has_any("~=")
    }

    /// Whether `=` compares, as in SQL, Pascal and ML.
    fn compares_by_one_sign(&self) -> bool {
        let assigns = self.has_any("== ===") || self.has_any(ASSIGNMENTS);
        let compares = self.has_any("<> := <-")
            || !self.has_any("&& ++") && self.has_any("< > and or is between like");
        compares && !assigns
    }
}

impl Rank {
    pub fn associativity(self) -> Associativity {
        use Rank::{Append, Arrow, Assignment, Binder, Conditional, Not, Power, Prefix};
        match self {
            Binder | Assignment | Conditional | Arrow | Not | Append | Prefix | Power => Right,
            _ => Left,
        }
    }
}

fn spelling(grammar: &Grammar, token: TerminalId) -> String {
    bare(&grammar.terminals[token].name).to_lowercase()
}
