//! Completes the names of rules and tokens.
//!
//! A name with the editor's marker in it is unknown. Each unknown name is written as a path into a
//! module that lists what may stand there, and one spare path follows. So where the marked name
//! stands in one expansion, the other has a path into the same module, even if nothing was typed.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::declarations::Declaration;
use super::uses::Role;
use crate::syntax::Name;

/// The paths, which go first, and the modules, which go last as they copy the user's text.
pub(super) fn completion(
    unknown: &[(Name, Role)],
    declarations: &[Declaration<'_>],
) -> (TokenStream, TokenStream) {
    let (mut paths, mut modules) = (TokenStream::new(), TokenStream::new());
    let unlisted = super::unlisted();
    for role in [Role::Symbol, Role::Token, Role::Level] {
        let module = format_ident!("__names{}", role as usize);
        let names = unknown.iter().filter(|name| name.1 == role).map(|name| name.0.ident());
        paths.extend(quote!(#(#module::#names;)* #module::__spare;));
        let offered = declarations.iter().filter(|declaration| declaration.fits(role));
        let constants = offered.map(|Declaration { name, docs, ty, .. }| {
            let (name, ty) = (name.copy(), super::declarations::copied(quote!(#ty)));
            quote!(#docs pub const #name: #ty;)
        });
        modules.extend(quote!(#unlisted mod #module { use super::*; #(#constants)* }));
    }
    (quote!(const _: () = { #paths };), modules)
}
