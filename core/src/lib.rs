//! Grammar to automaton to resolved table, with conflicts as data.
//!
//! This crate serves the `rightmost` macro and command line. Its API is internal and may change in
//! any release. It runs unoptimised inside the compiler, so hot loops work on slices and words.
// See `prelude`.
#![no_implicit_prelude]

pub mod automaton;
mod build;
mod collections;
#[cfg(feature = "testing")]
mod coloured;
pub mod conflict;
mod construction;
mod digraph;
pub mod explain;
pub mod findings;
pub mod grammar;
pub mod pack;
pub mod prelude;
mod resolve;
pub mod table;

pub use build::{Built, build};
pub use collections::{hash, index, sorted};
#[cfg(feature = "testing")]
pub use coloured::coloured;
pub use construction::{BuildError, Construction, Distortion, Options};
#[cfg(feature = "testing")]
pub use construction::{labelled, lookahead_needed, share_a_descendant};
pub use resolve::{Settled, contested};
