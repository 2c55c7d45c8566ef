//! Completes the names of rules and tokens.
//!
//! A name with the editor's marker in it is unknown. Each unknown name is written as a path into a
//! module that lists what may stand there, and one spare path follows. So where the marked name
//! stands in one expansion, the other has a path into the same module, even if nothing was typed.

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

use super::declarations::Declaration;
use super::spans::copied;
use super::uses::Role;
use crate::prelude::*;
use crate::syntax::Name;
use crate::template::quote;

const ROLES: [Role; 3] = [Role::Symbol, Role::Token, Role::Level];

fn module(role: Role) -> Ident {
    format_ident!("names{}", role as usize)
}

/// The paths, into the modules within `holder`.
pub(super) fn paths(holder: &Ident, unknown: &[(Name, Role)]) -> TokenStream {
    let paths = ROLES.iter().map(|&role| {
        let names = unknown.iter().filter(|name| name.1 == role).map(|name| name.0.ident());
        let module = module(role);
        quote!(#(#holder::#module::#names;)* #holder::#module::spare;)
    });
    quote!(const _: () = { #(#paths)* };)
}

/// The modules. They copy the user's text, marker and all, so they go last.
pub(super) fn modules(declarations: &[Declaration<'_>]) -> TokenStream {
    let modules = ROLES.iter().map(|&role| {
        let offered = declarations.iter().filter(|declaration| declaration.fits(role));
        let constants = offered.map(|Declaration { name, docs, ty, .. }| {
            let (name, ty) = (name.copy(), copied(quote!(#ty)));
            quote!(#docs pub const #name: #ty;)
        });
        let module = module(role);
        quote!(pub mod #module { use super::super::*; #(#constants)* })
    });
    quote!(#(#modules)*)
}
