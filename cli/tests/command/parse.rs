//! `rightmost parse`.

use crate::{Run, SUMS, TRICKY, pipe, write};

const WORDS: &str = r#"grammar! {
    grammar Words;
    skip r"\s+";
    token NAME = r"\p{Ll}+";
    soft "let" as NAME;
    pub rule statement { "let" NAME "=" NAME, "(" statement ")" }
}"#;

#[test]
fn each_line_gives_a_tree_or_an_error() {
    write("g.y", "%token a plus\n%%\nE: E plus T | T; T: a V; V: ;");
    let Run { status, out, err } = pipe("parse g.y", "a plus a\n\na a\na plus");
    let lines = [
        "(E (E (T a (V))) plus (T a (V)))",
        "error at 0: expected a",
        "error at 1: expected plus $end",
        "error at 2: expected a",
    ];
    assert_eq!((status, Vec::from_iter(out.lines()), &*err), (1, lines.into(), ""));
    assert_eq!(pipe("parse g.y", "a\n").status, 0);
    assert_eq!(pipe("parse g.y --start V", "\n").out, "(V)\n");
}

#[test]
fn a_token_goes_by_any_of_its_names() {
    write("g.y", TRICKY);
    let tree = |line: &str| pipe("parse g.y --start expr", line).out;
    for line in ["NUM LE ID", "number <= identifier", r#""number" "<=" 'ID'"#] {
        assert_eq!(tree(line), "(expr (expr NUM) LE (expr ID))\n");
    }
    assert_eq!(tree("ID + ID"), "(expr (expr ID) '+' (expr ID))\n");
    assert_eq!(tree("ID \"+\" ID"), "(expr (expr ID) \"+\" (expr ID))\n");
    assert_eq!(
        tree(r#"\ ' ' ' " "two words""#).trim(),
        r#"(expr '\\' ' ' '\x27' '"' "two words")"#
    );
}

#[test]
fn an_unknown_word_is_an_error_at_its_index() {
    write("g.y", SUMS);
    let Run { out, err, .. } = pipe("parse g.y", "NUM + num");
    assert_eq!(out, "error at 2: expected '(' NUM\n");
    assert!(err.contains("`num` is not a token"));
}

#[test]
fn text_is_lexed_and_errors_count_tokens() {
    write("g.rs", WORDS);
    let Run { out, .. } = pipe("parse g.rs", "let let=é\n( let  éé é\nlet x ?\n(let x = y ");
    let lines = [
        r#"(statement "let" NAME "=" NAME)"#,
        r#"error at 3: expected "=""#,
        r#"error at 2: expected "=""#,
        r#"error at 5: expected ")""#,
    ];
    assert_eq!(Vec::from_iter(out.lines()), lines);
    assert_eq!(pipe("parse g.rs -z", "let x\n= y\n").out.trim(), lines[0]);
}

#[test]
fn input_may_come_from_windows() {
    write("g.y", SUMS);
    let text = "\u{feff}NUM\r\nNUM\r\n";
    for bytes in [text.into(), Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))] {
        assert_eq!(pipe("parse g.y", bytes).out, "(sum NUM)\n(sum NUM)\n");
    }
}

#[test]
fn conflicts_are_settled_as_in_yacc() {
    write("g.y", "%%\ne: e '-' e | 'n';");
    let Run { status, out, err } = pipe("parse g.y", "n - n - n");
    assert_eq!((status, &*out), (0, "(e (e 'n') '-' (e (e 'n') '-' (e 'n')))\n"));
    assert!(err.contains("has conflicts"));
}

#[test]
fn the_construction_is_the_one_asked_for() {
    write("g.y", include_str!("../../../tests/grammars/precedence_merge.y"));
    assert_eq!(pipe("parse g.y", "b a a b").out, "(S b (A a a) b)\n");
    assert_eq!(pipe("parse g.y --construction lalr", "b a a b").out, "error at 2: expected b\n");
}

#[test]
fn a_parser_that_would_loop_is_refused() {
    for text in ["%start s\n%%\na: a | 'x'; s: a;", "%start s\n%%\nn: ; s: n s 'x' | e; e: ;"] {
        write("g.y", text);
        for command in ["parse", "parse --recover", "generate", "import"] {
            let Run { status, out, err } = pipe(&format!("{command} g.y"), "x\n");
            assert!(status == 1 && out.is_empty() && err.contains("g.y:3:"), "{command}: {err}");
        }
    }
}

#[test]
fn a_bad_token_does_not_send_the_parser_round_a_cycle() {
    write("g.y", "%token a b\n%%\ns: t; t: s | a;");
    assert_eq!(pipe("parse g.y", "a\na b").out, "(s (t a))\nerror at 1: expected $end\n");
    assert!(pipe("parse g.y --recover", "a b").err.contains("recovery might never end"));
}

#[test]
fn a_deep_tree_is_printed() {
    write("g.y", SUMS);
    let Run { out, .. } = pipe("parse g.y", "( ".repeat(50_000) + "NUM" + &" )".repeat(50_000));
    assert!(out == "(sum '(' ".repeat(50_000) + "(sum NUM)" + &" ')')".repeat(50_000) + "\n");
}

#[test]
fn recovery_shows_its_repairs() {
    write("g.y", "%%\ns: 'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h';");
    let tree = "(s 'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h')";
    let Run { status, out, .. } = pipe("parse g.y --recover", "a c d e f g g h");
    let repairs = "error at 1: expected 'b'; inserted 'b'; error at 6: expected 'h'; deleted 'g'";
    assert_eq!((status, out), (1, format!("{repairs}; {tree}\n")));
    assert_eq!(pipe("parse g.y --recover", "a b c d e f g h").status, 0);
    let [repair, forward] = ["repair", "forward"]
        .map(|name| pipe(&format!("parse g.y --recovery {name}"), "a h b c d e f g h").out);
    assert_eq!(repair, format!("error at 1: expected 'b'; deleted 'h'; {tree}\n"));
    assert!(forward.contains("inserted 'b'") && forward.trim().ends_with(tree), "{forward}");
}
