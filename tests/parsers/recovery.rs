//! `recover`, with values.

use std::cell::Cell;

use rightmost::{EditKind, Recovered, grammar};

use crate::drops::{Tracked, texts};

fn messages<T>(outcome: &Recovered<T>) -> Vec<String> {
    outcome.errors.iter().map(ToString::to_string).collect()
}

grammar! {
    grammar Settings(log: &mut Vec<String>);
    skip r"\s+";
    token NAME = r"[a-z]+";
    #[missing(0)]
    token INT: u8 = r"[0-9]+" => |text| text.parse()?;
    token STRING = r#""[^"\n]*""#;

    pub rule all -> Vec<(&str, u8)> { setting* }
    rule setting -> (&str, u8) {
        "set" name:NAME "=" value:value ";" => {
            log.push(name.to_owned());
            (name, value)
        }
    }
    rule value -> u8 { _:STRING => 1, INT, "(" a:value "/" b:value ")" => a.checked_div(b).ok_or("zero")? }
}

#[test]
fn each_error_says_what_was_done() {
    let (text, mut log) = ("set a = 1\nset b = = 2;\nset c = (6 / 3;", Vec::new());
    let outcome = Settings::all(&mut log).recover(text);
    assert_eq!(
        messages(&outcome),
        [
            "expected `;`, found `set` at 10..13; inserted `;`",
            "expected `(`, INT or STRING, found `=` at 18..19; deleted `=`",
            "expected `)`, found `;` at 37..38; inserted `)`",
        ]
    );
    let edit = outcome.errors[0].edits()[0];
    assert_eq!((edit.kind(), edit.token(), edit.span().start), (EditKind::Insert, ";", 9));
    assert!(outcome.errors[0].render(text).ends_with("| ^^^\n  = inserted `;`"));
    assert_eq!(outcome.value.unwrap(), [("a", 1), ("b", 2), ("c", 2)]);
    assert_eq!(log, ["a", "b", "c"]);
}

#[test]
fn of_equal_repairs_one_that_keeps_the_value_wins() {
    assert_eq!(Settings::all(&mut Vec::new()).recover("set a = ;").value.unwrap(), [("a", 0)]);
}

#[test]
fn a_lost_value_does_not_hide_later_errors() {
    let mut log = Vec::new();
    let outcome = Settings::all(&mut log).recover("set = 1; set b = 2; set c 3;");
    assert_eq!((outcome.value, outcome.errors.len(), log.len()), (None, 2, 0));
    let outcome = Settings::all(&mut log).recover("set a = (1 / 0); set b = 2");
    assert_eq!(
        messages(&outcome),
        ["zero at 8..15", "expected `;`, found end of input at 26..26; inserted `;`"]
    );
    assert!(outcome.value.is_none());
}

#[test]
fn text_that_is_no_token_is_one_error() {
    let outcome = Settings::all(&mut Vec::new()).recover("set $ a @@ = 1; set b = \"open ; (\n;");
    let places: Vec<_> = outcome.errors.iter().map(|error| error.span().start).collect();
    assert_eq!(places, [4, 8, 24]);
    assert_eq!(outcome.value.unwrap(), [("a", 1), ("b", 0)]);
}

#[test]
fn too_deep_an_input_ends_recovery() {
    let outcome = Settings::all(&mut Vec::new()).max_depth(5).recover("set a = (((((((1");
    assert!(outcome.value.is_none() && messages(&outcome)[0].contains("max_depth of 5"));
}

grammar! {
    grammar Blocks;
    skip r" +";
    token NAME = r"[a-z]+";
    pub rule all -> Vec<String> { item* }
    rule item -> String {
        name:NAME ";" => name.into(),
        "{" all:all "}" => format!("{all:?}"),
        bad:spanned<error> ";" => format!("{:?} {:?} {:?}", bad.1, bad.0.span(), bad.0.expected()),
    }
}

#[test]
fn an_action_binds_the_error_and_its_span() {
    let outcome = Blocks::all().recover("a; b c d; e;");
    assert_eq!(
        messages(&outcome),
        ["expected `;`, found NAME at 5..6; skipped to where parsing can go on"]
    );
    assert_eq!(outcome.value.unwrap(), ["a", "3..8 5..6 [\";\"]", "e"]);
}

#[test]
fn error_does_not_reopen_what_is_complete() {
    assert_eq!(Blocks::all().recover("{ a; } ; b;").value.unwrap()[0], "[\"a\"]");
}

#[test]
fn errors_within_three_tokens_of_error_count_as_one() {
    assert_eq!(Blocks::all().recover("a a; b b; c; d; e e;").errors.len(), 2);
}

#[test]
fn repair_takes_over_where_yacc_would_give_up() {
    let outcome = Blocks::all().recover("a; { b");
    assert_eq!(messages(&outcome), ["expected `;`, found end of input at 6..6; inserted `;` `}`"]);
    assert_eq!(outcome.value.unwrap(), ["a", "[\"b\"]"]);
}

macro_rules! drops_each_value_once {
    ($($strategy:ident)*) => {$(
        #[test]
        fn $strategy() {
            grammar! {
                #[recovery($strategy)]
                grammar Counted<'a>(alive: &'a Cell<i32>);
                type Token = (char, Tracked<'a>);
                #[missing(Tracked::new(alive))]
                token X: Tracked<'a> = ('x', value) => value;
                token Y: Tracked<'a> = ('y', value) => value;
                token BAD: Tracked<'a> = ('!', _) => Err("bad")?;
                token "(" = ('(', _);
                token ")" = (')', _);
                token "[" = ('[', _);
                pub rule all -> Vec<Tracked<'a>> { item* }
                rule item -> Tracked<'a> { X, BAD, "(" _:all y:Y ")" => y, "[" x:X _:error ")" => x }
            }

            let (alive, mut mended) = (Cell::new(0), 0);
            for text in texts("xy!()[?", 4) {
                let tokens = || text.chars().map(|kind| (kind, Tracked::new(&alive)));
                let is_sentence = Counted::all(&alive).parse(tokens()).is_ok();
                let outcome = Counted::all(&alive).recover(tokens());
                assert_eq!(outcome.errors.is_empty(), is_sentence, "{text}");
                assert_eq!(alive.get() as usize, outcome.value.as_ref().map_or(0, Vec::len), "{text}");
                mended += usize::from(!is_sentence && outcome.value.is_some());
            }
            assert!(mended > 200, "{mended}");
        }
    )*};
}

drops_each_value_once!(repair one_error forward);
