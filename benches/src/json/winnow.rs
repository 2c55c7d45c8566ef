//! On bytes, with `dispatch!` and the cheapest error type.

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{alt, delimited, dispatch, opt, peek, separated, separated_pair};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_till, take_while};

use super::Value;

/// The state is the whole text, so that slices of it need no check for UTF-8.
type Input<'a> = Stateful<&'a [u8], &'a str>;
type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let input = Stateful { input: text.as_bytes(), state: text };
    delimited(multispace0, value, multispace0).parse(input).ok()
}

fn value<'a>(input: &mut Input<'a>) -> Result<Value<'a>> {
    dispatch! { peek(any);
        b'n' => b"null".map(|_| Value::Null),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        b'"' => string.map(Value::String),
        b'[' => list(b'[', value, b']').map(Value::Array),
        b'{' => list(b'{', member, b'}').map(Value::Object),
        _ => number.map(Value::Number),
    }
    .parse_next(input)
}

fn list<'a, T>(
    open: u8,
    item: impl Parser<Input<'a>, T, EmptyError>,
    close: u8,
) -> impl Parser<Input<'a>, Vec<T>, EmptyError> {
    let items = separated(0.., item, (multispace0, b',', multispace0));
    delimited((open, multispace0), items, (multispace0, close))
}

fn member<'a>(input: &mut Input<'a>) -> Result<(&'a str, Value<'a>)> {
    separated_pair(string, (multispace0, b':', multispace0), value).parse_next(input)
}

fn string<'a>(input: &mut Input<'a>) -> Result<&'a str> {
    let start = offset(input);
    b'"'.parse_next(input)?;
    loop {
        take_till(0.., |byte| matches!(byte, b'"' | b'\\' | ..0x20)).parse_next(input)?;
        match any(input)? {
            b'"' => return Ok(&input.state[start..offset(input)]),
            b'\\' => escape(input)?,
            _ => return Err(EmptyError),
        }
    }
}

fn escape(input: &mut Input<'_>) -> Result<()> {
    let unicode = (b'u', take_while(4, AsChar::is_hex_digit));
    alt((one_of(br#""\/bfnrt"#).void(), unicode.void())).parse_next(input)
}

fn number(input: &mut Input<'_>) -> Result<f64> {
    let start = offset(input);
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    let whole = alt((b'0'.void(), digit1.void()));
    (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent)).parse_next(input)?;
    input.state[start..offset(input)].parse().map_err(|_| EmptyError)
}

fn offset(input: &Input<'_>) -> usize {
    input.state.len() - input.input.len()
}
