//! Relations on dense numbers, and DeRemer and Pennello's Digraph algorithm (section 4).

use crate::collections::bits::{BitMatrix, filled};
use crate::prelude::*;

/// The paper's N for a node whose component is finished.
const INFINITY: usize = usize::MAX;

/// A directed graph.
pub struct Relation {
    /// The edges of node `x` are `targets[starts[x]..starts[x + 1]]`.
    starts: Box<[u32]>,
    targets: Box<[u32]>,
}

/// The strongly connected components of a [`Relation`].
pub struct Components {
    /// For each node, one chosen member of its component.
    pub root: Box<[u32]>,
    /// The nodes, each component together with its root last, and after all that it reaches.
    order: Vec<usize>,
}

impl Relation {
    /// The graph with these `(from, to)` edges. Each node's edges keep their order.
    pub fn new(nodes: usize, edges: &[(u32, u32)]) -> Self {
        let mut starts = filled(0, nodes + 1);
        for &(from, _) in edges {
            starts[from as usize + 1] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let (mut targets, mut free) = (filled(0, edges.len()), starts.clone());
        for &(from, to) in edges {
            targets[free[from as usize] as usize] = to;
            free[from as usize] += 1;
        }
        Self { starts, targets }
    }

    /// The nodes that `node` is related to.
    #[inline(always)]
    pub fn of(&self, node: usize) -> &[u32] {
        &self.targets[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// Digraph: given F′ in `sets`, leaves F there, where `F x = F′ x ∪ ⋃ { F y | x R y }`.
    ///
    /// The paper unites sets during the traversal. Doing so afterwards takes the same one union
    /// for each edge, and lets the traversal serve those who only look for cycles.
    pub fn digraph(&self, sets: &mut BitMatrix) {
        let Components { root, order } = self.components();
        for component in order.chunk_by(|&x, &y| root[x] == root[y]) {
            let top = root[component[0]] as usize;
            // Every member but the root is the target of an edge from within, so is included.
            for &x in component {
                for &y in self.of(x) {
                    sets.union_rows(top, y as usize);
                }
            }
            for &x in component {
                sets.union_rows(x, top);
            }
        }
    }

    /// Traverses each node that is not yet marked.
    pub fn components(&self) -> Components {
        let nodes = self.starts.len() - 1;
        let mut traversal = Traversal {
            relation: self,
            n: filled(0, nodes),
            stack: Vec::new(),
            calls: Vec::new(),
            found: Components { root: filled(0, nodes), order: Vec::with_capacity(nodes) },
        };
        for x in 0..nodes {
            if traversal.n[x] == 0 {
                traversal.traverse(x);
            }
        }
        traversal.found
    }
}

/// The variables of Digraph.
struct Traversal<'a> {
    relation: &'a Relation,
    /// N: 0 until a node is met, then the least depth of `stack` that it is known to reach.
    n: Box<[usize]>,
    /// S: the nodes whose component is not finished.
    stack: Vec<usize>,
    /// Traverse is recursive. Its calls are kept here, as a long chain would overflow the real stack.
    calls: Vec<Call<'a>>,
    found: Components,
}

/// A call of Traverse that has not returned.
struct Call<'a> {
    x: usize,
    /// The depth of `x` in S.
    d: usize,
    /// Each `y` with `x R y` that is still to be done.
    ys: &'a [u32],
}

impl Traversal<'_> {
    fn traverse(&mut self, x: usize) {
        self.enter(x);
        while let Some(call) = self.calls.last_mut() {
            let Call { x, d, ys } = *call;
            match *ys {
                // When that call returns, `y` comes up again, and is marked by then.
                [y, ..] if self.n[y as usize] == 0 => self.enter(y as usize),
                [y, ref rest @ ..] => {
                    self.n[x] = self.n[x].min(self.n[y as usize]);
                    call.ys = rest;
                }
                [] => self.leave(x, d),
            }
        }
    }

    fn enter(&mut self, x: usize) {
        self.stack.push(x);
        let d = self.stack.len();
        self.n[x] = d;
        self.calls.push(Call { x, d, ys: self.relation.of(x) });
    }

    /// If `x` reaches nothing below itself in S, it and all above it are a component.
    fn leave(&mut self, x: usize, d: usize) {
        self.calls.pop();
        if self.n[x] != d {
            return;
        }
        while let Some(top) = self.stack.pop() {
            self.n[top] = INFINITY;
            self.found.root[top] = x as u32;
            self.found.order.push(top);
            if top == x {
                break;
            }
        }
    }
}
