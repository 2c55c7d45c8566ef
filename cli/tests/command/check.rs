//! `rightmost check`, and what all the commands share.

use std::process::Command;

use rightmost_test_support::corpus::{self, Case};
use serde_json::{Value, json};

use crate::{Run, SUMS, execute, fetch, figures, output, run, write};

const AMBIGUOUS: &str = "%token n\n%%\ne : e '+' e | n ;\n";

const NESTED: &str = r#"
    // grammar! { grammar InAComment; }
    const TEXT: &str = "grammar! { grammar InAString; }";
    rightmost::grammar! { grammar First; pub rule s { "a" } }
    mod inner {
        fn f() {
            grammar!(#[construction(lr0)] pub(crate) grammar Second; pub rule t { "b" "c", "d" });
        }
    }
"#;

fn agrees_with_expected(cases: &[Case]) {
    for case in cases {
        let name = fetch(case);
        for (construction, column) in [("lalr", "lalr"), ("canonical", "lr1")] {
            let expected =
                ["states", "sr", "rr"].map(|what| case.figure(&format!("{column}_{what}")));
            if expected[0].is_some() {
                let [rules, found @ ..] = figures(&format!("{name} --construction {construction}"));
                assert_eq!(found.map(Some), expected, "{name} {construction}");
                assert_eq!(case.figure("rules").unwrap_or(rules), rules, "{name}");
            }
        }
    }
}

#[test]
fn small_grammars_have_their_figures() {
    agrees_with_expected(&corpus::small());
}

#[test]
#[ignore = "reads ../shared"]
fn real_grammars_have_their_figures() {
    agrees_with_expected(&corpus::real());
}

#[test]
fn a_sound_grammar_gets_one_line() {
    write("sums.y", SUMS);
    let Run { status, out, err } = run("check sums.y");
    assert_eq!((status, &*out, &*err), (0, "sums: 3 rules, 8 states (ielr), no conflicts\n", ""));
}

#[test]
fn a_conflict_is_shown_at_its_place_and_as_data() {
    write("g.y", AMBIGUOUS);
    let Run { status, out, err } = run("check g.y --json");
    assert!(
        status == 1 && err.contains("g.y:3:5\n  |\n3 | e : e '+' e | n ;\n  |     ^^^^^^^"),
        "{err}"
    );
    let example = ["n", "'+'", "n", "'+'", "n"];
    let conflict =
        json!({"kind": "shift_reduce", "token": "'+'", "example": example, "ambiguous": true});
    assert_eq!(serde_json::from_str::<Value>(&out).unwrap()["conflicts"], json!([conflict]));
    let Run { status, out, .. } = run("check g.y --json --no-explain");
    assert!(
        status == 1 && out.contains(r#""conflicts":[]"#) && out.contains(r#""shift_reduce":1"#)
    );
}

#[test]
fn expect_accepts_exactly_that_many() {
    for (count, status) in [(0, 1), (1, 0), (2, 1)] {
        write("g.y", format!("%expect {count}\n{AMBIGUOUS}"));
        assert_eq!(run("check g.y").status, status);
    }
    write("g.y", "%expect-rr 1\n%%\ns: a | b; a: 'x'; b: 'x';");
    assert_eq!(run("check g.y").status, 0);
}

#[test]
fn expect_may_count_as_bison_does_by_default() {
    write(
        "g.y",
        "%expect-rr 2\n%%\ns: 'a' e 'c' | 'a' f 'd' | 'b' f 'c' | 'b' e 'd'; e: 'e'; f: 'e';",
    );
    let Run { status, err, .. } = run("check g.y");
    assert!(status == 0 && err.contains("`%expect` counts the conflicts of `lalr`"), "{err}");
    assert_eq!(run("check g.y --construction canonical").status, 1);
}

#[test]
fn the_call_outranks_the_file() {
    write("g.y", format!("%define lr.type canonical-lr\n{SUMS}"));
    write("g.rs", r#"grammar! { #[lookahead(2)] grammar G; pub rule s { "a" } }"#);
    write("plain.y", SUMS);
    for (arguments, method) in [
        ("g.y", "canonical"),
        ("g.y --construction slr", "slr"),
        ("g.y --lookahead 2", "canonical, lookahead 2"),
        ("plain.y --lookahead 2", "pager, lookahead 2"),
        ("g.rs", "pager, lookahead 2"),
        ("g.rs --construction canonical", "canonical, lookahead 2"),
        ("g.rs --construction lalr", "lalr"),
    ] {
        assert!(
            output(&format!("check {arguments}")).contains(&format!("({method})")),
            "{arguments}"
        );
    }
}

#[test]
fn every_call_in_a_rust_file_is_found() {
    write("g.rs", NESTED);
    let names = |out: String| {
        Vec::from_iter(out.lines().map(|line| line[..line.find(':').unwrap()].to_owned()))
    };
    assert_eq!(names(run("check g.rs").out), ["First", "Second"]);
    assert_eq!(
        output("check g.rs --grammar First"),
        "First: 1 rule, 3 states (ielr), no conflicts\n"
    );
    assert_eq!(output("generate g.rs --grammar First --count 1"), "a\n");
    assert!(["bc\n", "d\n"].contains(&&*output("generate g.rs --start t --count 1")));
}

#[test]
fn a_broken_grammar_does_not_hide_the_others() {
    write("g.rs", NESTED.replace(r#"{ "a" }"#, "{ /* é */ nothing }"));
    let Run { status, out, err } = run("check g.rs");
    assert!(err.contains("unknown rule or token `nothing`") && err.contains("g.rs:4:63"), "{err}");
    assert!(status == 1 && out.starts_with("Second:"));
}

#[test]
fn the_status_says_who_is_at_fault() {
    write("g.y", SUMS);
    write("g.rs", NESTED);
    write("none.rs", "fn main() {}");
    write("open.rs", "grammar! { grammar G; ");
    for (arguments, status, message) in [
        ("check none.rs", 1, "has no `grammar!` call"),
        ("check open.rs", 1, "open.rs:1:10"),
        ("check missing.y", 2, "cannot read `missing.y`"),
        ("check .", 2, "cannot read `.`"),
        ("check g.y --construction lalr1", 2, "lalr"),
        ("check g.y --construction lalr --lookahead 2", 2, "cannot look 2 tokens ahead"),
        ("check g.y --lookahead 0", 2, "the lookahead must be"),
        ("check g.rs --grammar Third", 2, "it has First, Second"),
        ("parse g.y --start nothing", 2, "no rule `nothing`"),
        ("import g.rs", 2, "takes a yacc file"),
        ("report g.y -o g.y", 2, "would overwrite the grammar"),
        ("report g.y -o missing/g.html", 2, "cannot write"),
        ("", 2, "Examples:"),
    ] {
        let run = run(arguments);
        assert!(run.status == status && run.err.contains(message), "{arguments}: {}", run.err);
    }
}

#[test]
#[ignore = "needs graphviz"]
fn graphviz_draws_every_state_and_every_name() {
    write("g.y", "%%\ns: s '\"' s | '\\\\' | \"&lt;\";");
    write("g.dot", run("check g.y --dot").out);
    let Run { out, err, .. } = execute(Command::new("dot").args(["-Tsvg", "g.dot"]));
    assert_eq!((out.matches("class=\"node\"").count(), &*err), (figures("g.y")[1], ""));
    assert_eq!(out.matches("stroke=\"red\"").count(), 1);
    for name in ["&#39;&quot;&#39;", r"&#39;\\&#39;", "&quot;&amp;lt;&quot;"] {
        assert!(out.contains(&format!(">{name}</text>")), "{name}");
    }
}

#[test]
fn labelled_shows_its_class_and_machines() {
    let cases = corpus::small();
    let name = fetch(cases.iter().find(|case| case.name == "schkolnick_simultaneous").unwrap());
    let summary = output(&format!("check {name} --construction labelled"));
    let line = "  labelled precedence with simultaneous context: the forward machine has 1 state \
        (7 before reduction) and the decision machine has 2";
    assert_eq!(summary.lines().nth(1), Some(line));
    let json = output(&format!("check {name} --construction labelled --json"));
    let object: Value = serde_json::from_str(&json).unwrap();
    let machines = json!({"context": "simultaneous", "forward_states": 1, "decision_states": 2});
    assert_eq!(object["labelled"], machines);
}
