//! Any tokens inside `grammar!` expand to something, in good time.

#![no_main]

use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(grammar) = text.parse::<TokenStream>() {
        rightmost_codegen::expand(quote::quote!(rightmost; #grammar));
    }
    // Otherwise every text is kept, for its spans' sake.
    proc_macro2::extra::invalidate_current_thread_spans();
});
