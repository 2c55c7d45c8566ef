//! What a second token of lookahead costs to build: C11 with one place that needs it, against plain
//! C11 with one token. Usage: `lookahead RIGHTMOST C11.y`, with an unoptimised `rightmost`, since
//! that is how the macro runs.

use std::error::Error;
use std::path::Path;
use std::process::{self, Command};
use std::time::{Duration, Instant};
use std::{env, fs};

/// A name before `(` may now be a tag, in any expression. Only the token after `(` tells.
const SPOT: &str =
    "\nprimary_expression : tag OPEN_PARENTHESIS '@' CLOSE_PARENTHESIS ;\ntag : IDENTIFIER ;\n";

/// The most that the second token may cost, as a multiple of the time with one.
const TARGET: f64 = 3.0;

const ROUNDS: usize = 30;

/// How long it takes to check `grammar`, and whether it is free of conflicts.
fn check(rightmost: &str, grammar: &Path, k: &str) -> Result<(Duration, bool), Box<dyn Error>> {
    let mut command = Command::new(rightmost);
    command.arg("check").arg(grammar).args(["--no-explain", "--lookahead", k]);
    let start = Instant::now();
    let status = command.output()?.status;
    Ok((start.elapsed(), status.success()))
}

fn ratio(rightmost: &str, plain: &Path, spotted: &Path) -> Result<f64, Box<dyn Error>> {
    if check(rightmost, spotted, "1")?.1 {
        return Err("the added place does not need a second token".into());
    }
    // The fastest of alternating runs is the one that other work disturbed least.
    let mut best = [Duration::MAX; 2];
    for _ in 0..ROUNDS {
        for (best, (grammar, k)) in best.iter_mut().zip([(plain, "1"), (spotted, "2")]) {
            let (time, true) = check(rightmost, grammar, k)? else {
                return Err(format!("{} is refused at k = {k}", grammar.display()).into());
            };
            *best = time.min(*best);
        }
    }
    println!("k = 1: {:.1?}\nk = 2: {:.1?}", best[0], best[1]);
    Ok(best[1].div_duration_f64(best[0]))
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, rightmost, plain] = &Vec::from_iter(env::args())[..] else {
        return Err("usage: lookahead RIGHTMOST C11.y".into());
    };
    let spotted = env::temp_dir().join(format!("rightmost-lookahead-{}.y", process::id()));
    fs::write(&spotted, fs::read_to_string(plain)? + SPOT)?;
    let ratio = ratio(rightmost, Path::new(plain), &spotted);
    fs::remove_file(spotted)?;
    let ratio = ratio?;
    println!("ratio: {ratio:.2}");
    if ratio > TARGET { Err(format!("the target is {TARGET}").into()) } else { Ok(()) }
}
