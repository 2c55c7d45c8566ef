//! The ways to build an automaton. To add one, write its module and give it a line below.

mod canonical;
mod descent;
mod distortion;
mod gotos;
mod ielr;
mod interner;
pub mod labelled;
mod lalr;
mod lanes;
mod limit;
mod lr0;
pub(crate) mod lrk;
mod merge;
mod pager;
mod pager_strong;
mod resolver;
mod slr;
pub(crate) mod steps;

pub use distortion::Distortion;
pub(crate) use distortion::distortions;
pub(crate) use limit::check_tokens;
pub use pager_strong::share_a_descendant;

use crate::BuildError;
use crate::automaton::Automaton;
use crate::grammar::{Grammar, ProductionId, Symbol, Usefulness};
use crate::resolve::Resolution;

macro_rules! constructions {
    ($($(#[$attribute:meta])* $variant:ident = $name:literal => $build:path,)*) => {
        /// A way to build the automaton.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum Construction {
            $($(#[$attribute])* $variant,)*
        }

        impl Construction {
            /// Every construction, with the name that users write.
            pub const ALL: &[(&str, Self)] = &[$(($name, Self::$variant),)*];

            pub(crate) fn build(self, context: &Context) -> Result<Constructed, BuildError> {
                match self {
                    $(Self::$variant => $build(context).map(Constructed::from),)*
                }
            }
        }
    };
}

constructions! {
    /// LR(0).
    Lr0 = "lr0" => lr0::build,
    /// SLR(1).
    Slr = "slr" => slr::build,
    /// DeRemer and Pennello's LALR(1).
    Lalr = "lalr" => lalr::build,
    /// Pager's method, with weak compatibility.
    Pager = "pager" => pager::build,
    /// Pager's method, with strong compatibility.
    PagerStrong = "pager_strong" => pager_strong::build,
    /// Denny and Malloy's IELR(1), which parses exactly as the canonical automaton does.
    #[default]
    Ielr = "ielr" => ielr::build,
    /// Knuth's canonical LR.
    Canonical = "canonical" => canonical::build,
    /// Lee, Park and Cheung's conflict-resolving automata, on LALR's states.
    Resolver = "resolver" => resolver::build,
    /// Schkolnick's labelled precedence.
    Labelled = "labelled" => labelled::build,
}

impl Construction {
    /// The construction that users call `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// The name that users write.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }
}

/// What a construction yields.
pub(crate) struct Constructed {
    pub automaton: Automaton,
    /// Its table, if that has decisions. Otherwise conflicts are settled in the common way.
    pub resolution: Option<Resolution>,
    pub decomposition: Option<labelled::Decomposition>,
    /// See [`Built::steps`](crate::Built::steps).
    pub steps: usize,
}

impl From<Automaton> for Constructed {
    fn from(automaton: Automaton) -> Self {
        Self { automaton, resolution: None, decomposition: None, steps: 0 }
    }
}

/// A grammar, and what every construction needs to know of it.
pub(crate) struct Context<'a> {
    pub grammar: &'a Grammar,
    pub usefulness: Usefulness,
    /// For each rule, its useful productions.
    pub alternatives: Box<[Box<[Alternative<'a>]>]>,
    /// For each production, the first position after which the rest vanishes.
    pub vanishes_from: Box<[usize]>,
}

/// A production, in a form that unoptimised code reads without calls.
pub(crate) struct Alternative<'a> {
    pub id: ProductionId,
    pub rhs: &'a [Symbol],
}

impl<'a> Context<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let usefulness = Usefulness::of(grammar);
        let alternatives = grammar.nonterminals.iter().map(|rule| {
            let useful = rule.productions.iter().filter(|&&id| usefulness.useful[id]);
            useful.map(|&id| Alternative { id, rhs: &grammar.productions[id].rhs }).collect()
        });
        let vanishes_from = grammar.productions.iter().map(|production| {
            let mut rest = production.rhs.as_slice();
            while let [before @ .., Symbol::Nonterminal(rule)] = rest
                && usefulness.nullable[*rule]
            {
                rest = before;
            }
            rest.len()
        });
        let (alternatives, vanishes_from) = (alternatives.collect(), vanishes_from.collect());
        Self { grammar, usefulness, alternatives, vanishes_from }
    }
}
