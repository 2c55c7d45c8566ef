//! Derives each variant of a grammar from one copy of its rules.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for workload in ["json", "arithmetic", "lua"] {
        let part = |name| read(&format!("src/{workload}/lalrpop/{name}.lalrpop"));
        let (logos, rules) = (part("logos")?, part("rules")?);
        let ascent = logos.replacen("\ngrammar", "\n#[recursive_ascent]\ngrammar", 1);
        assert_ne!(ascent, logos, "no line of {workload}'s header starts with `grammar`");
        let mut variants = vec![("tables", logos), ("ascent", ascent)];
        if workload != "lua" {
            variants.push(("lexer", part("lexer")?));
        }
        for (variant, header) in variants {
            let path = out.join(format!("{workload}_{variant}.lalrpop"));
            fs::write(&path, header + &rules)?;
            lalrpop::Configuration::new().set_out_dir(&out).process_file(path)?;
        }
    }
    lua_on_logos(&out)
}

/// The example's grammar, with logos's tokens in place of its lexer.
fn lua_on_logos(out: &Path) -> Result<()> {
    let example = read("../examples/lua/grammar.rs")?;
    let rules = example.find("left \"or\";").ok_or("the Lua example's rules have moved")?;
    let tokens = read("src/lua/tokens.rightmost")?;
    let grammar = format!("rightmost::grammar! {{\n{tokens}{}", &example[rules..]);
    Ok(fs::write(out.join("lua_on_logos.rs"), grammar)?)
}

fn read(path: &str) -> Result<String> {
    println!("cargo::rerun-if-changed={path}");
    fs::read_to_string(path).map_err(|error| format!("{path}: {error}").into())
}
