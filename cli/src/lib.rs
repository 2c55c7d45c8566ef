//! The parts of the `rightmost` command. This API is internal and may change in any release.

pub mod interpreter;
