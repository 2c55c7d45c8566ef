//! Random grammars, against Bison itself.

use std::path::Path;
use std::process::Command;

use proptest::prelude::*;
use rightmost_core::Construction::{Canonical, Lalr};
use rightmost_core::grammar::Defects;
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::yacc;

use crate::figures;

/// Bison's states and conflicts, less its state for the end marker.
fn bison(text: &str, kind: &str) -> [usize; 3] {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(directory.join("random.y"), text).unwrap();
    let output = Command::new("bison")
        .args(["-v", "-Dlr.keep-unreachable-state=true", &format!("-Dlr.type={kind}"), "random.y"])
        // Bison writes its report before it runs m4, which takes most of its time.
        .envs([("M4", "true"), ("LC_ALL", "C")])
        .current_dir(directory)
        .output()
        .expect("bison is installed");
    let path = directory.join("random.output");
    let report = std::fs::read_to_string(&path).unwrap_or_else(|_| panic!("{output:?}"));
    std::fs::remove_file(path).unwrap();
    let mut figures = [0; 3];
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words = Vec::from_iter(line.split([' ', ',']));
        figures[0] += usize::from(words.len() == 2);
        for pair in words.windows(2) {
            if let Some(at) = ["shift/reduce", "reduce/reduce"].iter().position(|&k| k == pair[1]) {
                figures[at + 1] += pair[0].parse::<usize>().unwrap();
            }
        }
    }
    figures[0] -= 1;
    figures
}

#[test]
#[ignore = "needs bison"]
fn states_and_conflicts_are_bisons() {
    random::check(300, random::grammars(Declarations::Precedence), |text| {
        let grammar = yacc::read(&text);
        let Defects { unproductive, unreachable, .. } = Defects::of(&grammar);
        prop_assume!(!unproductive.contains(&yacc::rule(&grammar, "S")));
        prop_assert_eq!(figures(&grammar, Lalr), bison(&text, "lalr"));
        // Useless rules make Bison 3.8 split canonical states that are equal, so it is shown none.
        if unproductive.is_empty() {
            let names =
                Vec::from_iter(unreachable.iter().map(|&id| &grammar.nonterminals[id].name));
            let lines =
                text.lines().filter(|line| !names.iter().any(|&name| line.starts_with(name)));
            let text = Vec::from_iter(lines).join("\n");
            prop_assert_eq!(figures(&grammar, Canonical), bison(&text, "canonical-lr"));
        }
        Ok(())
    });
}
