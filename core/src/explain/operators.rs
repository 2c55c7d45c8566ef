//! Recognises the conflicts that precedence is for.

use std::cell::RefCell;
use std::rc::Rc;

use super::rivalry::Rivalry;
use crate::collections::hash::{Map, Set};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::prelude::*;

/// How a token follows an operand.
#[derive(Clone, Copy)]
pub struct Operator {
    /// The rule that stands for it there, as `op` does in `expr op expr`.
    pub rule: Option<NonterminalId>,
    /// A production in which it does.
    pub production: ProductionId,
    /// Whether another operand ends its alternative.
    pub is_infix: bool,
}

/// The alternatives of a rule such as `expr`.
struct Family {
    /// The rule, and those that it can stand for alone.
    rules: Set<NonterminalId>,
    operators: Map<TerminalId, Operator>,
}

pub struct Operators<'a> {
    grammar: &'a Grammar,
    families: RefCell<Map<NonterminalId, Rc<Family>>>,
}

impl<'a> Operators<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, families: RefCell::default() }
    }

    /// The `E` of a rivalry between `E → … op E ·` and `E → E · op …`, if it is one.
    pub fn operand(&self, rivalry: Rivalry) -> Option<NonterminalId> {
        let own = &self.grammar.productions[rivalry.own];
        let [before @ .., Symbol::Nonterminal(operand)] = own.rhs.as_slice() else { return None };
        let has_operator = before.iter().any(|&symbol| match symbol {
            Symbol::Terminal(_) => true,
            Symbol::Nonterminal(rule) => rule != *operand && self.tokens(rule).is_some(),
        });
        let family = (has_operator && rivalry.rival.is_none()).then(|| self.family(*operand))?;
        let fits = family.rules.contains(&own.lhs) && family.operators.contains_key(&rivalry.token);
        fits.then_some(*operand)
    }

    /// How `token` follows `operand`, if it does.
    pub fn after(&self, operand: NonterminalId, token: TerminalId) -> Option<Operator> {
        self.family(operand).operators.get(&token).copied()
    }

    /// The tokens of `rule`, if each of its alternatives is one token.
    pub fn tokens(&self, rule: NonterminalId) -> Option<Vec<TerminalId>> {
        let token = |&id| match self.grammar.productions[id].rhs[..] {
            [Symbol::Terminal(token)] => Some(token),
            _ => None,
        };
        self.grammar.nonterminals[rule].productions.iter().map(token).collect()
    }

    fn family(&self, operand: NonterminalId) -> Rc<Family> {
        let mut families = self.families.borrow_mut();
        families.entry(operand).or_insert_with(|| self.find_family(operand).into()).clone()
    }

    fn find_family(&self, operand: NonterminalId) -> Family {
        let mut family = Family { rules: Set::from_iter([operand]), operators: Map::default() };
        let (mut open, itself) = (vec![operand], Symbol::Nonterminal(operand));
        while let Some(rule) = open.pop() {
            for &id in &self.grammar.nonterminals[rule].productions {
                match self.grammar.productions[id].rhs[..] {
                    [Symbol::Nonterminal(only)] if family.rules.insert(only) => open.push(only),
                    [first, second, ref rest @ ..] if first == itself => {
                        let (rule, tokens) = match second {
                            Symbol::Terminal(token) => (None, vec![token]),
                            Symbol::Nonterminal(rule) => {
                                (Some(rule), self.tokens(rule).unwrap_or_default())
                            }
                        };
                        let is_infix = rest.last() == Some(&itself);
                        let operator = Operator { rule, production: id, is_infix };
                        for token in tokens {
                            // The `<` of a comparison outranks that of `f<T>(x)`.
                            let known = family.operators.entry(token).or_insert(operator);
                            *known = if is_infix && !known.is_infix { operator } else { *known };
                        }
                    }
                    _ => {}
                }
            }
        }
        family
    }
}
