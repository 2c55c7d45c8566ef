//! The expansion for rust-analyzer: the grammar as live Rust, without a parser behind it.
//!
//! The editor follows a token into the expansion by its span, and shows whatever it finds there.
//! So a name's span is on one declaration or one use, and copies of it get the span of the call.
//!
//! It completes by expanding again with a marker at the cursor, and looks at the same offset in
//! both expansions. So all that comes before a piece of the user's code must not depend on that
//! piece, nor on the errors. Hence the order: unknown names, actions, and then the rest.

mod actions;
mod completion;
mod declarations;
mod uses;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use rightmost_core::Built;

use super::{Context, api, machine, messages, trees};
use crate::Host;
use crate::diagnostic::Diagnostics;
use crate::model::Model;
use crate::syntax::respan;

/// The expansion of a grammar's own call.
pub(super) fn grammar(
    context: &Context<'_>,
    parser: Option<(&Model, &Built)>,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let (name, holder, unlisted) = (context.grammar_name(), holder(context), unlisted());
    let machine = declarations::without_generics(context, machine::stub(context));
    let live = live(context, &machine);
    let (trees, api) = (trees::trees(context), api::api(context, parser));
    let (rightmost, messages) = (context.rightmost, messages::errors(diagnostics));
    let alias = context.source.has_parts.then(|| quote!(use #rightmost as rightmost;));
    quote! {
        #[allow(warnings)]
        const _: () = { #live };
        #alias
        #unlisted pub(crate) mod #holder { pub struct #name; }
        #trees #api #messages
    }
}

/// The expansion of a `rules` call, for the grammar in `module`. That declares every name. Both
/// report every error, as the editor shows only those in the file of the call.
pub(super) fn part(
    context: &Context<'_>,
    module: &TokenStream,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let messages = messages::errors(diagnostics);
    let live = live(context, &TokenStream::new());
    quote! {
        #[allow(warnings)]
        const _: () = { use #module::*; #live };
        #messages
    }
}

impl Context<'_> {
    /// The editor goes to a declaration in another file only if all of its tokens are there. So
    /// this moves a `foreign` one to its `name`.
    pub(super) fn located(
        &self,
        declaration: TokenStream,
        foreign: bool,
        name: Span,
    ) -> TokenStream {
        if !foreign || self.host != Host::Editor {
            return declaration;
        }
        respan(declaration, &|token| match token {
            TokenTree::Ident(word) if word == "$crate" => Ident::new("rightmost", name).into(),
            mut token => {
                token.set_span(name);
                token
            }
        })
    }
}

/// The names and the code of the call, with `more` items that use the runtime.
fn live(context: &Context<'_>, more: &TokenStream) -> TokenStream {
    let (rightmost, declarations) = (context.rightmost, declarations::all(context));
    let uses = uses::Uses::new(context, &declarations);
    let (paths, modules) = completion::completion(&uses.unknown, &declarations);
    let actions = actions::actions(context);
    let functions = declarations::functions(context, &declarations, uses);
    quote! {
        use #rightmost::__private::{self as __rt, LendMut as _};
        #paths
        const _: () = { #actions };
        const _: () = { #functions #more };
        #modules
    }
}

/// The module of the type that has a function for each private name. That type is named after the
/// grammar, since hovers show it.
fn holder(context: &Context<'_>) -> Ident {
    format_ident!("__{}", context.grammar_name())
}

/// Keeps an item out of the editor's completions, which `doc(hidden)` does only in other crates.
pub fn unlisted() -> TokenStream {
    quote!(#[doc(hidden)] #[unstable(feature = "rightmost", issue = "none")])
}
