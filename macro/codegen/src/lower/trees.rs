//! The types that `enum` and `struct` rules declare, and the actions that build them.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use super::resolve::ALTERNATIVE_ATTRIBUTES;
use super::{Action, Combine, Resolved, RuleId};
use crate::check::attributes::Attributes;
use crate::check::types::{Ty, extent, is_punct};
use crate::diagnostic::Diagnostics;
use crate::syntax::{Alternative, RuleKind};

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

pub struct Tree {
    pub rule: RuleId,
    /// A struct has one, without a name.
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub name: Option<Ident>,
    /// The positions of the alternatives that build it.
    pub alternatives: Vec<usize>,
    /// The attributes that are not ours.
    pub attributes: TokenStream,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub attributes: TokenStream,
    pub name: Option<Ident>,
    /// With its `Box`, if it needs one.
    pub ty: Ty,
    /// The element that gives its value, or `None` for the span.
    element: Option<usize>,
    boxing: Boxing,
}

#[derive(Clone, Copy)]
enum Boxing {
    None,
    Whole,
    /// `Option<Box<T>>`.
    Inside,
}

impl Resolved<'_> {
    pub(super) fn declare_trees(&mut self, diagnostics: &mut Diagnostics) {
        let mut trees = Vec::new();
        let mut uses = Vec::new();
        for (index, rule) in self.rules.iter().enumerate().take(self.instances.len()) {
            if rule.tree().is_none() || self.ids[rule.name.text.as_str()].index() != index {
                continue;
            }
            let mut tree = Tree { rule: RuleId::new(index), variants: Vec::new() };
            for (position, alternative) in rule.alternatives.iter().enumerate() {
                if alternative.variant.is_some() || matches!(rule.kind, RuleKind::Struct(_)) {
                    let fields = self.fields(tree.rule, position, diagnostics);
                    let elements: Vec<_> = fields.iter().map(|field| field.element).collect();
                    let variant =
                        add_variant(&mut tree, alternative, position, fields, diagnostics);
                    uses.extend(variant.map(|variant| (trees.len(), variant, position, elements)));
                }
            }
            trees.push(tree);
        }
        self.add_boxes(&mut trees);
        for (tree, variant, position, elements) in uses {
            let (rule, variant) = (trees[tree].rule, &trees[tree].variants[variant]);
            self.instances[rule.index()].bodies[position].combine =
                self.constructor(rule, variant, position, &elements);
        }
        self.trees = trees;
    }

    /// Bound symbols become named fields. If none is bound, those with values become a tuple's.
    fn fields(&self, id: RuleId, position: usize, diagnostics: &mut Diagnostics) -> Vec<Field> {
        let rule = &self.rules[id.index()];
        let (alternative, terms) =
            (&rule.alternatives[position], &self.instances[id.index()].bodies[position].terms);
        if let Some(action) = &alternative.action {
            diagnostics
                .error(action.place, "a variant is built from its symbols, and takes no action");
        }
        let is_named = |n: usize| {
            alternative.elements[n].binding.as_ref().is_some_and(|b| b.tokens.to_string() != "_")
        };
        let any_named = (0..terms.len()).any(is_named);
        let mut fields = Vec::new();
        for (n, element) in alternative.elements.iter().enumerate() {
            let info = &self.terms.all[terms[n]];
            let name = match &element.binding {
                Some(binding) if is_named(n) => match syn::parse2(binding.tokens.clone()) {
                    Ok(name) => Some(name),
                    Err(_) => {
                        diagnostics.error(binding.place, "a field is named by one identifier");
                        continue;
                    }
                },
                None if !any_named && info.carries == super::terms::Carries::Value => None,
                _ => {
                    Attributes(&element.attributes).check(
                        "a symbol that is no field",
                        &[],
                        diagnostics,
                    );
                    continue;
                }
            };
            let declares_src =
                rule.tree().is_some_and(|g| g.lifetimes().any(|l| l.lifetime.ident == "src"));
            let mut ty = info.ty.clone();
            if !declares_src && ty.key().is_some_and(|key| key.contains("'src")) {
                let message = format!(
                    "`{}` borrows from the input, so this needs `{}<'src>`",
                    info.name, rule.name
                );
                diagnostics.error(element.symbol.place, message);
                ty = Ty::Unknown;
            }
            let attributes = Attributes(&element.attributes).copy(|_| true);
            fields.push(Field { attributes, name, ty, element: Some(n), boxing: Boxing::None });
        }
        match &alternative.span_binding {
            Some(at) if !any_named && !fields.is_empty() => {
                diagnostics.error(
                    at.span(),
                    format!("`{at}` is a named field, so the other fields need names too"),
                );
            }
            Some(at) => {
                let (attributes, name) = (TokenStream::new(), Some(at.clone()));
                fields.insert(
                    0,
                    Field {
                        attributes,
                        name,
                        ty: self.span_type(),
                        element: None,
                        boxing: Boxing::None,
                    },
                );
            }
            None => {}
        }
        fields
    }

    /// Boxes each field that would close a cycle among the fields left unboxed before it. Enums go
    /// first, so that a variant holds its struct in place and the struct boxes its operands.
    fn add_boxes(&self, trees: &mut [Tree]) {
        let mut holds: Vec<Vec<RuleId>> = vec![Vec::new(); self.rules.len()];
        let mut order: Vec<&mut Tree> = trees.iter_mut().collect();
        order.sort_by_key(|tree| matches!(self.rules[tree.rule.index()].kind, RuleKind::Struct(_)));
        for tree in order {
            for field in tree.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
                let tokens: Vec<TokenTree> = field.ty.to_token_stream().into_iter().collect();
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

    fn constructor(
        &mut self,
        rule: RuleId,
        variant: &Variant,
        position: usize,
        elements: &[Option<usize>],
    ) -> Combine {
        let (types, instance) = (&self.types, &self.instances[rule.index()]);
        // The user's own spans stay on the declarations alone, so that a hover shows one thing.
        let ours = |name: &Ident| {
            let mut name = name.clone();
            name.set_span(Span::call_site());
            name
        };
        let alternative = &self.rules[rule.index()].alternatives[position];
        let (mut parameters, mut fields) = (Vec::new(), Vec::new());
        for (index, (field, element)) in variant.fields.iter().zip(elements).enumerate() {
            let place = element.map_or(alternative.place, |n| alternative.elements[n].symbol.place);
            let span = if position == variant.alternatives[0] {
                Span::call_site()
            } else {
                Span::call_site().located_at(place.first)
            };
            let value = format_ident!("__field{index}", span = span);
            let ty = element.map_or_else(
                || self.span_type(),
                |n| self.terms.all[instance.bodies[position].terms[n]].ty.clone(),
            );
            parameters.push((
                value.to_token_stream(),
                if field.ty.is_unknown() { Ty::Unknown } else { ty },
            ));
            let member = field.name.as_ref().map_or_else(
                || syn::Index::from(index).into_token_stream(),
                |name| ours(name).into_token_stream(),
            );
            fields.push(match field.boxing {
                Boxing::None => quote!(#member: #value),
                Boxing::Whole => quote!(#member: #types::Box::new(#value)),
                Boxing::Inside => quote!(#member: #value.map(#types::Box::new)),
            });
        }
        let name = self.rules[rule.index()].name.copy();
        let path = variant.name.iter().map(ours);
        let body = quote!(#name #(::#path)* { #(#fields),* });
        let action = self.actions.push(Action::ours(
            parameters,
            body,
            self.terms.all[instance.term].ty.clone(),
        ));
        Combine::Call {
            action,
            span: elements.contains(&None),
            arguments: elements.iter().flatten().copied().collect(),
        }
    }
}

/// Adds a variant, or another alternative for one with the same fields, and gives its position.
fn add_variant(
    tree: &mut Tree,
    alternative: &Alternative,
    position: usize,
    fields: Vec<Field>,
    diagnostics: &mut Diagnostics,
) -> Option<usize> {
    let attributes =
        Attributes(&alternative.attributes).copy(|name| !ALTERNATIVE_ATTRIBUTES.contains(&name));
    let Some(index) = tree.variants.iter().position(|variant| variant.name == alternative.variant)
    else {
        tree.variants.push(Variant {
            name: alternative.variant.clone(),
            alternatives: vec![position],
            attributes,
            fields,
        });
        return Some(tree.variants.len() - 1);
    };
    let variant = &mut tree.variants[index];
    let shape = |field: &Field| (field.name.clone(), field.element.is_some());
    if !variant.fields.iter().map(shape).eq(fields.iter().map(shape)) {
        let (name, first) = alternative.variant.as_ref().zip(variant.name.as_ref())?;
        diagnostics
            .error(name.span(), format!("`{name}` is given again with other fields"))
            .related(first.span(), "the first");
        return None;
    }
    variant.alternatives.push(position);
    variant.attributes.extend(attributes);
    Some(index)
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
