//! Explaining conflicts, beside `bison -Wcounterexamples`.

use std::path::Path;
use std::process::Command;

use crate::{Result, child, report};

const GRAMMARS: [&str; 4] = ["awk.y", "java.y", "lua.y", "c18.y"];

/// Bison stops searching after two minutes by itself, so this is only for a hang.
const TIMEOUT_SECONDS: &str = "600";

struct Score {
    seconds: f64,
    examples: usize,
    /// The examples that are one sentence with two trees.
    unifying: usize,
}

pub fn run() -> Result {
    let rightmost = child::rightmost("release")?;
    println!("CPU time of one run each of `rightmost check` and `bison -Wcounterexamples`.");
    report::table(&[
        "Grammar",
        "Rightmost",
        "Bison",
        "Ratio",
        "Unifying, ours",
        "Unifying, Bison's",
    ]);
    for name in GRAMMARS {
        let grammar = child::real_grammar(name)?;
        let both = [check(&rightmost, &grammar)?, bison(&grammar)?];
        let times = both.iter().map(|score| report::time(score.seconds));
        let ratio = format!("{:.4}", both[0].seconds / both[1].seconds);
        let shares = both.iter().map(|score| format!("{} of {}", score.unifying, score.examples));
        report::row(&format!("`{name}`"), times.chain([ratio]).chain(shares));
    }
    Ok(())
}

fn check(rightmost: &Path, grammar: &Path) -> Result<Score> {
    let mut command = Command::new(rightmost);
    command.args(["check", "--json"]).arg(grammar);
    // Conflicts make it fail, so its status says nothing.
    let (output, seconds) = child::timed(|| Ok(command.output()?))?;
    if output.stdout.is_empty() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    let json = String::from_utf8(output.stdout)?;
    Ok(Score {
        seconds,
        examples: json.matches(r#""ambiguous":"#).count(),
        unifying: json.matches(r#""ambiguous":true"#).count(),
    })
}

fn bison(grammar: &Path) -> Result<Score> {
    let mut command = Command::new("timeout");
    command.args([TIMEOUT_SECONDS, "bison", "-Wcounterexamples", "-fsyntax-only"]).arg(grammar);
    let (output, seconds) = child::timed(|| Ok(command.env("LC_ALL", "C").output()?))?;
    let messages = String::from_utf8_lossy(&output.stderr);
    let examples = Vec::from_iter(messages.split("[-Wcounterexamples]").skip(1));
    if !output.status.success() || examples.is_empty() {
        return Err(format!("bison gave no examples ({}): {messages}", output.status).into());
    }
    Ok(Score {
        seconds,
        examples: examples.len(),
        unifying: examples.iter().filter(|example| !example.contains("First example")).count(),
    })
}
