//! Prints the table of sizes in `docs/constructions.md`, from the grammars in `../shared`.

use rightmost_core::{Construction, build, pack};
use rightmost_test_support::corpus;

const GRAMMARS: [&str; 7] = ["cmake_expr", "lua", "awk", "c11", "java", "php", "postgres"];

fn main() {
    let cases = corpus::real();
    let grammars = GRAMMARS.map(|name| corpus::named(&cases, name));
    println!("| | {} |\n|---|{}", GRAMMARS.join(" | "), "--:|".repeat(GRAMMARS.len()));
    for &(name, construction) in Construction::ALL {
        let cells = grammars.each_ref().map(|grammar| match build(grammar, construction.into()) {
            Ok(built) => {
                let bytes = pack::pack(grammar, &built.table, |_| false).bytes();
                format!("{} / {bytes}", built.automaton.states.len())
            }
            Err(_) => "refused".to_owned(),
        });
        println!("| `{name}` | {} |", cells.join(" | "));
    }
}
