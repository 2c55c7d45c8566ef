//! What the LALRPOP contestants share.

use logos::{Lexer, Logos};

/// Declares a module for each named parser that `build.rs` generates for `$workload`.
macro_rules! parsers {
    ($workload:literal: $($variant:ident),*) => {$(
        #[allow(clippy::all, unused)]
        mod $variant {
            include!(concat!(env!("OUT_DIR"), "/", $workload, "_", stringify!($variant), ".rs"));
        }
    )*};
}
pub(crate) use parsers;

/// Tokens as LALRPOP takes them.
#[inline]
pub fn triples<'a, T: Logos<'a>>(
    lexer: Lexer<'a, T>,
) -> impl Iterator<Item = Result<(usize, T, usize), T::Error>> {
    lexer.spanned().map(|(token, at)| token.map(|token| (at.start, token, at.end)))
}
