//! Wrapping integer arithmetic on six levels: `|`, `&`, `+` and `-`, `*`, negation, and atoms.

mod by_hand;
mod ours;

use std::fmt::Write;

use logos::Logos;

use crate::race::Contestant;
use crate::random::Random;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    tables,
    "/arithmetic/tables.rs"
);

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \n]+")]
pub enum Token {
    #[token("|")]
    Or,
    #[token("&")]
    And,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(";")]
    Semicolon,
    #[regex("[0-9]+", |lexer| number(lexer.slice()))]
    Number(i64),
}

#[inline]
pub fn number(digits: &str) -> i64 {
    digits.parse().unwrap()
}

/// Folds each statement's value into a result that depends on all of them.
#[inline]
pub fn mix(sum: i64, value: i64) -> i64 {
    sum.wrapping_mul(31).wrapping_add(value)
}

pub fn contestants<'a>() -> Vec<Contestant<'a, i64>> {
    vec![
        ("Rightmost on logos", |text| {
            ours::OnTokens::all().parse(Token::lexer(text).spanned()).unwrap()
        }),
        ("Rightmost from text", |text| ours::FromText::all().parse(text).unwrap()),
        ("LALRPOP tables on logos", |text| {
            let tokens = Token::lexer(text)
                .spanned()
                .map(|(token, at)| token.map(|token| (at.start, token, at.end)));
            tables::AllParser::new().parse(tokens).unwrap()
        }),
        ("Hand-written on logos", |text| by_hand::parse(text).unwrap()),
    ]
}

/// Random expressions, each followed by `;`, about `bytes` long in all.
pub fn workload(bytes: usize) -> String {
    let (mut random, mut text) = (Random(2), String::new());
    while text.len() < bytes {
        expression(&mut random, &mut text, 0);
        text.push_str(";\n");
    }
    text
}

fn expression(random: &mut Random, text: &mut String, depth: usize) {
    for index in 0..=random.below(6) {
        if index > 0 {
            text.push_str(random.pick(&[" + ", " + ", " - ", " * ", " * ", " & ", " | "]));
        }
        if random.below(10) == 0 {
            text.push('-');
        }
        if depth < 6 && random.below(5) == 0 {
            text.push('(');
            expression(random, text, depth + 1);
            text.push(')');
        } else {
            let bound = random.pick(&[10, 1000, 100_000]);
            write!(text, "{}", random.below(bound)).unwrap();
        }
    }
}
