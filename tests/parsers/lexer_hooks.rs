//! Extended matches, modes and byte input.

use rightmost::grammar;

fn nested(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        let pair = rest.as_bytes().get(at..at + 2)?;
        depth += i32::from(pair == b"/*") - i32::from(pair == b"*/");
        at += if pair == b"/*" || pair == b"*/" { 2 } else { 1 };
    }
    Some(at)
}

grammar! {
    grammar Extended;
    skip r"\s+";
    #[extend(nested)]
    skip r"/\*";
    #[extend(|open, rest| rest.find(&open[2..]).map(|at| at + open.len() - 2))]
    token HERE = r"<<[A-Z]+\n";
    #[extend(|_, _| Some(1))]
    token QUOTED = r"'";
    pub rule all -> Vec<&str> { (HERE | QUOTED)* }
}

#[test]
fn a_function_extends_a_match() {
    let all = Extended::all().parse("/* a /* b */ c */ <<END\nx /*\nEND\n 'a").unwrap();
    assert_eq!(all, ["<<END\nx /*\nEND\n", "'a"]);
}

#[test]
fn a_match_that_does_not_end_is_incomplete() {
    let error = Extended::all().parse("'a /* /* */").unwrap_err();
    assert!(error.is_incomplete());
    assert!(error.to_string().ends_with("found a token that does not end at 3..11"), "{error}");
    assert_eq!(Extended::all().parse("'é").unwrap_err().span().start, 0);
}

#[test]
fn modes_nest() {
    grammar! {
        grammar Strings;
        skip r" +";
        token NAME = r"[a-z]+";
        #[push(string)] token "\"";
        #[mode(string)] #[pop] token "\"";
        #[mode(string)] token TEXT = r#"[^"{]+"#;
        #[mode(string)] #[push(main)] token "{";
        #[pop] token "}";
        pub rule expr -> String { name:NAME => name.to_uppercase(), "\"" parts:part* "\"" => parts.concat() }
        rule part -> String { text:TEXT => text.into(), "{" expr "}" }
    }

    assert_eq!(Strings::expr().parse(r#" "a }{ b } c{ "d {e}" }" "#).unwrap(), "a }B cd E");
    assert!(Strings::expr().parse(r#""a { b"#).unwrap_err().is_incomplete());
    assert_eq!(Strings::expr().recover("} } a").value.unwrap(), "A");
}

#[test]
fn input_may_be_bytes() {
    grammar! {
        grammar Fields;
        type Input = &[u8];
        token FIELD = r"[^,\x00\xfe]+";
        pub rule all -> Vec<&[u8]> { list<FIELD, ","> }
    }

    assert_eq!(Fields::all().parse(b"caf\xe9,\xff").unwrap(), [&b"caf\xe9"[..], b"\xff"]);
    let error = Fields::all().parse(b"a,\xfe").unwrap_err();
    assert_eq!(error.to_string(), "expected FIELD, found the byte 0xfe at 2..3");
}
