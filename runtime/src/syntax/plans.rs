//! What each production adds to a tree, in the place where it is met.
//!
//! That depends on which binding it has, which inlined rules lie around it, and which pass-through
//! reductions the tables have skipped. A text has few such cases, so each is worked out once.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Field;
use super::layers::{Layers, Origin, PathId};
use crate::driver::containers::{Memo, PushAll, gathered};
use crate::driver::format::{INHERITED, Piece, Shapes};
use crate::driver::{Production, Tables};

/// The place of a symbol. It is two words, so that it stays in registers.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    /// The nodes that hold just this symbol.
    pub around: Option<PathId>,
    /// Its field in the lowest byte. Above that is the nonterminal that is needed, from 1, if one is.
    demand: u32,
}

impl Slot {
    pub fn new(around: Option<PathId>, wanted: Option<usize>, field: Field) -> Self {
        let wanted = wanted.map_or(0, |wanted| wanted as u32 + 1);
        Self { around, demand: wanted << Field::BITS | u32::from(field) }
    }

    fn wanted(self) -> Option<usize> {
        (self.demand as usize >> Field::BITS).checked_sub(1)
    }

    #[inline(always)]
    pub fn field(self) -> Field {
        self.demand as Field
    }
}

/// A part of a derivation.
#[derive(Clone, Copy)]
pub(super) enum Plan {
    /// The next symbol.
    Symbol(Slot),
    /// The plans from one position of [`Plans::parts`] to another, and the nodes that hold them.
    Parts(Option<PathId>, [u32; 2]),
}

pub(super) struct Plans {
    tables: &'static Tables,
    shapes: &'static Shapes,
    pub layers: Layers,
    pub parts: Vec<Plan>,
    of_productions: Memo<[u32; 3], Plan>,
    of_pieces: Memo<[u32; 3], [u32; 2]>,
}

impl Plans {
    pub fn new(tables: &'static Tables, shapes: &'static Shapes) -> Self {
        let (layers, parts, of_productions, of_pieces) = Default::default();
        Self { tables, shapes, layers, parts, of_productions, of_pieces }
    }

    /// The plan for `production` in `slot`.
    #[inline(always)]
    pub fn get(&mut self, slot: Slot, production: Production) -> Plan {
        loop {
            match self.of_productions.get(key(slot, production)) {
                Some(plan) => return plan,
                None => self.learn(slot, production),
            }
        }
    }

    /// Where the plans lie for so many `symbols` of any kind.
    pub fn any(&mut self, symbols: usize) -> [u32; 2] {
        self.keep(vec![Plan::Symbol(Slot::default()); symbols])
    }

    fn keep(&mut self, plans: Vec<Plan>) -> [u32; 2] {
        let start = self.parts.len();
        self.parts.push_all(plans);
        [start as u32, self.parts.len() as u32]
    }

    #[cold]
    fn learn(&mut self, slot: Slot, production: Production) {
        let plan = self.make(slot, production);
        self.of_productions.insert(key(slot, production), plan);
    }

    fn make(&mut self, mut slot: Slot, production: Production) -> Plan {
        let (shapes, head) = (self.shapes, self.tables.heads.get(production));
        let wanted = slot.wanted().filter(|&wanted| wanted != head);
        let skipped = wanted.map(|wanted| shapes.chain(wanted, head)).unwrap_or_default();
        for unit in skipped.into_iter().rev() {
            let Plan::Symbol(inner) = self.plan(slot, shapes.pieces.starts.range(unit)) else {
                unreachable!("a pass-through production has one symbol")
            };
            slot = inner;
        }
        self.plan(slot, shapes.pieces.starts.range(production))
    }

    /// The plan for some whole `pieces` in `slot`. It recurses only as deep as rules are inlined.
    fn plan(&mut self, slot: Slot, pieces: Range<usize>) -> Plan {
        if pieces.is_empty() || self.end_of(pieces.start) < pieces.end {
            return Plan::Parts(slot.around, self.parts(pieces, slot.field()));
        }
        let resolve = |field| if field == INHERITED { slot.field() } else { field };
        match self.piece(pieces.start) {
            Piece::Symbol(wanted, field) => {
                Plan::Symbol(Slot::new(slot.around, wanted, resolve(field)))
            }
            Piece::Start(alternative, field) => {
                let origin = Origin::Alternative(alternative as u32);
                let around = Some(self.layers.path(slot.around, origin, resolve(field)));
                self.plan(Slot::new(around, None, 0), pieces.start + 1..pieces.end - 1)
            }
            Piece::End => unreachable!("a node starts before it ends"),
        }
    }

    /// Where the plans lie for each symbol and node of `pieces`, which inherit `field`.
    fn parts(&mut self, pieces: Range<usize>, field: Field) -> [u32; 2] {
        let key = [field.into(), pieces.start as u32, pieces.end as u32];
        self.of_pieces.get(key).unwrap_or_else(|| {
            let (mut plans, mut start) = (Vec::new(), pieces.start);
            while start < pieces.end {
                let end = self.end_of(start);
                plans.push(self.plan(Slot::new(None, None, field), start..end));
                start = end;
            }
            let range = self.keep(plans);
            self.of_pieces.insert(key, range);
            range
        })
    }

    /// Where the symbol or node ends whose first piece is `at` this position.
    fn end_of(&self, mut at: usize) -> usize {
        let mut depth = 0;
        loop {
            match self.piece(at) {
                Piece::Start(..) => depth += 1,
                Piece::End => depth -= 1,
                Piece::Symbol(..) => {}
            }
            at += 1;
            if depth == 0 {
                return at;
            }
        }
    }

    fn piece(&self, at: usize) -> Piece {
        Piece::decode(self.shapes.pieces.cells.get(at))
    }
}

#[inline(always)]
fn key(slot: Slot, production: Production) -> [u32; 3] {
    [slot.around.map_or(0, PathId::get), slot.demand, production as u32]
}

impl Shapes {
    /// The pass-through productions that make an `outer` of an `inner`, the innermost first.
    fn chain(&self, outer: usize, inner: usize) -> Vec<Production> {
        // Each nonterminal that has been reached, with the production and the entry that led there.
        let (mut reached, mut next) = (vec![(outer, None::<(Production, usize)>)], 0);
        while reached[next].0 != inner {
            for unit in self.units.get(reached[next].0) {
                reached.push_all(self.pieces.get(unit).find_map(|piece| {
                    match Piece::decode(piece) {
                        Piece::Symbol(nonterminal, _) => Some((nonterminal?, Some((unit, next)))),
                        _ => None,
                    }
                }));
            }
            next += 1;
        }
        let steps = core::iter::successors(reached[next].1, |&(_, from)| reached[from].1);
        gathered(steps.map(|step| step.0))
    }
}
