//! LALRPOP's own lexer sits this out: it takes only regexes, which cannot match long brackets.

use logos::Logos;

use super::each;
use super::token::Token;
use crate::lalrpop::{parsers, triples};
use crate::race::{Contestant, name};

parsers!("lua": tables, ascent);

pub fn contestants(files: &[Vec<u8>]) -> [Contestant<'_>; 2] {
    let tokens = |file| triples(Token::lexer(file));
    [
        each(name::TABLES, files, move |file| tables::ChunkParser::new().parse(tokens(file))),
        each(name::ASCENT, files, move |file| ascent::ChunkParser::new().parse(tokens(file))),
    ]
}
