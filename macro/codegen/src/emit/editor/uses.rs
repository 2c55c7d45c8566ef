//! Writes each use of a name as a path to its declaration.

use proc_macro2::{Ident, TokenStream, TokenTree};
use rightmost_core::hash::Map;

use super::super::Context;
use super::declarations::{Declaration, Kind};
use crate::check::attributes::{self, Attributes};
use crate::check::layout;
use crate::diagnostic::Diagnostics;
use crate::lower::Tree;
use crate::prelude::*;
use crate::syntax::{Name, Rule, rewrite};
use crate::template::quote;

/// What a name must be, where it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Symbol,
    Token,
    Level,
}

pub(super) struct Uses<'a> {
    /// The statements for each rule, which need its parameters in scope.
    pub in_rule: Map<&'a str, TokenStream>,
    /// The statements for all else.
    pub others: TokenStream,
    /// The names that nothing declares, in source order within each role.
    pub unknown: Vec<(Name, Role)>,
}

struct Writer<'a> {
    grammar: Ident,
    holder: Ident,
    kinds: Map<&'a str, Kind<'a>>,
    output: TokenStream,
    unknown: Vec<(Name, Role)>,
}

impl<'a> Uses<'a> {
    /// The uses in the call that is being expanded.
    pub fn new(context: &Context<'a>, declarations: &[Declaration<'_>]) -> Self {
        let source = context.source;
        let kinds = declarations.iter().map(|d| (d.name.text.as_str(), d.kind)).collect();
        let (grammar, output, unknown) = (context.grammar_name(), quote!(), Vec::new());
        let mut writer = Writer { grammar, holder: super::holder(context), kinds, output, unknown };
        let mut in_rule: Map<&str, TokenStream> = Map::default();
        for rule in source.rules.iter().filter(|rule| !rule.foreign) {
            writer.rule(rule, source.in_part);
            in_rule.entry(&rule.name.text).or_default().extend(std::mem::take(&mut writer.output));
        }
        for tree in &context.resolved.trees {
            let rule = &source.rules[tree.rule.index()];
            if !rule.foreign {
                writer.variants(rule, tree, source.in_part);
            }
        }
        for token in source.tokens.iter().filter(|token| !token.foreign) {
            // A later declaration of a token is a use of the first.
            let is_use = |name: &&Name| match writer.kinds.get(name.text.as_str()) {
                Some(Kind::Token(first)) => source.in_part || !std::ptr::eq(*first, token),
                _ => source.in_part,
            };
            let own = token.name.as_ref().filter(is_use);
            for name in own.into_iter().chain(&layout::names(Attributes(&token.attributes))) {
                writer.name(name, Role::Token);
            }
        }
        for name in source.levels.iter().filter(|level| !level.foreign).flat_map(|l| &l.names) {
            if let Some(Kind::Level(_)) =
                writer.kinds.get(name.text.as_str()).filter(|_| !name.quoted)
            {
                // It is declared here, but may be a token's name that is half typed.
                writer.unknown.push((name.clone(), Role::Token));
                if !source.in_part {
                    continue;
                }
            }
            writer.name(name, Role::Token);
        }
        for soft in source.softs.iter().filter(|soft| !soft.foreign) {
            writer.name(&soft.token, Role::Token);
            writer.name(&soft.first, Role::Token);
        }
        Self { in_rule, others: writer.output, unknown: writer.unknown }
    }
}

impl Writer<'_> {
    fn name(&mut self, name: &Name, role: Role) {
        if name.quoted {
            return;
        }
        let (ident, grammar, holder) = (name.ident(), &self.grammar, &self.holder);
        self.output.extend(match self.kinds.get(name.text.as_str()) {
            None => return self.unknown.push((name.clone(), role)),
            Some(Kind::Rule(rule)) if rule.tree().is_some() => quote!(let _: #ident;),
            Some(Kind::Rule(rule)) if rule.is_entry() => quote!(#grammar::#ident;),
            // The search for references passes over a path that does not spell the type's name.
            Some(_) => quote!(#holder::#grammar::#ident;),
        });
    }

    /// In a part, even the rule's own name is a use of what the grammar declares.
    fn rule(&mut self, rule: &Rule, in_part: bool) {
        if in_part {
            self.name(&rule.name, Role::Symbol);
        }
        let is_parameter = |text: &str| rule.parameters.iter().any(|name| name.text == text);
        for alternative in &rule.alternatives {
            let attributes = Attributes(&alternative.attributes);
            for (attribute, role) in [
                ("prec", Role::Level),
                ("shift", Role::Token),
                ("reduce", Role::Token),
                ("fork", Role::Token),
            ] {
                let names =
                    attributes.list(attribute, "", attributes::names, &mut Diagnostics::default());
                names.iter().flatten().for_each(|name| self.name(name, role));
            }
            for element in &alternative.elements {
                element.symbol.names(&mut |name| {
                    if name.quoted || !is_parameter(&name.text) {
                        return self.name(name, Role::Symbol);
                    }
                    let name = name.ident();
                    self.output.extend(quote!(let _: #name;));
                });
            }
            // In the action itself, a type has taken the parameter's place.
            if let Some(action) =
                alternative.action.as_ref().filter(|_| !rule.parameters.is_empty())
            {
                rewrite(action.tokens.clone(), &mut |before, rest| {
                    if let TokenTree::Ident(word) = &rest[0]
                        && is_parameter(&word.to_string())
                        && !alternative.binds(&word.to_string())
                        && !crate::check::types::is_member(before)
                    {
                        self.output.extend(quote!(let _: #word;));
                    }
                    None
                });
            }
        }
    }

    /// The variant and fields of each alternative that does not declare them, as a pattern.
    fn variants(&mut self, rule: &Rule, tree: &Tree, in_part: bool) {
        let ty = rule.name.copy();
        for variant in &tree.variants {
            for &position in &variant.alternatives[usize::from(!in_part)..] {
                let alternative = &rule.alternatives[position];
                let (name, at) = (alternative.variant.iter(), alternative.span_binding.iter());
                let bindings = alternative.elements.iter().flat_map(|element| &element.binding);
                let fields =
                    bindings.filter_map(|code| syn::parse2::<Ident>(code.tokens.clone()).ok());
                self.output.extend(quote! {
                    if let #ty #(::#name)* { #(#at: _,)* #(#fields: _,)* .. } = __rt::any() {}
                });
            }
        }
    }
}
