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
mod server;
mod spans;
mod uses;

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use rightmost_core::Built;

use declarations::Declaration;
pub use server::expand_in_server;

use super::{Context, api, machine, messages, trees, views};
use crate::diagnostic::Diagnostics;
use crate::model::Model;
use crate::prelude::*;
use crate::template::quote;

/// The expansion of a grammar's own call.
pub(super) fn grammar(
    context: &Context<'_>,
    parser: Option<(&Model, &Built)>,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let (name, holder, unlisted) = (context.grammar_name(), holder(context), unlisted());
    let declarations = declarations::all(context);
    let machine = context.without_generics(machine::stub(context));
    let (live, functions) = live(context, &declarations, &machine);
    let (trees, api) = (trees::trees(context), api::api(context, parser));
    let (modules, messages) = (completion::modules(&declarations), messages::errors(diagnostics));
    let (rightmost, views) = (context.rightmost, views::views(context, None));
    let alias = context.source.has_parts.then(|| quote!(use #rightmost as rightmost;));
    quote! {
        #[allow(warnings)]
        const _: () = { #live };
        #[allow(warnings)]
        impl #holder::#name { #functions }
        #trees #api #alias #views
        #[allow(warnings)]
        #unlisted pub(crate) mod #holder { pub struct #name; #modules }
        #messages
    }
}

/// The expansion of a `rules` call, for the grammar in `module`. That declares every name. Both
/// report errors, as the editor shows only those in the file of the call.
pub(super) fn part(
    context: &Context<'_>,
    module: &TokenStream,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let messages = messages::errors(diagnostics);
    let (live, _) = live(context, &declarations::all(context), &TokenStream::new());
    quote! {
        #[allow(warnings)]
        const _: () = { use #module::*; #live };
        #messages
    }
}

/// The inside of a block with the call's code and with `more` items, and the functions that
/// declare private names.
fn live(
    context: &Context<'_>,
    declarations: &[Declaration<'_>],
    more: &TokenStream,
) -> (TokenStream, TokenStream) {
    let (rightmost, uses) = (context.rightmost, uses::Uses::new(context, declarations));
    let paths = completion::paths(&holder(context), &uses.unknown);
    let actions = actions::actions(context);
    let (functions, others) = declarations::functions(context, declarations, uses);
    let block = quote! {
        use #rightmost::__private::{self as __rt, LendMut as _};
        #paths
        #actions
        const _: () = { struct __Others; impl __Others { #others } #more };
    };
    (block, functions)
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
