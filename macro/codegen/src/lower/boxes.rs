//! Decides which fields of tree types are boxed.

use proc_macro2::TokenTree;
use quote::ToTokens;
use rightmost_core::sorted::sort_by_key;

use super::{Resolved, RuleId, Tree};
use crate::check::types::{Ty, extent, is_punct};
use crate::prelude::*;
use crate::quoting::quote;
use crate::syntax::RuleKind;

/// Types that keep their contents behind a pointer. Any other is taken to hold them in place.
const INDIRECT: &[&str] = &[
    "Box",
    "Vec",
    "Rc",
    "Arc",
    "Weak",
    "VecDeque",
    "LinkedList",
    "BinaryHeap",
    "HashMap",
    "HashSet",
    "BTreeMap",
    "BTreeSet",
    "PhantomData",
];

#[derive(Clone, Copy)]
pub enum Boxing {
    None,
    Whole,
    /// `Option<Box<T>>`.
    Inside,
}

impl Resolved<'_> {
    /// Boxes each field that would close a cycle among the fields left unboxed before it. Enums go
    /// first, so that a variant holds its struct in place and the struct boxes its operands.
    pub(super) fn add_boxes(&self, trees: &mut [Tree]) {
        let mut holds: Vec<Vec<RuleId>> = vec![Vec::new(); self.rules.len()];
        let mut order: Vec<&mut Tree> = trees.iter_mut().gather();
        sort_by_key(&mut order, |tree| {
            matches!(self.rules[tree.rule.index()].kind, RuleKind::Struct(_))
        });
        for tree in order {
            for field in tree.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
                let tokens: Vec<TokenTree> = field.ty.to_token_stream().into_iter().gather();
                let mut held = Vec::new();
                self.held_trees(&tokens, &mut held);
                if reaches(&holds, held.clone(), tree.rule) {
                    (field.ty, field.boxing) = self.boxed(&tokens);
                } else {
                    holds[tree.rule.index()].append(&mut held);
                }
            }
        }
    }

    /// Collects the tree types that a type holds in place.
    fn held_trees(&self, mut tokens: &[TokenTree], held: &mut Vec<RuleId>) {
        while let [first, rest @ ..] = tokens {
            tokens = rest;
            match first {
                TokenTree::Group(group) => self.held_trees(&Vec::from_iter(group.stream()), held),
                TokenTree::Punct(punct) if matches!(punct.as_char(), '&' | '*') => {
                    tokens = &rest[extent(rest)..]
                }
                TokenTree::Ident(word) => {
                    let word = word.to_string();
                    let rule = self.ids.get(word.trim_start_matches("r#"));
                    if let Some(&rule) =
                        rule.filter(|rule| self.rules[rule.index()].tree().is_some())
                    {
                        held.push(rule);
                    } else if INDIRECT.contains(&word.as_str()) {
                        tokens = &rest[extent(rest)..];
                    }
                }
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }

    fn boxed(&self, ty: &[TokenTree]) -> (Ty, Boxing) {
        let types = &self.types;
        let open = ty.iter().position(|token| is_punct(Some(token), '<')).unwrap_or(0);
        match (&ty[..open], &ty[open..]) {
            (path @ [.., TokenTree::Ident(last)], [_, inner @ .., _]) if last == "Option" => {
                (Ty::new(quote!(#(#path)*<#types::Box<#(#inner)*>>)), Boxing::Inside)
            }
            _ => (Ty::new(quote!(#types::Box<#(#ty)*>)), Boxing::Whole),
        }
    }
}

fn reaches(holds: &[Vec<RuleId>], mut open: Vec<RuleId>, goal: RuleId) -> bool {
    let mut seen = vec![false; if open.is_empty() { 0 } else { holds.len() }];
    while let Some(rule) = open.pop() {
        if rule == goal {
            return true;
        }
        if !std::mem::replace(&mut seen[rule.index()], true) {
            open.extend(&holds[rule.index()]);
        }
    }
    false
}
