//! The ways to build an automaton. To add one, write its module in `methods` and give it a line
//! below.

mod distortion;
mod error;
mod methods;
mod options;
mod shared;

pub use distortion::Distortion;
pub(crate) use distortion::distortions;
pub use error::BuildError;
pub use methods::labelled;
pub use methods::lrk::lookahead_needed;
#[cfg(feature = "testing")]
pub use methods::pager_strong::share_a_descendant;
pub use options::Options;
pub(crate) use shared::limit::check_tokens;
pub(crate) use shared::steps::MAX_STEPS;

use methods::{canonical, ielr, lalr, lr0, lrk, pager, pager_strong, resolver, slr};

use crate::automaton::Automaton;
use crate::grammar::Analysis;
use crate::prelude::*;
use crate::resolve::{self, Resolution};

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

            fn build(self, analysis: &Analysis) -> Result<Constructed, BuildError> {
                match self {
                    $(Self::$variant => $build(analysis).map(Constructed::from),)*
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

/// The automaton that `options` ask for, and what comes of settling its conflicts.
pub(crate) fn construct(
    analysis: &Analysis,
    options: Options,
) -> Result<(Constructed, Resolution), BuildError> {
    if analysis.grammar.has_forks() && !options.takes_forks() {
        let what = match options.lookahead {
            1 => format!("the `{}` construction", options.construction.name()),
            _ => "more than one token of lookahead".to_owned(),
        };
        let message = format!(
            "`#[fork]` does not go with {what}; leave that out, as a fork looks as far as it needs to"
        );
        return Err(BuildError { message, productions: Vec::new() });
    }
    let mut constructed = match options.lookahead {
        1 => options.construction.build(analysis)?,
        _ => lrk::build(analysis, options)?,
    };
    let own = constructed.resolution.take();
    let resolution =
        own.unwrap_or_else(|| resolve::resolve(analysis.grammar, &constructed.automaton));
    Ok((constructed, resolution))
}

/// What a construction yields.
pub(crate) struct Constructed {
    pub automaton: Automaton,
    /// Its table, if that has decisions. Otherwise conflicts are settled in the common way.
    resolution: Option<Resolution>,
    pub decomposition: Option<labelled::Decomposition>,
    /// See [`Built::steps`](crate::Built::steps).
    pub steps: usize,
}

impl From<Automaton> for Constructed {
    fn from(automaton: Automaton) -> Self {
        Self { automaton, resolution: None, decomposition: None, steps: 0 }
    }
}
