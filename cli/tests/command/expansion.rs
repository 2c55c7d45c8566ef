//! The macro's expansions, called as a library.

use proc_macro2::{Group, TokenStream, TokenTree};
use rightmost_codegen::{Host, expand};
use rightmost_test_support::corpus;

use crate::{fetch, output};

fn size(tokens: TokenStream) -> usize {
    let size =
        |token| if let TokenTree::Group(group) = token { 2 + size(group.stream()) } else { 1 };
    tokens.into_iter().map(size).sum()
}

/// The inside of the call that ends a Rust file.
fn grammar(file: &str) -> TokenStream {
    let last = file.parse::<TokenStream>().unwrap().into_iter().last();
    let Some(TokenTree::Group(grammar)) = last else { panic!("no call is last") };
    grammar.stream()
}

fn expansion(grammar: TokenStream, host: Host) -> TokenStream {
    expand("rightmost;".parse::<TokenStream>().unwrap().into_iter().chain(grammar).collect(), host)
}

/// rust-analyzer refuses an expansion of 2,097,152 tokens.
#[test]
#[ignore = "reads ../shared"]
fn postgres_expands_to_a_quarter_of_what_the_editor_takes() {
    let postgres = corpus::real().into_iter().find(|case| case.name == "postgres").unwrap();
    let expansion =
        expansion(grammar(&output(&format!("import {}", fetch(&postgres)))), Host::Editor);
    assert!(!expansion.to_string().contains("compile_error"));
    let size = size(expansion);
    assert!(size < 500_000, "{size} tokens");
}

/// `tokens` without one of them, for each one from position `first` on, at any depth.
fn deletions(tokens: TokenStream, first: usize) -> Vec<TokenStream> {
    let tokens = Vec::from_iter(tokens);
    let mut all = Vec::new();
    for (index, token) in tokens.iter().enumerate().skip(first) {
        let mut replacements = vec![None];
        if let TokenTree::Group(group) = token {
            let inner = deletions(group.stream(), 0).into_iter();
            replacements
                .extend(inner.map(|inside| Some(Group::new(group.delimiter(), inside).into())));
        }
        all.extend(replacements.into_iter().map(|replacement| {
            let (before, after) =
                (tokens[..index].iter().cloned(), tokens[index + 1..].iter().cloned());
            before.chain(replacement).chain(after).collect()
        }));
    }
    all
}

#[test]
fn the_grammar_is_still_declared_without_any_one_token_after_its_name() {
    let files = [
        ("Calc", include_str!("../../../tests/editor/project/calc.rs")),
        ("Script", include_str!("../../../tests/editor/project/script.rs")),
    ];
    for (name, file) in files {
        let whole = grammar(file);
        let position =
            whole.clone().into_iter().position(|token| token.to_string() == name).unwrap();
        let hosts = [Host::Compiler, Host::Editor].into_iter().cycle();
        for (broken, host) in deletions(whole, position + 2).into_iter().zip(hosts) {
            let expansion = expansion(broken.clone(), host).to_string();
            assert!(expansion.contains(&format!("pub struct {name} < >")), "{broken}");
        }
    }
}
