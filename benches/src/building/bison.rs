//! Bison, as a yardstick.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Result, child};

/// The actions, the gotos, and each rule's head and length.
const TABLES: [&str; 8] =
    ["yypact", "yydefact", "yypgoto", "yydefgoto", "yytable", "yycheck", "yyr1", "yyr2"];

/// Generates a parser for `grammar`, and returns its path.
pub fn run(grammar: &Path) -> Result<PathBuf> {
    let parser = child::scratch("bison.c")?;
    child::output(Command::new("bison").arg("-Dlr.type=ielr").arg("-o").arg(&parser).arg(grammar))?;
    Ok(parser)
}

/// The size of the tables that Bison makes for `grammar`.
pub fn table_bytes(grammar: &Path) -> Result<usize> {
    let code = fs::read_to_string(run(grammar)?)?;
    let bytes = |name| array_bytes(&code, name).ok_or(format!("Bison wrote no `{name}`").into());
    TABLES.into_iter().map(bytes).sum()
}

/// Reads `static const yytype_int16 name[] = { 1, 2 };`.
fn array_bytes(code: &str, name: &str) -> Option<usize> {
    let (before, after) = code.split_once(&format!(" {name}[] ="))?;
    let bits = match before.rsplit_once("int")?.1 {
        "" => 32,
        bits => bits.parse().ok()?,
    };
    Some(after.split_once('}')?.0.split(',').count() * bits / 8)
}
