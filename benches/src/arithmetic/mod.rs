//! Wrapping integer arithmetic on six levels: `|`, `&`, `+` and `-`, `*`, negation, and atoms.

#[cfg(feature = "slow-peers")]
mod gazelle;
mod hand_on_bytes;
mod hand_on_logos;
mod lalrpop;
pub mod ours;
mod peg;
#[cfg(feature = "slow-peers")]
#[allow(clippy::diverging_sub_expression, reason = "in its expansion")]
mod pomelo;
#[cfg(feature = "slow-peers")]
mod rusty_lr;
mod winnow;

use std::fmt::Write;

use logos::Logos;

use crate::race::{Contestant, name};
use crate::random::Random;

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

pub fn contestants(text: &'static str) -> Vec<Contestant<'static>> {
    let mut all = vec![
        Contestant::new(name::FROM_TEXT, move || ours::from_text(text)),
        Contestant::new(name::ON_LOGOS, move || ours::on_logos(text)),
        Contestant::new(name::HAND_ON_BYTES, move || hand_on_bytes::parse(text).unwrap()),
        Contestant::new(name::HAND_ON_LOGOS, move || hand_on_logos::parse(text).unwrap()),
        Contestant::new(name::PEG, move || peg::parse(text).unwrap()),
        Contestant::new(name::WINNOW, move || winnow::parse(text).unwrap()),
    ];
    all.extend(lalrpop::contestants(text));
    #[cfg(feature = "slow-peers")]
    all.extend([
        Contestant::new(name::POMELO, move || pomelo::parse(text).unwrap()),
        Contestant::new(name::RUSTY_LR, move || rusty_lr::parse(text).unwrap()),
        Contestant::new(name::GAZELLE, move || gazelle::parse(text).unwrap()),
    ]);
    all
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
