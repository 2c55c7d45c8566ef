//! Runs other programs, and takes their CPU time.

use std::path::PathBuf;
use std::process::Command;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use crate::{Result, root};

/// The user and system time of the children that `work` waits for, and of theirs.
pub fn seconds<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    Ok(timed(work)?.1)
}

/// Like [`seconds`], with the result of `work`.
pub fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let spent = || {
        getrusage(UsageWho::RUSAGE_CHILDREN)
            .map(|usage| (usage.user_time() + usage.system_time()).num_microseconds())
    };
    let start = spent()?;
    let result = work()?;
    Ok((result, (spent()? - start) as f64 / 1e6))
}

/// What `command` prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        let messages = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?}: {}\n{messages}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// A path in the folder for what the benchmarks write.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = root("benches/target/scratch");
    std::fs::create_dir_all(&folder)?;
    Ok(folder.join(name))
}

/// The path of one of the real grammars.
pub fn real_grammar(name: &str) -> Result<PathBuf> {
    let path = root("../shared/grammars/real").join(name);
    path.canonicalize().map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Builds the `rightmost` command with Cargo's `profile`, and returns its path.
pub fn rightmost(profile: &str) -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(root("cli")).args(["build", "--profile", profile, "--bin", "rightmost"]);
    output(cargo.arg("--target-dir").arg(root("target")))?;
    Ok(root("target").join(if profile == "dev" { "debug" } else { profile }).join("rightmost"))
}
