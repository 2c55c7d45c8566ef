//! Grammars that use rules from other files.

use crate::{directory, pipe, run, write};

const MAIN: &str = r#"mod sums;
rightmost::grammar! {
    grammar Main;
    use crate::sums::rules;
    pub rule start { sum ";" }
}"#;

fn package(sum: &str) {
    std::fs::create_dir_all(directory().join("src/sums")).unwrap();
    let part = |grammar: &str, sum: &str| {
        format!(
            "rightmost::grammar! {{\n    pub rules rules for {grammar};\n    rule sum {{ {sum} }}\n}}"
        )
    };
    write("Cargo.toml", "");
    write("src/main.rs", MAIN);
    write("src/sums/mod.rs", part("crate::Main", sum));
    write("src/another.rs", part("crate::Main", r#""2""#));
    write("src/sums/other.rs", part("crate::Other", r#""3""#));
}

#[test]
fn a_part_is_found_by_its_name_its_grammar_and_its_module() {
    package(r#""1", sum "+" "1""#);
    let parsed = pipe("parse src/main.rs", "1+1;\n");
    assert_eq!((parsed.status, parsed.err.as_str()), (0, ""));
    assert_eq!(parsed.out.matches("(sum").count(), 2, "{}", parsed.out);
}

#[test]
fn errors_and_conflicts_point_into_the_part() {
    for (sum, column) in [(r#""1" missing"#, 20), (r#"sum "+" sum, "1""#, 16)] {
        package(sum);
        let checked = run("check src/main.rs");
        let said = checked.out + &checked.err;
        assert_eq!(checked.status, 1, "{said}");
        assert!(said.contains(&format!("src/sums/mod.rs:3:{column}")), "{said}");
    }
}

#[test]
fn a_missing_part_and_a_part_alone_are_errors() {
    package(r#""1""#);
    write("src/main.rs", MAIN.replace("::rules", "::absent").replace("sum \";\"", "\";\""));
    for (file, message) in [
        ("src/main.rs", "cannot find `rules absent`"),
        ("src/another.rs", "only a part of a grammar"),
    ] {
        let checked = run(&format!("check {file}"));
        assert_eq!(checked.status, 1);
        assert!(checked.err.contains(message), "{}", checked.err);
    }
}
