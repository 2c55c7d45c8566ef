//! The parts of the `rightmost` command. This API is internal and may change in any release.

mod arguments;
mod commands;
mod edits;
mod formats;
pub mod interpreter;
pub mod message;
mod names;
mod notes;
mod patch;
pub mod source;
mod spec;
mod trial;

pub use commands::import::yacc as import;
pub use commands::run;
pub use formats::yacc;
