//! Remembers where long runs of reductions lead.
//!
//! A probe may have to unwind much of the stack to learn whether a token fits, and the parser then
//! leaves the stack as it was. Doing so for each token would take quadratic time. So a run notes
//! where it stands every few frames, and a later one that comes by skips to where it ended.

use alloc::vec::Vec;

use super::tables::{Kind, State};

/// How many frames lie between the places that a run notes.
const STRIDE: usize = 16;

/// How many frames of the real stack are left, and the state on top of them.
type Stand = (usize, State);

#[derive(Default)]
pub(crate) struct Shortcuts {
    /// For each stride of the stack, in order, the run that came by each place on each kind of
    /// token. The last is not empty.
    strides: Vec<Vec<((Stand, Kind), usize)>>,
    /// How far each run has come.
    ends: Vec<Stand>,
}

/// One run of reductions on one token.
#[derive(Default)]
pub(crate) struct Run {
    /// The depth under which it next looks for a shortcut, once it has reached the real stack.
    threshold: Option<usize>,
    /// Its position in [`Shortcuts::ends`], once it has noted a place.
    number: Option<usize>,
}

impl Shortcuts {
    /// Where `run` gets to from `stand`, on a token of this `kind`, as far as is known.
    #[inline(always)]
    pub fn follow(&mut self, run: &mut Run, stand: Stand, kind: Kind) -> Stand {
        // Most runs are short, and end before the first threshold.
        let first = (stand.0 / STRIDE).saturating_sub(1) * STRIDE;
        if stand.0 >= *run.threshold.get_or_insert(first) && run.number.is_none() {
            return stand;
        }
        self.note(run, stand, kind)
    }

    #[cold]
    fn note(&mut self, run: &mut Run, mut stand: Stand, kind: Kind) -> Stand {
        let number = *run.number.get_or_insert_with(|| {
            self.ends.push(stand);
            self.ends.len() - 1
        });
        self.ends[number] = stand;
        if run.threshold.is_some_and(|threshold| stand.0 < threshold) {
            let earlier = self.pass(stand, kind, number);
            stand = earlier.map_or(stand, |earlier| self.ends[earlier]);
            (self.ends[number], run.threshold) = (stand, Some(stand.0 / STRIDE * STRIDE));
        }
        stand
    }

    /// Notes that the run with this `number` has come by, and gives the last one that did.
    fn pass(&mut self, stand: Stand, kind: Kind, number: usize) -> Option<usize> {
        while self.strides.len() <= stand.0 / STRIDE {
            self.strides.push(Vec::new());
        }
        let runs = &mut self.strides[stand.0 / STRIDE];
        match runs.binary_search_by(|run| run.0.cmp(&(stand, kind))) {
            Ok(position) => Some(core::mem::replace(&mut runs[position].1, number)),
            Err(position) => {
                runs.insert(position, ((stand, kind), number));
                None
            }
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.strides.is_empty()
    }

    /// Forgets all that depends on more than the first `frames` of the stack.
    pub fn keep(&mut self, frames: usize) {
        while let Some(runs) = self.strides.last_mut() {
            match runs.last() {
                Some(&(((depth, _), _), _)) if depth <= frames => return,
                Some(_) => drop(runs.pop()),
                None => drop(self.strides.pop()),
            }
        }
        self.ends.clear();
    }
}
