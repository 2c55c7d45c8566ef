//! std's prelude, with an `Iterator`, a `FromIterator` and an `Extend` that are cheap to compile.
//! `core` and `codegen` import it in place of the implicit one.
//!
//! std's iterators go through layers of folds, which only an optimiser removes. Unoptimised, one
//! `filter` is some eight functions, which every user compiles and which run for each item. The methods
//! here have std's names and results, and each is one plain loop.

mod adapters;
mod collect;
mod iterator;
mod pair;

pub use ::std::prelude::rust_2024::*;
pub use ::std::{self, concat, format, include_str, matches, stringify, thread_local, vec};
pub use ::std::{assert, assert_eq, debug_assert, panic, unreachable, write, writeln};

pub use collect::{Extend, FromIterator};
pub use iterator::Iterator;
pub use pair::Pair as _;
