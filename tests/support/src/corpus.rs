//! Directories of grammars, each with its row of `expected.tsv`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use rightmost_core::grammar::Grammar;

/// A grammar file and what is expected of it.
pub struct Case {
    /// The file's name, less `.y`.
    pub name: String,
    /// Where it is.
    pub path: PathBuf,
    /// Its row, by column.
    pub expected: BTreeMap<String, String>,
}

impl Case {
    /// Reads the file.
    pub fn grammar(&self) -> Grammar {
        crate::yacc::read(&fs::read_to_string(&self.path).expect("the grammar is there"))
    }

    /// The figure in `column`, unless it is unknown.
    pub fn figure(&self, column: &str) -> Option<usize> {
        self.expected.get(column)?.parse().ok()
    }
}

/// The grammars of `tests/grammars`.
pub fn small() -> Vec<Case> {
    cases("tests/grammars")
}

/// The real grammars, which lie beside the workspace. A test that reads them must be `#[ignore]`d.
pub fn real() -> Vec<Case> {
    cases("../shared/grammars/real")
}

/// The grammar called `name` among `cases`.
pub fn named(cases: &[Case], name: &str) -> Grammar {
    cases.iter().find(|case| case.name == name).expect("the grammar is listed").grammar()
}

fn cases(directory: &str) -> Vec<Case> {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(directory);
    let table = fs::read_to_string(directory.join("expected.tsv")).expect("the table is there");
    let mut rows = table.lines().map(|line| line.split('\t').map(str::to_owned));
    let columns = rows.next().expect("the table has a heading");
    rows.map(|row| {
        let expected: BTreeMap<_, _> = columns.clone().zip(row).collect();
        let name = expected["name"].clone();
        Case { path: directory.join(format!("{name}.y")), name, expected }
    })
    .collect()
}
