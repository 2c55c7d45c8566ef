//! With precedence on the tokens, which spares it a reduction for each level.

use std::convert::Infallible;

use gazelle::Action;
use gazelle::Precedence::Left;
use logos::Logos;

use super::{Token, mix};

pub fn parse(text: &str) -> Option<i64> {
    let mut parser = sums::Parser::<Evaluator>::new();
    for token in Token::lexer(text) {
        let terminal = match token.ok()? {
            Token::Or => sums::Terminal::Or(Left(1)),
            Token::And => sums::Terminal::And(Left(2)),
            Token::Plus => sums::Terminal::Plus(Left(3)),
            Token::Minus => sums::Terminal::Minus(Left(3)),
            Token::Times => sums::Terminal::Times(Left(4)),
            Token::Open => sums::Terminal::Open,
            Token::Close => sums::Terminal::Close,
            Token::Semicolon => sums::Terminal::Semicolon,
            Token::Number(value) => sums::Terminal::Number(value),
        };
        parser.push(terminal, &mut Evaluator).ok()?;
    }
    parser.finish(&mut Evaluator).ok()
}

gazelle_macros::gazelle! {
    grammar sums {
        start all;
        terminals {
            prec OR, prec AND, prec PLUS, prec MINUS, prec TIMES, OPEN, CLOSE, SEMICOLON, NUMBER: _
        }

        all = all expr SEMICOLON => next | _ => empty;
        expr = expr OR expr => or | expr AND expr => and | expr PLUS expr => add
            | expr MINUS expr => subtract | expr TIMES expr => multiply
            | MINUS expr => negate | OPEN expr CLOSE => group | NUMBER => number;
    }
}

struct Evaluator;

impl gazelle::ErrorType for Evaluator {
    type Error = Infallible;
}

impl sums::Types for Evaluator {
    type Number = i64;
    type All = i64;
    type Expr = i64;
}

impl Action<sums::All<Self>> for Evaluator {
    fn build(&mut self, node: sums::All<Self>) -> Result<i64, Infallible> {
        Ok(if let sums::All::Next(sum, value) = node { mix(sum, value) } else { 0 })
    }
}

impl Action<sums::Expr<Self>> for Evaluator {
    fn build(&mut self, node: sums::Expr<Self>) -> Result<i64, Infallible> {
        Ok(match node {
            sums::Expr::Or(a, b) => a | b,
            sums::Expr::And(a, b) => a & b,
            sums::Expr::Add(a, b) => a.wrapping_add(b),
            sums::Expr::Subtract(a, b) => a.wrapping_sub(b),
            sums::Expr::Multiply(a, b) => a.wrapping_mul(b),
            // It binds as loosely as subtraction, and `-(a * b)` is `-a * b`.
            sums::Expr::Negate(a) => a.wrapping_neg(),
            sums::Expr::Group(a) | sums::Expr::Number(a) => a,
        })
    }
}
