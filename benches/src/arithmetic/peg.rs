//! On bytes, with precedence climbing.

use std::cell::Cell;

use super::{mix, number};

pub fn parse(text: &str) -> Option<i64> {
    let sum = Cell::new(0);
    arithmetic::all(text.as_bytes(), text, &sum).ok()?;
    Some(sum.get())
}

peg::parser! {
    grammar arithmetic(text: &str, sum: &Cell<i64>) for [u8] {
        pub rule all() = _ (value:expression() [b';'] _ { sum.set(mix(sum.get(), value)) })*

        rule expression() -> i64 = precedence! {
            a:(@) [b'|'] _ b:@ { a | b }
            --
            a:(@) [b'&'] _ b:@ { a & b }
            --
            a:(@) [b'+'] _ b:@ { a.wrapping_add(b) }
            a:(@) [b'-'] _ b:@ { a.wrapping_sub(b) }
            --
            a:(@) [b'*'] _ b:@ { a.wrapping_mul(b) }
            --
            [b'-'] _ a:(@) { a.wrapping_neg() }
            --
            value:integer() _ { value }
            [b'('] _ value:expression() [b')'] _ { value }
        }

        rule integer() -> i64
            = start:position!() quiet! { [b'0'..=b'9']+ } end:position!() { number(&text[start..end]) }

        rule _ = quiet! { [b' ' | b'\n']* }
    }
}
