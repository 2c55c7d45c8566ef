//! Recursive descent.

use logos::{Lexer, Logos};

use super::{Token, Value};

type Tokens<'a> = Lexer<'a, Token<'a>>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut tokens = Token::lexer(text);
    let value = value(next(&mut tokens)?, &mut tokens)?;
    tokens.next().is_none().then_some(value)
}

#[inline]
fn next<'a>(tokens: &mut Tokens<'a>) -> Option<Token<'a>> {
    tokens.next()?.ok()
}

fn value<'a>(first: Token<'a>, tokens: &mut Tokens<'a>) -> Option<Value<'a>> {
    Some(match first {
        Token::Null => Value::Null,
        Token::True => Value::Bool(true),
        Token::False => Value::Bool(false),
        Token::Number(text) => Value::Number(text.parse().ok()?),
        Token::String(text) => Value::String(text),
        Token::OpenBracket => {
            Value::Array(list(tokens, |t| matches!(t, Token::CloseBracket), value)?)
        }
        Token::OpenBrace => {
            Value::Object(list(tokens, |t| matches!(t, Token::CloseBrace), member)?)
        }
        _ => return None,
    })
}

fn member<'a>(first: Token<'a>, tokens: &mut Tokens<'a>) -> Option<(&'a str, Value<'a>)> {
    let (Token::String(key), Token::Colon) = (first, next(tokens)?) else { return None };
    Some((key, value(next(tokens)?, tokens)?))
}

fn list<'a, T>(
    tokens: &mut Tokens<'a>,
    closes: impl Fn(Token<'a>) -> bool,
    item: impl Fn(Token<'a>, &mut Tokens<'a>) -> Option<T>,
) -> Option<Vec<T>> {
    let (mut items, mut token) = (Vec::new(), next(tokens)?);
    if closes(token) {
        return Some(items);
    }
    loop {
        items.push(item(token, tokens)?);
        match next(tokens)? {
            Token::Comma => token = next(tokens)?,
            other => return closes(other).then_some(items),
        }
    }
}
