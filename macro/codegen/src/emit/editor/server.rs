//! Tells rust-analyzer from other editors that run macros in its server.

use proc_macro2::{TokenStream, TokenTree};
use quote::format_ident;

use crate::check::types::is_punct;
use crate::prelude::*;
use crate::template::quote;

/// Expands a call of the macro to a call of the one that suits the editor.
///
/// Only rust-analyzer sets `cfg(rust_analyzer)`, and only in the user's own crates, so the test has
/// to stand there. The compiler would warn of it, and so never gets this expansion.
pub fn expand_in_server(input: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(input);
    let rightmost = tokens.iter().take_while(|token| !is_punct(Some(token), ';'));
    let rightmost = quote!(#(#rightmost)*);
    let name = tokens.windows(2).find_map(|pair| match pair {
        [TokenTree::Ident(keyword), TokenTree::Ident(name)]
            if keyword == "grammar" || keyword == "rules" =>
        {
            Some(format_ident!("__{keyword}_{name}", span = proc_macro2::Span::call_site()))
        }
        _ => None,
    });
    let Some(name) = name else {
        return quote!(#rightmost::__private::grammar_for_compiler! { #(#tokens)* });
    };
    let unlisted = super::unlisted();
    quote! {
        #[cfg(rust_analyzer)]
        #unlisted
        mod #name { pub use #rightmost::__private::grammar_for_editor as expand; }
        #[cfg(not(rust_analyzer))]
        mod #name { pub use #rightmost::__private::grammar_for_compiler as expand; }
        #name::expand! { #(#tokens)* }
    }
}
