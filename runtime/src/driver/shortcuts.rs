//! Remembers where long runs of reductions lead.
//!
//! A probe may have to unwind much of the stack to learn whether a token fits, and the parser then
//! leaves the stack as it was. Doing so for each token would take quadratic time. So a run notes
//! where it stands every few frames, and a later one that comes by skips to where it ended.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::tables::{Kind, State};

/// How many frames lie between the places that a run notes.
const STRIDE: usize = 16;

/// How many frames of the real stack are left, and the state on top of them.
type Stand = (usize, State);

#[derive(Default)]
pub(crate) struct Shortcuts {
    /// The run that came by each place on each kind of token.
    runs: BTreeMap<(Stand, Kind), usize>,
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
            let earlier = self.runs.insert((stand, kind), number);
            stand = earlier.map_or(stand, |earlier| self.ends[earlier]);
            (self.ends[number], run.threshold) = (stand, Some(stand.0 / STRIDE * STRIDE));
        }
        stand
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// Forgets all that depends on more than the first `frames` of the stack.
    pub fn keep(&mut self, frames: usize) {
        while self.runs.last_key_value().is_some_and(|(((depth, _), _), _)| *depth > frames) {
            self.runs.pop_last();
        }
        if self.runs.is_empty() {
            self.ends.clear();
        }
    }
}
