//! Knuth's canonical LR(k): a state for each core and each way to give its kernel sets of strings.

use super::strings::{EMPTY_STRING, NO_STRINGS, Set, Strings};
use crate::automaton::{Automaton, Item, StateId};
use crate::collections::bits::{filled, filled_with};
use crate::construction::BuildError;
use crate::construction::methods::{lalr, lr0};
use crate::construction::shared::interner::Interner;
use crate::construction::shared::lanes::Lanes;
use crate::construction::shared::limit;
use crate::construction::shared::steps::{MAX_STEPS, Steps, Stopped};
use crate::grammar::{Analysis, Symbol, TerminalId};
use crate::prelude::*;

const ADVICE: &str = "use `pager`, which looks far ahead only where it must";

/// The automaton, with the first token of each lookahead.
pub fn build(analysis: &Analysis, k: usize) -> Result<Automaton, BuildError> {
    let cores = lr0::cores(analysis)?;
    let lanes = Lanes::new(analysis, &cores);
    let too_long = |Stopped| BuildError {
        message: format!(
            "the canonical LR({k}) parser would take more than the limit of {MAX_STEPS} steps to \
             build: {ADVICE}"
        ),
        productions: Vec::new(),
    };
    let mut machine = Machine::new(analysis, &lanes, k).map_err(too_long)?;
    let mut targets = Vec::new();
    for number in 0.. {
        if number == machine.states.len() {
            break;
        }
        machine.expand(number, &mut targets).map_err(too_long)?;
        limit::check(machine.states.len(), 0, ADVICE)?;
    }
    let mut edge = 0;
    let states = (0..machine.states.len()).map(|number| {
        let mut state = lanes.states[machine.states.get(number)[0]].clone();
        state.retarget(|_| {
            edge += 1;
            targets[edge - 1]
        });
        state
    });
    let mut automaton = Automaton { states: states.collect() };
    lalr::set_lookaheads(analysis, &mut automaton);
    Ok(automaton)
}

/// How lookaheads pass through one core.
#[derive(Clone)]
struct Passage {
    /// A goto's slot, a kernel item, and what can come between the goto and the end of the item.
    between: Vec<(usize, usize, Set)>,
    /// Each successor, with the slot that feeds each of its kernel items.
    routes: Vec<(usize, Vec<u32>)>,
}

struct Machine<'a> {
    analysis: &'a Analysis<'a>,
    lanes: &'a Lanes<'a>,
    strings: Strings,
    /// FIRSTₖ, by rule.
    first: Box<[Set]>,
    /// Each state as its core, and then a set for each kernel item.
    states: Interner,
    /// By core, once needed.
    passages: Box<[Option<Passage>]>,
}

impl<'a> Machine<'a> {
    fn new(analysis: &'a Analysis<'a>, lanes: &'a Lanes<'a>, k: usize) -> Result<Self, Stopped> {
        let mut machine = Self {
            analysis,
            lanes,
            strings: Strings::new(k, Steps(MAX_STEPS)),
            first: filled(NO_STRINGS, analysis.productions.len()),
            states: Interner::new(),
            passages: filled_with(|| None, lanes.states.len()),
        };
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (rule, alternatives) in analysis.productions.iter().enumerate().rev() {
                for alternative in alternatives {
                    let first = machine.first_of(alternative.rhs)?;
                    let first = machine.strings.union(machine.first[rule], first)?;
                    grew |= std::mem::replace(&mut machine.first[rule], first) != first;
                }
            }
        }
        let end = machine.strings.token(TerminalId::END);
        for start in 0..analysis.grammar.entries.len() {
            machine.states.intern(&[start, end], 2);
        }
        Ok(machine)
    }

    fn first_of(&mut self, symbols: &[Symbol]) -> Result<Set, Stopped> {
        self.strings.steps.spend(1 + symbols.len())?;
        let mut first = EMPTY_STRING;
        for &symbol in symbols {
            let own = match symbol {
                Symbol::Terminal(token) => self.strings.token(token),
                Symbol::Nonterminal(rule) => self.first[rule.index()],
            };
            first = self.strings.product(first, own)?;
        }
        Ok(first)
    }

    /// Appends the successors of a state to `targets`, adding those that are new.
    fn expand(&mut self, number: usize, targets: &mut Vec<StateId>) -> Result<(), Stopped> {
        let key = self.states.get(number);
        let (core, mut slots) = (key[0], key[1..].to_vec());
        slots.resize(slots.len() + self.lanes.states[core].gotos.len(), NO_STRINGS);
        let passage = self.passages[core].take().map_or_else(|| self.passage(core), Ok)?;
        for &(slot, item, between) in &passage.between {
            let follows = self.strings.product(between, slots[item])?;
            slots[slot] = self.strings.union(slots[slot], follows)?;
        }
        let mut key = Vec::new();
        for (target, sources) in &passage.routes {
            self.strings.steps.spend(4 + sources.len())?;
            key.clear();
            key.push(*target);
            for &source in sources {
                key.push(slots[source as usize]);
            }
            targets.push(StateId::new(self.states.intern(&key, key.len())));
        }
        self.passages[core] = Some(passage);
        Ok(())
    }

    fn passage(&mut self, core: usize) -> Result<Passage, Stopped> {
        let (lanes, state) = (self.lanes, &self.lanes.states[core]);
        let items = state.kernel.len();
        // By slot: the gotos that its items feed, and FIRSTₖ of the rest of each item.
        let mut feeds = filled_with(Vec::new, items + state.gotos.len());
        for (slot, (_, target)) in (items..).zip(&state.gotos) {
            for &Item { production, dot } in &lanes.states[target.index()].kernel {
                let rest = &self.analysis.grammar.productions[production].rhs[dot as usize..];
                let source = lanes.slot(core, Item { production, dot: dot - 1 });
                feeds[source].push((slot, self.first_of(rest)?));
            }
        }
        let mut passage = Passage { between: Vec::new(), routes: Vec::new() };
        for item in (0..items).filter(|&item| !feeds[item].is_empty()) {
            self.strings.steps.spend(feeds.len())?;
            let mut between = filled(NO_STRINGS, feeds.len());
            between[item] = EMPTY_STRING;
            let mut pending = vec![item];
            while let Some(source) = pending.pop() {
                for &(slot, rest) in &feeds[source] {
                    let more = self.strings.product(rest, between[source])?;
                    let all = self.strings.union(between[slot], more)?;
                    if std::mem::replace(&mut between[slot], all) != all {
                        pending.push(slot);
                    }
                }
            }
            let fed = (items..feeds.len()).filter(|&slot| between[slot] != NO_STRINGS);
            passage.between.extend(fed.map(|slot| (slot, item, between[slot])));
        }
        state.for_each_successor(|target| {
            let mut sources = Vec::new();
            lanes.sources(core, target.index(), &mut sources);
            passage.routes.push((target.index(), sources));
        });
        Ok(passage)
    }
}
