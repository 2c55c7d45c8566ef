//! Follows lanes backwards from one action, to see which long lookaheads it has.

use super::prefixes::Prefix;
use crate::automaton::{Item, StateId};
use crate::collections::bits::{self, filled};
use crate::construction::shared::descent::{Descent, Need, Paths, Places, Question};
use crate::construction::shared::steps::{Steps, Stopped};
use crate::grammar::{Analysis, TerminalId};
use crate::prelude::*;
use crate::table::Action;

pub struct Tracer<'a> {
    analysis: &'a Analysis<'a>,
    pub paths: &'a Paths<'a>,
    pub steps: Steps,
    /// By state: the number of its first slot.
    first_slot: Box<[usize]>,
    /// By slot: the places from which the present trace has reached it.
    reached: Box<[Places]>,
    touched: Vec<usize>,
    /// States, slots and places that are yet to be followed.
    pending: Vec<(usize, usize, Places)>,
    /// The tokens that the present trace has found to follow the prefix.
    next: Box<[usize]>,
    /// The tokens that would have given the present descent too, in place of its last one.
    alike: Box<[usize]>,
    /// The state and prefix of the latest descents, and the actions and `alike` of each.
    latest: (StateId, Vec<TerminalId>),
    covered: Vec<(Vec<Action>, Box<[usize]>)>,
}

impl<'a> Tracer<'a> {
    pub fn new(analysis: &'a Analysis<'a>, paths: &'a Paths<'a>, steps: Steps) -> Self {
        let mut slots = 0;
        let first_slot = paths.lanes.states.iter().map(|state| {
            let first = slots;
            slots += state.kernel.len() + state.gotos.len();
            first
        });
        Self {
            analysis,
            paths,
            steps,
            first_slot: first_slot.gather().into(),
            reached: filled(0, slots),
            touched: Vec::new(),
            pending: Vec::new(),
            next: bits::empty(analysis.grammar.terminals.len()),
            alike: bits::empty(analysis.grammar.terminals.len()),
            latest: (StateId(0), Vec::new()),
            covered: Vec::new(),
        }
    }

    /// The tokens that can follow `prefix` if `action` is taken before it, on any stack that ends
    /// in `state`.
    pub fn next(
        &mut self,
        state: StateId,
        action: Action,
        prefix: &Prefix,
    ) -> Result<Box<[usize]>, Stopped> {
        self.start(state.index(), action, prefix)?;
        let paths = self.paths;
        while let Some((state, item, places)) = self.next_kernel_item(prefix)? {
            let item = paths.lanes.states[state].kernel[item];
            let before = paths.before.of(state);
            self.steps.spend(2 * before.len())?;
            for below in before {
                self.reach(*below as usize, paths.source(*below as usize, item), places);
            }
        }
        Ok(self.next.clone())
    }

    /// The automaton that tells, from the stack under `state`, which of `actions` are valid before
    /// `prefix` and then `last`. There is none if it would repeat one of the latest.
    pub fn descend(
        &mut self,
        state: StateId,
        actions: &[Action],
        (prefix, last): (&Prefix, TerminalId),
        aim: Aim,
    ) -> Result<Option<Descent>, Stopped> {
        if (self.latest.0, &self.latest.1) != (state, &prefix.tokens) {
            self.latest = (state, prefix.tokens.clone());
            self.covered.clear();
        }
        self.steps.spend(self.covered.len())?;
        if self
            .covered
            .iter()
            .any(|each| bits::contains(&each.1, last.index()) && each.0 == actions)
        {
            return Ok(None);
        }
        self.alike.fill(!0);
        let mut needs = Vec::new();
        for &action in actions {
            self.start(state.index(), action, prefix)?;
            let shifts_last = prefix.tokens.is_empty() && matches!(action, Action::Shift(_));
            needs.push(match shifts_last || self.has_found(last) {
                true => Need::Nothing,
                false => Need::OneOf(self.pending.iter().map(|each| (each.1, each.2)).gather()),
            });
        }
        let descent = Descent::new(
            self.paths,
            state,
            &needs,
            &mut Lookahead { tracer: self, prefix, last, aim },
        )?;
        self.covered.push((actions.to_vec(), self.alike.clone()));
        Ok(Some(descent))
    }

    /// Whether the present trace has found `token`. Only those that agree with it stay `alike`.
    fn has_found(&mut self, token: TerminalId) -> bool {
        let found = bits::contains(&self.next, token.index());
        let narrow = if found { bits::intersect } else { bits::subtract };
        narrow(&mut self.alike, &self.next);
        found
    }

    fn clear(&mut self) {
        while let Some(slot) = self.touched.pop() {
            self.reached[slot] = 0;
        }
        self.pending.clear();
        bits::clear(&mut self.next);
    }

    fn start(&mut self, state: usize, action: Action, prefix: &Prefix) -> Result<(), Stopped> {
        self.clear();
        let whole = 1 << prefix.tokens.len();
        match action {
            Action::Shift(target) => self.cross(state, target, whole >> 1, prefix)?,
            Action::Reduce(production) => {
                let dot = self.analysis.grammar.productions[production].rhs.len() as u32;
                self.reach(state, self.paths.lanes.slot(state, Item { production, dot }), whole);
            }
            Action::Error | Action::Decide(_) => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn reach(&mut self, state: usize, slot: usize, places: Places) {
        let number = self.first_slot[state] + slot;
        let new = places & !self.reached[number];
        if new != 0 {
            self.reached[number] |= new;
            self.touched.push(number);
            self.pending.push((state, slot, new));
        }
    }

    /// Matches the rest of each item that moves from `state` to `target`.
    fn cross(
        &mut self,
        state: usize,
        target: StateId,
        places: Places,
        prefix: &Prefix,
    ) -> Result<(), Stopped> {
        let kernel = self.paths.lanes.states[target.index()].kernel.as_slice();
        self.steps.spend(2 + kernel.len() * (2 + self.next.len() / 4))?;
        for item in kernel {
            let rhs = self.analysis.grammar.productions[item.production].rhs.as_slice();
            let ends = prefix.scan(&rhs[item.dot as usize..], places, &mut self.next);
            if ends != 0 {
                self.reach(state, self.paths.source(state, *item), ends);
            }
        }
        Ok(())
    }

    /// Follows lanes within their states until one leaves by a kernel item.
    fn next_kernel_item(
        &mut self,
        prefix: &Prefix,
    ) -> Result<Option<(usize, usize, Places)>, Stopped> {
        while let Some((number, slot, places)) = self.pending.pop() {
            let state = &self.paths.lanes.states[number];
            if slot >= state.kernel.len() {
                let target = state.gotos.as_slice()[slot - state.kernel.len()].1;
                self.cross(number, target, places, prefix)?;
            } else if number >= self.analysis.grammar.entries.len() {
                return Ok(Some((number, slot, places)));
            } else if places & 1 != 0 {
                bits::insert(&mut self.next, TerminalId::END.index());
            }
        }
        Ok(None)
    }
}

/// What a descent is to find out.
#[derive(Clone, Copy)]
pub enum Aim {
    /// The first of the valid actions.
    Winner,
    /// That no stack has two. It stops at one that has.
    NoConflict,
}

struct Lookahead<'a, 'b> {
    tracer: &'b mut Tracer<'a>,
    prefix: &'b Prefix,
    last: TerminalId,
    aim: Aim,
}

const CONFLICT: usize = usize::MAX;

impl Question for Lookahead<'_, '_> {
    fn close(
        &mut self,
        state: usize,
        slots: &[(usize, Places)],
        kernel: &mut [Places],
    ) -> Result<bool, Stopped> {
        self.tracer.clear();
        for &(slot, places) in slots {
            self.tracer.reach(state, slot, places);
        }
        while let Some((_, item, places)) = self.tracer.next_kernel_item(self.prefix)? {
            kernel[item] |= places;
        }
        Ok(self.tracer.has_found(self.last))
    }

    fn answer(&mut self, valid: &[usize]) -> Option<usize> {
        match (self.aim, valid) {
            (Aim::NoConflict, [_, _, ..]) => Some(CONFLICT),
            _ => valid.first().copied(),
        }
    }

    fn first_wins(&self) -> bool {
        matches!(self.aim, Aim::Winner)
    }

    fn found(&mut self, answer: usize) -> Result<(), Stopped> {
        if answer == CONFLICT { Err(Stopped) } else { Ok(()) }
    }

    fn steps(&mut self) -> &mut Steps {
        &mut self.tracer.steps
    }
}
