//! The parts of the `rightmost` command. This API is internal and may change in any release.

mod arguments;
mod commands;
mod dot;
mod generate;
pub mod import;
pub mod interpreter;
mod lex;
pub mod message;
mod names;
mod parts;
mod report;
mod rust_file;
pub mod source;
mod spec;
mod token_names;
mod trial;
pub mod yacc;

pub use commands::run;
