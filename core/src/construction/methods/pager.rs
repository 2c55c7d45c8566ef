//! Weak compatibility, from Pager, *A Practical General Method for Constructing LR(k) Parsers*
//! (definition 1). [`merge`] has the construction that it steers.

use super::{lalr, lr0};
use crate::automaton::{Automaton, Item, State};
use crate::collections::bits::{self, BitMatrix};
use crate::construction::BuildError;
use crate::construction::shared::lanes::Lanes;
use crate::construction::shared::merge::{self, Compatibility};
use crate::grammar::Analysis;
use crate::prelude::*;

pub fn build(analysis: &Analysis) -> Result<Automaton, BuildError> {
    build_with(analysis, |_, _| true)
}

/// Pager's construction, in which a pair of kernel items that fails the weak test keeps two states
/// apart if `can_conflict` holds of it.
pub fn build_with(
    analysis: &Analysis,
    can_conflict: impl FnMut(Item, Item) -> bool,
) -> Result<Automaton, BuildError> {
    let cores = lr0::cores(analysis)?;
    let mut test = Weak { cores: &cores.states.raw, can_conflict };
    let split = merge::split(analysis, &Lanes::new(analysis, &cores), &mut test)?;
    let mut automaton = split.unwrap_or(cores);
    lalr::set_lookaheads(analysis, &mut automaton);
    Ok(automaton)
}

struct Weak<'a, F> {
    cores: &'a [State],
    can_conflict: F,
}

impl<F: FnMut(Item, Item) -> bool> Compatibility for Weak<'_, F> {
    /// A lone complete item makes no pair, and passes its contexts to nothing.
    fn matters(&self, core: usize) -> bool {
        let core = &self.cores[core];
        core.kernel.len() > 1 || !core.shifts.is_empty() || !core.gotos.is_empty()
    }

    /// Merging must not make the contexts of two items meet, unless they meet in one state already.
    fn compatible(&mut self, core: usize, old: &BitMatrix, new: &BitMatrix) -> bool {
        let kernel = self.cores[core].kernel.as_slice();
        if kernel.len() == 1 || bits::is_subset(&new.words, &old.words) {
            return true;
        }
        for i in 0..kernel.len() {
            let (old_i, new_i) = (old.row(i), new.row(i));
            // If `i` gains nothing, then whatever its new contexts meet, its old ones do.
            if bits::is_subset(new_i, old_i) {
                continue;
            }
            for j in 0..kernel.len() {
                let old_j = old.row(j);
                if i != j
                    && bits::intersects(new_i, old_j)
                    && !bits::intersects(old_i, old_j)
                    && !bits::intersects(new_i, new.row(j))
                    && (self.can_conflict)(kernel[i], kernel[j])
                {
                    return false;
                }
            }
        }
        true
    }
}
