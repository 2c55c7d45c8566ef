mod token;
lalrpop_util::lalrpop_mod!(parser);

use logos::Logos;
use lua_tree::lexical;

/// The paths that the grammar uses.
mod lua {
    pub(crate) use crate::token;
    pub(crate) use lua_tree::grammar;
}

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let tokens = token::Token::lexer(text.as_bytes()).spanned();
    let tokens = tokens.map(|(token, at)| token.map(|token| (at.start, token, at.end)));
    println!("{:?}", parser::ChunkParser::new().parse(tokens).unwrap());
}

fn pushed<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}
