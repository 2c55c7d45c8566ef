//! Runs the automaton on states alone, to see what input would do without doing it.

use alloc::vec;
use alloc::vec::Vec;

use crate::stack::Frame;
use crate::tables::{Action, END, Kind, Rule, State, Tables};

/// The longest lookahead that a table may need.
const MAX_LOOKAHEAD: usize = 8;

/// How many actions [`Probe::settle`] may try. Only ambiguous tables come near it.
const SETTLE_STEPS: usize = 1 << 20;

/// The states under the top one: up to the real stack's depth, that many of its frames; beyond
/// it, a node of [`Links`].
pub(crate) type Link = usize;

/// States that probes have pushed, each with the link under it. Configurations share them.
pub(crate) type Links = Vec<(State, Link)>;

/// An imagined configuration of the parser.
#[derive(Clone, Copy)]
pub(crate) struct Config {
    pub state: State,
    pub below: Link,
    /// Tokens that have been read and not yet shifted.
    waiting: [u16; MAX_LOOKAHEAD],
    count: usize,
}

impl Config {
    pub fn waiting(&self) -> &[u16] {
        &self.waiting[..self.count]
    }

    pub fn without_waiting(self) -> Self {
        Self { count: 0, ..self }
    }

    fn wait(&mut self, kind: Kind) {
        self.waiting[self.count] = kind as u16;
        self.count += 1;
    }
}

pub(crate) struct Probe<'a> {
    pub tables: &'static Tables,
    frames: &'a [Frame],
    links: &'a mut Links,
    /// How many actions have been simulated, for callers with a budget.
    pub steps: usize,
}

impl<'a> Probe<'a> {
    /// A probe on top of a stack, and the configuration of that stack with tokens `waiting`.
    #[inline]
    pub fn new(
        tables: &'static Tables,
        (frames, state): (&'a [Frame], State),
        waiting: impl Iterator<Item = Kind>,
        links: &'a mut Links,
    ) -> (Self, Config) {
        links.clear();
        let below = frames.len();
        let mut config = Config { state, below, waiting: [0; MAX_LOOKAHEAD], count: 0 };
        waiting.for_each(|kind| config.wait(kind));
        (Self { tables, frames, links, steps: 0 }, config)
    }

    /// A point to [`release`](Probe::release) back to.
    pub fn mark(&self) -> usize {
        self.links.len()
    }

    /// Frees the configurations made since `mark`, which must not be used again.
    pub fn release(&mut self, mark: usize) {
        self.links.truncate(mark);
    }

    /// A hash of `seed` and of all that `config` holds above the real stack.
    pub fn fingerprint(&mut self, config: &Config, seed: u64) -> u64 {
        let mix = |hash: u64, word: usize| {
            (hash ^ hash >> 29 ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let start = mix(mix(seed.wrapping_mul(0xbf58_476d_1ce4_e5b9), config.count), config.state);
        let mut hash = config.waiting().iter().fold(start, |hash, &kind| mix(hash, kind as usize));
        let mut link = config.below;
        while let Some(node) = link.checked_sub(self.frames.len() + 1) {
            (hash, link) = (mix(hash, self.links[node].0), self.links[node].1);
            self.steps += 1;
        }
        mix(hash, link)
    }

    /// The top state of `link`, and the link under it.
    #[inline]
    pub fn pop(&self, link: Link) -> Option<(State, Link)> {
        match link.checked_sub(self.frames.len() + 1) {
            Some(node) => Some(self.links[node]),
            None => link.checked_sub(1).map(|depth| (self.frames[depth].state(), depth)),
        }
    }

    #[inline]
    pub fn push(&mut self, config: &mut Config) {
        self.links.push((config.state, config.below));
        config.below = self.frames.len() + self.links.len();
    }

    /// Replaces the top `length` symbols by the left side of `rule`.
    #[inline(always)]
    pub fn reduce(&mut self, config: &mut Config, rule: Rule, length: usize) {
        if length == 0 {
            self.push(config);
        }
        let pop = |link| self.pop(link).expect("a production's symbols are on the stack");
        for _ in 1..length {
            config.below = pop(config.below).1;
        }
        config.state = self.tables.goto(rule, || pop(config.below).0);
    }

    /// Shifts or reduces, and says whether `action` was one of those.
    #[inline]
    pub fn apply(&mut self, config: &mut Config, action: Action) -> bool {
        self.steps += 1;
        if let Action::Shift(_) | Action::ShiftReduce(_) = action {
            self.push(config);
            config.waiting = core::array::from_fn(|n| *config.waiting.get(n + 1).unwrap_or(&0));
            config.count = config.count.saturating_sub(1);
        }
        match action {
            Action::Shift(state) => config.state = state,
            Action::Reduce(rule) | Action::ShiftReduce(rule) => {
                self.reduce(config, rule, self.tables.lengths.get(rule));
            }
            Action::Accept | Action::Refuse | Action::Decide(_) => return false,
        }
        true
    }

    /// Follows decisions as far as `config` allows. One is left only if it needs a later token.
    pub fn decide(&self, config: &Config, mut action: Action) -> Action {
        let (mut link, mut ahead) = (config.below, 0);
        while let Action::Decide(node) = action {
            let key = if self.tables.decision_looks_ahead(node) {
                ahead += 1;
                match config.waiting().get(ahead) {
                    Some(&kind) => kind as Kind,
                    None if config.waiting().last() == Some(&(END as u16)) => END,
                    None => break,
                }
            } else {
                let Some((state, below)) = self.pop(link) else { return Action::Refuse };
                link = below;
                state
            };
            action = self.tables.branch(node, key);
        }
        action
    }

    /// [`Probe::decide`] for the real stack, in a table that never looks ahead.
    pub fn decide_below(tables: &'static Tables, frames: &[Frame], action: Action) -> Action {
        let config =
            Config { state: 0, below: frames.len(), waiting: [0; MAX_LOOKAHEAD], count: 0 };
        Probe { tables, frames, links: &mut Vec::new(), steps: 0 }.decide(&config, action)
    }

    /// The action on the first waiting token.
    #[inline]
    fn action(&self, config: &Config) -> Action {
        match self.tables.action(config.state, config.waiting[0] as Kind) {
            action @ Action::Decide(_) => self.decide(config, action),
            action => action,
        }
    }

    /// Whether the input can go on with `kind`. Every token of a cautious parse comes by here.
    #[inline(always)]
    pub fn fits(&mut self, mut config: Config, kind: Kind) -> bool {
        let tables = self.tables;
        if !tables.decisions.is_empty() {
            return self.feed(config, kind).is_some();
        }
        loop {
            match tables.action(config.state, kind) {
                Action::Reduce(rule) => self.reduce(&mut config, rule, tables.lengths.get(rule)),
                action => return !matches!(action, Action::Refuse),
            }
        }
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
        config.wait(kind);
        while config.count > 0 {
            if config.count == 1 {
                visit(config.state);
            }
            match self.action(&config) {
                Action::Accept => break,
                Action::Refuse => return None,
                Action::Decide(_) => return self.settle(config).map(|_| config),
                action => self.apply(&mut config, action),
            };
        }
        Some(config)
    }

    /// [`Probe::feed`] for a token of the input, which may be soft.
    pub fn read(&mut self, mut config: Config, mut kind: Kind) -> Option<Config> {
        loop {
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
    /// There is one exactly if the input so far is the start of a sentence.
    pub fn settle(&mut self, config: Config) -> Option<Config> {
        if config.count == 0 {
            return Some(config);
        }
        let mut open = vec![(config, self.action(&config))];
        for _ in 0..SETTLE_STEPS {
            let (mut config, action) = open.pop()?;
            if let Action::Decide(node) = action {
                open.extend(self.tables.branches(node).map(|branch| (config, branch)));
            } else if self.apply(&mut config, action) {
                if config.count == 0 {
                    return Some(config);
                }
                open.push((config, self.action(&config)));
            }
        }
        None
    }
}
