//! Parsers written with the macro, as users write them.

mod actions;
mod constructions;
mod drops;
mod hygiene;
mod lexing;
mod methods;
mod notation;
mod signatures;
mod spans;
mod syntax_errors;
mod tokens;
