//! JSON to a tree that borrows from its text.

mod by_hand;
mod ours;

use std::fmt::Write;

use logos::Logos;

use crate::race::Contestant;
use crate::random::Random;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    tables,
    "/json/tables.rs"
);

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    /// With its quotes and escapes.
    String(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'a str),
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'a str),
}

pub fn contestants<'a>() -> Vec<Contestant<'a, Value<'a>>> {
    vec![
        ("Rightmost on logos", |text| {
            ours::OnTokens::value().parse(Token::lexer(text).spanned()).unwrap()
        }),
        ("Rightmost from text", |text| ours::FromText::value().parse(text).unwrap()),
        ("LALRPOP tables on logos", |text| {
            let tokens = Token::lexer(text)
                .spanned()
                .map(|(token, at)| token.map(|token| (at.start, token, at.end)));
            tables::ValueParser::new().parse(tokens).unwrap()
        }),
        ("Hand-written on logos", |text| by_hand::parse(text).unwrap()),
    ]
}

/// An array of random values, about `bytes` long.
pub fn workload(bytes: usize) -> String {
    let (mut random, mut text) = (Random(1), String::from("[0"));
    while text.len() < bytes {
        text.push_str(",\n");
        value(&mut random, &mut text, 0);
    }
    text + "]"
}

fn value(random: &mut Random, text: &mut String, depth: usize) {
    match random.below(if depth < 5 { 11 } else { 8 }) {
        0 => text.push_str(random.pick(&["null", "true", "false"])),
        1 | 2 => write!(text, "{}", random.below(100_000)).unwrap(),
        3 => write!(text, "-{}.{}", random.below(1000), random.below(1000)).unwrap(),
        4..8 => string(random, text, 24),
        kind => {
            let is_object = kind > 8;
            text.push(if is_object { '{' } else { '[' });
            for index in 0..random.below(7) {
                text.push_str(if index == 0 { "" } else { ", " });
                if is_object {
                    string(random, text, 10);
                    text.push_str(": ");
                }
                value(random, text, depth + 1);
            }
            text.push(if is_object { '}' } else { ']' });
        }
    }
}

fn string(random: &mut Random, text: &mut String, longest: usize) {
    text.push('"');
    for _ in 0..=random.below(longest) {
        match random.below(200) {
            0 => text.push_str(random.pick(&["\\n", "\\\"", "\\u00e9"])),
            1 => text.push(random.pick(&['é', '日'])),
            _ => text.push(random.pick(b"abcdefghijklmnopqrstuvwxyz _").into()),
        }
    }
    text.push('"');
}
