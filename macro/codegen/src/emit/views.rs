//! The module of a `#[lossless]` grammar: its kinds, and a typed view of each rule's nodes.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use rightmost_core::grammar::TerminalId;

use super::api::rule_docs;
use super::kinds::{EXTRA, Kinds, snake_case};
use super::{Context, constant, number, verbatim_doc};
use crate::lower::{binding, bindings};
use crate::model::Model;
use crate::prelude::*;
use crate::quoting::{format_ident, quote, site, sited};
use crate::syntax::{Name, Repetition, Rule, Symbol, SymbolKind};

struct Views<'a> {
    context: &'a Context<'a>,
    kinds: Kinds,
}

/// What a binding can cover, less separators and the literals beside something else.
#[derive(Default)]
struct Covered {
    rules: Vec<usize>,
    tokens: Vec<TerminalId>,
    literals: Vec<TerminalId>,
    /// Whether it has a parameter of its rule, which could be anything.
    is_open: bool,
}

/// The module, and the impl that gives the grammar `syntax`. Without a `model` they only type-check.
pub(super) fn views(context: &Context<'_>, model: Option<&Model>) -> TokenStream {
    let Some(text) = context.signature.input.text().filter(|_| context.settings.is_lossless) else {
        return TokenStream::new();
    };
    let (header, rightmost) = (&context.source.header, context.rightmost);
    let views = Views { context, kinds: Kinds::new(context.resolved) };
    let module = format_ident!("{}_syntax", snake_case(&header.name.to_string()));
    let (kind, visibility) = (views.kind(&text), &header.visibility);
    let head = context.unlinted(quote!(#visibility mod #module));
    let all =
        context.resolved.rules.iter().enumerate().map(|(index, rule)| views.view(index, rule));
    let aliases = ["SyntaxElement", "SyntaxNode", "SyntaxToken"].iter().map(|name| {
        let (doc, name) = (format!(" A `{name}` of this grammar."), format_ident!("{name}"));
        quote!(#[doc = #doc] pub type #name<'a> = #rightmost::#name<'a, Kind>;)
    });
    let doc = format!(" The kinds and views of the syntax trees of `{}`.", header.name);
    let own = context.signature.generics.iter().filter(|generic| generic.on_grammar);
    let (generics, grammar) = (own.map(|generic| &generic.declaration), context.grammar_type());
    let shapes = model.map_or(quote!(loop {}), |model| {
        constant(quote!(Shapes), &model.shapes(model.grammar()).0)
    });
    let lossless = context.without_generics(quote! {
        impl<#(#generics),*> __rt::Lossless for #grammar {
            type Kind = #module::Kind;
            fn shapes() -> &'static __rt::Shapes { #shapes }
        }
    });
    quote! {
        #[doc = #doc]
        #head {
            #kind
            /// A `SyntaxTree` of this grammar.
            pub type SyntaxTree = #rightmost::SyntaxTree<Kind>;
            #(#aliases)*
            #(#all)*
        }
        const _: () = { use #rightmost::__private as __rt; #lossless };
    }
}

fn ours(name: &str) -> Ident {
    Ident::new(name, site())
}

impl Views<'_> {
    /// `name`, such that the editor leads from it to `source`.
    fn declared(&self, name: &str, source: Span) -> TokenStream {
        let name = Ident::new(name, source);
        self.context.unlinted(quote!(#name))
    }

    fn kind(&self, text: &TokenStream) -> TokenStream {
        let (resolved, rightmost) = (self.context.resolved, self.context.rightmost);
        let tokens = resolved.tokens.all.entries().zip(&self.kinds.tokens);
        let is_hidden = |id| {
            [Some(TerminalId::END), resolved.tokens.error, resolved.tokens.same_line()]
                .contains(&Some(id))
        };
        let tokens = tokens.map(|((id, token), name)| {
            (!is_hidden(id)).then(|| (&**name, verbatim_doc(&token.name.to_string())))
        });
        let extra = EXTRA.iter().map(|&(name, doc)| Some((name, quote!(#[doc = #doc]))));
        let rules = resolved
            .rules
            .iter()
            .zip(&self.kinds.rules)
            .map(|(rule, name)| Some((&**name, rule_docs(rule))));
        let all = tokens.chain(extra).chain(rules).gather();
        let variants = all.iter().flatten().map(|(name, docs)| {
            let name = ours(name);
            quote!(#docs #name)
        });
        let numbered = all.iter().map(|kind| ours(kind.as_ref().map_or(EXTRA[0].0, |kind| kind.0)));
        quote! {
            /// What a node or a token is.
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            pub enum Kind { #(#variants),* }

            impl #rightmost::SyntaxKind for Kind {
                type Text = #text;
                #[inline]
                fn from_number(number: ::core::primitive::usize) -> Self {
                    const ALL: &[Kind] = &[#(Kind::#numbered),*];
                    ALL[number]
                }
            }
        }
    }

    fn view(&self, index: usize, rule: &Rule) -> TokenStream {
        let (rightmost, name) = (self.context.rightmost, ours(&self.kinds.rules[index]));
        let (docs, declared) =
            (rule_docs(rule), self.declared(&self.kinds.rules[index], rule.name.span));
        let head = quote!(#docs pub struct #declared<'a>(SyntaxNode<'a>););
        let head = self.context.located(head, rule.foreign, rule.name.span);
        let methods = bindings(rule)
            .into_iter()
            .enumerate()
            .map(|(position, binding)| self.accessor(rule, position + 1, &binding));
        let methods = Some(methods.streamed()).filter(|it| !it.is_empty());
        let methods = methods.map(|methods| quote!(impl<'a> #name<'a> { #methods }));
        let text = sited(Literal::string(&self.kinds.rules[index]));
        // The compiler checks a function again after any edit if it comes from a derive or another
        // macro, or if it names a field.
        quote! {
            #head

            impl ::core::marker::Copy for #name<'_> {}

            impl ::core::clone::Clone for #name<'_> {
                #[inline]
                fn clone(&self) -> Self { *self }
            }

            impl ::core::fmt::Debug for #name<'_> {
                #[inline]
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    let Self(node) = self;
                    formatter.debug_tuple(#text).field(node).finish()
                }
            }

            impl<'a> #rightmost::AstNode<'a> for #name<'a> {
                type Kind = Kind;
                #[inline]
                fn cast(node: SyntaxNode<'a>) -> ::core::option::Option<Self> {
                    match node.kind() {
                        Kind::#name => ::core::option::Option::Some(Self(node)),
                        _ => ::core::option::Option::None,
                    }
                }
                #[inline]
                fn syntax(self) -> SyntaxNode<'a> { let Self(node) = self; node }
            }

            #methods
        }
    }

    fn accessor(&self, rule: &Rule, field: usize, name: &Ident) -> TokenStream {
        let (mut covered, mut most, mut docs) = (Covered::default(), 0, Vec::new());
        for alternative in &rule.alternatives {
            for element in
                alternative.elements.iter().filter(|it| binding(it).as_ref() == Some(name))
            {
                let mut own = Covered::default();
                let [things, literals] = self.cover(rule, &element.symbol, &mut own);
                most = most.max(if things > 0 { things } else { literals });
                covered.rules.extend(own.rules);
                covered.tokens.extend(if things > 0 { own.tokens } else { own.literals });
                covered.is_open |= own.is_open;
                docs.push(format!("{} → {alternative}", rule.name));
            }
        }
        let rightmost = self.context.rightmost;
        let rules = covered.rules.iter().map(|&rule| ours(&self.kinds.rules[rule]));
        let kinds =
            rules.chain(covered.tokens.iter().map(|token| ours(&self.kinds.tokens[token.index()])));
        let is_wanted = match covered.is_open {
            true => quote!(true),
            false => quote!(<[Kind]>::contains(&[#(Kind::#kinds),*], &child.kind())),
        };
        let (item, convert) = match &covered.rules[..] {
            _ if most == 0 => return TokenStream::new(),
            [] if !covered.is_open => (quote!(SyntaxToken<'a>), quote!(child.into_token())),
            [only, rest @ ..]
                if !covered.is_open
                    && covered.tokens.is_empty()
                    && rest.iter().all(|it| it == only) =>
            {
                let view = ours(&self.kinds.rules[*only]);
                (quote!(#view<'a>), quote!(#rightmost::AstNode::cast(child.into_node()?)))
            }
            _ => (quote!(SyntaxElement<'a>), quote!(::core::option::Option::Some(child))),
        };
        let field = number(field);
        let all = quote!(node.bound(#field), |child| if #is_wanted { #convert } else { ::core::option::Option::None });
        let (result, body) = match most {
            1 => (
                quote!(::core::option::Option<#item>),
                quote!(::core::iter::Iterator::find_map(&mut #all)),
            ),
            _ => (
                quote!(impl ::core::iter::Iterator<Item = #item>),
                quote!(::core::iter::Iterator::filter_map(#all)),
            ),
        };
        let (docs, declared) =
            (verbatim_doc(&docs.join("\n")), self.context.unlinted(quote!(#name)));
        let method = quote!(#docs #[must_use] pub fn #declared(self) -> #result { let Self(node) = self; #body });
        self.context.located(method, rule.foreign, name.span())
    }

    /// Adds what `symbol` covers. It gives how many rules and named tokens one match can have, and
    /// how many literals, where 2 is any number.
    fn cover(&self, rule: &Rule, symbol: &Symbol, covered: &mut Covered) -> [usize; 2] {
        let repeated = |counts: [usize; 2]| counts.map_both(|count| 2 * count.min(1));
        match &symbol.kind {
            SymbolKind::Name(name, arguments) => {
                match (self.cover_name(rule, name, covered), arguments.first()) {
                    (Some(counts), _) => counts,
                    (None, Some(inner)) if name.text == "spanned" => {
                        self.cover(rule, inner, covered)
                    }
                    (None, Some(item)) => repeated(self.cover(rule, item, covered)),
                    (None, None) => [0, 0],
                }
            }
            SymbolKind::Repeat(inner, Repetition::Optional) | SymbolKind::Picked(inner, _) => {
                self.cover(rule, inner, covered)
            }
            SymbolKind::Repeat(inner, _) => repeated(self.cover(rule, inner, covered)),
            SymbolKind::Group(choices) => {
                let counts = choices.iter().map(|choice| {
                    let counts = choice.iter().map(|symbol| self.cover(rule, symbol, covered));
                    counts.fold([0, 0], |sum, more| [sum[0] + more[0], sum[1] + more[1]])
                });
                counts.fold([0, 0], |most, other| [most[0].max(other[0]), most[1].max(other[1])])
            }
            SymbolKind::Constant(_) | SymbolKind::Position(_) | SymbolKind::Broken => [0, 0],
        }
    }

    /// The same for a name, unless it is built in or unknown.
    fn cover_name(&self, rule: &Rule, name: &Name, covered: &mut Covered) -> Option<[usize; 2]> {
        let resolved = self.context.resolved;
        if name.quoted {
            covered.literals.push(resolved.tokens.find(name)?);
            return Some([0, 1]);
        } else if rule.parameters.iter().any(|parameter| parameter.text == name.text) {
            covered.is_open = true;
            return Some([2, 0]);
        }
        match resolved.ids.get(name.text.as_str()) {
            Some(id) => covered.rules.push(id.index()),
            None if name.text == "error" => covered.is_open = true,
            None => covered.tokens.push(
                resolved.tokens.find(name).filter(|&it| Some(it) != resolved.tokens.same_line())?,
            ),
        }
        Some([1, 0])
    }
}
