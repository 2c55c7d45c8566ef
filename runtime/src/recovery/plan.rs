//! Sequences of edits, and how they are ranked.

use core::cmp::Reverse;

use crate::probe::{Config, Probe};
use crate::tables::{END, Kind};

/// How many tokens after an error are parsed to rank its repairs. CPCT+ uses the same.
pub(super) const HORIZON: usize = 250;

/// The kind of the `n`th token after the error, from 0, leaving out input that is no token.
pub(super) type Ahead<'a> = &'a mut dyn FnMut(usize) -> Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Insert(Kind),
    Delete,
    /// Parse the next token as it is.
    Keep,
}

/// The greater is the better: it parses further, keeps the value, or keeps more of the input.
pub(super) type Rank = (usize, Reverse<bool>, Reverse<usize>);

/// The position of the first token from `position` that `config` refuses, or else `horizon`.
pub(super) fn reach(
    probe: &mut Probe<'_>,
    mut config: Config,
    mut position: usize,
    horizon: usize,
    ahead: Ahead<'_>,
) -> usize {
    let mark = probe.mark();
    while position < horizon {
        let kind = ahead(position);
        let Some(next) = probe.read(config, kind) else { break };
        (config, position) = (next, if kind == END { horizon } else { position + 1 });
    }
    probe.release(mark);
    position.min(horizon)
}
