//! JSON to a tree that borrows from its text.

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

#[derive(Debug)]
#[allow(dead_code, reason = "results are compared through `Debug`")]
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
