//! IELR's phase 2: each inadequacy is traced back along its lanes, and every state on the way is
//! annotated with how its kernel's lookaheads bear on the outcome.

use super::inadequacy::Inadequacy;
use crate::BuildError;
use crate::automaton::{Item, predecessors};
use crate::bits::{self, BitMatrix, filled};
use crate::construction::lanes::Lanes;
use crate::construction::limit;
use crate::digraph::Relation;
use crate::grammar::{Grammar, ProductionId};
use crate::hash::{Map, Set};

/// When a copy of the annotated state leads to a reduction on the inadequacy's token.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Contribution {
    Always,
    /// When one of these kernel items has the token. With none, never.
    Through(Vec<usize>),
}

impl Contribution {
    pub fn is_made(&self, inadequacy: &Inadequacy, contexts: &BitMatrix) -> bool {
        let has_token =
            |&item: &usize| bits::contains(contexts.row(item), inadequacy.token.index());
        match self {
            Self::Always => true,
            Self::Through(items) => items.iter().any(has_token),
        }
    }
}

/// How a state bears on one inadequacy: a contribution for each of its reductions.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Annotation {
    pub inadequacy: usize,
    pub contributions: Vec<Contribution>,
}

/// The annotations on which some split might depend.
pub struct Annotations<'a> {
    pub grammar: &'a Grammar,
    /// Those that differ only in their state are one, since they are settled alike.
    pub inadequacies: Vec<Inadequacy>,
    pub by_state: Vec<Vec<Annotation>>,
    /// By state: the kernel lookaheads that its annotations mention.
    pub filters: Vec<Option<BitMatrix>>,
    lanes: &'a Lanes<'a>,
    before: Relation,
    seen: Set<(usize, Annotation)>,
    /// Annotations whose state's predecessors are yet to be annotated.
    pending: Vec<(usize, Annotation)>,
}

impl<'a> Annotations<'a> {
    pub fn new(
        grammar: &'a Grammar,
        lanes: &'a Lanes<'a>,
        inadequacies: Vec<(usize, Inadequacy)>,
    ) -> Result<Self, BuildError> {
        let mut annotations = Self {
            grammar,
            inadequacies: Vec::new(),
            by_state: vec![Vec::new(); lanes.states.len()],
            filters: vec![None; lanes.states.len()],
            lanes,
            before: predecessors(lanes.states.iter()),
            seen: Set::default(),
            pending: Vec::new(),
        };
        annotations.annotate_manifestations(inadequacies);
        let mut steps = 0;
        while let Some((state, annotation)) = annotations.pending.pop() {
            steps += annotations.annotate_predecessors(state, &annotation);
            annotations.by_state[state].push(annotation);
            limit::check_tracing(steps)?;
        }
        Ok(annotations)
    }

    fn annotate_manifestations(&mut self, inadequacies: Vec<(usize, Inadequacy)>) {
        let (mut numbers, mut certain) = (Map::default(), Map::default());
        for (state, inadequacy) in inadequacies {
            let contributions = inadequacy.reductions.iter().map(|&production| {
                let certain = certain.entry((state, production));
                let certain = certain.or_insert_with(|| self.certain_lookaheads(state, production));
                if bits::contains(certain, inadequacy.token.index()) {
                    return Contribution::Always;
                }
                let dot = self.grammar.productions[production].rhs.len() as u32;
                self.contribution(state, [Item { production, dot }], &inadequacy)
            });
            let contributions = contributions.collect();
            let inadequacy = *numbers.entry(inadequacy).or_insert_with_key(|inadequacy| {
                self.inadequacies.push(inadequacy.clone());
                self.inadequacies.len() - 1
            });
            self.add(state, Annotation { inadequacy, contributions });
        }
    }

    /// Lookaheads that the reduction has in every copy of `state`.
    ///
    /// The paper has no such step. It finds for all tokens at once what tracing would find for
    /// each: that the conflicts between operators, which are most conflicts, arise in any context.
    fn certain_lookaheads(&self, state: usize, production: ProductionId) -> Box<[usize]> {
        let mut certain = filled(usize::MAX, self.grammar.terminals.len().div_ceil(bits::BITS));
        if self.grammar.accepts(production) {
            return certain;
        }
        let production = &self.grammar.productions[production];
        let mut origins = vec![state];
        let mut found = bits::empty(self.lanes.states.len());
        for _ in &production.rhs {
            while let Some(state) = origins.pop() {
                for &before in self.before.of(state) {
                    bits::insert(&mut found, before as usize);
                }
            }
            bits::drain(&mut found, |state| origins.push(state));
        }
        for origin in origins {
            let goto = self.lanes.gotos.number(self.lanes.states, origin, production.lhs);
            bits::intersect(&mut certain, self.lanes.always_follows.row(goto));
        }
        certain
    }

    /// Returns the number of contributions worked out.
    fn annotate_predecessors(&mut self, state: usize, annotation: &Annotation) -> usize {
        let kernel = &self.lanes.states[state].kernel;
        let count = self.before.of(state).len();
        for position in 0..count {
            let before = self.before.of(state)[position] as usize;
            let inadequacy = &self.inadequacies[annotation.inadequacy];
            let contributions = annotation.contributions.iter().map(|each| match each {
                Contribution::Always => Contribution::Always,
                Contribution::Through(items) => {
                    let items = items.iter().map(|&n| Item { dot: kernel[n].dot - 1, ..kernel[n] });
                    self.contribution(before, items, inadequacy)
                }
            });
            self.add(before, Annotation { contributions: contributions.collect(), ..*annotation });
        }
        count * annotation.contributions.len()
    }

    /// When one of `items`, in the closure of `state`, has the token of `inadequacy`.
    fn contribution(
        &self,
        state: usize,
        items: impl IntoIterator<Item = Item>,
        inadequacy: &Inadequacy,
    ) -> Contribution {
        let mut through = Vec::new();
        for item in items {
            let slot = self.lanes.slot(state, item);
            let Some(position) = slot.checked_sub(self.lanes.states[state].kernel.len()) else {
                through.push(slot);
                continue;
            };
            let goto = self.lanes.gotos.first[state] + position;
            if bits::contains(self.lanes.always_follows.row(goto), inadequacy.token.index()) {
                return Contribution::Always;
            }
            bits::for_each(self.lanes.follow_kernel_items.row(goto), |item| through.push(item));
        }
        if through.len() > 1 {
            through.sort_unstable();
            through.dedup();
        }
        Contribution::Through(through)
    }

    /// Keeps `annotation`, unless `state` has it or no split could change its outcome.
    fn add(&mut self, state: usize, annotation: Annotation) {
        let inadequacy = &self.inadequacies[annotation.inadequacy];
        let contributions = annotation.contributions.as_slice();
        let always = |n: usize| matches!(contributions[n], Contribution::Always);
        let potential = |n: usize| matches!(&contributions[n], Contribution::Through(items) if !items.is_empty());
        if !(0..contributions.len()).any(potential)
            || inadequacy.is_split_stable(self.grammar, always, potential)
            || !self.seen.insert((state, annotation.clone()))
        {
            return;
        }
        let filter = self.filters[state].get_or_insert_with(|| {
            BitMatrix::new(self.lanes.states[state].kernel.len(), self.grammar.terminals.len())
        });
        for contribution in contributions {
            if let Contribution::Through(items) = contribution {
                items.iter().for_each(|&item| filter.insert(item, inadequacy.token.index()));
            }
        }
        self.pending.push((state, annotation));
    }
}
