//! What an error says.

use rightmost::grammar;

#[test]
fn merged_states_do_not_widen_what_is_expected() {
    grammar! {
        #[construction(lalr)]
        grammar Case;
        skip r" ";
        pub rule s { w "semi", "case" w "in" }
        rule w { "word" }
    }

    assert_eq!(Case::s().parse("word word").unwrap_err().expected(), ["semi"]);
}

#[test]
fn default_reductions_do_not_narrow_what_is_expected() {
    grammar! {
        grammar Levels;
        nonassoc "<";
        left "+";
        pub rule all { "[" expr tail tail2 "]" }
        rule expr { expr "<" expr, expr "+" expr, "x" "!"? }
        rule tail { "t", => () }
        rule tail2 { "u", => () }
    }

    let expected = |text| Levels::all().parse(text).unwrap_err().expected();
    assert_eq!(expected("[xx"), ["!", "+", "<", "]", "t", "u"]);
    assert_eq!(expected("[x<x+x<"), ["!", "+", "]", "t", "u"]);
    assert_eq!(expected("[x+x!?"), ["+", "<", "]", "t", "u"]);
}

#[test]
fn an_error_outlives_its_input_and_crosses_threads() {
    grammar! {
        grammar One;
        pub rule one { "1" }
    }

    fn parse(text: String) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        Ok(One::one().parse(&text)?)
    }

    let error = parse("11".into()).unwrap_err();
    assert_eq!(error.to_string(), "expected end of input, found `1` at 1..2");
}
