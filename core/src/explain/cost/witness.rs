//! Makes inputs of the derivations on which a proof falters, and runs them.

use std::collections::VecDeque;

use super::Loss;
use super::parser::{Parser, Ruling};
use crate::automaton::Item;
use crate::collections::hash::Set;
use crate::explain::search::contexts::{ContextId, Contexts};
use crate::explain::search::derivation::{Sentence, Step, sentence};
use crate::explain::search::frontier::{Edge, Move};
use crate::explain::search::symbols::Symbols;
use crate::explain::search::trace::{Ends, trace};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::prelude::*;

/// The most tokens in an input that is worth running, or showing.
const LONGEST: usize = 200;

/// How many symbols on each side of the point of decision are varied.
const NEAREST: usize = 4;

/// The leaves of a derivation from an entry point.
#[derive(Clone)]
struct Form {
    entry: usize,
    /// Those before the point of decision and those after it, each from that point outwards.
    sides: [Vec<Symbol>; 2],
}

/// The search for an input that one ruling loses.
pub struct Witnesses<'a> {
    symbols: &'a Symbols<'a>,
    parser: Parser<'a>,
    before: Option<Parser<'a>>,
    ruling: &'a Ruling,
    /// Derivations that take the lost action: their items from the inside out, and their left ends.
    suspects: VecDeque<(Vec<Item>, Ends)>,
    /// Those whose shortest input has been tried.
    tried: VecDeque<Form>,
    seen: Set<(usize, Sentence)>,
}

impl<'a> Witnesses<'a> {
    pub fn new(
        symbols: &'a Symbols<'a>,
        parser: Parser<'a>,
        before: Option<Parser<'a>>,
        ruling: &'a Ruling,
    ) -> Self {
        let (suspects, tried, seen) = Default::default();
        Self { symbols, parser, before, ruling, suspects, tried, seen }
    }

    /// Notes a derivation of `rule`, which began in `context` and may still owe the token.
    pub fn suspect(
        &mut self,
        spine: Vec<Item>,
        (context, rule): (ContextId, NonterminalId),
        owed: bool,
    ) {
        let ends = Ends { context, edges: [Edge { rule, dot: 0 }; 2], owed: [owed; 2] };
        self.suspects.push_back((spine, ends));
    }

    /// Tries the shortest input of each suspect, until the steps reach `limit`.
    pub fn try_suspects(&mut self, contexts: &mut Contexts<'_>, limit: usize) -> Option<Loss> {
        let (symbols, token) = (self.symbols, self.ruling.kept.token);
        while contexts.steps < limit {
            let (mut spine, ends) = self.suspects.pop_front()?;
            let Some(outside) = trace(symbols, contexts, token, &[(ends, Move::Back, 0)]) else {
                continue;
            };
            spine.extend(outside.iter().filter_map(|step| match *step {
                Move::UpBoth(item) => Some(item),
                _ => None,
            }));
            let root = spine[spine.len() - 1].production;
            let entry = symbols.grammar.entries.iter().position(|&id| id == root)?;
            let left = spine.iter().flat_map(|&item| symbols.before(item).iter().rev());
            let outer = spine[1..].iter().flat_map(|&item| symbols.beyond(item));
            let right = symbols.rest(spine[0]).iter().chain(outer);
            let form = Form { entry, sides: [left.copied().gather(), right.copied().gather()] };
            if let Some(loss) = self.attempt(form, &mut contexts.steps) {
                return Some(loss);
            }
        }
        None
    }

    /// Tries longer inputs. The shortest may have another reading by chance, as `{ }` has.
    pub fn try_variants(&mut self, contexts: &mut Contexts<'_>, limit: usize) -> Option<Loss> {
        let grammar = self.symbols.grammar;
        while let Some(form) = self.tried.pop_front() {
            let places =
                [1, 0].map_both(|side| (0..form.sides[side].len()).map(move |index| (side, index)));
            for (side, index) in places.into_iter().flat_map(|places| places.take(NEAREST)) {
                let Symbol::Nonterminal(rule) = form.sides[side][index] else { continue };
                let productions = grammar.nonterminals[rule].productions.iter();
                for &id in productions.filter(|&&id| self.symbols.sets.useful[id]) {
                    if contexts.steps > limit {
                        return None;
                    }
                    let (mut variant, mut rhs) =
                        (form.clone(), grammar.productions[id].rhs.clone());
                    if side == 0 {
                        rhs.reverse();
                    }
                    variant.sides[side].splice(index..=index, rhs);
                    if let Some(loss) = self.attempt(variant, &mut contexts.steps) {
                        return Some(loss);
                    }
                }
            }
        }
        None
    }

    /// The shortest sentence of `form` that has the token at its mark, if it has a short one.
    fn shortest(&self, Form { sides: [left, right], .. }: &Form) -> Option<Sentence> {
        let (symbols, token) = (self.symbols, self.ruling.kept.token);
        let mut right = match token {
            TerminalId::END => symbols.sets.vanishes(right).then(Vec::new)?,
            _ => {
                let first = right.chunks(1).position(|one| symbols.sets.can_begin(one, token))?;
                symbols.sets.vanishes(&right[..first]).then(|| right[first..].to_vec())?
            }
        };
        while let Some(&Symbol::Nonterminal(rule)) = right.first() {
            right.splice(..1, symbols.rest(symbols.leads(token)[rule]?).iter().copied());
        }
        let lengths = left.iter().chain(&right).map(|&leaf| symbols.length(leaf));
        let before = left.iter().rev().map(|&leaf| Step::Leaf(leaf)).chain(Some(Step::Mark));
        let steps = before.chain(right.iter().map(|&leaf| Step::Leaf(leaf))).gather();
        (lengths.fold(0, usize::saturating_add) <= LONGEST).then(|| sentence(symbols, &steps))?
    }

    fn attempt(&mut self, form: Form, steps: &mut usize) -> Option<Loss> {
        let (grammar, entry) = (self.symbols.grammar, form.entry);
        *steps += 4 + form.sides[0].len() + form.sides[1].len();
        let sentence = self.shortest(&form)?;
        self.tried.push_back(form);
        if grammar.error.is_some_and(|error| sentence.tokens.contains(&error))
            || !self.seen.insert((entry, sentence.clone()))
        {
            return None;
        }
        let Sentence { tokens: input, mark } = sentence;
        // The parser must go wrong at the mark: not before it, and not by a later ruling.
        let refused = self.parser.run(entry, &input, mark + 1, steps).err()?;
        // A merged state may keep an action that cannot even take the token, where the real one
        // has no contest.
        let kept = &self.ruling.kept;
        let is_sure =
            self.parser.is_exact || refused > mark || !kept.shift && kept.reductions.is_empty();
        let is_lost = is_sure
            && self.parser.run(entry, &input, mark, steps).is_ok()
            && self
                .before
                .is_none_or(|before| before.run(entry, &input, usize::MAX, steps).is_ok());
        let Symbol::Nonterminal(start) = grammar.productions[grammar.entries[entry]].rhs[0] else {
            unreachable!("an entry point is a rule")
        };
        is_lost.then_some(Loss { token: self.ruling.kept.token, start, input })
    }
}
