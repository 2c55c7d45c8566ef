//! On bytes, with `dispatch!`, a fold to a level, and the cheapest error type.

use winnow::ascii::digit1;
use winnow::combinator::{delimited, dispatch, opt, peek, preceded, repeat, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{ContainsToken, Stateful, Stream};
use winnow::token::{any, one_of};

use super::{mix, number};

/// The state is the whole text, so that slices of it need no check for UTF-8.
type Input<'a> = Stateful<&'a [u8], &'a str>;
type Result<T = i64> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<i64> {
    let all = repeat(0.., terminated(or, symbol(b';'))).fold(|| 0, mix);
    preceded(space, all).parse(Stateful { input: text.as_bytes(), state: text }).ok()
}

fn or(input: &mut Input<'_>) -> Result {
    level(input, and, b'|', |a, _, b| a | b)
}

fn and(input: &mut Input<'_>) -> Result {
    level(input, sum, b'&', |a, _, b| a & b)
}

fn sum(input: &mut Input<'_>) -> Result {
    level(input, product, (b'+', b'-'), |a, operator, b| {
        if operator == b'+' { a.wrapping_add(b) } else { a.wrapping_sub(b) }
    })
}

fn product(input: &mut Input<'_>) -> Result {
    level(input, unary, b'*', |a, _, b| a.wrapping_mul(b))
}

#[inline]
fn level<'a>(
    input: &mut Input<'a>,
    operand: impl Fn(&mut Input<'a>) -> Result,
    operators: impl ContainsToken<u8> + Copy,
    apply: impl Fn(i64, u8, i64) -> i64,
) -> Result {
    let mut value = operand(input)?;
    while let Some(operator) = opt(symbol(operators)).parse_next(input)? {
        value = apply(value, operator, operand(input)?);
    }
    Ok(value)
}

fn unary(input: &mut Input<'_>) -> Result {
    dispatch! { peek(any);
        b'-' => preceded(symbol(b'-'), unary).map(i64::wrapping_neg),
        b'(' => delimited(symbol(b'('), or, symbol(b')')),
        _ => terminated(integer, space),
    }
    .parse_next(input)
}

fn integer(input: &mut Input<'_>) -> Result {
    let start = input.state.len() - input.input.len();
    let length = digit1(input)?.len();
    Ok(number(&input.state[start..start + length]))
}

fn symbol<'a>(set: impl ContainsToken<u8>) -> impl Parser<Input<'a>, u8, EmptyError> {
    terminated(one_of(set), space)
}

/// Through `Stream`, as `take_while` is not inlined into this many callers.
#[inline]
fn space(input: &mut Input<'_>) -> Result<()> {
    let length = input.offset_for(|byte| !matches!(byte, b' ' | b'\n'));
    input.next_slice(length.unwrap_or(input.eof_offset()));
    Ok(())
}
