//! Every value is dropped exactly once, and nothing recurses on the input.

use std::cell::Cell;

use rightmost::grammar;

/// Counts the values that are alive.
pub struct Tracked<'a>(&'a Cell<i32>);

impl<'a> Tracked<'a> {
    pub fn new(alive: &'a Cell<i32>) -> Self {
        alive.set(alive.get() + 1);
        Self(alive)
    }
}

impl Drop for Tracked<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

grammar! {
    pub grammar Counted<'a>(alive: &'a Cell<i32>);
    #[missing(Tracked::new(alive))]
    token X: Tracked<'a> = r"x" => |_| Tracked::new(alive);
    pub rule all -> Vec<Tracked<'a>> { item* }
    rule item -> Tracked<'a> {
        X,
        "(" _all:all ")" X? "." => Tracked::new(alive),
        "[" _x:X X "!" => Err("refused")?,
    }
}

/// Every text of up to `length` characters of `alphabet`.
pub fn texts(alphabet: &str, length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut next = 0;
    while all[next].chars().count() < length {
        let longer: Vec<_> = alphabet.chars().map(|last| format!("{}{last}", all[next])).collect();
        all.extend(longer);
        next += 1;
    }
    all
}

#[test]
fn on_every_short_input() {
    let (alive, mut accepted) = (Cell::new(0), 0);
    for text in texts("x().[!?", 5) {
        let result = Counted::all(&alive).max_depth(4).parse(&text);
        assert_eq!(alive.get() as usize, result.as_ref().map_or(0, Vec::len), "{text}");
        accepted += usize::from(result.is_ok());
    }
    assert!(accepted > 10);
}

grammar! {
    grammar Deep;
    pub rule depth -> usize { "(" n:depth ")" => n + 1, => 0 }
    pub rule length -> usize { all:"x"* => all.len() }
}

#[test]
fn the_depth_limit_is_an_error_that_names_it() {
    let nested = |depth| "(".repeat(depth) + &")".repeat(depth);
    assert_eq!(Deep::depth().parse(&nested(9_998)).unwrap(), 9_998);
    let error = Deep::depth().parse(&nested(10_001)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the input nests deeper than the parser's max_depth of 10000 at 10000..10001"
    );
    assert_eq!(Deep::depth().max_depth(usize::MAX).parse(&nested(300_000)).unwrap(), 300_000);
    assert!(Deep::depth().max_depth(0).parse("").is_err());
}

#[test]
fn a_list_takes_no_depth() {
    assert_eq!(Deep::length().max_depth(2).parse(&"x".repeat(50_000)).unwrap(), 50_000);
}
