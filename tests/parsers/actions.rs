//! Actions end where `match` arms do, run in order, and fail cleanly.

use std::collections::HashMap;

use rightmost::grammar;

#[test]
fn an_action_is_any_expression() {
    struct Point {
        x: usize,
        y: usize,
    }

    grammar! {
        #[allow(clippy::all)]
        grammar Shapes;
        pub rule value -> usize {
            "a" => HashMap::<u8, u8>::new().len(),
            "b" => [1, 2].iter().fold(0, |a, b| a + b),
            "c" => (|| -> HashMap<u8, u8> { HashMap::new() })().len() + 4,
            "d" => if 1 < 2 { 5 } else { 6 }
            "e" => match 3 { 3 => 6, _ => 0 }
            "f" => { 7 }
            "g" => <HashMap<u8, u8> as Default>::default().len() + 8,
            "h" => 1 << 3 | 1,
            "i" => Point { x: 4, y: 6 }.x + Point { x: 4, y: 6 }.y,
            "j" => 'found: { if 2 > 1 { break 'found 11; } 0 }
            "k" => if let Point { x: 1, y } = (Point { x: 1, y: 12 }) { y } else { 0 }
            "l" => usize::from(1_u8 as usize <= 2 || false) + 12,
            "m" => { [0; 14] }.len(),
            "n" => loop { break 15 }
            => 16
        }
        pub rule function -> fn(u8, u8) -> u8 { "+" => |a, b| a + b, "|" => move |a: u8, b: u8| a | b }
    }

    let values: Vec<_> = "abcdefghijklmn"
        .split("")
        .skip(1)
        .map(|text| Shapes::value().parse(text).unwrap())
        .collect();
    assert_eq!(values, [0, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]);
    assert_eq!(Shapes::function().parse("|").unwrap()(3, 6), 7);
}

#[test]
fn bindings_are_patterns() {
    grammar! {
        grammar Patterns;
        token DIGIT: u32 = r"[0-9]" => |text| text.parse()?;
        pub rule sum -> u32 { (a, b):(DIGIT DIGIT) _:DIGIT mut c:DIGIT => { c += a * b; c } }
    }

    assert_eq!(Patterns::sum().parse("2394").unwrap(), 10);
}

#[test]
fn inlined_actions_run_from_left_to_right_even_when_unbound() {
    grammar! {
        grammar Order(log: &mut String);
        pub rule all { first x:second first? => log.push(x) }
        #[inline] rule first -> u8 { "a" => { log.push('1'); 0 } }
        #[inline] rule second -> char { "b" => { log.push('2'); '3' } }
    }

    let mut log = String::new();
    Order::all(&mut log).parse("aba").unwrap();
    assert_eq!(log, "1213");
}

#[derive(Debug, PartialEq)]
enum Fault {
    Number,
    Odd(u8),
}

impl From<std::num::ParseIntError> for Fault {
    fn from(_: std::num::ParseIntError) -> Self {
        Self::Number
    }
}

macro_rules! ensure {
    ($condition:expr, $fault:expr) => {
        if !$condition {
            return Err($fault);
        }
    };
}

grammar! {
    pub grammar Even;
    type Error = Fault;
    skip r" ";
    token BYTE: u8 = r"[0-9]+" => |text| text.parse()?;
    pub rule list -> Vec<u8> { "[" even* "]" }
    #[inline] rule even -> u8 { "#" n:BYTE => { ensure!(n.is_multiple_of(2), Fault::Odd(n)); n } }
}

#[test]
fn a_fallible_action_in_an_inlined_rule_reports_its_own_span() {
    let text = "[#2 # 33 #4]";
    let error = Even::list().parse(text).unwrap_err();
    assert_eq!((&text[error.span()], error.action()), ("# 33", Some(&Fault::Odd(33))));
    assert!(error.expected().is_empty() && !error.is_incomplete());
}

#[test]
fn a_tokens_action_can_fail() {
    let text = "[#2 #300]";
    let error = Even::list().parse(text).unwrap_err();
    assert_eq!(&text[error.span()], "300");
    assert_eq!(error.into_action(), Some(Fault::Number));
}

#[test]
fn a_value_is_coerced_as_it_is_passed_on() {
    type Count = usize;

    grammar! {
        grammar Coerced;
        pub rule outer -> &'static [u8] { array }
        rule array -> &'static [u8; 2] { "a" => b"ab" }
        pub rule either -> Vec<usize> { (one | "(" two ")")+ }
        rule one -> usize { "1" => 1 }
        rule two -> Count { "2" => 2 }
    }

    assert_eq!(Coerced::outer().parse("a").unwrap(), b"ab");
    assert_eq!(Coerced::either().parse("1(2)1").unwrap(), [1, 2, 1]);
}
