use logos::Logos;

use super::Token;
use crate::lalrpop::{parsers, triples};
use crate::race::{Contestant, name};

parsers!("json": tables, ascent, lexer);

pub fn contestants(text: &str) -> [Contestant<'_>; 3] {
    let tokens = move || triples(Token::lexer(text));
    // Making this one compiles its regexes, which is not timed.
    let with_lexer = lexer::ValueParser::new();
    [
        Contestant::new(name::TABLES, move || tables::ValueParser::new().parse(tokens()).unwrap()),
        Contestant::new(name::ASCENT, move || ascent::ValueParser::new().parse(tokens()).unwrap()),
        Contestant::new(name::OWN_LEXER, move || with_lexer.parse(text).unwrap()),
    ]
}
