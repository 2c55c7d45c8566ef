//! Follows every reading from a fork, on states alone, until one is left.
//!
//! Meanwhile the tokens wait, and the real stack stays as it was. Then the plain LR step takes
//! them, and makes the winner's choice at each fork. So no action of another reading ever runs.

mod choices;
mod graph;
mod stacks;

use alloc::vec::Vec;
use core::slice;

pub(super) use choices::Store;
pub(super) use graph::{Level, Reading, Stacks};

use super::probe::{Link, Probe};
use super::step::{Failure, Outcome, Token};
use super::tables::{END, Kind};
use super::{Asked, Driver, Machine, Place, Stack, Tables};
use crate::driver::containers::gathered;

/// The steps that the readings of one fork may take until one is left, and those that each token
/// on the way adds.
const STEPS_AT_FIRST: usize = 50_000_000;
const STEPS_PER_TOKEN: usize = 1_000;

/// The most bytes that their choices may take.
const MOST_BYTES: usize = 1 << 30;

/// The readings that are being followed.
pub(super) struct Fork<L> {
    /// In the order of their places. There are none while the parser has one stack.
    fronts: Vec<Front>,
    /// How many fronts there have been.
    count: usize,
    waiting: Vec<Waiting<L>>,
    /// Those of the reading that has won the last fork.
    choices: Vec<usize>,
    steps: usize,
    /// How many edges hold the stacks of the fronts.
    pub edges: usize,
    pub asked: Asked,
}

/// The stacks that stand at one place. There are several only where they cut the text differently.
#[derive(Clone, Copy)]
struct Front {
    number: usize,
    place: Place,
    stacks: Stacks,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Fresh,
    /// The others that stood here have taken a token that these cannot.
    LeftBehind,
    Accepted,
}

/// A token, and the fronts that it leads from and to.
struct Waiting<L> {
    token: Token<L>,
    fronts: [usize; 2],
    /// Whether each reading has a choice that says if it took this token.
    divides: bool,
    /// Whether it may have been read as a soft token.
    may_be_soft: bool,
}

/// How a token comes to the stacks.
#[derive(Clone, Copy)]
pub(super) enum Arrival {
    /// As the kind that it has.
    Exact,
    /// From the input. If a source has read it, these are the places before and after it.
    Read(Option<[Place; 2]>),
}

impl<L> Default for Fork<L> {
    fn default() -> Self {
        let (fronts, waiting, choices) = (Vec::new(), Vec::new(), Vec::new());
        Self { fronts, count: 0, waiting, choices, steps: 0, edges: 0, asked: Asked::default() }
    }
}

impl<L> Fork<L> {
    /// The stacks that the next token is for, if there is a fork.
    #[inline(always)]
    pub fn stacks(&self) -> Option<Stacks> {
        self.fronts.first().map(|front| front.stacks)
    }

    #[inline(always)]
    pub fn is_divided(&self) -> bool {
        self.fronts.len() > 1
    }
}

impl<L: Default> Driver<L> {
    /// Gives `token` to the first front, which is the real stack if there is none yet. It also says
    /// where the source has to go on, if it told its places.
    #[cold]
    pub(super) fn follow<F: Failure>(
        &mut self,
        machine: &mut impl Machine<F, Lexeme = L>,
        token: Token<L>,
        arrival: Arrival,
    ) -> Result<(Outcome<L>, Option<Place>), F> {
        let (kind, span) = (token.kind, token.span);
        let places = if let Arrival::Read(places) = arrival { places } else { None };
        let may_be_soft = matches!(arrival, Arrival::Read(_));
        let asked = core::mem::take(&mut self.fork.asked);
        let divides = asked.any && places.is_some();
        let config = self.config();
        let (fork, mut probe) =
            (&mut self.fork, Probe::new(machine.tables(), &self.stack, &mut self.memory));
        probe.release(fork.edges);
        probe.records = true;
        probe.after_line_break = asked.after_line_break
            && span.start < span.end
            && !probe.tables.same_line.cells.is_empty();
        let opening = Front {
            number: 0,
            place: Place::default(),
            stacks: probe.stacks(config),
            stage: Stage::Fresh,
        };
        let front = fork.fronts.first().copied().unwrap_or(opening);

        // A token is implied only where no reading can take the next.
        let is_implied = front.stage == Stage::LeftBehind && span.start == span.end && kind != END;
        let [taking, behind] = match (is_implied, divides) {
            (true, _) => [None, None],
            (_, true) => probe.divide(front.stacks, &|probe, one| probe.read_each(one, kind)),
            (_, false) => [Some(front.stacks), None],
        };
        let after = taking.and_then(|stacks| match may_be_soft {
            true => probe.read_each(stacks, kind),
            false => probe.advance(stacks, kind, &mut |_| {}),
        });
        if after.is_none() && fork.fronts.len() < 2 {
            return Ok((Outcome::Refused(token), None));
        }
        fork.fronts.drain(..fork.fronts.len().min(1));
        if let Some(stacks) = after {
            let [before, place] = places.unwrap_or([front.place; 2]);
            let stage = if kind == END { Stage::Accepted } else { Stage::Fresh };
            let to = fork.enter(&mut probe, Front { number: fork.count + 1, place, stacks, stage });
            fork.waiting.push(Waiting { token, fronts: [front.number, to], divides, may_be_soft });
            if let Some(stacks) = behind {
                fork.fronts
                    .insert(0, Front { place: before, stacks, stage: Stage::LeftBehind, ..front });
            }
        }
        probe.note_branches(fork.edges);
        (fork.edges, fork.steps) =
            (probe.mark(), (fork.steps + probe.steps).saturating_sub(STEPS_PER_TOKEN));
        if fork.steps > STEPS_AT_FIRST || probe.memory.choices.size() > MOST_BYTES {
            return Err(F::too_ambiguous(span));
        }
        let Front { place, stacks, stage, .. } = fork.fronts[0];
        let is_over =
            stage == Stage::Accepted || fork.fronts.len() == 1 && !probe.edge(stacks).branches;
        let outcome = if is_over { self.commit(machine)? } else { Outcome::Taken };
        Ok((outcome, places.map(|_| place)))
    }

    /// Whether there is a fork, and some of its stacks cannot take a token of this `kind`.
    pub(crate) fn would_divide(&mut self, tables: &'static Tables, kind: Kind) -> bool {
        let after_line_break =
            self.fork.asked.after_line_break && !tables.same_line.cells.is_empty();
        let (mut probe, config) = self.probe(tables);
        probe.after_line_break = after_line_break;
        config.is_forked
            && probe.divide(config.below, &|probe, one| probe.read_each(one, kind))[1].is_some()
    }

    /// Gives up the readings that have come further than the first front.
    pub(crate) fn stop_here(&mut self) {
        self.fork.fronts.truncate(1);
    }

    /// Ends the fork with the reading that [`Probe::settle`] gives or, at the end, with the best.
    pub(super) fn commit<F: Failure>(
        &mut self,
        machine: &mut impl Machine<F, Lexeme = L>,
    ) -> Result<Outcome<L>, F> {
        let (tables, front) = (machine.tables(), self.fork.fronts[0]);
        let mut probe = Probe::new(tables, &self.stack, &mut self.memory);
        let all = probe.choices(front.stacks, front.stage == Stage::Accepted);
        self.memory.choices.clear();
        self.fork.fronts.clear();
        (self.fork.count, self.fork.steps, self.fork.edges) = (0, 0, 0);

        let (mut waiting, mut at) = (core::mem::take(&mut self.fork.waiting), 0);
        let (mut outcome, choices) = (Outcome::Taken, &mut all.iter());
        for Waiting { token, fronts: [from, to], divides, may_be_soft } in waiting.drain(..) {
            if from == at && !(divides && choose(choices) == 1) {
                (outcome, at) = (self.take_as_chosen(machine, token, may_be_soft, choices)?, to);
            }
        }
        (self.fork.waiting, self.fork.choices) = (waiting, all);
        Ok(outcome)
    }

    /// The choices of the reading that has won the last fork.
    pub(crate) fn last_choices(&mut self) -> Vec<usize> {
        core::mem::take(&mut self.fork.choices)
    }

    /// Takes `token` as the reading does whose next `choices` these are.
    #[inline(never)]
    pub(crate) fn take_as_chosen<F: Failure>(
        &mut self,
        machine: &mut impl Machine<F, Lexeme = L>,
        mut token: Token<L>,
        may_be_soft: bool,
        choices: &mut slice::Iter<'_, usize>,
    ) -> Result<Outcome<L>, F> {
        let tables = machine.tables();
        loop {
            let (other, mut rest) = (tables.other_reading(token.kind), None);
            if let Some(other) = other.filter(|_| may_be_soft && choose(choices) == 1) {
                (token, rest) = other.apply(token);
            }
            let decide = |_: &Stack, _: &_, fork| tables.branch(fork, choose(choices));
            let outcome = self.step(machine, token, decide)?;
            let Some(rest) = rest else { return Ok(outcome) };
            token = rest;
        }
    }
}

fn choose(choices: &mut slice::Iter<'_, usize>) -> usize {
    *choices.next().expect("a reading has a choice for each fork")
}

impl<L> Fork<L> {
    /// Adds the stacks of `new` to the front at its place, and gives that front's number.
    fn enter(&mut self, probe: &mut Probe<'_>, new: Front) -> usize {
        let order = |front: &Front| (front.stage != Stage::Accepted).then_some(front.place);
        if let Some(front) = self.fronts.iter_mut().find(|front| order(front) == order(&new)) {
            front.stacks = probe.unite(Some(front.stacks), new.stacks);
            return front.number;
        }
        let is_later = |front: &Front| {
            order(&new)
                .is_some_and(|new| order(front).is_none_or(|place| place.offset > new.offset))
        };
        let position = self.fronts.iter().position(is_later).unwrap_or(self.fronts.len());
        self.fronts.insert(position, new);
        self.count = new.number;
        new.number
    }
}

impl Probe<'_> {
    /// Works out which of the edges from the `first` on have more than one stack under them.
    fn note_branches(&mut self, first: usize) {
        for link in self.frames.len() + 1 + first..=self.frames.len() + self.mark() {
            let edge = self.edge(link);
            self.edge_mut(link).branches =
                edge.sibling().is_some() || self.edge(edge.below).branches;
        }
    }

    /// The choices of the first of `stacks` or, if they `have_accepted`, of the best.
    fn choices(&mut self, stacks: Stacks, have_accepted: bool) -> Vec<usize> {
        let tops =
            self.edges(stacks).flat_map(|top| self.edges(top.below).map(move |edge| (edge, top)));
        let ways = tops.map(|(edge, top)| ([edge.reading, top.reading], edge.below));
        let ways = gathered(ways.take(if have_accepted { usize::MAX } else { 1 }));
        let mut best = ways[0];
        for &way in &ways[1..] {
            if self.is_better(way.0, best.0) {
                best = way;
            }
        }
        let ([last, after], mut below): (_, Link) = best;
        let mut readings = Vec::from([after, last]);
        while below > self.frames.len() {
            let edge = self.edge(below);
            readings.push(edge.reading);
            below = edge.below;
        }
        let mut numbers = Vec::new();
        while let Some(part) = readings.pop() {
            self.memory.choices.add_numbers(part.choices, &mut numbers);
        }
        numbers
    }
}
