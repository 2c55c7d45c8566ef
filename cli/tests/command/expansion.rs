//! The size of a large grammar's expansion in the editor, which refuses one of 2,097,152 tokens.

use proc_macro2::{TokenStream, TokenTree};
use rightmost_codegen::{Host, expand};
use rightmost_test_support::corpus;

use crate::{fetch, output};

fn size(tokens: TokenStream) -> usize {
    let size =
        |token| if let TokenTree::Group(group) = token { 2 + size(group.stream()) } else { 1 };
    tokens.into_iter().map(size).sum()
}

#[test]
#[ignore = "reads ../shared"]
fn postgres_expands_to_a_quarter_of_what_the_editor_takes() {
    let postgres = corpus::real().into_iter().find(|case| case.name == "postgres").unwrap();
    let rust: TokenStream = output(&format!("import {}", fetch(&postgres))).parse().unwrap();
    let Some(TokenTree::Group(grammar)) = rust.into_iter().last() else {
        panic!("no call is last")
    };
    let mut call: TokenStream = "rightmost;".parse().unwrap();
    call.extend(grammar.stream());
    let expansion = expand(call, Host::Editor);
    assert!(!expansion.to_string().contains("compile_error"));
    let size = size(expansion);
    println!("{size} tokens");
    assert!(size < 500_000, "{size} tokens");
}
