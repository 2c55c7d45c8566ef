//! The attributes that fixes add or remove.

use crate::construction::Options;
use crate::explain::names::in_attribute;
use crate::grammar::{Grammar, Side, TerminalId};
use crate::prelude::*;

/// The attributes of a grammar with `options` that do not go with forks.
pub fn obstacles_to_forks(options: Options) -> impl Iterator<Item = &'static str> {
    let construction = !Options { lookahead: 1, ..options }.takes_forks();
    [(options.lookahead > 1).then_some("lookahead"), construction.then_some("construction")]
        .into_iter()
        .flatten()
}

/// `#[shift(...)]`, `#[reduce(...)]` or `#[fork(...)]`.
pub fn preference(grammar: &Grammar, side: Side, tokens: &[TerminalId]) -> String {
    let name = match side {
        Side::Shift => "shift",
        Side::Reduce => "reduce",
        Side::Fork => "fork",
    };
    format!("#[{name}({})]", in_attribute(grammar, tokens))
}
