//! The command's arguments and its help.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use rightmost_core::Construction;

/// Check, try, import and document LR grammars.
///
/// FILE is a Rust file that holds `grammar!` calls, or a yacc or Bison file.
#[derive(Parser)]
#[command(
    name = "rightmost",
    version,
    after_help = "\
Examples:
  rightmost check src/parser.rs
  echo '1 + 2' | rightmost parse src/parser.rs
  rightmost import gram.y > src/parser.rs
  rightmost report gram.y -o gram.html
  rightmost generate gram.y --count 5

Exit status:
  0  all is well
  1  the grammar or the input is at fault
  2  the call is wrong, or a file cannot be read or written"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build a grammar and explain its conflicts
    #[command(after_help = "\
Examples:
  rightmost check src/parser.rs
  rightmost check gram.y --construction lalr --json --no-explain
  rightmost check gram.y --dot | dot -Tsvg > automaton.svg")]
    Check(Check),
}

/// Which grammar to build, and how.
#[derive(Args)]
pub struct Selection {
    /// A Rust file with `grammar!` calls, or a yacc or Bison file
    pub file: PathBuf,
    /// The grammar to take, of several in the file
    #[arg(long, value_name = "NAME")]
    pub grammar: Option<String>,
    /// How to build the automaton [default: what the file says, or else ielr]
    #[arg(long, value_name = "NAME", value_parser = one_of(Construction::ALL))]
    pub construction: Option<Construction>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub selection: Selection,
    /// Print one JSON object a line for each grammar
    #[arg(long)]
    pub json: bool,
    /// Count the conflicts without explaining them
    #[arg(long)]
    pub no_explain: bool,
    /// Print the automaton for Graphviz
    #[arg(long, conflicts_with = "json")]
    pub dot: bool,
}

fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(|name| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("unknown name")
    })
}
