//! The types that `enum` and `struct` rules declare, and the actions that build them.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::ToTokens;
use rightmost_core::sorted::sort_by_key;
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::{GenericParam, Generics};

use super::boxes::Boxing;
use super::facts::ALTERNATIVE_ATTRIBUTES;
use super::terms::TermId;
use super::{Action, Combine, Resolved, RuleId};
use crate::check::attributes::Attributes;
use crate::check::types::Ty;
use crate::diagnostic::Diagnostics;
use crate::prelude::*;
use crate::quoting::{quote, site, sited};
use crate::syntax::{Alternative, Code, Header, Rule, RuleKind, joined};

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
    pub(super) boxing: Boxing,
}

/// The type that `rule` declares, after a check of its generics and attributes.
pub(super) fn tree_type(
    rule: &Rule,
    generics: &Generics,
    header: &Header,
    diagnostics: &mut Diagnostics,
) -> Ty {
    let fields = rule.alternatives.iter().flat_map(|alternative| &alternative.elements);
    if let Some(cfg) = fields.filter_map(|field| Attributes(&field.attributes).get("cfg")).next() {
        diagnostics.error(cfg.place, "`#[cfg]` leaves out a whole alternative, not one symbol");
    }
    let misplaced =
        ALTERNATIVE_ATTRIBUTES.iter().find_map(|name| Attributes(&rule.attributes).get(name));
    if let (Some(attribute), RuleKind::Enum(_)) = (misplaced, &rule.kind) {
        diagnostics.error(attribute.place, format!("`#[{}]` belongs on a variant", attribute.name));
    }
    let ident = |parameter: &GenericParam| match parameter {
        GenericParam::Lifetime(parameter) => parameter.lifetime.ident.clone(),
        GenericParam::Type(parameter) => parameter.ident.clone(),
        GenericParam::Const(parameter) => parameter.ident.clone(),
    };
    let is_known =
        |name: Ident| name == "src" || header.generics.params.iter().any(|p| ident(p) == name);
    let Some(stranger) = generics.params.iter().find(|parameter| !is_known(ident(parameter)))
    else {
        let (name, arguments) = (rule.name.copy(), generics.split_for_impl().1);
        return Ty::new(quote!(#name #arguments));
    };
    let (name, grammar) = (ident(stranger), &header.name);
    let message = match stranger {
        GenericParam::Lifetime(_) => {
            format!("`{grammar}` has no lifetime `'{name}`; that of the input is `'src`")
        }
        _ => format!(
            "`{grammar}` has no generic parameter `{name}`, and a tree type can have no others"
        ),
    };
    diagnostics.error(name.span(), message);
    Ty::Unknown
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
            // One error says that the type lacks `'src`, and none follows an error in its generics.
            let mut reported = self.facts[tree.rule].ty.as_ref().is_some_and(Ty::is_unknown);
            for (position, alternative) in rule.alternatives.iter().enumerate() {
                if alternative.variant.is_some() || matches!(rule.kind, RuleKind::Struct(_)) {
                    let mut fields = self.fields(tree.rule, position, &mut reported, diagnostics);
                    // A variant that is given again may name its fields in another order.
                    if let Some(first) =
                        tree.variants.iter().find(|v| v.name == alternative.variant)
                    {
                        sort_by_key(&mut fields, |field| {
                            first.fields.iter().position(|f| f.name == field.name)
                        });
                    }
                    let elements: Vec<_> = fields.iter().map(|field| field.element).gather();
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
    fn fields(
        &self,
        id: RuleId,
        position: usize,
        reported: &mut bool,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Field> {
        let rule = &self.rules[id.index()];
        let (alternative, terms) =
            (&rule.alternatives[position], &self.instances[id.index()].bodies[position].terms);
        if let Some(action) = alternative.action.as_ref().filter(|_| !alternative.broken) {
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
                Some(binding) if is_named(n) => match field_name(binding, alternative, &fields) {
                    Ok(name) => Some(name),
                    Err(message) => {
                        diagnostics.error(binding.place, message);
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
            let lints = [&rule.attributes, &alternative.attributes, &element.attributes];
            if let Some(group) = self.terms.lost_choice(terms[n])
                && !lints.iter().any(|list| Attributes(list).allow_unused())
            {
                diagnostics.warning(element.symbol.place, self.keep_choice(group));
            }
            let declares_src =
                rule.tree().is_some_and(|g| g.lifetimes().any(|l| l.lifetime.ident == "src"));
            let mut ty = info.ty.clone();
            if !declares_src && ty.key().is_some_and(|key| key.contains("'src")) {
                let message = format!(
                    "`{}` borrows from the input, so this needs `{}<'src>`",
                    info.name, rule.name
                );
                if !std::mem::replace(reported, true) {
                    diagnostics.error(element.symbol.place, message);
                }
                ty = Ty::Unknown;
            }
            let attributes = Attributes(&element.attributes).copy(|name| name != "cfg");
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

    /// The warning for a field that cannot tell which of `choices` matched.
    fn keep_choice(&self, choices: &[Vec<TermId>]) -> String {
        let variants = choices.iter().enumerate().map(|(index, choice)| {
            let symbols = joined(choice.iter().map(|&term| &self.terms.all[term].name), " ");
            let mut letters = symbols.chars().filter(char::is_ascii_alphabetic);
            match letters.next().filter(|_| !symbols.contains('\\')) {
                Some(first) => {
                    let rest = String::from_iter(letters).to_lowercase();
                    format!("{}{rest} = {symbols}", first.to_ascii_uppercase())
                }
                None => format!("Choice{} = {symbols}", index + 1),
            }
        });
        format!(
            "this field does not say which choice matched, as none has a value\n\
             To keep that, declare `#[inline] enum Choice {{ {} }}` and write `Choice` for the group.",
            joined(variants, ", ")
        )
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
            name.set_span(site());
            name
        };
        let alternative = &self.rules[rule.index()].alternatives[position];
        let (mut parameters, mut fields) = (Vec::new(), Vec::new());
        for (index, (field, element)) in variant.fields.iter().zip(elements).enumerate() {
            let place = element.map_or(alternative.place, |n| alternative.elements[n].symbol.place);
            let span = if position == variant.alternatives[0] {
                site()
            } else {
                site().located_at(place.first)
            };
            let value = Ident::new(&format!("__field{index}"), span);
            let ty = element.map_or_else(
                || self.span_type(),
                |n| self.terms.all[instance.bodies[position].terms[n]].ty.clone(),
            );
            parameters.push((
                *element,
                value.to_token_stream(),
                if field.ty.is_unknown() { Ty::Unknown } else { ty },
            ));
            let member = field.name.as_ref().map_or_else(
                || sited(Literal::usize_unsuffixed(index)).into_token_stream(),
                |name| ours(name).into_token_stream(),
            );
            fields.push(match field.boxing {
                Boxing::None => quote!(#member: #value),
                Boxing::Whole => quote!(#member: #types::Box::new(#value)),
                Boxing::Inside => quote!(#member: #value.map(#types::Box::new)),
            });
        }
        // An action takes the span and then the values, from left to right.
        sort_by_key(&mut parameters, |parameter| parameter.0);
        let arguments = parameters.iter().filter_map(|parameter| parameter.0).gather().into();
        let parameters = parameters.into_iter().map(|(_, name, ty)| (name, ty)).gather();
        let name = self.rules[rule.index()].name.copy();
        let path = variant.name.iter().map(ours);
        let body = quote!(#name #(::#path)* { #(#fields),* });
        let mut action = Action::ours(parameters, body, self.terms.all[instance.term].ty.clone());
        action.lints = quote!(#[allow(deprecated)]);
        let action = self.actions.push(action);
        Combine::Call { action, span: elements.contains(&None), arguments }
    }
}

fn field_name(
    binding: &Code,
    alternative: &Alternative,
    earlier: &[Field],
) -> Result<Ident, String> {
    let name: Ident = syn::parse2(binding.tokens.clone()).map_err(|_| {
        match Ident::parse_any.parse2(binding.tokens.clone()) {
            Ok(word) => format!("`{word}` is a keyword, so it cannot name a field"),
            Err(_) => "a field is named by one identifier".to_owned(),
        }
    })?;
    let mut taken = earlier.iter().flat_map(|field| &field.name).chain(&alternative.span_binding);
    if taken.any(|other| *other == name) {
        Err(format!("two fields are named `{name}`"))
    } else {
        Ok(name)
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
    let attributes = Attributes(&alternative.attributes)
        .copy(|name| !ALTERNATIVE_ATTRIBUTES.contains(&name) && name != "cfg");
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
        let (name, first) = alternative
            .variant
            .as_ref()
            .zip(variant.name.as_ref())
            .filter(|_| !alternative.broken)?;
        diagnostics
            .error(name.span(), format!("`{name}` is given again with other fields"))
            .related(first.span(), "the first");
        return None;
    }
    variant.alternatives.push(position);
    variant.attributes.extend(attributes);
    for (field, again) in variant.fields.iter_mut().zip(fields) {
        field.attributes.extend(again.attributes);
    }
    Some(index)
}
