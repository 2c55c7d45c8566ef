//! Moves tokens, to choose which of them the editor finds.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use super::super::Context;
use crate::Host;
use crate::prelude::*;
use crate::syntax::respan;

impl Context<'_> {
    /// The editor goes to a declaration in another file only if all of its tokens are there. So
    /// this moves a `foreign` one to its `name`.
    pub(in crate::emit) fn located(
        &self,
        declaration: TokenStream,
        foreign: bool,
        name: Span,
    ) -> TokenStream {
        if !foreign || self.host != Host::Editor {
            return declaration;
        }
        respan(declaration, &|token| match token {
            // It means nothing without its own span. The grammar imports the crate by this name.
            TokenTree::Ident(word) if word == "$crate" => Ident::new("rightmost", name).into(),
            mut token => {
                token.set_span(name);
                token
            }
        })
    }

    /// Hides the grammar's generic parameters from the editor, which is to find only those that
    /// the actions see.
    pub(in crate::emit) fn without_generics(&self, tokens: TokenStream) -> TokenStream {
        let generics = self.signature.generics.iter().filter(|generic| generic.on_grammar);
        let names: Vec<String> = generics.map(|generic| generic.name.to_string()).gather();
        if names.is_empty() || self.host != Host::Editor {
            return tokens;
        }
        hidden(tokens, |word| names.iter().any(|name| word == name.trim_start_matches('\'')))
    }
}

/// A copy of `tokens` that the editor does not take for the original.
pub(super) fn copied(tokens: TokenStream) -> TokenStream {
    hidden(tokens, |_| true)
}

/// `tokens`, with each identifier that passes `test` moved to the call.
fn hidden(tokens: TokenStream, test: impl Fn(&Ident) -> bool) -> TokenStream {
    respan(tokens, &|mut token| {
        if matches!(&token, TokenTree::Ident(word) if word != "$crate" && test(word)) {
            token.set_span(Span::call_site());
        }
        token
    })
}
