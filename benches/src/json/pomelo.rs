use logos::Logos;

use super::{Token, Value};

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut parser = parser::Parser::new();
    for token in Token::lexer(text) {
        let token = match token.ok()? {
            Token::OpenBrace => parser::Token::OpenBrace,
            Token::CloseBrace => parser::Token::CloseBrace,
            Token::OpenBracket => parser::Token::OpenBracket,
            Token::CloseBracket => parser::Token::CloseBracket,
            Token::Comma => parser::Token::Comma,
            Token::Colon => parser::Token::Colon,
            Token::Null => parser::Token::Null,
            Token::True => parser::Token::True,
            Token::False => parser::Token::False,
            Token::Number(text) => parser::Token::Number(text),
            Token::String(text) => parser::Token::Text(text),
        };
        parser.parse(token).ok()?;
    }
    parser.end_of_input().ok()
}

pomelo::pomelo! {
    %include { use crate::json::Value; }
    %token pub enum Token<'a> {};
    %stack_size 0;

    %type Number &'a str;
    %type Text &'a str;
    %type document Value<'a>;
    %type value Value<'a>;
    %type items Vec<Value<'a>>;
    %type members Vec<(&'a str, Value<'a>)>;

    document ::= value;
    value ::= Null { Value::Null }
    value ::= True { Value::Bool(true) }
    value ::= False { Value::Bool(false) }
    value ::= Number(text) { Value::Number(text.parse().unwrap()) }
    value ::= Text(text) { Value::String(text) }
    value ::= OpenBracket CloseBracket { Value::Array(Vec::new()) }
    value ::= OpenBracket items(items) CloseBracket { Value::Array(items) }
    value ::= OpenBrace CloseBrace { Value::Object(Vec::new()) }
    value ::= OpenBrace members(members) CloseBrace { Value::Object(members) }
    items ::= value(item) { crate::pushed(Vec::new(), item) }
    items ::= items(items) Comma value(item) { crate::pushed(items, item) }
    members ::= Text(key) Colon value(value) { crate::pushed(Vec::new(), (key, value)) }
    members ::= members(all) Comma Text(key) Colon value(value) { crate::pushed(all, (key, value)) }
}
