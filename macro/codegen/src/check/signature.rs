//! A grammar's generics, parameters, input and error type.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use rightmost_core::sorted::sort_by_key;
use syn::{GenericParam, Lifetime};

use super::types::{Ty, extent, is_punct, name_lifetimes};
use crate::diagnostic::Diagnostics;
use crate::prelude::*;
use crate::quoting::{format_ident, quote, site};
use crate::syntax::{self, Source, rewrite};

/// What the parser reads.
pub enum Input {
    Text,
    Bytes,
    Tokens(Ty),
}

/// How an action gets at a parameter.
pub enum Access {
    /// It is `&mut T`, and is borrowed again.
    Reborrow,
    /// It is `&T`.
    Copy,
    /// It is declared `mut`, and is lent as `&mut`.
    Mutable,
    /// It is copied if its type allows, and else lent as `&mut`.
    Lend,
}

pub struct Parameter {
    pub name: Ident,
    pub ty: Ty,
    pub access: Access,
}

/// A generic parameter, without its bounds.
pub struct Generic {
    /// As an argument: `'a`, `T` or `N`.
    pub name: TokenStream,
    /// As a parameter: `'a`, `T`, `T: ?Sized` or `const N: usize`.
    pub declaration: TokenStream,
    /// A covariant type that uses it.
    pub marker: TokenStream,
    pub is_lifetime: bool,
    /// Whether the grammar's type has it. The others belong to each entry point.
    pub on_grammar: bool,
}

pub struct Signature {
    /// `'src`, the user's generics, and those for what the parameters elide. Lifetimes come first.
    pub generics: Vec<Generic>,
    /// Every bound, as a `where` clause.
    pub bounds: TokenStream,
    pub parameters: Vec<Parameter>,
    pub input: Input,
    /// `type Error`, if it is given.
    pub error: Option<Ty>,
}

impl Generic {
    fn lifetime(lifetime: &Lifetime, on_grammar: bool) -> Self {
        let (name, marker) = (quote!(#lifetime), quote!(&#lifetime ()));
        Self { declaration: name.clone(), name, marker, is_lifetime: true, on_grammar }
    }

    fn ty(name: &Ident, maybe_unsized: bool, on_grammar: bool) -> Self {
        let relaxed = maybe_unsized.then(|| quote!(: ?::core::marker::Sized));
        let (declaration, marker) = (quote!(#name #relaxed), quote!(*const #name));
        Self { name: quote!(#name), declaration, marker, is_lifetime: false, on_grammar }
    }
}

impl Input {
    /// The type of a token as the input has it: the user's own, or a piece of the text.
    pub fn token_type(&self) -> Ty {
        let text = self.text();
        if let Self::Tokens(token) = self { token.clone() } else { Ty::new(quote!(&'src #text)) }
    }

    /// `str` or `[u8]`, for a grammar with the built-in lexer.
    pub fn text(&self) -> Option<TokenStream> {
        match self {
            Self::Text => Some(quote!(str)),
            Self::Bytes => Some(quote!([u8])),
            Self::Tokens(_) => None,
        }
    }
}

pub fn signature(source: &Source, diagnostics: &mut Diagnostics) -> Signature {
    let mut generics = vec![Generic::lifetime(&Lifetime::new("'src", site()), false)];
    let mut bounds = Vec::new();
    declared(&source.header.generics, &mut generics, &mut bounds);
    let mut parameters = Vec::new();
    for (index, parameter) in source.header.parameters.iter().enumerate() {
        let earlier = &source.header.parameters[..index];
        if earlier.iter().any(|earlier| earlier.name == parameter.name) {
            diagnostics.error(
                parameter.name.span(),
                format!("two parameters are named `{}`", parameter.name),
            );
        } else {
            parameters.push(self::parameter(parameter, &mut generics, &mut bounds));
        }
    }
    sort_by_key(&mut generics, |generic| !generic.is_lifetime);
    Signature {
        generics,
        bounds: if bounds.is_empty() { quote!() } else { quote!(where #(#bounds),*) },
        parameters,
        input: input(source, diagnostics),
        error: source.error_type.as_ref().map(Ty::written),
    }
}

fn declared(declared: &syn::Generics, generics: &mut Vec<Generic>, bounds: &mut Vec<TokenStream>) {
    for parameter in &declared.params {
        match parameter {
            GenericParam::Lifetime(syn::LifetimeParam { lifetime, bounds: outlives, .. }) => {
                generics
                    .extend((lifetime.ident != "src").then(|| Generic::lifetime(lifetime, true)));
                bounds.extend(outlives.iter().map(|other| quote!(#lifetime: #other)));
            }
            GenericParam::Type(syn::TypeParam { ident, bounds: traits, .. }) => {
                let (relaxed, traits): (Vec<_>, Vec<_>) = (traits
                    .iter()
                    .map(ToTokens::to_token_stream))
                .partition(|bound| is_punct(bound.clone().into_iter().next().as_ref(), '?'));
                generics.push(Generic::ty(ident, !relaxed.is_empty(), true));
                // With the user's span, the editor would show the parameter twice.
                let mut subject = ident.clone();
                subject.set_span(site());
                bounds.extend(traits.iter().map(|bound| quote!(#subject: #bound)));
            }
            GenericParam::Const(syn::ConstParam { ident, ty, .. }) => generics.push(Generic {
                name: quote!(#ident),
                declaration: quote!(const #ident: #ty),
                marker: quote!(()),
                is_lifetime: false,
                on_grammar: true,
            }),
        }
    }
    let predicates = declared.where_clause.iter().flat_map(|clause| &clause.predicates);
    bounds.extend(predicates.map(ToTokens::to_token_stream));
}

/// Names what the parameter's type elides, since the machine keeps it in a field.
fn parameter(
    parameter: &syntax::Parameter,
    generics: &mut Vec<Generic>,
    bounds: &mut Vec<TokenStream>,
) -> Parameter {
    let name = parameter.name.clone();
    let Some(tokens) = parameter.ty.tokens.clone() else {
        return Parameter { name, ty: Ty::Unknown, access: Access::Copy };
    };
    let tokens = name_lifetimes(tokens, || {
        let mut letters = ('a'..='z').map(|letter| format!("'{letter}"));
        let free =
            letters.find(|name| generics.iter().all(|generic| generic.name.to_string() != *name));
        let free = free.unwrap_or_else(|| format!("'a{}", generics.len()));
        let lifetime = Lifetime::new(&free, site());
        generics.push(Generic::lifetime(&lifetime, false));
        lifetime
    });
    let tokens = rewrite(tokens, &mut |_, rest| {
        matches!(&rest[0], TokenTree::Ident(word) if word == "impl").then(|| {
            let (ty, traits) = (format_ident!("Impl{}", generics.len()), &rest[1..extent(rest)]);
            generics.push(Generic::ty(&ty, false, false));
            bounds.push(quote!(#ty: #(#traits)*));
            (1 + traits.len(), quote!(#ty))
        })
    });
    let start: Vec<TokenTree> = tokens.clone().into_iter().take(4).gather();
    let access = match start.get(3) {
        _ if !is_punct(start.first(), '&') && parameter.mutable => Access::Mutable,
        _ if !is_punct(start.first(), '&') => Access::Lend,
        Some(TokenTree::Ident(word)) if word == "mut" => Access::Reborrow,
        _ => Access::Copy,
    };
    Parameter { name, ty: Ty::new(tokens), access }
}

fn input(source: &Source, diagnostics: &mut Diagnostics) -> Input {
    let Some(input) = &source.input_type else {
        return source.token_type.as_ref().map_or(Input::Text, |ty| Input::Tokens(Ty::written(ty)));
    };
    if let Some(token) = &source.token_type {
        diagnostics.error(
            input.place,
            "`type Input` is for the built-in lexer, which `type Token` replaces",
        );
        return Input::Tokens(Ty::written(token));
    }
    match Ty::written(input).key().map(|key| key.trim_start_matches("&'src")) {
        Some("[u8]") => return Input::Bytes,
        Some("str") | None => {}
        Some(_) => drop(diagnostics.error(input.place, "the input is `&str` or `&[u8]`")),
    }
    Input::Text
}
