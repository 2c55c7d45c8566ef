//! Any tokens inside `grammar!` expand to something, in good time.

#![no_main]

use proc_macro2::TokenStream;
use rightmost_codegen::Host;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(grammar) = text.parse::<TokenStream>() {
        for host in [Host::Compiler, Host::Editor] {
            rightmost_codegen::expand(quote::quote!(rightmost; #grammar), host);
        }
    }
    // Otherwise every text is kept, for its spans' sake.
    proc_macro2::extra::invalidate_current_thread_spans();
});
