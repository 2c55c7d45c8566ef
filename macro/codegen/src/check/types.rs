//! The types of values.

use std::rc::Rc;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Lifetime;

use crate::prelude::*;
use crate::quoting::{quote, site};
use crate::syntax::{self, rewrite};
pub(crate) use crate::syntax::{is_punct, mentions};

#[derive(Clone)]
pub enum Ty {
    /// No value.
    Unit,
    /// The result of an error that has been reported.
    Unknown,
    Known(Rc<Known>),
}

pub struct Known {
    pub tokens: TokenStream,
    /// Equal for types that are spelled alike, which can share a stack.
    pub key: String,
}

impl Ty {
    pub fn new(tokens: TokenStream) -> Self {
        let mut key = tokens.to_string();
        key.retain(|character| !matches!(character, ' ' | '\n'));
        if key == "()" { Self::Unit } else { Self::Known(Rc::new(Known { tokens, key })) }
    }

    /// A type as the user wrote it for a rule or token, where an elided lifetime is `'src`.
    pub fn written(ty: &syntax::Type) -> Self {
        let src = || Lifetime::new("'src", site());
        ty.tokens.clone().map_or(Self::Unknown, |tokens| Self::new(name_lifetimes(tokens, src)))
    }

    /// The type that `build` spells from `parts`, unless one of them is unknown.
    pub fn of(parts: &[Self], build: impl FnOnce() -> TokenStream) -> Self {
        if parts.iter().any(Self::is_unknown) { Self::Unknown } else { Self::new(build()) }
    }

    /// `()`, the one part, or a tuple of them.
    pub fn tuple(parts: &[Self]) -> Self {
        match parts {
            [] => Self::Unit,
            [part] => part.clone(),
            _ => Self::of(parts, || quote!((#(#parts),*))),
        }
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, Self::Unit)
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self, Self::Unknown)
    }

    pub fn key(&self) -> Option<&str> {
        if let Self::Known(known) = self { Some(&known.key) } else { None }
    }
}

/// An unknown type is spelled so that only the editor, which says nothing of it, may see it.
impl ToTokens for Ty {
    fn to_tokens(&self, output: &mut TokenStream) {
        match self {
            Self::Unit => output.extend(quote!(())),
            Self::Unknown => output.extend(quote!(Unknown)),
            Self::Known(known) => known.tokens.to_tokens(output),
        }
    }
}

/// Gives each elided lifetime of a type a name, as a struct's field needs. Those in the signature
/// of a function type are its own business.
pub fn name_lifetimes(ty: TokenStream, mut name: impl FnMut() -> Lifetime) -> TokenStream {
    rewrite(ty, &mut |before, rest| match rest {
        [TokenTree::Punct(and), after @ ..]
            if and.as_char() == '&' && !is_punct(after.first(), '\'') =>
        {
            let lifetime = name();
            Some((1, quote!(#and #lifetime)))
        }
        [tick, TokenTree::Ident(word), ..] if is_punct(Some(tick), '\'') && word == "_" => {
            Some((2, name().into_token_stream()))
        }
        [TokenTree::Group(inputs), after @ ..] if inputs.delimiter() == Delimiter::Parenthesis => {
            let TokenTree::Ident(word) = before.last()? else { return None };
            ["fn", "Fn", "FnMut", "FnOnce"].iter().find(|function| word == function)?;
            let output = if is_punct(after.first(), '-') {
                2 + extent(&after[2.min(after.len())..])
            } else {
                0
            };
            let signature = &rest[..rest.len().min(1 + output)];
            Some((signature.len(), signature.iter().cloned().streamed()))
        }
        _ => None,
    })
}

/// How many of `tokens` make up the type that they start with.
pub fn extent(tokens: &[TokenTree]) -> usize {
    let mut open = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Punct(punct) = token else { continue };
        match punct.as_char() {
            '>' if is_punct(tokens[..index].last(), '-') => {}
            '>' | ',' | ';' if open == 0 => return index,
            '>' => open -= 1,
            '<' => open += 1,
            _ => {}
        }
    }
    tokens.len()
}

/// Replaces each of a rule's parameters by the type of its argument, in a type or an action.
pub fn substitute(tokens: TokenStream, arguments: &[(&str, &Ty)]) -> TokenStream {
    if arguments.is_empty() {
        return tokens;
    }
    rewrite(tokens, &mut |before, rest| {
        let TokenTree::Ident(word) = &rest[0] else { return None };
        let (_, ty) = arguments.iter().find(|argument| word == argument.0)?;
        if is_member(before) {
            return None;
        }
        Some((1, if is_path(rest.get(1..3)) { quote!(<#ty>) } else { quote!(#ty) }))
    })
}

fn is_path(pair: Option<&[TokenTree]>) -> bool {
    pair.is_some_and(|pair| pair.iter().all(|token| is_punct(Some(token), ':')))
}

/// Whether a name after `before` is a field, a lifetime or the rest of a path.
pub fn is_member(before: &[TokenTree]) -> bool {
    is_punct(before.last(), '.')
        || is_punct(before.last(), '\'')
        || is_path(before.last_chunk::<2>().map(|pair| &pair[..]))
}
