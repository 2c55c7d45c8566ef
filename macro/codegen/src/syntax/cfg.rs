//! `#[cfg]` on a declaration or an alternative.
//!
//! A macro cannot ask whether a predicate holds. So it calls itself twice, under the predicate and
//! under its opposite, each time with the answer before the grammar. The compiler expands one of the
//! calls, and so settles one predicate a round.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use rightmost_core::hash::Map;

use super::{Attribute, is_punct};
use crate::prelude::*;
use crate::template::quote;

/// What has been learnt of the predicates, and what has not.
#[derive(Default)]
pub struct Answers {
    known: Map<String, bool>,
    /// The first predicate without an answer, in its parentheses.
    pub open: Option<TokenStream>,
}

fn key(predicate: &TokenStream) -> String {
    super::written(predicate)
}

/// The attribute that gives an answer.
pub fn answer(predicate: &TokenStream, holds: bool) -> TokenStream {
    if holds { quote!(#[__holds #predicate]) } else { quote!(#[__fails #predicate]) }
}

/// The two calls that ask about `predicate`.
pub fn ask(rightmost: &TokenStream, predicate: &TokenStream, grammar: &TokenStream) -> TokenStream {
    let (holds, fails) = (answer(predicate, true), answer(predicate, false));
    quote! {
        #[cfg #predicate]
        #rightmost::__private::grammar! { #rightmost; #holds #grammar }
        #[cfg(not #predicate)]
        #rightmost::__private::grammar! { #rightmost; #fails #grammar }
    }
}

/// Whether all of a list of predicates hold, if just the `options` are set. Each of those is written
/// as for rustc's `--cfg`.
pub fn evaluate(predicates: TokenStream, options: &[String]) -> bool {
    !each(predicates, options).contains(&false)
}

fn each(predicates: TokenStream, options: &[String]) -> Vec<bool> {
    let tokens = Vec::from_iter(predicates);
    let one = |predicate: &[TokenTree]| match predicate {
        [TokenTree::Group(group)] => evaluate(group.stream(), options),
        [TokenTree::Ident(word), TokenTree::Group(list)] => {
            let values = each(list.stream(), options);
            if word == "any" {
                values.contains(&true)
            } else {
                values.contains(&false) == (word == "not")
            }
        }
        _ => {
            let text = String::from_iter(predicate.iter().map(TokenTree::to_string));
            text == "true" || options.contains(&text)
        }
    };
    tokens.split(|token| is_punct(Some(token), ',')).filter(|it| !it.is_empty()).map(one).gather()
}

impl Answers {
    /// Takes the answers out of a grammar's attributes.
    pub fn new(attributes: &mut Vec<Attribute>) -> Self {
        let answers = attributes.extract_if(.., |it| it.name == "__holds" || it.name == "__fails");
        Self {
            known: answers.map(|it| (key(&it.arguments), it.name == "__holds")).collect(),
            open: None,
        }
    }

    /// Takes each `#[cfg(...)]` out of `attributes`, and says whether all are known to hold.
    pub fn admit(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        let is_cfg = |attribute: &mut Attribute| {
            let first =
                attribute.arguments.clone().into_iter().next().filter(|_| attribute.name == "cfg");
            matches!(first, Some(TokenTree::Group(list)) if list.delimiter() == Delimiter::Parenthesis)
        };
        let mut holds = true;
        for Attribute { arguments, .. } in attributes.extract_if(.., is_cfg) {
            let known = self.known.get(&key(&arguments)).copied();
            if known.is_none() {
                self.open.get_or_insert(arguments);
            }
            holds &= known == Some(true);
        }
        holds
    }
}
