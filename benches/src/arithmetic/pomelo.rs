//! With declared precedence, which spares it a reduction for each level.

use logos::Logos;

use super::Token;

pub fn parse(text: &str) -> Option<i64> {
    let mut parser = parser::Parser::new();
    for token in Token::lexer(text) {
        let token = match token.ok()? {
            Token::Or => parser::Token::Or,
            Token::And => parser::Token::And,
            Token::Plus => parser::Token::Plus,
            Token::Minus => parser::Token::Minus,
            Token::Times => parser::Token::Times,
            Token::Open => parser::Token::Open,
            Token::Close => parser::Token::Close,
            Token::Semicolon => parser::Token::Semicolon,
            Token::Number(value) => parser::Token::Number(value),
        };
        parser.parse(token).ok()?;
    }
    parser.end_of_input().ok()
}

pomelo::pomelo! {
    %stack_size 0;

    %type Number i64;
    %type input i64;
    %type all i64;
    %type expr i64;

    %left Or;
    %left And;
    %left Plus Minus;
    %left Times;
    %right Negate;

    input ::= all;
    all ::= { 0 }
    all ::= all(sum) expr(value) Semicolon { crate::arithmetic::mix(sum, value) }
    expr ::= expr(a) Or expr(b) { a | b }
    expr ::= expr(a) And expr(b) { a & b }
    expr ::= expr(a) Plus expr(b) { a.wrapping_add(b) }
    expr ::= expr(a) Minus expr(b) { a.wrapping_sub(b) }
    expr ::= expr(a) Times expr(b) { a.wrapping_mul(b) }
    expr ::= Minus expr(a) [Negate] { a.wrapping_neg() }
    expr ::= Open expr(a) Close { a }
    expr ::= Number(a) { a }
}
