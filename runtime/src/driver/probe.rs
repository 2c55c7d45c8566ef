//! Runs the LR step on a trial stack and into no sink, to see what input would do.

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::num::NonZero;

use super::fork::{Level, Reading, Stacks, Store};
use super::format::{Action, Tables};
use super::shortcuts::Shortcuts;
use super::stack::{Frame, Stack};
use super::step::{self, Outcome, States, Token};
use super::tables::{Decision, END, Kind, Production, State};
use super::trial::{Nothing, Trial};
use crate::Span;
use crate::driver::containers::PushAll;

/// The longest lookahead that a table may need.
const MAX_LOOKAHEAD: usize = 8;

/// How many branches [`Probe::settle`] may try. Only ambiguous tables come near it.
const SETTLE_STEPS: usize = 1 << 20;

/// The states under the top one: up to the real stack's depth, that many of its frames; beyond
/// it, an [`Edge`].
pub(crate) type Link = usize;

/// A state that a probe has pushed, and what lies under it. Configurations share them.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    state: u32,
    pub below: Link,
    /// Under a fork, the next thing that may lie under the same state.
    sibling: Option<NonZero<Link>>,
    /// Under a fork, how the symbol between the two was read.
    pub reading: Reading,
    /// Whether it stands for more than one stack, once a token has been taken for good.
    pub branches: bool,
}

impl Edge {
    #[inline(always)]
    pub fn new(state: State, below: Link, reading: Reading, sibling: Option<Link>) -> Self {
        let sibling = sibling.and_then(NonZero::new);
        Self { state: state as u32, below, sibling, reading, branches: false }
    }

    #[inline(always)]
    pub fn state(&self) -> State {
        self.state as State
    }

    pub fn sibling(&self) -> Option<Link> {
        self.sibling.map(NonZero::get)
    }

    pub fn set_sibling(&mut self, sibling: Link) {
        self.sibling = NonZero::new(sibling);
    }
}

/// What probes work in.
#[derive(Default)]
pub(crate) struct Memory {
    pub edges: Vec<Edge>,
    pub shortcuts: Shortcuts,
    pub level: Level,
    pub choices: Store,
}

/// An imagined configuration of the parser.
#[derive(Clone, Copy)]
pub(crate) struct Config {
    pub state: State,
    pub below: Link,
    /// Whether it stands for all the [`Stacks`] in `below`, and so has no `state`.
    pub is_forked: bool,
    /// Tokens that have been read and not yet shifted.
    waiting: [u16; MAX_LOOKAHEAD],
    count: usize,
}

impl Config {
    pub fn new(state: State, below: Link) -> Self {
        Self { state, below, is_forked: false, waiting: [0; MAX_LOOKAHEAD], count: 0 }
    }

    pub fn forked(stacks: Stacks) -> Self {
        Self { is_forked: true, ..Self::new(0, stacks) }
    }

    pub fn wait(&mut self, kind: Kind) {
        self.waiting[self.count] = kind as u16;
        self.count += 1;
    }

    /// The `n`th token after the first that waits. Past the end of the input, each is the end.
    fn later(&self, n: usize) -> Option<Kind> {
        let waiting = &self.waiting[..self.count];
        waiting
            .get(n + 1)
            .or(waiting.last().filter(|&&last| last as Kind == END))
            .map(|&k| k.into())
    }
}

/// Tries tokens on top of a real stack, which it leaves as it is.
pub(crate) struct Probe<'a> {
    pub tables: &'static Tables,
    pub frames: &'a [Frame],
    pub memory: &'a mut Memory,
    /// Whether a line break comes before the token that is tried.
    pub after_line_break: bool,
    /// Whether the readings of forks are kept, and not just their stacks.
    pub records: bool,
    /// How many actions have been simulated, for callers with a budget.
    pub steps: usize,
}

impl<'a> Probe<'a> {
    #[inline(always)]
    pub fn new(tables: &'static Tables, stack: &'a Stack, memory: &'a mut Memory) -> Self {
        let frames = stack.frames();
        Self { tables, frames, memory, after_line_break: false, records: false, steps: 0 }
    }

    /// Whether the input can go on with `kind`. Every token that is checked first comes by here.
    #[inline(always)]
    pub fn fits(&mut self, config: Config, kind: Kind) -> bool {
        if config.count > 0 || config.is_forked {
            return self.feed(config, kind).is_some();
        }
        match self.reduce_before(config, kind) {
            (reduced, Action::Decide(_)) => self.feed(reduced, kind).is_some(),
            (_, action) => action != Action::Refuse,
        }
    }

    /// Whether a line break keeps a token of this `kind` from going on in `state`.
    #[inline(always)]
    pub fn is_barred(&self, state: State, kind: Kind) -> bool {
        self.after_line_break && self.tables.needs_same_line(state, kind)
    }

    /// The configuration after `kind`, if the input can go on with it.
    pub fn feed(&mut self, config: Config, kind: Kind) -> Option<Config> {
        self.trace(config, kind, |_| {})
    }

    /// [`Probe::feed`], which also tells `visit` each state that meets the new token.
    #[inline]
    pub fn trace(
        &mut self,
        mut config: Config,
        kind: Kind,
        mut visit: impl FnMut(State),
    ) -> Option<Config> {
        if config.is_forked {
            return self.advance(config.below, kind, &mut visit).map(Config::forked);
        }
        // The end is never shifted, so it still waits, and nothing else can follow it.
        if config.count > 0 && config.waiting[config.count - 1] as Kind == END {
            return (kind == END).then_some(config);
        }
        config.wait(kind);
        while config.count > 0 {
            let (tables, before) = (self.tables, config);
            // What is known of the new token does not hold for those that wait before it.
            let (is_new, after_line_break) = (before.count == 1, self.after_line_break);
            self.after_line_break &= is_new;
            let tell = |state| {
                if is_new {
                    visit(state)
                }
            };
            let outcome = self.take_first(&mut config, tell, |trial, decision| {
                step::decide(tables, trial, decision, |n| before.later(n))
            });
            self.after_line_break = after_line_break;
            match outcome {
                Outcome::Taken => {}
                Outcome::Accepted => break,
                Outcome::Refused(_) => return None,
                Outcome::Undecided(_) if tables.forks => {
                    let stacks = self.stacks(config);
                    return self.advance(stacks, kind, &mut visit).map(Config::forked);
                }
                Outcome::Undecided(_) => return self.settle(config).map(|_| config),
            }
        }
        Some(config)
    }

    /// [`Probe::feed`] for a token of the input, which may be soft.
    pub fn read(&mut self, mut config: Config, mut kind: Kind) -> Option<Config> {
        loop {
            if config.is_forked {
                return self.read_each(config.below, kind).map(Config::forked);
            }
            if let Some(next) = self.feed(config, kind) {
                return Some(next);
            }
            let reading = self.tables.other_reading(kind)?;
            config = self.feed(config, reading.first)?;
            let Some((_, rest)) = reading.rest else { return Some(config) };
            kind = rest;
        }
    }

    /// A configuration with every waiting token shifted, for some choice of the tokens to come.
    /// There is one exactly if the input so far is the start of a sentence. Of the stacks of a fork,
    /// it is the first.
    pub fn settle(&mut self, config: Config) -> Option<Config> {
        if config.is_forked {
            let top = self.edge(self.edge(config.below).below);
            return Some(Config::new(top.state(), top.below));
        }
        if config.count == 0 {
            return Some(config);
        }
        // Each configuration, with the branch to take at the decision that it has stopped at.
        let (tables, mut open) = (self.tables, vec![(config, None)]);
        for _ in 0..SETTLE_STEPS {
            let (mut config, mut branch) = open.pop()?;
            let (before, mut stop) = (config, None);
            let outcome = self.take_first(&mut config, drop, |trial, decision| {
                let decided = || step::decide(tables, trial, decision, |n| before.later(n));
                *stop.insert(branch.take().unwrap_or_else(decided))
            });
            match (outcome, stop) {
                (Outcome::Taken, _) if config.count == 0 => return Some(config),
                (Outcome::Taken, _) => open.push((config, None)),
                (Outcome::Undecided(_), Some(Action::Decide(decision))) => {
                    open.push_all(tables.branches(decision).map(|branch| (config, Some(branch))));
                }
                _ => {}
            }
        }
        None
    }

    /// `config` after the reductions that `kind` calls for without a decision, and the next action.
    #[inline(always)]
    pub fn reduce_before(&mut self, config: Config, kind: Kind) -> (Config, Action) {
        let (tables, mut trial) = (self.tables, Trial::new(self, config, drop));
        let Ok(action) =
            step::reduce_before(tables, &mut trial, &mut Nothing, kind, |_, at| Action::Decide(at));
        (Config::new(trial.state, trial.below), action)
    }

    /// `config` with its top `symbols` replaced by the left side of `production`.
    pub fn replace(&mut self, config: Config, symbols: usize, production: Production) -> Config {
        let (tables, mut trial) = (self.tables, Trial::new(self, config, drop));
        let Ok(()) = trial.replace::<Infallible>(tables, symbols, production);
        Config::new(trial.state, trial.below)
    }

    /// Takes the first token that waits in `config`.
    #[inline(always)]
    fn take_first<V: FnMut(State)>(
        &mut self,
        config: &mut Config,
        visit: V,
        decide: impl FnMut(&Trial<'_, '_, V>, Decision) -> Action,
    ) -> Outcome<()> {
        let (tables, waiting) = (self.tables, config.waiting);
        let mut trial = Trial::new(self, *config, visit);
        let token = Token { kind: waiting[0].into(), span: Span::default(), lexeme: () };
        let Ok(outcome) = step::take(tables, &mut trial, &mut Nothing, token, decide);
        (config.state, config.below) = (trial.state, trial.below);
        if let Outcome::Taken = outcome {
            config.waiting.copy_within(1.., 0);
            config.waiting[waiting.len() - 1] = 0;
            config.count -= 1;
        }
        outcome
    }

    /// A point to [`release`](Probe::release) back to.
    pub fn mark(&self) -> usize {
        self.memory.edges.len()
    }

    /// Frees the configurations made since `mark`, which must not be used again.
    pub fn release(&mut self, mark: usize) {
        self.memory.edges.truncate(mark);
    }

    /// A hash of `seed` and of all that `config` holds above the real stack.
    pub fn fingerprint(&mut self, config: &Config, seed: u64) -> u64 {
        let mix = |hash: u64, word: usize| {
            (hash ^ hash >> 29 ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let start = mix(mix(seed.wrapping_mul(0xbf58_476d_1ce4_e5b9), config.count), config.state);
        let waiting = config.waiting[..config.count].iter();
        let mut hash = waiting.fold(start, |hash, &kind| mix(hash, kind as usize));
        let mut link = config.below;
        if config.is_forked {
            // Sets are told apart by their tops and by which nodes lie under those.
            for top in self.edges(link) {
                for edge in self.edges(top.below) {
                    hash = mix(mix(hash, edge.state()), edge.below);
                }
            }
            return hash;
        }
        while link > self.frames.len() {
            let edge = self.edge(link);
            (hash, link) = (mix(hash, edge.state()), edge.below);
            self.steps += 1;
        }
        mix(hash, link)
    }

    /// The top state of `link`, and the link under it.
    #[inline]
    pub fn pop(&self, link: Link) -> Option<(State, Link)> {
        match link.checked_sub(self.frames.len() + 1) {
            Some(edge) => Some((self.memory.edges[edge].state(), self.memory.edges[edge].below)),
            None => link.checked_sub(1).map(|depth| (self.frames[depth].state(), depth)),
        }
    }

    /// The edge that is `link`. A frame of the real stack has just the one.
    #[inline]
    pub fn edge(&self, link: Link) -> Edge {
        match link.checked_sub(self.frames.len() + 1) {
            Some(edge) => self.memory.edges[edge],
            None => {
                let (state, below) = self.pop(link).unwrap_or_default();
                Edge::new(state, below, Reading::default(), None)
            }
        }
    }

    pub fn edge_mut(&mut self, link: Link) -> &mut Edge {
        &mut self.memory.edges[link - self.frames.len() - 1]
    }

    #[inline(always)]
    pub fn add(&mut self, edge: Edge) -> Link {
        self.memory.edges.push(edge);
        self.frames.len() + self.memory.edges.len()
    }
}
