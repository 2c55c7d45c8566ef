//! Grammar to automaton to resolved table, with conflicts as data.
//!
//! This crate serves the `rightmost` macro and command line. Its API is internal and may change in
//! any release. It runs unoptimised inside the compiler, so hot loops work on slices and words.

pub mod automaton;
mod bits;
mod build;
mod coloured;
pub mod conflict;
mod construction;
mod digraph;
pub mod explain;
pub mod findings;
pub mod grammar;
pub mod hash;
pub mod index;
mod options;
pub mod pack;
mod resolve;
pub mod sorted;
pub mod table;

pub use build::{BuildError, Built, build};
pub use coloured::coloured;
pub use construction::labelled;
pub use construction::lrk::lookahead_needed;
pub use construction::{Construction, Distortion, share_a_descendant};
pub use options::Options;
pub use resolve::{Settled, contested};
