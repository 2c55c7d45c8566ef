//! Containers that are cheap to compile, and quick when they run unoptimised.

pub(crate) mod bits;
mod chains;
pub mod hash;
pub mod index;
pub mod sorted;
