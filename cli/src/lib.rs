//! The parts of the `rightmost` command. This API is internal and may change in any release.

mod arguments;
mod commands;
mod dot;
pub mod interpreter;
pub mod message;
mod names;
mod rust_file;
pub mod source;
mod spec;
pub mod yacc;

pub use commands::run;
