//! Turns diagnostics into tokens that make the compiler print them.

use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream};
use quote::ToTokens;
use rightmost_core::sorted::sort_by_key;

use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::prelude::*;
use crate::template::{quote, quote_spanned};

pub fn diagnostics(diagnostics: &Diagnostics) -> TokenStream {
    let mut all: Vec<&Diagnostic> = diagnostics.0.iter().gather();
    sort_by_key(&mut all, |diagnostic| diagnostic.place.first.start());
    let emit = |diagnostic: &Diagnostic| match diagnostic.severity {
        Severity::Error => error(diagnostic),
        Severity::Warning => warning(diagnostic),
    };
    all.iter().copied().map(emit).streamed()
}

/// The editor gets its warnings from the compiler, and would only show ours in hovers.
pub fn errors(diagnostics: &Diagnostics) -> TokenStream {
    diagnostics
        .0
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error)
        .map(error)
        .streamed()
}

/// An expression that is in error. The compiler shows this repeat of an error only once.
pub fn repeated_error(diagnostics: &Diagnostics) -> TokenStream {
    let first = diagnostics.0.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
    first.map(error).unwrap_or_default()
}

/// A macro can point at one place only, so the other is given in words.
fn text(diagnostic: &Diagnostic) -> String {
    let Some((place, what)) = diagnostic.related else { return diagnostic.message.clone() };
    let (start, file) = (place.first.start(), place.first.file());
    // An editor's server may not know where anything is.
    if start.line <= 1 && start.column == 0 {
        return diagnostic.message.clone();
    }
    let file =
        if file == diagnostic.place.first.file() { String::new() } else { format!(" of {file}") };
    let (line, column) = (start.line, start.column + 1);
    format!(
        "{}\nnote: {what} is at line {line}, column {column}{file}",
        diagnostic.message.trim_end()
    )
}

/// The error covers the call from its first token to its last.
fn error(diagnostic: &Diagnostic) -> TokenStream {
    let mut message = Literal::string(&text(diagnostic));
    message.set_span(diagnostic.place.last);
    let mut argument = Group::new(Delimiter::Brace, message.into_token_stream());
    argument.set_span(diagnostic.place.last);
    quote_spanned!(diagnostic.place.first=> ::core::compile_error! #argument)
}

/// Stable Rust gives a macro no way to warn but to use something deprecated. The compiler puts its
/// name before the text, so the name leads into that.
fn warning(diagnostic: &Diagnostic) -> TokenStream {
    let (span, note) = (diagnostic.place.first, text(diagnostic));
    let name = Ident::new("rightmost_warns_that", span);
    let call = quote_spanned!(span=> #name! {});
    quote! {
        const _: () = {
            #[deprecated = #note]
            macro_rules! #name { () => {}; }
            #call
        };
    }
}
