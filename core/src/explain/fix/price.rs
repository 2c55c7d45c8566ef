//! Works out what a changed grammar's parser refuses that the old one's could take.

use crate::collections::hash::Set;
use crate::collections::sorted::SortedSet;
use crate::explain::Budget;
use crate::explain::cost::{Assessor, Cost, Declaration, Outcome, Parser, Ruling};
use crate::explain::search::symbols::Symbols;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::prelude::*;

/// A ruling without its state, in terms that two grammars share: the token, and the actions with
/// the lost one first. `None` is the shift.
type Key<'a> = (TerminalId, Vec<Option<(NonterminalId, &'a [Symbol])>>);

pub struct Pricer<'a> {
    before: Parser<'a>,
    /// The steps for one ruling, and those left for all.
    each: usize,
    pub left: usize,
    /// The rulings of `before`, once they are needed.
    old: Option<Set<Key<'a>>>,
    /// Those of them that are not known to be harmless, likewise.
    doubtful: Option<Set<Key<'a>>>,
}

impl<'a> Pricer<'a> {
    pub fn new(before: Parser<'a>, budget: Budget) -> Self {
        Self { before, each: budget.ruling, left: budget.costs, old: None, doubtful: None }
    }

    /// What `after` costs.
    pub fn cost(&mut self, after: Parser<'_>) -> Cost {
        let mut cost = Cost::Nothing;
        self.assess(after, &mut |ruling, outcome| {
            if cost.losses().iter().all(|loss| loss.token != ruling.kept.token) {
                cost.add(outcome());
            }
        });
        cost
    }

    /// The productions whose level is not proved to be harmless in `after`, with the tokens.
    pub fn doubts(&mut self, after: Parser<'_>) -> SortedSet<(ProductionId, TerminalId)> {
        let mut doubts = SortedSet::default();
        self.assess(after, &mut |ruling, outcome| {
            if let Declaration::Precedence(id) = ruling.by
                && !doubts.contains(&(id, ruling.kept.token))
                && !matches!(outcome(), Outcome::Harmless)
            {
                doubts.insert((id, ruling.kept.token));
            }
        });
        doubts
    }

    /// Gives `visit` each new ruling of `after`, and the means to judge it. Those share half of the
    /// steps that are left.
    fn assess(
        &mut self,
        after: Parser<'_>,
        visit: &mut dyn FnMut(&Ruling, &mut dyn FnMut() -> Outcome),
    ) {
        let (grammar, mut rulings) = (after.grammar, after.rulings());
        if rulings.is_empty() {
            return;
        }
        // Inlining can bring an old ruling into states where it does new harm.
        let is_rewritten = !(grammar.productions.iter().map(|each| &each.rhs)).eq(self
            .before
            .grammar
            .productions
            .iter()
            .map(|each| &each.rhs));
        let mut share = self.left / 2;
        let excused = if is_rewritten { self.doubtful(&mut share) } else { self.old() };
        rulings.retain(|ruling| !excused.contains(&key(grammar, ruling)));

        let symbols = Symbols::new(grammar);
        let mut assessor = Assessor::new(&symbols, after);
        for ruling in &rulings {
            visit(ruling, &mut || {
                let steps = share.saturating_sub(assessor.steps()).min(self.each);
                assessor.assess(ruling, Some(self.before), steps)
            });
        }
        self.left = self.left.saturating_sub(assessor.steps());
    }

    fn old(&mut self) -> &Set<Key<'a>> {
        let Parser { grammar, .. } = self.before;
        let keys = || self.before.rulings().iter().map(|ruling| key(grammar, ruling)).collect();
        self.old.get_or_insert_with(keys)
    }

    /// Takes its steps from `share`. If they run out, it excuses no more.
    fn doubtful(&mut self, share: &mut usize) -> &Set<Key<'a>> {
        self.doubtful.get_or_insert_with(|| {
            let (grammar, mut doubtful) = (self.before.grammar, Set::default());
            let symbols = Symbols::new(grammar);
            let mut assessor = Assessor::new(&symbols, self.before);
            for ruling in self.before.rulings() {
                if assessor.steps() < *share / 2
                    && !doubtful.contains(&key(grammar, &ruling))
                    && !matches!(assessor.assess(&ruling, None, self.each), Outcome::Harmless)
                {
                    doubtful.insert(key(grammar, &ruling));
                }
            }
            self.left = self.left.saturating_sub(assessor.steps());
            *share = share.saturating_sub(assessor.steps());
            doubtful
        })
    }
}

fn key<'a>(grammar: &'a Grammar, Ruling { lost, kept, .. }: &Ruling) -> Key<'a> {
    let spell = |id: ProductionId| (grammar.productions[id].lhs, &grammar.productions[id].rhs[..]);
    let kept_actions =
        kept.shift.then_some(None).into_iter().chain(kept.reductions.iter().copied().map(Some));
    (
        kept.token,
        std::iter::once(*lost).chain(kept_actions).map(|action| action.map(spell)).gather(),
    )
}
