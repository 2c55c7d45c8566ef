//! Measures Rightmost beside its peers.

pub mod arithmetic;
mod json;
mod lalrpop;
mod lua;
mod parsing;
mod race;
mod random;
pub mod report;

use std::path::{Path, PathBuf};

pub use parsing::profile;

/// A value, or why it could not be measured.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Measures something, and prints it.
pub type Section = fn() -> Result;

/// Every section, by name.
pub const SECTIONS: &[(&str, Section)] = &[("parsing", parsing::run)];

/// A megabyte.
pub const MB: usize = 1_000_000;

/// The root of Rightmost's workspace, joined with `path`.
fn root(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

/// `items`, and then `item`. Unlike `vec![item]`, a list begun with this has room for more.
#[inline]
fn pushed<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}
