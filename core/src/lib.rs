//! Grammar to automaton to resolved table, with conflicts as data.
//!
//! This crate serves the `rightmost` macro and command line. Its API is internal and may change in
//! any release. It runs unoptimised inside the compiler, so hot loops work on slices and words.

pub mod automaton;
mod build;
pub mod conflict;
pub mod explain;
pub mod grammar;
pub mod hash;
pub mod index;
pub mod table;

pub use build::{BuildError, Built, Construction, Options, build};
