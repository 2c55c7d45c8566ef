//! A user's crate, with Cargo's default profiles and a target folder of its own.

use std::cell::Cell;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::{Result, child, root};

pub struct Project {
    folder: PathBuf,
    action: Option<Action>,
    edits: Cell<usize>,
}

/// An action to edit.
struct Action {
    file: PathBuf,
    /// The file's text before the action, the action, and the text after it.
    parts: [String; 3],
}

impl Project {
    /// Writes a crate. `dependencies` is the end of its manifest.
    pub fn new(name: &str, dependencies: &str, files: &[(&str, &str)]) -> Result<Self> {
        let folder = child::scratch(name)?;
        let manifest = format!(
            "[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n\
             [dependencies]\n{dependencies}\n"
        );
        for (path, text) in [("Cargo.toml", &*manifest)].iter().chain(files) {
            fs::create_dir_all(folder.join(path).with_file_name(""))?;
            fs::write(folder.join(path), text)?;
        }
        // So that it builds the versions that are reported.
        fs::copy(root("benches/Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Self { folder, action: None, edits: Cell::new(0) })
    }

    /// Chooses the action to edit: the first `=> action` in `file`.
    pub fn editing(self, file: &str, action: &str) -> Result<Self> {
        let file = self.folder.join(file);
        let text = fs::read_to_string(&file)?;
        let (before, after) = (text.split_once(&format!("=> {action}")))
            .ok_or_else(|| format!("{} has no action `{action}`", file.display()))?;
        let parts = [before, action, after].map(str::to_owned);
        Ok(Self { action: Some(Action { file, parts }), ..self })
    }

    /// `program`, run in the crate's folder, without the settings that would change a build.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        let settings = ["CARGO_PROFILE_", "CARGO_INCREMENTAL", "RUSTFLAGS", "RUSTC_WRAPPER"];
        for (name, _) in std::env::vars_os() {
            if settings.iter().any(|setting| name.to_string_lossy().starts_with(setting)) {
                command.env_remove(name);
            }
        }
        command.current_dir(&self.folder).env("CARGO_TARGET_DIR", self.folder.join("target"));
        command.env("CARGO_NET_OFFLINE", "true");
        command
    }

    pub fn cargo(&self, arguments: &[&str]) -> Result<String> {
        child::output(self.command(env!("CARGO")).args(arguments))
    }

    /// The CPU time of a debug build of the crate and all that it depends on.
    pub fn build_cold(&self) -> Result<f64> {
        self.cargo(&["clean"])?;
        // Cargo would build our crates incrementally, and lint them, only because they are given by path here.
        let (whole, unlinted) =
            ("profile.dev.incremental=false", "build.rustflags='--cap-lints=allow'");
        child::seconds(|| self.cargo(&["build", "--config", whole, "--config", unlinted]))
    }

    /// The CPU time of `cargo build` or `cargo check` after an edit.
    pub fn rebuild(&self, subcommand: &str) -> Result<f64> {
        self.edit()?;
        child::seconds(|| self.cargo(&[subcommand]))
    }

    /// The resident bytes of the largest process in a build of the crate alone, with no cache.
    pub fn peak_memory(&self, profile: &str) -> Result<f64> {
        self.cargo(&["build", "--package=rightmost", "--profile", profile])?;
        let name = self.folder.file_name().unwrap_or_default().to_string_lossy();
        self.cargo(&["clean", "--package", &name, "--profile", profile])?;
        child::peak_memory(
            self.command("time"),
            env!("CARGO").as_ref(),
            &["build", "--profile", profile],
        )
    }

    fn edit(&self) -> Result {
        let Action { file, parts: [before, action, after] } =
            self.action.as_ref().expect("an action");
        // Each edit has another length, and so moves the rest of its line as typing does.
        self.edits.set(self.edits.get() + 1);
        let statements = "std::hint::black_box(0); ".repeat(self.edits.get());
        Ok(fs::write(file, format!("{before}=> {{ {statements}{action} }}{after}"))?)
    }
}
