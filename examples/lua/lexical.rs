//! The parts of Lua's tokens that a regex cannot say.

/// How much of `rest` belongs to the long bracket that `open`, such as `[==[`, starts.
pub fn long_bracket(open: &[u8], rest: &[u8]) -> Option<usize> {
    let closes = |close: &[u8]| matches!(close, [b']', level @ .., b']'] if *level == open[1..open.len() - 1]);
    rest.windows(open.len()).position(closes).map(|at| at + open.len())
}

/// How much of `rest` belongs to the comment that `--` starts: a long bracket, or else the line.
pub fn comment(_: &[u8], rest: &[u8]) -> Option<usize> {
    let level = rest.iter().skip(1).take_while(|&&byte| byte == b'=').count();
    match rest.split_at_checked(level + 2) {
        Some((open @ [b'[', .., b'['], rest)) => Some(open.len() + long_bracket(open, rest)?),
        _ => Some(rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len())),
    }
}

/// `string`, if every escape in it is valid.
pub fn check_escapes(string: &[u8]) -> Result<&[u8], &'static str> {
    let mut rest = string;
    while let Some(at) = rest.iter().position(|&byte| byte == b'\\') {
        let valid = match &rest[at + 1..] {
            [b'x', digits @ ..] => number(digits, 16, 2).0 == 2,
            [b'u', b'{', digits @ ..] => {
                let (length, value) = number(digits, 16, usize::MAX);
                length > 0 && value < 1 << 31 && digits.get(length) == Some(&b'}')
            }
            digits @ [b'0'..=b'9', ..] => number(digits, 10, 3).1 < 256,
            letter => letter.first().is_some_and(|letter| b"abfnrtvz\\\"'\r\n".contains(letter)),
        };
        rest = rest.get(at + 2..).filter(|_| valid).ok_or("invalid escape in a string")?;
    }
    Ok(string)
}

/// The length and value of the number that `bytes` start with, in at most `most` digits.
fn number(bytes: &[u8], radix: u32, most: usize) -> (usize, u32) {
    let digits = bytes.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, 0_u32), |(length, value), digit| {
        (length + 1, value.saturating_mul(radix).saturating_add(digit))
    })
}

/// Blanks what Lua passes over at the start of a file: a byte-order mark, then a line with `#`.
pub fn blank_header(source: &mut Vec<u8>) {
    if source.starts_with("\u{feff}".as_bytes()) {
        source.drain(..3);
    }
    if source.starts_with(b"#") {
        source.iter_mut().take_while(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
}
