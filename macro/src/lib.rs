//! The procedural macro behind `rightmost::grammar!`. Depend on `rightmost`, not on this crate.

use proc_macro::TokenStream;

/// Takes the path of the runtime, a semicolon, and a grammar.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    rightmost_codegen::expand(input.into()).into()
}
