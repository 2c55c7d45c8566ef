//! `core`'s prelude, which is cheaper to compile than std's, and the names of the crates that we use.

#[cfg(feature = "lexer")]
pub(crate) use ::regex_syntax;
pub(crate) use ::rightmost_core::prelude::*;
pub(crate) use {::proc_macro2, ::quote, ::rightmost_core, ::syn};

use proc_macro2::TokenStream;

/// `extend` for streams, for which this crate cannot implement `core`'s [`Extend`].
pub(crate) trait Stream {
    fn extend<T>(&mut self, items: impl IntoIterator<Item = T>)
    where
        TokenStream: std::iter::Extend<T>;
}

impl Stream for TokenStream {
    fn extend<T>(&mut self, items: impl IntoIterator<Item = T>)
    where
        TokenStream: std::iter::Extend<T>,
    {
        std::iter::Extend::extend(self, items);
    }
}

/// `collect` for streams, likewise.
pub(crate) trait Streamed: Iterator {
    /// The items, which are tokens or streams, one after another.
    fn streamed(self) -> TokenStream
    where
        TokenStream: std::iter::Extend<Self::Item>,
    {
        let mut stream = TokenStream::new();
        for item in self {
            std::iter::Extend::extend(&mut stream, Some(item));
        }
        stream
    }
}

impl<I: Iterator> Streamed for I {}
