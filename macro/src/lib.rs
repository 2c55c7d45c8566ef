//! The procedural macro behind `rightmost::grammar!`. Depend on `rightmost`, not on this crate.

use proc_macro::TokenStream;
use rightmost_codegen::Host;

/// Takes the path of the runtime, a semicolon, and a grammar.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    rightmost_codegen::expand(input.into(), host()).into()
}

/// rust-analyzer runs macros in a server that is named after it. `cfg(rust_analyzer)` cannot tell
/// us: testing it warns in the user's crate, and both expansions would have to be written.
fn host() -> Host {
    let program = std::env::current_exe().unwrap_or_default();
    let name = program.file_name().unwrap_or_default().to_string_lossy();
    if name.contains("rust-analyzer") { Host::Editor } else { Host::Compiler }
}
