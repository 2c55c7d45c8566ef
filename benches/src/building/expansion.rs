//! Expands a grammar inside the real compiler, with the macro as a debug build compiles it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use proc_macro2::{TokenStream, TokenTree};

use super::project::Project;
use crate::{Result, child};

/// How much a grammar expands to.
#[derive(Default)]
pub struct Size {
    /// Each delimiter counts as one.
    pub tokens: usize,
    /// In all byte strings.
    pub bytes: usize,
    /// In the byte strings of the constant `__TABLES`.
    pub table_bytes: usize,
}

/// The CPU time that rustc takes to start, and to parse and expand `file`. Its own report of the
/// pass is in wall time, so that serves only as the signal to stop it.
pub fn seconds(project: &Project, file: &str) -> Result<f64> {
    let mut rustc = rustc(project, file);
    rustc.args(["--emit=metadata", "--out-dir=target", "-Ztime-passes"]);
    // Only this format reports passes however short.
    rustc.arg("-Ztime-passes-format=json").stderr(Stdio::piped());
    child::seconds(|| {
        let mut rustc = rustc.spawn()?;
        let mut lines = BufReader::new(rustc.stderr.take().expect("a pipe")).lines();
        let is_last =
            |line: &String| line.contains("macro_expand_crate") || line.starts_with("error");
        let last = lines.by_ref().map_while(|line| line.ok()).find(is_last);
        rustc.kill()?;
        rustc.wait()?;
        match last {
            Some(line) if line.starts_with("error") => Err(line.into()),
            Some(_) => Ok(()),
            None => Err("rustc reported no `macro_expand_crate` pass".into()),
        }
    })
}

/// Measures the project's grammar as rustc prints it: with its token type, and derives expanded.
pub fn size(project: &Project) -> Result<Size> {
    let code = child::output(rustc(project, "src/grammar.rs").arg("-Zunpretty=expanded"))?;
    let mut size = Size::default();
    size.add(code.parse()?, false);
    if size.table_bytes == 0 {
        return Err("the expansion has no byte strings in a constant `__TABLES`".into());
    }
    Ok(size)
}

impl Size {
    fn add(&mut self, tokens: TokenStream, in_tables: bool) {
        let (mut after_const, mut is_table) = (false, in_tables);
        for token in tokens {
            self.tokens += 1;
            match &token {
                TokenTree::Group(group) => {
                    self.tokens += 1;
                    self.add(group.stream(), is_table);
                }
                TokenTree::Ident(name) if after_const && name == "__TABLES" => is_table = true,
                TokenTree::Punct(punct) if punct.as_char() == ';' => is_table = in_tables,
                TokenTree::Literal(literal) => {
                    if let syn::Lit::ByteStr(bytes) = syn::Lit::new(literal.clone()) {
                        let length = bytes.value().len();
                        self.bytes += length;
                        self.table_bytes += if is_table { length } else { 0 };
                    }
                }
                _ => {}
            }
            after_const = matches!(token, TokenTree::Ident(name) if name == "const");
        }
    }
}

fn rustc(project: &Project, file: &str) -> Command {
    let mut rustc = project.command("rustc");
    // Lets the stable compiler take `-Z`.
    rustc.env("RUSTC_BOOTSTRAP", "1");
    rustc.args([file, "--edition=2024", "--crate-type=lib", "--crate-name=grammar"]);
    rustc.args([
        "--extern=rightmost=target/debug/librightmost.rlib",
        "-Ldependency=target/debug/deps",
    ]);
    rustc
}
