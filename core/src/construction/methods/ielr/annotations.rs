//! IELR's phase 2: each inadequacy is traced back along its lanes, and every state on the way is
//! annotated with how its kernel's lookaheads bear on the outcome.
//!
//! The paper traces each token alone. One slip in a large grammar conflicts on hundreds of tokens,
//! so here an annotation has a set of them, which is divided only where they fare differently.

use std::collections::VecDeque;

use super::inadequacy::{Inadequacy, Manifestation, most_reductions};
use crate::automaton::{Item, predecessors};
use crate::collections::bits::{self, BitMatrix, Partition};
use crate::collections::hash::Map;
use crate::construction::BuildError;
use crate::construction::shared::interner::Interner;
use crate::construction::shared::lanes::Lanes;
use crate::construction::shared::limit;
use crate::digraph::Relation;
use crate::grammar::{Grammar, ProductionId};
use crate::prelude::*;

/// What ends a contribution in the key of a bearing.
const ALWAYS: usize = usize::MAX;
const END: usize = usize::MAX - 1;

/// When a copy of the annotated state leads to a reduction on a token.
pub enum Contribution {
    Always,
    /// When one of these kernel items has the token. With none, never.
    Through(Vec<usize>),
}

/// How a state bears on an inadequacy: a contribution for each of its reductions.
pub struct Bearing {
    pub state: usize,
    pub inadequacy: usize,
    pub contributions: Vec<Contribution>,
}

/// A bearing that some split might depend on, and the tokens that it holds for.
pub struct Annotation {
    pub bearing: Bearing,
    pub tokens: Box<[usize]>,
}

/// Annotates the states of `lanes`.
pub fn annotate(
    grammar: &Grammar,
    lanes: &Lanes,
    inadequacies: &[Inadequacy],
    manifestations: &[Manifestation],
) -> Result<Vec<Annotation>, BuildError> {
    let before = predecessors(lanes.states.iter());
    let (rows, tokens) = (most_reductions(inadequacies), grammar.terminals.len());
    let mut tracer = Tracer {
        grammar,
        lanes,
        inadequacies,
        annotations: Vec::new(),
        bearings: Interner::new(),
        numbers: Vec::new(),
        untraced: Vec::new(),
        queue: VecDeque::new(),
        sources: Sources {
            always: BitMatrix::new(rows, tokens),
            through: BitMatrix::new(rows, lanes.widest_kernel),
            has_items: bits::filled(false, rows),
        },
        parts: Partition::new(rows, tokens),
        key: Vec::new(),
    };
    let mut certain = Map::default();
    for manifestation in manifestations {
        let Manifestation { state, inadequacy, ref tokens } = *manifestation;
        tracer.sources.clear(inadequacies[inadequacy].reductions.len());
        for (n, &production) in inadequacies[inadequacy].reductions.iter().enumerate() {
            let dot = grammar.productions[production].rhs.len() as u32;
            tracer.sources.add(lanes, n, state, Item { production, dot });
            let certain = certain
                .entry((state, production))
                .or_insert_with(|| tracer.certain_lookaheads(&before, state, production));
            bits::union(tracer.sources.always.row_mut(n), certain);
        }
        tracer.add(state, inadequacy, tokens);
    }
    let mut steps = 0;
    while let Some(number) = tracer.queue.pop_front() {
        steps += tracer.annotate_predecessors(&before, number);
        limit::check_tracing(steps)?;
    }
    Ok(tracer.annotations)
}

/// By contribution: the tokens that a state gives it in any context, and the kernel items that give
/// it theirs.
struct Sources {
    always: BitMatrix,
    through: BitMatrix,
    /// Whether it has any such item.
    has_items: Box<[bool]>,
}

impl Sources {
    /// Makes ready for `count` contributions.
    fn clear(&mut self, mut count: usize) {
        self.always.clear_rows(count);
        self.through.clear_rows(count);
        while count > 0 {
            count -= 1;
            self.has_items[count] = false;
        }
    }

    /// Lets `item`, in the closure of `state`, give its lookaheads to contribution `n`.
    fn add(&mut self, lanes: &Lanes, n: usize, state: usize, item: Item) {
        let (slot, kernel) = (lanes.slot(state, item), lanes.states[state].kernel.len());
        if slot < kernel {
            self.through.insert(n, slot);
            self.has_items[n] = true;
        } else {
            let goto = lanes.gotos.first[state] + slot - kernel;
            self.always.union_from(n, &lanes.always_follows, goto);
            let items = lanes.follow_kernel_items.row(goto);
            self.has_items[n] |= bits::union(self.through.row_mut(n), items);
        }
    }
}

struct Tracer<'a> {
    grammar: &'a Grammar,
    lanes: &'a Lanes<'a>,
    inadequacies: &'a [Inadequacy],
    annotations: Vec<Annotation>,
    /// The bearings met so far, each as its `key`.
    bearings: Interner,
    /// The annotation of each, unless it is split-stable.
    numbers: Vec<Option<usize>>,
    /// By annotation: the tokens yet to be traced to its state's predecessors.
    untraced: Vec<Box<[usize]>>,
    /// The annotations that have such tokens.
    queue: VecDeque<usize>,

    // Scratch space for one state.
    sources: Sources,
    parts: Partition,
    /// A bearing: its state and inadequacy, then each contribution's items and [`ALWAYS`] or [`END`].
    key: Vec<usize>,
}

impl Tracer<'_> {
    /// Lookaheads that the reduction has in every copy of `state`.
    ///
    /// The paper has no such step. It shows at once that conflicts between operators, which are
    /// most conflicts, arise in any context, where tracing would annotate the states on the way.
    fn certain_lookaheads(
        &self,
        before: &Relation,
        state: usize,
        id: ProductionId,
    ) -> Box<[usize]> {
        let mut certain = bits::empty(self.grammar.terminals.len());
        certain.fill(usize::MAX);
        if self.grammar.accepts(id) {
            return certain;
        }
        let production = &self.grammar.productions[id];
        let mut origins = vec![state];
        let mut found = bits::empty(self.lanes.states.len());
        for _ in &production.rhs {
            while let Some(state) = origins.pop() {
                for &before in before.of(state) {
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
    fn annotate_predecessors(&mut self, before: &Relation, number: usize) -> usize {
        let tokens = self.untraced[number].clone();
        bits::clear(&mut self.untraced[number]);
        let Bearing { state, inadequacy, ref contributions } = self.annotations[number].bearing;
        if state < self.grammar.entries.len() {
            // Nothing leads to a start state, and its item has made no move.
            return 0;
        }
        let (kernel, count) = (self.lanes.states[state].kernel.as_slice(), contributions.len());
        // The contributions that are always made, and the others with each item before its last move.
        let (mut certain, mut items) = (Vec::new(), Vec::new());
        for (n, contribution) in contributions.iter().enumerate() {
            match contribution {
                Contribution::Always => certain.push(n),
                Contribution::Through(through) => {
                    for &item in through {
                        items.push((n, Item { dot: kernel[item].dot - 1, ..kernel[item] }));
                    }
                }
            }
        }
        let (certain, items) = (certain.as_slice(), items.as_slice());
        for &before in before.of(state) {
            self.sources.clear(count);
            for &n in certain {
                bits::union(self.sources.always.row_mut(n), &tokens);
            }
            for &(n, item) in items {
                self.sources.add(self.lanes, n, before as usize, item);
            }
            self.add(before as usize, inadequacy, &tokens);
        }
        before.of(state).len() * count
    }

    /// Annotates `state`, given its `sources`, for those of `tokens` whose outcome a split could change.
    fn add(&mut self, state: usize, inadequacy: usize, tokens: &[usize]) {
        let count = self.inadequacies[inadequacy].reductions.len();
        bits::union(&mut self.parts.rest, tokens);
        while self.parts.advance(&self.sources.always, count) {
            let Some(number) = self.annotation(state, inadequacy) else { continue };
            let (part, untraced) =
                (&mut self.parts.part, &mut self.untraced.as_mut_slice()[number]);
            let tokens = &mut self.annotations.as_mut_slice()[number].tokens;
            bits::subtract(part, tokens);
            if bits::union(tokens, part) {
                if bits::is_empty(untraced) {
                    self.queue.push_back(number);
                }
                bits::union(untraced, part);
            }
        }
    }

    /// The annotation of `state` for the part in hand, unless no split could change its outcome.
    fn annotation(&mut self, state: usize, inadequacy: usize) -> Option<usize> {
        let (rivals, always) = (&self.inadequacies[inadequacy], &*self.parts.holds);
        let (Sources { through, has_items, .. }, key) = (&self.sources, &mut self.key);
        let (decisive, mut n) = (rivals.decisive(always), 0);
        let potential = |n: usize| n < decisive && !always[n] && has_items[n];
        while n < decisive && !potential(n) {
            n += 1;
        }
        if n == decisive {
            return None;
        }
        key.clear();
        key.push(state);
        key.push(inadequacy);
        for (n, &is_always) in always[..decisive].iter().enumerate() {
            if potential(n) {
                bits::for_each(through.row(n), |item| key.push(item));
            }
            key.push(if is_always { ALWAYS } else { END });
        }
        let bearing = self.bearings.intern(key, key.len());
        if bearing < self.numbers.len() {
            return self.numbers.as_slice()[bearing];
        }
        if rivals.is_split_stable(self.grammar, &|n| always[n], &potential) {
            self.numbers.push(None);
            return None;
        }
        let mut contributions = Vec::new();
        for (n, &always) in always[..rivals.reductions.len()].iter().enumerate() {
            let mut items = Vec::new();
            if potential(n) {
                bits::for_each(through.row(n), |item| items.push(item));
            }
            let is_certain = n < decisive && always;
            contributions.push(if is_certain {
                Contribution::Always
            } else {
                Contribution::Through(items)
            });
        }
        let (number, tokens) = (self.annotations.len(), bits::empty(self.grammar.terminals.len()));
        self.untraced.push(tokens.clone());
        self.annotations
            .push(Annotation { bearing: Bearing { state, inadequacy, contributions }, tokens });
        self.numbers.push(Some(number));
        Some(number)
    }
}
