//! The LR step for many stacks at once, on Tomita's graph-structured stack.
//!
//! Stacks that reach one state after one token share a node, whose edges lead to all that can lie
//! under it. A reduction walks down one edge at a time, and walks that meet go on as one, which
//! keeps the time cubic as in Scott and Johnstone's BRNGLR. A walk also waits at each new node for
//! edges that are added later. So empty productions need no right-nulled table, and every reading
//! is one that the plain step can take.
//!
//! Where two readings meet, the better one is kept at once, so there is no forest. Shorter spans go
//! first, so that a reading is hardly ever bettered after it has been used; if it is, it is used again.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::choices::Choices;
use crate::driver::format::Action;
use crate::driver::probe::{Config, Edge, Link, Probe};
use crate::driver::step;
use crate::driver::tables::{Kind, Production, State};
use crate::driver::trial::{Nothing, Trial};

/// See [`Probe::reduce_directly`].
const DIRECT_REDUCTIONS: usize = 32;

/// One way to read a stretch of the input.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reading {
    /// How many `#[prefer]`s it has.
    pub preferred: u32,
    pub choices: Choices,
}

/// A set of stacks. It is a node of no state, with an edge to the top of each.
pub(crate) type Stacks = Link;

/// A reduction that has come down to a node.
#[derive(Clone, Copy)]
struct Walk {
    node: Link,
    production: Production,
    /// How many more symbols it has to pass.
    left: usize,
    /// The best reading so far: that of the last edge passed, then that of those above it.
    parts: [Reading; 2],
    /// Those two as one, unless it is in the queue.
    reading: Option<Reading>,
    /// The edge that it has made, if it has passed every symbol.
    edge: Option<Link>,
    /// The walk before it at the same node.
    earlier: Option<usize>,
}

/// The work on one token. It is empty between tokens, and kept for its memory.
#[derive(Default)]
pub(crate) struct Level {
    walks: Vec<Walk>,
    /// The last walk at each node.
    last_walk: Vec<Option<u32>>,
    /// Walks by their node, whether they have arrived, and their number. A later node is a shorter span.
    queue: BinaryHeap<(Link, bool, usize)>,
    /// The nodes that have been made.
    nodes: Vec<Link>,
    /// The actions that end the reductions, each with its node.
    shifts: Vec<(Link, Action, Reading)>,
    /// How many more reductions may be made directly.
    direct: usize,
}

impl Probe<'_> {
    /// The stacks after a token of this `kind`, or those that accept it. `visit` is told each
    /// state that meets the token.
    pub(crate) fn advance(
        &mut self,
        stacks: Stacks,
        kind: Kind,
        visit: &mut dyn FnMut(State),
    ) -> Option<Stacks> {
        let mut next = Some(stacks);
        self.memory.level.direct = DIRECT_REDUCTIONS;
        while let Some(top) = next.map(|link| self.edge(link)) {
            self.act(top.below, true, top.reading, kind, visit);
            next = top.sibling();
        }
        self.reduce_all(Some((kind, visit)));
        self.memory.level.nodes.clear();

        let (mut shifts, mut tops) = (core::mem::take(&mut self.memory.level.shifts), None);
        for (node, action, reading) in shifts.drain(..) {
            match action {
                Action::Shift(state) => _ = self.attach(state, node, reading),
                Action::ShiftReduce(production) => self.start(node, production, 1, reading),
                _ => tops = Some(self.gather(tops, node, reading)),
            }
        }
        self.memory.level.shifts = shifts;
        self.reduce_all(None);
        while let Some(node) = self.memory.level.nodes.pop() {
            tops = Some(self.gather(tops, node, Reading::default()));
        }
        tops
    }

    /// Starts each action of `node` on a token of this `kind`. One that `is_whole` gets no more edges.
    fn act(
        &mut self,
        node: Link,
        is_whole: bool,
        before: Reading,
        kind: Kind,
        visit: &mut dyn FnMut(State),
    ) {
        let (tables, state) = (self.tables, self.edge(node).state());
        visit(state);
        let is_barred = self.is_barred(state, kind);
        let mut start = |probe: &mut Self, action, reading| match action {
            // An alternative that ends here has no say on what follows it.
            Action::Reduce(production) if !is_barred || tables.lengths.get(production) > 0 => {
                match is_whole.then(|| probe.reduce_directly(node, production, reading)).flatten() {
                    Some(above) => probe.act(above, true, Reading::default(), kind, visit),
                    None => probe.start(node, production, 0, reading),
                }
            }
            _ if is_barred => {}
            Action::Reduce(_) | Action::Refuse => {}
            _ => probe.memory.level.shifts.push((node, action, reading)),
        };
        match tables.action(state, kind) {
            Action::Decide(fork) => {
                for (choice, action) in tables.branches(fork).enumerate() {
                    let reading = self.choose(before, choice);
                    start(self, action, reading);
                }
            }
            action => start(self, action, before),
        }
    }

    /// The node after reducing `production` at `node`, if there is just one way down. As in Elkhound,
    /// that spares most of the work. The node is not shared, so only so many are made for a token.
    fn reduce_directly(
        &mut self,
        mut node: Link,
        production: Production,
        mut reading: Reading,
    ) -> Option<Link> {
        self.memory.level.direct = self.memory.level.direct.checked_sub(1)?;
        for _ in 0..self.tables.lengths.get(production) {
            let edge = Some(self.edge(node)).filter(|edge| edge.sibling().is_none())?;
            (node, reading) = (edge.below, self.join([edge.reading, reading]));
            self.steps += 1;
        }
        reading.preferred += self.preferred(production);
        let state = self.tables.goto(production, self.edge(node).state());
        Some(self.add(Edge::new(state, node, reading, None)))
    }

    fn preferred(&self, production: Production) -> u32 {
        if self.tables.preferred.is_empty() {
            0
        } else {
            self.tables.preferred.get(production) as u32
        }
    }

    /// Starts to reduce `production` at `node`, which lies under the last `passed` of its symbols.
    fn start(&mut self, node: Link, production: Production, passed: usize, mut reading: Reading) {
        reading.preferred += self.preferred(production);
        let left = self.tables.lengths.get(production) - passed;
        self.walk_to(node, production, left, [Reading::default(), reading]);
    }

    /// Brings a reduction to `node`, unless a reading that is as good has come there.
    fn walk_to(&mut self, node: Link, production: Production, left: usize, parts: [Reading; 2]) {
        self.steps += 1;
        let (heads, level) = (&self.tables.heads, &mut self.memory.level);
        if level.last_walk.len() <= node {
            level.last_walk.resize(node + 1, None);
        }
        let earlier = level.last_walk[node].map(|last| last as usize);
        let mut walks = core::iter::successors(earlier, |&walk| level.walks[walk].earlier);
        let same = walks.find(|&walk| {
            let walk = &level.walks[walk];
            walk.left == left && heads.get(walk.production) == heads.get(production)
        });
        let Some(same) = same else {
            level.last_walk[node] = Some(level.walks.len() as u32);
            level.queue.push((node, left == 0, level.walks.len()));
            let (reading, edge) = (None, None);
            return level.walks.push(Walk {
                node,
                production,
                left,
                parts,
                reading,
                edge,
                earlier,
            });
        };
        let known = level.walks[same].parts;
        if self.records && self.is_better(parts, known) {
            let level = &mut self.memory.level;
            level.walks[same].parts = parts;
            if level.walks[same].reading.take().is_some() {
                level.queue.push((node, left == 0, same));
            }
        }
    }

    /// Takes every walk to its end. Each new node acts on the `token`, if there is one yet.
    fn reduce_all(&mut self, mut token: Option<(Kind, &mut dyn FnMut(State))>) {
        while let Some((mut node, _, number)) = self.memory.level.queue.pop() {
            let Walk { production, left, parts, edge, .. } = self.memory.level.walks[number];
            let reading = self.join(parts);
            self.memory.level.walks[number].reading = Some(reading);
            if left > 0 {
                let mut next = Some(node);
                while let Some(edge) = next.map(|link| self.edge(link)) {
                    self.walk_to(edge.below, production, left - 1, [edge.reading, reading]);
                    next = edge.sibling();
                }
                continue;
            }
            let mut state = self.tables.goto(production, self.edge(node).state());
            // One walk down the real stack is the plain step's, which has shortcuts through it.
            if let Some((kind, visit)) = &mut token
                && !self.records
                && node <= self.frames.len()
                && self.memory.level.queue.is_empty()
            {
                (state, node) = self.unwind(Config::new(state, node), *kind, visit);
            }
            let (above, edge) = match edge.zip(self.node_of(state)) {
                Some((edge, above)) => (above, edge),
                None => self.attach(state, node, reading),
            };
            self.edge_mut(edge).reading = reading;
            if self.memory.level.walks[number].edge.replace(edge).is_none()
                && above == edge
                && let Some((kind, visit)) = &mut token
            {
                self.act(above, false, Reading::default(), *kind, visit);
            }
            self.resume(above, node, reading);
        }
        let level = &mut self.memory.level;
        while let Some(walk) = level.walks.pop() {
            level.last_walk[walk.node] = None;
        }
    }

    /// The state and the node under it, once `config` has made the reductions that leave no choice.
    fn unwind(
        &mut self,
        config: Config,
        kind: Kind,
        visit: &mut dyn FnMut(State),
    ) -> (State, Link) {
        let (tables, mut trial) = (self.tables, Trial::new(self, config, visit));
        let Ok(_) =
            step::reduce_before(tables, &mut trial, &mut Nothing, kind, |_, at| Action::Decide(at));
        (trial.state, trial.below)
    }

    /// Takes the walks that have been through `above` along its edge to `below`, which is new or
    /// has a better reading.
    fn resume(&mut self, above: Link, below: Link, passed: Reading) {
        let mut next =
            self.memory.level.last_walk.get(above).copied().flatten().map(|n| n as usize);
        while let Some(walk) = next.map(|walk| self.memory.level.walks[walk]) {
            if let (Some(reading), 1..) = (walk.reading, walk.left) {
                self.walk_to(below, walk.production, walk.left - 1, [passed, reading]);
            }
            next = walk.earlier;
        }
    }

    fn node_of(&self, state: State) -> Option<Link> {
        self.memory.level.nodes.iter().copied().find(|&node| self.edge(node).state() == state)
    }

    /// Puts this level's node for `state` on top of `below`, and gives the node and the edge. A
    /// node is known by its first edge, which always leads to an earlier node.
    fn attach(&mut self, state: State, below: Link, reading: Reading) -> (Link, Link) {
        let Some(node) = self.node_of(state) else {
            let node = self.add(Edge::new(state, below, reading, None));
            self.memory.level.nodes.push(node);
            return (node, node);
        };
        let edge = self.add(Edge::new(state, below, reading, self.edge(node).sibling()));
        self.edge_mut(node).set_sibling(edge);
        (node, edge)
    }

    /// `stacks`, and those under `top`. `reading` is what has been read since it was made.
    pub(crate) fn gather(&mut self, stacks: Option<Stacks>, top: Link, reading: Reading) -> Stacks {
        self.add(Edge::new(0, top, reading, stacks))
    }

    /// `reading`, and then `choice`.
    pub(crate) fn choose(&mut self, mut reading: Reading, choice: usize) -> Reading {
        if self.records {
            reading.choices = self.memory.choices.then(reading.choices, choice);
        }
        reading
    }

    #[inline]
    fn join(&mut self, parts: [Reading; 2]) -> Reading {
        if !self.records {
            return Reading::default();
        }
        let choices = self.memory.choices.join(choices(parts));
        Reading { preferred: parts[0].preferred + parts[1].preferred, choices }
    }

    /// Whether `one` has more `#[prefer]`s than `other` or, with as many, takes the earlier branch
    /// where they part. Each is in two parts.
    pub(crate) fn is_better(&mut self, one: [Reading; 2], other: [Reading; 2]) -> bool {
        let preferred = |parts: [Reading; 2]| parts[0].preferred + parts[1].preferred;
        let (first, second) = (choices(one), choices(other));
        let order = preferred(other).cmp(&preferred(one));
        order.then_with(|| self.memory.choices.compare(first, second, &mut self.steps))
            == Ordering::Less
    }
}

#[inline]
fn choices([first, second]: [Reading; 2]) -> [Choices; 2] {
    [first.choices, second.choices]
}
