//! Code that drops values without recursion. The runtime's `machine::dismantle` is its other half.
//!
//! The compiler decides which types can be taken apart. Only tuples are opened by their spelling, as
//! a trait cannot tell their trees from their other members.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;

use super::{Context, number};
use crate::check::types::{Ty, extent, is_punct};
use crate::lower::{Tree, Variant};
use crate::prelude::*;
use crate::quoting::{format_ident, quote, site};
use crate::syntax::respan;

/// Types that hold nothing, which spares most values any code.
const LEAVES: &[&str] = &[
    "bool", "char", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128",
    "isize", "f32", "f64", "String", "Span",
];

/// The runtime's `Container`s that hold their first argument.
const CONTAINERS: &[&str] = &["Box", "Option", "Result", "Vec", "VecDeque", "Rc", "Arc"];

/// How to get at the trees in a value.
enum Shape {
    /// It has none.
    Leaf,
    /// By `Dismantle`, if it has that.
    Whole,
    Tuple(Vec<Shape>),
    /// A container of this type, which has a tuple in it.
    Container(TokenStream, Box<Shape>),
}

impl Shape {
    fn of(ty: &Ty) -> Self {
        ty.key().map_or(Self::Leaf, |_| Self::spelled(&Vec::from_iter(ty.to_token_stream())))
    }

    fn spelled(ty: &[TokenTree]) -> Self {
        let open = ty.iter().position(|token| is_punct(Some(token), '<')).unwrap_or(ty.len());
        let is_named = |names: &[&str]| matches!(ty[..open].last(), Some(TokenTree::Ident(last)) if names.iter().any(|name| last == name));
        match ty {
            [TokenTree::Group(group)] if group.delimiter() != Delimiter::Bracket => {
                Self::grouped(&Vec::from_iter(group.stream()))
            }
            [TokenTree::Punct(mark), ..] if matches!(mark.as_char(), '&' | '*') => Self::Leaf,
            _ if open == ty.len() && is_named(LEAVES) => Self::Leaf,
            [.., last] if is_named(CONTAINERS) && is_punct(Some(last), '>') => {
                let item = &ty[open + 1..][..extent(&ty[open + 1..])];
                match Self::spelled(item) {
                    plain @ (Self::Leaf | Self::Whole) => plain,
                    shape => Self::Container(item.iter().cloned().streamed(), Box::new(shape)),
                }
            }
            _ => Self::Whole,
        }
    }

    /// A tuple, or one type in brackets.
    fn grouped(mut rest: &[TokenTree]) -> Self {
        if !rest.is_empty() && extent(rest) == rest.len() {
            return Self::spelled(rest);
        }
        let mut members = Vec::new();
        while !rest.is_empty() {
            let length = extent(rest);
            members.push(Self::spelled(&rest[..length]));
            rest = rest.get(length + 1..).unwrap_or_default();
        }
        if members.iter().all(Self::is_leaf) { Self::Leaf } else { Self::Tuple(members) }
    }

    fn is_leaf(&self) -> bool {
        matches!(self, Self::Leaf)
    }

    /// A pattern for the value. It adds to `code` what gives its bindings to `__parts`.
    fn pattern(&self, code: &mut Vec<TokenStream>) -> TokenStream {
        let name = format_ident!("__part{}", code.len());
        match self {
            Self::Leaf => return quote!(_),
            Self::Tuple(members) => {
                let members = members.iter().map(|member| member.pattern(code));
                return quote!((#(#members,)*));
            }
            Self::Whole => {
                code.push(quote!(__rt::Part(#name, __rt::PhantomData::<()>).__add(__parts);))
            }
            Self::Container(item, shape) => {
                let mut inner = Vec::new();
                let pattern = shape.pattern(&mut inner);
                code.push(quote! {
                    __rt::Part(#name, __rt::PhantomData::<#item>).__each(|#pattern| { #(#inner)* });
                });
            }
        }
        quote!(#name)
    }
}

/// A closure that drops a value of type `ty`, unless a plain drop will do.
pub(super) fn dropper(ty: &Ty) -> Option<TokenStream> {
    let (shape, mut code) = (Shape::of(ty), Vec::new());
    let pattern = shape.pattern(&mut code);
    (!shape.is_leaf())
        .then(|| quote!(|#pattern: __rt::Same<#ty>| __rt::Parts::of(|__parts| { #(#code)* })))
}

/// The impls of `Dismantle` for the tree types. Without `bodies` they only have to type-check.
pub(super) fn impls(context: &Context<'_>, bodies: bool) -> TokenStream {
    let each = context.resolved.trees.iter().map(|tree| {
        let rule = &context.source.rules[tree.rule.index()];
        let (name, none) = (rule.name.ident(), syn::Generics::default());
        let (parameters, arguments, bounds) = rule.tree().unwrap_or(&none).split_for_impl();
        let header = ours(quote!(impl #parameters __rt::Dismantle for #name #arguments #bounds));
        let body = bodies.then(|| take_apart(tree));
        quote! {
            #[allow(deprecated)]
            #header {
                #[inline]
                #[doc(hidden)]
                fn take_apart<'__a>(self, __parts: &mut __rt::Parts<'__a>) where Self: '__a { #body }
            }
        }
    });
    each.streamed()
}

fn take_apart(tree: &Tree) -> TokenStream {
    let arms: Vec<_> = tree.variants.iter().filter_map(arm).gather();
    if arms.is_empty() {
        return TokenStream::new();
    }
    let others = (arms.len() < tree.variants.len()).then(|| quote!(_ => {}));
    quote! {
        let mut __tree = __rt::Some(self);
        match __rt::Whole(&mut __tree).__open() { #(#arms)* #others }
    }
}

/// The arm for `variant`, if it may hold a tree.
fn arm(variant: &Variant) -> Option<TokenStream> {
    let mut code = Vec::new();
    let fields = variant.fields.iter().enumerate().map(|(index, field)| {
        let index = number(index).into_token_stream();
        let member = field.name.as_ref().map_or(index, |name| ours(quote!(#name)));
        let pattern = Shape::of(&field.ty).pattern(&mut code);
        quote!(#member: #pattern,)
    });
    let fields: TokenStream = fields.streamed();
    let name = variant.name.iter().map(|name: &Ident| ours(quote!(#name)));
    (!code.is_empty()).then(|| quote!(Self #(::#name)* { #fields } => { #(#code)* }))
}

/// `tokens` at the call, so that the user's own spans stay on the declarations alone.
fn ours(tokens: TokenStream) -> TokenStream {
    respan(tokens, &|mut token| {
        if !matches!(&token, TokenTree::Ident(word) if word == "$crate") {
            token.set_span(site());
        }
        token
    })
}
