//! Imported grammars, compiled in a scratch crate.

use std::fs;
use std::path::Path;
use std::process::Command;

use rightmost_test_support::corpus;

use crate::{Run, TRICKY, directory, execute, fetch, output, pipe, write};

/// Names that mean something to Rust or to `grammar!`.
const AWKWARD: &str = "%token Self pub token _ a1 A1 \"\" \"\\u202e\"\n%left error pub token\n%%\n\
    type: fn | Token | list | Self pub token | _ a1 A1 \"\" \"\\u202e\" { \u{202e} };\n\
    fn: 'f' %prec error; Token: 't' super; list: 'l'; super: 's';";

/// A function that prints the verdict of a compiled parser on each line of `MODULE.txt`.
fn driver(module: &str, rust: &str) -> String {
    let after = |marker| rust.split(marker).nth(1).unwrap().split([' ', ';']).next().unwrap();
    let arms = rust.lines().filter_map(|line| line.strip_prefix("    token ")?.strip_suffix(';'));
    let arms = arms.map(|line| line.rsplit_once(" = ").unwrap());
    let arms =
        String::from_iter(arms.map(|(name, token)| format!("{name:?} => {module}::{token},\n")));
    format!(
        r#"for line in std::fs::read_to_string("{module}.txt").unwrap().lines() {{
            let tokens = line.split_whitespace().map(|name| match name {{ {arms} _ => panic!() }});
            match {module}::{}::{}().parse(tokens) {{
                Ok(()) => println!("accepted"),
                Err(error) => println!("error at {{}}", error.span().start),
            }}
        }}"#,
        after("pub grammar "),
        after("pub rule "),
    )
}

#[test]
#[ignore = "reads ../shared, and runs cargo"]
fn imports_compile_without_warnings_and_parse_as_the_command_does() {
    write("tricky.y", TRICKY);
    write("token.y", AWKWARD);
    let files = corpus::real()
        .iter()
        .map(fetch)
        .chain(["tricky.y", "token.y"].map(String::from))
        .collect::<Vec<_>>();
    let (mut modules, mut drivers, mut expected) = (String::new(), String::new(), Vec::new());
    for file in &files {
        let (module, rust) = (file.trim_end_matches(".y"), output(&format!("import {file}")));
        write(&format!("{module}.rs"), &rust);
        modules += &format!("mod {module};\n");
        if ["c11", "postgres"].contains(&module) {
            let sentences = output(&format!("generate {module}.rs"));
            // Without its second token, a sentence is most often none.
            let broken = sentences.lines().map(|line| {
                let words = line.split(' ').enumerate().filter(|word| word.0 != 1);
                Vec::from_iter(words.map(|word| word.1)).join(" ") + "\n"
            });
            let broken = String::from_iter(broken);
            expected.extend(sentences.lines().map(|_| "accepted".to_owned()));
            expected.extend(pipe(&format!("parse {file}"), &broken).out.lines().map(|line| {
                if line.starts_with('(') { "accepted" } else { line.split(':').next().unwrap() }
                    .to_owned()
            }));
            write(&format!("{module}.txt"), sentences + &broken);
            drivers += &driver(module, &rust);
        }
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "[package]\nname = 'imported'\nedition = '2024'\n[[bin]]\nname = 'imported'\npath = 'main.rs'\n\
         [dependencies]\nrightmost = {{ path = {:?} }}\n[profile.dev]\ndebug = 'line-tables-only'\n\
         incremental = false\n[workspace]\n",
        root.join("runtime"),
    );
    write("Cargo.toml", manifest);
    write("main.rs", format!("#![deny(warnings)]\n{modules}fn main() {{ {drivers} }}"));
    fs::copy(root.join("Cargo.lock"), directory().join("Cargo.lock")).unwrap();
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    let Run { status, out, err } =
        execute(cargo.args(["run", "--quiet", "--offline", "--target-dir"]).arg(target));
    assert!(status == 0 && err.is_empty(), "{err}");
    assert!(out.lines().eq(&expected));
    assert!(expected.iter().filter(|line| line.starts_with("error")).count() > 500);
}
