//! Declares tree types.

use proc_macro2::{Delimiter, Group, Span, TokenStream};

use super::api::rule_docs;
use super::{Context, verbatim_doc};
use crate::Host;
use crate::check::attributes::Attributes;
use crate::lower::{ALTERNATIVE_ATTRIBUTES, Field, RULE_ATTRIBUTES, Tree, Variant};
use crate::prelude::*;
use crate::quoting::quote;
use crate::syntax::{Rule, RuleKind, joined};
use crate::template::quote_spanned;

pub(super) fn trees(context: &Context<'_>) -> TokenStream {
    let declare = |tree: &Tree| {
        Declaration { context, rule: &context.source.rules[tree.rule.index()] }.item(tree)
    };
    context.resolved.trees.iter().map(declare).streamed()
}

struct Declaration<'a> {
    context: &'a Context<'a>,
    rule: &'a Rule,
}

impl Declaration<'_> {
    fn item(&self, tree: &Tree) -> TokenStream {
        let rule = self.rule;
        let is_theirs = |name: &str| {
            !matches!(name, "doc" | "cfg")
                && !RULE_ATTRIBUTES.contains(&name)
                && !ALTERNATIVE_ATTRIBUTES.contains(&name)
        };
        let attributes = Attributes(&rule.attributes).copy(is_theirs);
        let (docs, visibility, span) = (rule_docs(rule), &rule.visibility, rule.name.span);
        let (name, generics) = (rule.name.ident(), rule.tree());
        let frame = self.context.frame(span);
        let (keyword, body) = if let RuleKind::Enum(_) = rule.kind {
            let variants = tree.variants.iter().map(|variant| self.variant(variant));
            (quote_spanned!(frame=> enum), self.list(Delimiter::Brace, variants, span))
        } else {
            let variant = tree.variants.first();
            let mut fields = variant.map(|v| self.fields(v, visibility, span)).unwrap_or_default();
            if variant.and_then(|variant| variant.fields.first()).is_none_or(|f| f.name.is_none()) {
                fields.extend(self.located(quote_spanned!(frame=> ;), span));
            }
            (quote_spanned!(frame=> struct), fields)
        };
        let head =
            self.located(quote!(#docs #attributes #visibility #keyword #name #generics), span);
        // Its layout is not the user's choice, and its names follow the grammar's. The lints are
        // named one by one, as allowing a group would clash with a `forbid` of any member.
        let lints = quote!(#[allow(clippy::large_enum_variant, clippy::enum_variant_names, clippy::upper_case_acronyms)]);
        let lints = self.located(lints, span);
        quote!(#lints #head #body)
    }

    fn variant(&self, variant: &Variant) -> TokenStream {
        let (attributes, docs, name) =
            (&variant.attributes, self.production(variant), &variant.name);
        let span = name.as_ref().map_or(self.rule.name.span, |name| name.span());
        let head = self.located(quote!(#attributes #docs #name), span);
        let fields = self.fields(variant, &TokenStream::new(), span);
        quote!(#head #fields)
    }

    fn fields(&self, variant: &Variant, visibility: &TokenStream, owner: Span) -> TokenStream {
        let Some(first) = variant.fields.first() else { return TokenStream::new() };
        let docs = self.production(variant);
        let fields = variant.fields.iter().map(|Field { attributes, name, ty, .. }| {
            let span = name.as_ref().map_or(owner, |name| name.span());
            let (ty, name) = (self.context.ty_or(ty, || self.markers()), name.iter());
            self.located(quote!(#attributes #docs #visibility #(#name:)* #ty), span)
        });
        let delimiter =
            if first.name.is_some() { Delimiter::Brace } else { Delimiter::Parenthesis };
        self.list(delimiter, fields, owner)
    }

    /// A type that uses every generic parameter, for a field that might have.
    fn markers(&self) -> TokenStream {
        let lifetimes =
            self.rule.tree().into_iter().flat_map(|g| g.lifetimes()).map(|l| &l.lifetime);
        let types = self.rule.tree().into_iter().flat_map(|g| g.type_params()).map(|t| &t.ident);
        quote!(::core::marker::PhantomData<(#(&#lifetimes (),)* #(*const #types,)*)>)
    }

    fn production(&self, variant: &Variant) -> TokenStream {
        let rule = self.rule;
        let alternatives =
            variant.alternatives.iter().map(|&position| &rule.alternatives[position]);
        let lines = alternatives.map(|alternative| format!("{} → {alternative}", rule.name));
        verbatim_doc(&joined(lines, "\n"))
    }

    fn located(&self, tokens: TokenStream, name: Span) -> TokenStream {
        self.context.located(tokens, self.rule.foreign, name)
    }

    /// The members of `owner` in brackets, which are located as it is.
    fn list(
        &self,
        delimiter: Delimiter,
        members: impl Iterator<Item = TokenStream>,
        owner: Span,
    ) -> TokenStream {
        let moved = self.rule.foreign && self.context.host == Host::Editor;
        let span = if moved { owner } else { self.context.frame(owner) };
        let mut group = Group::new(delimiter, quote_spanned!(span=> #(#members),*));
        group.set_span(span);
        quote!(#group)
    }
}
