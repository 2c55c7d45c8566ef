use logos::Logos;

use super::{Token, Value};

pub fn from_text(text: &str) -> Value<'_> {
    FromText::value().parse(text).unwrap()
}

pub fn on_logos(text: &str) -> Value<'_> {
    OnTokens::value().parse(Token::lexer(text).spanned()).unwrap()
}

rightmost::grammar! {
    grammar FromText;

    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub rule value -> Value<'src> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        text:NUMBER => Value::Number(text.parse().unwrap()),
        text:STRING => Value::String(text),
        "[" items:list<value, ","> "]" => Value::Array(items),
        "{" members:list<(STRING ":" value), ","> "}" => Value::Object(members),
    }
}

rightmost::grammar! {
    grammar OnTokens;

    type Token = Token<'src>;
    token "{" = Token::OpenBrace;
    token "}" = Token::CloseBrace;
    token "[" = Token::OpenBracket;
    token "]" = Token::CloseBracket;
    token "," = Token::Comma;
    token ":" = Token::Colon;
    token "null" = Token::Null;
    token "true" = Token::True;
    token "false" = Token::False;
    token NUMBER: &'src str = Token::Number(text) => text;
    token STRING: &'src str = Token::String(text) => text;

    pub rule value -> Value<'src> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        text:NUMBER => Value::Number(text.parse().unwrap()),
        text:STRING => Value::String(text),
        "[" items:list<value, ","> "]" => Value::Array(items),
        "{" members:list<(STRING ":" value), ","> "}" => Value::Object(members),
    }
}
