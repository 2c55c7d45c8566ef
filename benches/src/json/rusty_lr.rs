use logos::Logos;

use super::{Token, Value};
use crate::pushed;

pub fn parse(text: &'static str) -> Option<Value<'static>> {
    let mut context = JsonContext::with_default_userdata();
    for token in Token::lexer(text) {
        context.feed(token.ok()?).ok()?;
    }
    Some(context.accept().ok()?.0)
}

#[inline]
fn text_of(token: Token<'_>) -> &str {
    let (Token::Number(text) | Token::String(text)) = token else { unreachable!() };
    text
}

rusty_lr::lr1! {
    %tokentype Token<'static>;
    %start Json;

    %token open_brace Token::OpenBrace;
    %token close_brace Token::CloseBrace;
    %token open_bracket Token::OpenBracket;
    %token close_bracket Token::CloseBracket;
    %token comma Token::Comma;
    %token colon Token::Colon;
    %token null Token::Null;
    %token yes Token::True;
    %token no Token::False;
    %token number Token::Number(_);
    %token string Token::String(_);

    Json(Value<'static>)
        : null { Value::Null }
        | yes { Value::Bool(true) }
        | no { Value::Bool(false) }
        | number { Value::Number(text_of(number).parse().unwrap()) }
        | string { Value::String(text_of(string)) }
        | open_bracket close_bracket { Value::Array(Vec::new()) }
        | open_bracket items=Items close_bracket { Value::Array(items) }
        | open_brace close_brace { Value::Object(Vec::new()) }
        | open_brace members=Members close_brace { Value::Object(members) };
    Items(Vec<Value<'static>>)
        : item=Json { pushed(Vec::new(), item) }
        | items=Items comma item=Json { pushed(items, item) };
    Members(Vec<(&'static str, Value<'static>)>)
        : string colon value=Json { pushed(Vec::new(), (text_of(string), value)) }
        | all=Members comma string colon value=Json { pushed(all, (text_of(string), value)) };
}
