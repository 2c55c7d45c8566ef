//! `render`, and the names in messages.

use rightmost::grammar;

grammar! {
    grammar Anything;
    type Token = ();
    pub rule nothing { => () }
}

/// An error at `mark` in `source`, rendered.
fn at(source: impl AsRef<[u8]>, mark: std::ops::Range<usize>) -> String {
    let text = Anything::nothing().parse([((), mark)]).unwrap_err().render(source);
    text.replace("expected end of input, found an invalid token", "E")
}

#[test]
fn the_caret_sits_right() {
    assert_eq!(at("a\r\n\tb\tcd\r\ne", 6..8), "2:4: E\n  |\n2 |     b    cd\n  |          ^^");
    assert_eq!(
        at("日本 e\u{301} 語x", 11..14),
        "1:7: E\n  |\n1 | 日本 e\u{301} 語x\n  |        ^^"
    );
    assert_eq!(at("\n".repeat(9) + "ab\ncd", 10..14), "10:2: E\n   |\n10 | ab\n   |  ^");
    assert_eq!(at("ab\r\n", 3..4), "1:3: E\n  |\n1 | ab\n  |   ^");
    assert_eq!(at("ab\n", 3..3), "2:1: E\n  |\n2 | \n  | ^");
}

#[test]
fn control_characters_and_stray_bytes_are_escaped() {
    let rendered = at("\x1b[2J\u{202e}x", 7..8);
    assert_eq!(rendered, "1:6: E\n  |\n1 | \\u{1b}[2J\\u{202e}x\n  |                  ^");
    assert_eq!(at(b"\xffa\xc3", 2..3), "1:3: E\n  |\n1 | \\xffa\\xc3\n  |      ^^^^");
}

#[test]
fn a_long_line_is_cut_around_the_place() {
    let source = "é".repeat(100_000) + "X" + &"é".repeat(100_000);
    let line = format!("...{}X{}...", "é".repeat(60), "é".repeat(59));
    assert_eq!(
        at(source, 200_000..200_001),
        format!("1:100001: E\n  |\n1 | {line}\n  | {}^", " ".repeat(63))
    );
}

#[test]
fn any_span_can_be_rendered() {
    for start in 0..12 {
        for end in 0..12 {
            assert!(at("é\r\n日\r", start..end).contains('^'));
        }
    }
}

#[test]
fn a_named_rule_stands_for_its_first_tokens() {
    grammar! {
        grammar Named;
        skip r" +";
        token NAME = r"[a-z]+";
        left "-";
        pub rule all { statement* }
        #[name = "a statement"]
        rule statement { expr ";", "return" expr? ";" }
        #[name = "an expression"]
        rule expr { NAME, "(" expr ")", "-" expr, expr "-" expr }
    }

    let message = |text| Named::all().parse(text).unwrap_err().to_string();
    assert_eq!(message("return )"), "expected an expression or `;`, found `)` at 7..8");
    assert_eq!(message("a; )"), "expected a statement or end of input, found `)` at 3..4");
    assert_eq!(message("(a a"), "expected `)` or `-`, found NAME at 3..4");
    assert_eq!(Named::all().parse("a -").unwrap_err().expected(), ["(", "-", "NAME"]);
}

#[test]
fn miette_shows_the_place_and_the_repair() {
    grammar! {
        grammar Pair;
        pub rule pair { "(" "a" ")" }
    }

    let error = Pair::pair().recover("()").errors.remove(0);
    let report = miette::Report::new(error).with_source_code("()");
    let label = report.labels().unwrap().next().unwrap();
    assert_eq!((label.label(), label.offset(), label.len()), (Some("expected `a`"), 1, 1));
    assert_eq!(report.help().unwrap().to_string(), "inserted `a`");
}

#[test]
fn rendering_all_errors_is_rendering_each() {
    grammar! {
        grammar Letters;
        skip r"\s+";
        pub rule all { group* }
        rule group { "é", "(" "é"* ")" => Err("a group")? }
    }

    let text = "é ? é ?\r\n\n?é é ? (é\né ? é) ?\né";
    let outcome = Letters::all().recover(text);
    let each: Vec<_> = outcome.errors.iter().map(|error| error.render(text)).collect();
    assert_eq!(outcome.render(text).collect::<Vec<_>>(), each);
    let places: Vec<_> = each.iter().map(|message| message.split(": ").next().unwrap()).collect();
    assert_eq!(places, ["1:3", "1:7", "3:6", "4:3", "3:8", "4:8"]);
}
