//! Recursive descent, a function to a level.

use logos::{Lexer, Logos};

use super::{Token, mix};

struct Parser<'a> {
    tokens: Lexer<'a, Token>,
    next: Option<Token>,
}

pub fn parse(text: &str) -> Option<i64> {
    let (mut parser, mut sum) = (Parser { tokens: Token::lexer(text), next: None }, 0);
    parser.advance()?;
    while parser.next.is_some() {
        sum = mix(sum, parser.or()?);
        matches!(parser.advance()?, Some(Token::Semicolon)).then_some(())?;
    }
    Some(sum)
}

impl Parser<'_> {
    #[inline]
    fn advance(&mut self) -> Option<Option<Token>> {
        Some(std::mem::replace(&mut self.next, self.tokens.next().transpose().ok()?))
    }

    fn or(&mut self) -> Option<i64> {
        let mut value = self.and()?;
        while let Some(Token::Or) = self.next {
            self.advance()?;
            value |= self.and()?;
        }
        Some(value)
    }

    fn and(&mut self) -> Option<i64> {
        let mut value = self.sum()?;
        while let Some(Token::And) = self.next {
            self.advance()?;
            value &= self.sum()?;
        }
        Some(value)
    }

    fn sum(&mut self) -> Option<i64> {
        let mut value = self.product()?;
        while let Some(operator @ (Token::Plus | Token::Minus)) = self.next {
            self.advance()?;
            let other = self.product()?;
            value = if let Token::Plus = operator {
                value.wrapping_add(other)
            } else {
                value.wrapping_sub(other)
            };
        }
        Some(value)
    }

    fn product(&mut self) -> Option<i64> {
        let mut value = self.unary()?;
        while let Some(Token::Times) = self.next {
            self.advance()?;
            value = value.wrapping_mul(self.unary()?);
        }
        Some(value)
    }

    fn unary(&mut self) -> Option<i64> {
        match self.advance()?? {
            Token::Number(value) => Some(value),
            Token::Minus => Some(self.unary()?.wrapping_neg()),
            Token::Open => {
                let value = self.or()?;
                matches!(self.advance()?, Some(Token::Close)).then_some(value)
            }
            _ => None,
        }
    }
}
