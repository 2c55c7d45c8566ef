//! Writes the expansion: one for the compiler, and one for the editor.

mod actions;
mod api;
mod classify;
mod dismantle;
mod editor;
mod heights;
mod input;
mod kinds;
mod loops;
mod machine;
mod messages;
mod recovery;
mod scanner;
mod stacks;
mod steering;
mod trees;
mod values;
mod views;

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::ToTokens;
use rightmost_core::Built;
use rightmost_core::pack::Record;

pub use editor::{expand_in_server, unlisted};
pub use messages::diagnostics;

use crate::Host;
use crate::check::settings::Settings;
use crate::check::signature::{Input, Signature};
use crate::check::types::Ty;
use crate::diagnostic::Diagnostics;
use crate::lower::Resolved;
use crate::model::Model;
use crate::prelude::*;
use crate::quoting::{quote, site, sited};
use crate::syntax::{Source, respan};

/// What every part of the expansion needs.
pub struct Context<'a> {
    host: Host,
    /// The path of the `rightmost` crate.
    rightmost: &'a TokenStream,
    source: &'a Source,
    settings: &'a Settings,
    signature: &'a Signature,
    resolved: &'a Resolved<'a>,
    /// For the compiler, a repeat of the first error.
    error: TokenStream,
}

impl<'a> Context<'a> {
    pub fn new(
        host: Host,
        rightmost: &'a TokenStream,
        source: &'a Source,
        settings: &'a Settings,
        signature: &'a Signature,
        resolved: &'a Resolved<'a>,
    ) -> Self {
        Self { host, rightmost, source, settings, signature, resolved, error: TokenStream::new() }
    }

    /// The expansion for the compiler. After an error it has the same API, so that callers report
    /// nothing more.
    pub fn compiled(
        mut self,
        parser: Option<(&Model, &Built)>,
        diagnostics: &Diagnostics,
    ) -> TokenStream {
        self.error = messages::repeated_error(diagnostics);
        let (rightmost, actions) = (self.rightmost, actions::actions(&self));
        let machine = match parser.filter(|_| diagnostics.errors() == 0) {
            Some((model, built)) => machine::machine(&self, model, built),
            None => machine::stub(&self),
        };
        let trees = trees::trees(&self);
        let api = api::api(&self, parser);
        let views = views::views(&self, parser.map(|parser| parser.0));
        let messages = messages::diagnostics(diagnostics);
        quote! {
            const _: () = {
                use #rightmost::__private::{self as __rt, LendMut as _, Movable as _, Opaque as _, States as _};
                #actions
                #machine
            };
            #trees
            #api
            #views
            #messages
        }
    }

    /// The editor's expansion of a grammar.
    pub fn edited(
        &self,
        parser: Option<(&Model, &Built)>,
        diagnostics: &Diagnostics,
    ) -> TokenStream {
        editor::grammar(self, parser, diagnostics)
    }

    /// The editor's expansion of a part, whose grammar is in `module`.
    pub fn edited_part(&self, module: &TokenStream, diagnostics: &Diagnostics) -> TokenStream {
        editor::part(self, module, diagnostics)
    }
}

impl Context<'_> {
    /// `ty`, where the compiler will see it.
    fn ty(&self, ty: &Ty) -> TokenStream {
        self.ty_or(ty, || quote!(()))
    }

    /// `ty` or, if that is unknown, an array of `element` whose length is in error. The compiler
    /// says nothing more about code that uses one. An error in the place of a type would be `()`.
    fn ty_or(&self, ty: &Ty, element: impl FnOnce() -> TokenStream) -> TokenStream {
        if !ty.is_unknown() || self.host == Host::Editor {
            return ty.to_token_stream();
        }
        let (element, error) = (element(), &self.error);
        quote!([#element; #error])
    }

    /// The span for the keyword and brackets of a type that `name` declares. With the macro's span,
    /// the type would count as changed after any edit of the grammar, and so would all generic code
    /// that is compiled for it. The editor, though, would show them in a hover on `name`.
    fn frame(&self, name: proc_macro2::Span) -> proc_macro2::Span {
        if self.host == Host::Compiler { name } else { site() }
    }

    /// `tokens` of the user's, where they declare something whose form we chose. Lints pass over
    /// them there, as over the rest of a macro's code. An `allow` would clash with any `forbid`.
    fn unlinted(&self, tokens: TokenStream) -> TokenStream {
        if self.host == Host::Editor {
            return tokens;
        }
        respan(tokens, &|mut token| {
            if !matches!(&token, TokenTree::Ident(word) if word == "$crate") {
                token.set_span(token.span().resolved_at(site()));
            }
            token
        })
    }

    /// Every generic parameter, as declared.
    fn generics(&self) -> TokenStream {
        let declarations = self.signature.generics.iter().map(|generic| &generic.declaration);
        quote!(<#(#declarations),*>)
    }

    /// Every generic parameter, as an argument.
    fn arguments(&self) -> TokenStream {
        let names = self.signature.generics.iter().map(|generic| &generic.name);
        quote!(<#(#names),*>)
    }

    /// `impl`, or `impl Trait for`, on the machine.
    fn impl_machine(&self, of: TokenStream) -> TokenStream {
        let (generics, arguments, bounds) =
            (self.generics(), self.arguments(), &self.signature.bounds);
        let of = (!of.is_empty()).then(|| quote!(#of for));
        quote!(impl #generics #of __Machine #arguments #bounds)
    }

    /// The grammar's name, where it is not declared.
    fn grammar_name(&self) -> Ident {
        let mut name = self.source.header.name.clone();
        name.set_span(site());
        name
    }

    /// The grammar's type, with its generic arguments.
    fn grammar_type(&self) -> TokenStream {
        let name = self.grammar_name();
        let generics = self.signature.generics.iter().filter(|generic| generic.on_grammar);
        let names = generics.map(|generic| &generic.name);
        quote!(#name<#(#names),*>)
    }

    fn error_type(&self) -> TokenStream {
        let rightmost = self.rightmost;
        self.signature
            .error
            .as_ref()
            .map_or_else(|| quote!(#rightmost::types::AnyError), |ty| self.ty(ty))
    }

    /// The type of the machine's `__pile`, if the grammar has `#[dropped_tokens]`.
    fn pile_type(&self) -> Option<TokenStream> {
        let token = self.signature.input.token_type();
        let token = self.ty(&token);
        self.settings.keeps_dropped.then(|| quote!(__rt::Pile<#token>))
    }

    /// What a parse fails with.
    fn failure_type(&self) -> TokenStream {
        let error = self.error_type();
        quote!(__rt::Error<#error>)
    }

    /// What a token's value is made from.
    fn lexeme_type(&self) -> TokenStream {
        let (text, arguments) = (self.signature.input.text(), self.arguments());
        text.map_or_else(|| quote!(__Lexeme #arguments), |text| quote!(&'src #text))
    }

    fn parameters_type(&self) -> TokenStream {
        let types = self.signature.parameters.iter().map(|parameter| self.ty(&parameter.ty));
        quote!((#(#types,)*))
    }

    /// The `I` of `Parser`.
    fn input_type(&self) -> TokenStream {
        let (rightmost, text) = (self.rightmost, self.signature.input.text());
        match &self.signature.input {
            Input::Tokens(token) => {
                let token = self.ty(token);
                quote!(#rightmost::Tokens<'src, #token>)
            }
            Input::Text | Input::Bytes => quote!(&'src #text),
        }
    }
}

/// A reference to `record`, whose type in the runtime is `ty`. It is read as the program is
/// compiled, from a byte string, which is a single token to the compiler.
fn constant(ty: TokenStream, record: &impl Record) -> TokenStream {
    let bytes = sited(Literal::byte_string(&record.to_bytes()));
    quote!({ const __RECORD: &__rt::#ty = &__rt::#ty::read(&mut #bytes.as_slice()); __RECORD })
}

/// For the methods that make up the driver's loop. Debug builds leave them apart, so that an edit
/// recompiles little.
fn hot() -> TokenStream {
    quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))])
}

/// For a method that only does faster what the runtime does from tables. Debug builds go without,
/// which halves the code that they compile.
fn optimisation() -> TokenStream {
    quote!(#[cfg(not(debug_assertions))] #[inline(always)])
}

fn label(prefix: &str, index: usize) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{prefix}{index}"), site())
}

fn number(value: usize) -> Literal {
    sited(Literal::usize_unsuffixed(value))
}

/// A paragraph of documentation that shows `text` as it is.
fn verbatim_doc(text: &str) -> TokenStream {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    let lines = format!("\n{fence}text\n{text}\n{fence}");
    // One attribute a line, each after a space, so that they unindent as doc comments do.
    let lines = lines.split('\n').map(|line| format!(" {}", line.replace('\r', "\\r")));
    let lines = lines.map(|line| sited(Literal::string(&line)));
    quote!(#(#[doc = #lines])*)
}
