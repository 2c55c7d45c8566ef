//! Parsers written with the macro, as users write them.

mod actions;
mod constructions;
mod drops;
mod hygiene;
mod layouts;
mod lexer_hooks;
mod lexing;
mod methods;
mod notation;
mod recovery;
mod rendering;
mod signatures;
mod soft;
mod spans;
mod syntax_errors;
mod tokens;
