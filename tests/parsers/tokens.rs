//! The user's own tokens, pulled and pushed.

use rightmost::{Span, grammar};

enum Token {
    Number(String),
    Plus,
    Open,
    Close,
    Unused,
}

use Token::{Close, Open, Plus};

fn number(text: &str) -> Token {
    Token::Number(text.into())
}

grammar! {
    grammar Sum(log: &mut Vec<u8>);
    type Token = Token;
    token "+" = Token::Plus;
    token "(" = Token::Open;
    token ")" = Token::Close;
    #[name = "a number"]
    token NUMBER: u8 = Token::Number(text) => text.parse()?;

    pub rule sum -> u8 {
        a:sum "+" b:atom => {
            log.push(b);
            a.checked_add(b).ok_or("overflow")?
        }
        atom,
    }
    rule atom -> u8 { NUMBER, "(" sum ")" }
}

#[test]
fn tokens_without_ranges_count_as_one_unit() {
    let error = Sum::sum(&mut Vec::new()).parse([number("1"), Plus, Token::Unused]).unwrap_err();
    assert_eq!(error.to_string(), "expected `(` or a number, found an invalid token at 2..3");
    let error = Sum::sum(&mut Vec::new()).parse([number("1"), Plus]).unwrap_err();
    assert_eq!((error.span(), error.is_incomplete()), (Span { start: 2, end: 2 }, true));
}

#[test]
fn a_lexers_error_is_located() {
    let error =
        Sum::sum(&mut Vec::new()).parse([(Ok(number("1")), 0..1), (Err("?"), 4..6)]).unwrap_err();
    assert_eq!(
        (error.span(), error.expected()),
        (Span { start: 4, end: 6 }, vec!["+", "end of input"])
    );
}

#[test]
fn a_refused_token_runs_no_action() {
    let mut log = Vec::new();
    let mut parser = Sum::sum(&mut log).start();
    for token in [Open, number("1"), Plus, number("2")] {
        parser.push(token).unwrap();
    }
    for token in [Open, number("3"), Token::Unused, number("300")] {
        assert!(parser.push(token).is_err());
        assert_eq!(parser.expected(), [")", "+"]);
    }
    parser.push(Close).unwrap();
    assert_eq!(parser.finish().unwrap(), 3);
    assert_eq!(log, [2]);
}

#[test]
fn a_push_parser_stops_when_an_action_fails() {
    let mut log = Vec::new();
    let mut parser = Sum::sum(&mut log).start();
    let results =
        [number("200"), Plus, number("200"), Plus, number("1")].map(|token| parser.push(token));
    let failure = results.iter().find_map(|result| result.as_ref().err()).unwrap();
    assert_eq!(failure.to_string(), "overflow at 0..3");
    assert!(results[4].is_err() && parser.expected().is_empty());
    assert!(parser.finish().is_err());
}
