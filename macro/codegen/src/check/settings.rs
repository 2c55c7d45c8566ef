//! The attributes on `grammar`.

use proc_macro2::Ident;
use rightmost_core::conflict::Counts;
use rightmost_core::pack::Strategy;
use rightmost_core::{Construction, Options};
use syn::Token;
use syn::parse::ParseStream;

use super::attributes::{self, Attributes};
use crate::diagnostic::{Diagnostics, Place};
use crate::prelude::*;
use crate::syntax::{Header, Name};

const KNOWN: &[&str] = &[
    "construction",
    "lookahead",
    "conflicts",
    "recovery",
    "ignore_case",
    "start_mode",
    "check_first",
    "dropped_tokens",
    "contextual",
    "max_height",
    "lalrpop_positions",
    "fork",
    "lossless",
];

/// What `#[check_first]` checks the next token against.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Check {
    /// The whole stack.
    Exact,
    /// The table's lookaheads, which merged states may have widened.
    Lookahead,
}

pub struct Settings {
    pub options: Options,
    /// The attribute that chose the lookahead or the construction, or else the grammar's name.
    pub options_place: Place,
    pub accepted: Counts,
    /// The attribute that accepts conflicts or forks at them, or else the grammar's name.
    pub accepted_place: Place,
    pub strategy: Strategy,
    pub check_first: Option<Check>,
    pub keeps_dropped: bool,
    pub ignore_case: bool,
    /// Whether every token is.
    pub contextual: bool,
    /// Whether every conflict that is left forks.
    pub forks: bool,
    pub is_lossless: bool,
    pub start_mode: Option<Name>,
    /// How high a value may grow, in actions above one another.
    pub max_height: Option<usize>,
}

pub fn settings(header: &Header, diagnostics: &mut Diagnostics) -> Settings {
    let attributes = Attributes(&header.attributes).check("a grammar", KNOWN, diagnostics);
    let place = |name| attributes.get(name).map_or(header.name.span().into(), |found| found.place);
    let construction = attributes.choice("construction", Construction::ALL, diagnostics);
    let lookahead = attributes.list("lookahead", "K", attributes::number, diagnostics);
    let options = Options::new(construction, lookahead).unwrap_or_else(|error| {
        diagnostics.error(place("lookahead"), error.message);
        Options::default()
    });
    let example = "shift_reduce = N, reduce_reduce = M";
    Settings {
        options,
        options_place: place(if lookahead.is_some() { "lookahead" } else { "construction" }),
        accepted: attributes.list("conflicts", example, counts, diagnostics).unwrap_or_default(),
        accepted_place: place(if attributes.get("conflicts").is_some() {
            "conflicts"
        } else {
            "fork"
        }),
        strategy: attributes.choice("recovery", Strategy::CHOICES, diagnostics).unwrap_or_default(),
        check_first: match attributes.get("check_first") {
            Some(bare) if bare.arguments.is_empty() => Some(Check::Exact),
            _ => attributes.choice("check_first", &[("lookahead", Check::Lookahead)], diagnostics),
        },
        keeps_dropped: attributes.flag("dropped_tokens", diagnostics),
        ignore_case: attributes.flag("ignore_case", diagnostics),
        contextual: attributes.flag("contextual", diagnostics),
        forks: attributes.flag("fork", diagnostics),
        is_lossless: attributes.flag("lossless", diagnostics),
        start_mode: attributes.list("start_mode", "MODE", attributes::name, diagnostics),
        max_height: attributes.list("max_height", "N", attributes::number, diagnostics),
    }
}

fn counts(input: ParseStream<'_>) -> syn::Result<Counts> {
    let mut counts = Counts::default();
    while !input.is_empty() {
        let count = match input.parse::<Ident>()?.to_string().as_str() {
            "shift_reduce" => &mut counts.shift_reduce,
            "reduce_reduce" => &mut counts.reduce_reduce,
            _ => return Err(input.error("unknown kind of conflict")),
        };
        input.parse::<Token![=]>()?;
        *count = attributes::number(input)?;
        input.parse::<Option<Token![,]>>()?;
    }
    Ok(counts)
}
