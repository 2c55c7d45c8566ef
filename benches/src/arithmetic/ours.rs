use logos::Logos;

use super::{Token, mix, number};

pub fn from_text(text: &str) -> i64 {
    FromText::all().parse(text).unwrap()
}

pub fn on_logos(text: &str) -> i64 {
    OnTokens::all().parse(Token::lexer(text).spanned()).unwrap()
}

rightmost::grammar! {
    grammar FromText;

    skip r"[ \n]+";
    token NUMBER: i64 = r"[0-9]+" => |digits| number(digits);

    pub rule all -> i64 { sum:all value:or ";" => mix(sum, value), => 0 }
    rule or -> i64 { a:or "|" b:and => a | b, and }
    rule and -> i64 { a:and "&" b:sum => a & b, sum }
    rule sum -> i64 {
        a:sum "+" b:product => a.wrapping_add(b),
        a:sum "-" b:product => a.wrapping_sub(b),
        product,
    }
    rule product -> i64 { a:product "*" b:unary => a.wrapping_mul(b), unary }
    rule unary -> i64 { "-" a:unary => a.wrapping_neg(), atom }
    rule atom -> i64 { NUMBER, "(" or ")" }
}

rightmost::grammar! {
    grammar OnTokens;

    type Token = Token;
    token "|" = Token::Or;
    token "&" = Token::And;
    token "+" = Token::Plus;
    token "-" = Token::Minus;
    token "*" = Token::Times;
    token "(" = Token::Open;
    token ")" = Token::Close;
    token ";" = Token::Semicolon;
    token NUMBER: i64 = Token::Number(value) => value;

    pub rule all -> i64 { sum:all value:or ";" => mix(sum, value), => 0 }
    rule or -> i64 { a:or "|" b:and => a | b, and }
    rule and -> i64 { a:and "&" b:sum => a & b, sum }
    rule sum -> i64 {
        a:sum "+" b:product => a.wrapping_add(b),
        a:sum "-" b:product => a.wrapping_sub(b),
        product,
    }
    rule product -> i64 { a:product "*" b:unary => a.wrapping_mul(b), unary }
    rule unary -> i64 { "-" a:unary => a.wrapping_neg(), atom }
    rule atom -> i64 { NUMBER, "(" or ")" }
}
