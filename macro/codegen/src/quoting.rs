//! The span of the tokens that the macro makes up, and `quote`'s macros with that span.
//!
//! The compiler takes an item for changed if any of its spans is, and a span includes the calls of
//! macros that it came from. `Span::call_site()` comes from every part of a grammar, so one edit
//! would have all of the machine checked and compiled again. The `$crate` in the grammar's own call
//! is as hygienic, and as free of lints, but an edit of a part leaves it as it was.

use std::cell::Cell;

use proc_macro2::{Literal, Span, TokenStream, TokenTree};

use crate::prelude::*;

thread_local! {
    /// It stands in for `Span::call_site()`, which is the thread's too.
    static SITE: Cell<Option<Span>> = const { Cell::new(None) };
}

/// The span for a token of ours. Local names only meet if they have the same one.
pub(crate) fn site() -> Span {
    SITE.get().unwrap_or_else(Span::call_site)
}

/// `literal`, at the [`site`].
pub(crate) fn sited(mut literal: Literal) -> Literal {
    literal.set_span(site());
    literal
}

/// Sets the [`site`] until it is dropped.
pub(crate) struct Site(Option<Span>);

impl Site {
    /// That of `rightmost`, the runtime's path, if it is `$crate`.
    pub fn of(rightmost: &TokenStream) -> Self {
        let span = match rightmost.clone().into_iter().next() {
            Some(TokenTree::Ident(word)) if word == "$crate" => Some(word.span()),
            _ => None,
        };
        Self(SITE.replace(span))
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        SITE.set(self.0);
    }
}

macro_rules! quote_at_site {
    ($($tokens:tt)*) => { $crate::template::quote_spanned!($crate::quoting::site()=> $($tokens)*) };
}

macro_rules! format_ident_at_site {
    ($($format:tt)*) => { ::proc_macro2::Ident::new(&format!($($format)*), $crate::quoting::site()) };
}

pub(crate) use {format_ident_at_site as format_ident, quote_at_site as quote};
