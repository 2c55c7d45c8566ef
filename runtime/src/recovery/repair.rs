//! CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers").
//!
//! A search by rising cost finds every cheapest sequence of insertions and deletions after which
//! three tokens parse, and takes the one that parses furthest. It counts steps where the paper
//! watches a clock, so that a result is the same on every machine.

use alloc::vec;
use alloc::vec::Vec;

use super::plan::Step;
use super::race::{Runner, Tried, race};
use super::scene::{Position, Scene};
use crate::driver::containers::{Memo, PushAll, gathered, sort_by_key};
use crate::driver::{Config, END};

/// How many tokens must parse after the last edit.
const KEPT: u8 = 3;

/// The most nodes that one search may hold.
const NODES_PER_ERROR: usize = 100_000;

#[derive(Clone, Copy)]
struct Node {
    config: Config,
    position: Position,
    parent: usize,
    step: Step,
    /// How many tokens have parsed since the last edit. The end of the input counts as all.
    kept: u8,
    deleted: usize,
    lossy: bool,
}

struct Search<'s, 'p> {
    scene: &'s mut Scene<'p>,
    /// Every node so far, by rising cost.
    nodes: Vec<Node>,
    /// A fingerprint of each. Nodes that agree in it have the same future, so one will do.
    seen: Memo<(usize, u64)>,
    limit: usize,
}

/// The best of the cheapest repairs, unless the probe has taken `limit` steps before it finds one.
pub(super) fn plan(scene: &mut Scene<'_>, limit: usize) -> Option<Tried> {
    let Scene { config, start: position, .. } = *scene;
    let root =
        Node { config, position, parent: 0, step: Step::Keep, kept: 0, deleted: 0, lossy: false };
    let mut search = Search { scene, nodes: vec![root], seen: Memo::default(), limit };
    let found = search.cheapest();
    search.best(found)
}

impl Search<'_, '_> {
    /// The nodes of least cost that have kept enough tokens.
    fn cheapest(&mut self) -> Vec<usize> {
        let mut level = 0..1;
        loop {
            for parent in level.clone() {
                if self.scene.probe.steps >= self.limit || self.nodes.len() >= NODES_PER_ERROR {
                    break;
                }
                self.edit(parent);
            }
            level = level.end..self.nodes.len();
            let found: Vec<usize> =
                gathered(level.clone().filter(|&node| self.nodes[node].kept == KEPT));
            if !found.is_empty() || level.is_empty() {
                return found;
            }
        }
    }

    /// Adds every node that is one edit dearer than `parent`.
    fn edit(&mut self, parent: usize) {
        let node = Node { parent, kept: 0, ..self.nodes[parent] };
        // Inserting after a deletion is the same as inserting before it.
        if node.step != Step::Delete {
            for kind in self.scene.probe.tables.kinds().skip(1) {
                let mark = self.scene.probe.mark();
                let lossy = node.lossy || self.scene.input.is_lossy(kind);
                let fed = self.scene.probe.feed(node.config, kind);
                self.scene.probe.steps += 1;
                if !fed.is_some_and(|config| {
                    self.add(Node { config, step: Step::Insert(kind), lossy, ..node })
                }) {
                    self.scene.probe.release(mark);
                }
            }
        }
        let (kind, position) = self.scene.token(Some(node.config), node.position);
        if kind != END {
            self.add(Node { position, deleted: node.deleted + 1, step: Step::Delete, ..node });
        }
    }

    /// Adds `node`, then those that follow from it for free. Says whether it was new.
    fn add(&mut self, mut node: Node) -> bool {
        let first = self.nodes.len();
        loop {
            let flags = u64::from(node.kept) << 2
                | u64::from(node.lossy) << 1
                | u64::from(node.step == Step::Delete);
            let fingerprint = self.scene.probe.fingerprint(&node.config, flags);
            if !self.seen.insert((node.position.cursor.0, fingerprint), ()) {
                break;
            }
            self.nodes.push(node);
            let (kind, position) = self.scene.token(Some(node.config), node.position);
            let Some(config) =
                self.scene.probe.read(node.config, kind).filter(|_| node.kept < KEPT)
            else {
                break;
            };
            let (parent, step) = (self.nodes.len() - 1, Step::Keep);
            node = match kind {
                END => Node { parent, step, kept: KEPT, ..node },
                _ => Node { config, parent, step, position, kept: node.kept + 1, ..node },
            };
        }
        self.nodes.len() > first
    }

    /// The one of `found` that gets furthest, up to its last edit. Among equals it is one that keeps
    /// the value, then one that keeps the most input.
    fn best(&mut self, mut found: Vec<usize>) -> Option<Tried> {
        sort_by_key(&mut found, |index| (self.nodes[index].lossy, self.nodes[index].deleted));
        let runners = found.iter().map(|&index| {
            let Node { config, position, .. } = self.nodes[index];
            Runner { config, position }
        });
        let (winner, mut reach) = race(self.scene, &gathered(runners), self.limit)?;
        let mut index = found[winner];
        reach.tokens += self.nodes[index].position.count;
        let mut steps = Vec::new();
        while index != 0 {
            let Node { step, parent, .. } = self.nodes[index];
            steps.push_all((step != Step::Keep || !steps.is_empty()).then_some(step));
            index = parent;
        }
        steps.reverse();
        Some(Tried { plan: steps.into(), reach })
    }
}
