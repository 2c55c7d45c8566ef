//! What a second token of lookahead costs to build.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{Result, child, race, report};

/// A name before `(` may now be a tag, in any expression. Only the token after `(` tells.
const SPOT: &str =
    "\nprimary_expression : tag OPEN_PARENTHESIS '@' CLOSE_PARENTHESIS ;\ntag : IDENTIFIER ;\n";

const ROUNDS: usize = 30;

pub fn run() -> Result {
    // Unoptimised, since that is how the macro runs.
    let rightmost = child::rightmost("dev")?;
    let (plain, spotted) = (child::real_grammar("c11.y")?, child::scratch("c11-spotted.y")?);
    fs::write(&spotted, fs::read_to_string(&plain)? + SPOT)?;
    let check = |grammar: &Path, k| {
        let mut command = Command::new(&rightmost);
        child::output(command.arg("check").arg(grammar).args(["--no-explain", "--lookahead", k]))
    };
    if check(&spotted, "1").is_ok() {
        return Err("the added place does not need a second token".into());
    }
    let cases = [(&spotted, "2"), (&plain, "1")];
    let times = race::try_least(ROUNDS, 2, |index| {
        child::seconds(|| check(cases[index].0, cases[index].1))
    })?;
    println!("`rightmost check`, unoptimised, on C11 with one place that needs two tokens, and on");
    println!("plain C11 with one token. Least CPU time of {ROUNDS} interleaved rounds.");
    report::table(&["Grammar", "Two tokens", "One token", "Ratio", "At most", "Holds"]);
    let cells = times.iter().copied().map(report::time);
    report::row("`c11.y`", cells.chain(report::at_most(times[0] / times[1], 3.0)));
    Ok(())
}
