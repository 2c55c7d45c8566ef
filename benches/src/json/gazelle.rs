use std::convert::Infallible;

use gazelle::Action;
use logos::Logos;

use super::{Token, Value};
use crate::pushed;

pub fn parse(text: &'static str) -> Option<Value<'static>> {
    let mut parser = json::Parser::<Builder>::new();
    for token in Token::lexer(text) {
        let terminal = match token.ok()? {
            Token::OpenBrace => json::Terminal::Lbrace,
            Token::CloseBrace => json::Terminal::Rbrace,
            Token::OpenBracket => json::Terminal::Lbracket,
            Token::CloseBracket => json::Terminal::Rbracket,
            Token::Comma => json::Terminal::Comma,
            Token::Colon => json::Terminal::Colon,
            Token::Null => json::Terminal::Null,
            Token::True => json::Terminal::True,
            Token::False => json::Terminal::False,
            Token::Number(text) => json::Terminal::Number(text),
            Token::String(text) => json::Terminal::Text(text),
        };
        parser.push(terminal, &mut Builder).ok()?;
    }
    parser.finish(&mut Builder).ok()
}

gazelle_macros::gazelle! {
    grammar json {
        start value;
        terminals {
            LBRACE, RBRACE, LBRACKET, RBRACKET, COMMA, COLON, NULL, TRUE, FALSE, NUMBER: _, TEXT: _
        }

        value = NULL => null | TRUE => yes | FALSE => no | NUMBER => number | TEXT => text
            | LBRACKET RBRACKET => no_items | LBRACKET items RBRACKET => array
            | LBRACE RBRACE => no_members | LBRACE members RBRACE => object;
        items = value => first | items COMMA value => next;
        members = TEXT COLON value => first | members COMMA TEXT COLON value => next;
    }
}

struct Builder;

type Items = Vec<Value<'static>>;
type Members = Vec<(&'static str, Value<'static>)>;

impl gazelle::ErrorType for Builder {
    type Error = Infallible;
}

impl json::Types for Builder {
    type Number = &'static str;
    type Text = &'static str;
    type Value = Value<'static>;
    type Items = Items;
    type Members = Members;
}

impl Action<json::Value<Self>> for Builder {
    fn build(&mut self, node: json::Value<Self>) -> Result<Value<'static>, Infallible> {
        Ok(match node {
            json::Value::Null => Value::Null,
            json::Value::Yes => Value::Bool(true),
            json::Value::No => Value::Bool(false),
            json::Value::Number(text) => Value::Number(text.parse().unwrap()),
            json::Value::Text(text) => Value::String(text),
            json::Value::NoItems => Value::Array(Vec::new()),
            json::Value::Array(items) => Value::Array(items),
            json::Value::NoMembers => Value::Object(Vec::new()),
            json::Value::Object(members) => Value::Object(members),
        })
    }
}

impl Action<json::Items<Self>> for Builder {
    fn build(&mut self, node: json::Items<Self>) -> Result<Items, Infallible> {
        Ok(match node {
            json::Items::First(item) => pushed(Vec::new(), item),
            json::Items::Next(items, item) => pushed(items, item),
        })
    }
}

impl Action<json::Members<Self>> for Builder {
    fn build(&mut self, node: json::Members<Self>) -> Result<Members, Infallible> {
        Ok(match node {
            json::Members::First(key, value) => pushed(Vec::new(), (key, value)),
            json::Members::Next(members, key, value) => pushed(members, (key, value)),
        })
    }
}
