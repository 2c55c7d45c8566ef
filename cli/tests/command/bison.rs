//! The yacc reader, against Bison itself.

use std::fs;
use std::process::Command;

use crate::{TRICKY, directory, execute, figures, write};

/// Bison's figures for `g.y`, from its XML report, less its rule and state for the end marker.
fn bison() -> [usize; 4] {
    let _ = fs::remove_file(directory().join("g.xml"));
    let arguments = ["--xml=g.xml", "-Dlr.keep-unreachable-state=true", "g.y"];
    let run = execute(Command::new("bison").args(arguments));
    let xml = fs::read_to_string(directory().join("g.xml")).expect(&run.err);
    let count = |text| xml.matches(text).count();
    [count("<rule number") - 1, count("<state number") - 1, count("enabled=\"false\""), 0]
}

#[test]
#[ignore = "needs bison"]
fn tricky_files_have_bisons_rules_states_and_conflicts() {
    let declining = TRICKY.replace("%expect 1", "%no-default-prec");
    let unranked = TRICKY.replace("%prec NEG", "%prec NOTHING");
    for text in [TRICKY, &declining, &unranked] {
        write("g.y", text);
        assert_eq!(figures("g.y --construction lalr"), bison());
    }
}
