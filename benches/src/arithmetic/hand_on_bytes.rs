//! Recursive descent that scans each token where it expects one.

use super::{mix, number};

/// Between calls, `at` is the start of a token and `next` its first byte.
struct Parser<'a> {
    text: &'a str,
    at: usize,
    next: Option<u8>,
}

pub fn parse(text: &str) -> Option<i64> {
    let (mut parser, mut sum) = (Parser { text, at: 0, next: None }, 0);
    parser.advance(0);
    while parser.next.is_some() {
        sum = mix(sum, parser.or()?);
        parser.take(b';').then_some(())?;
    }
    Some(sum)
}

impl Parser<'_> {
    #[inline]
    fn advance(&mut self, length: usize) {
        let (bytes, mut at) = (self.text.as_bytes(), self.at + length);
        while let Some(b' ' | b'\n') = bytes.get(at) {
            at += 1;
        }
        (self.at, self.next) = (at, bytes.get(at).copied());
    }

    #[inline]
    fn take(&mut self, operator: u8) -> bool {
        let found = self.next == Some(operator);
        if found {
            self.advance(1);
        }
        found
    }

    fn or(&mut self) -> Option<i64> {
        let mut value = self.and()?;
        while self.take(b'|') {
            value |= self.and()?;
        }
        Some(value)
    }

    fn and(&mut self) -> Option<i64> {
        let mut value = self.sum()?;
        while self.take(b'&') {
            value &= self.sum()?;
        }
        Some(value)
    }

    fn sum(&mut self) -> Option<i64> {
        let mut value = self.product()?;
        while let Some(operator @ (b'+' | b'-')) = self.next {
            self.advance(1);
            let other = self.product()?;
            value = value.wrapping_add(if operator == b'+' { other } else { other.wrapping_neg() });
        }
        Some(value)
    }

    fn product(&mut self) -> Option<i64> {
        let mut value = self.unary()?;
        while self.take(b'*') {
            value = value.wrapping_mul(self.unary()?);
        }
        Some(value)
    }

    fn unary(&mut self) -> Option<i64> {
        if self.next?.is_ascii_digit() {
            let rest = &self.text.as_bytes()[self.at..];
            let length = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let value = number(&self.text[self.at..self.at + length]);
            self.advance(length);
            Some(value)
        } else if self.take(b'(') {
            let value = self.or()?;
            self.take(b')').then_some(value)
        } else {
            self.take(b'-').then_some(())?;
            Some(self.unary()?.wrapping_neg())
        }
    }
}
