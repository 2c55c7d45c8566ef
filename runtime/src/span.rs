//! Places in the input.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::{Index, Range};

/// A stretch of the input: bytes of a text, or whatever unit your own lexer's ranges use. Tokens
/// that come without a range count as one unit each.
///
/// ```
/// let span = rightmost::Span { start: 4, end: 7 };
/// assert_eq!(&"one two"[span], "two");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// Where it starts.
    pub start: usize,
    /// Just past where it ends.
    pub end: usize,
}

impl Span {
    /// The empty span at `position`.
    #[inline]
    pub(crate) const fn at(position: usize) -> Self {
        Self { start: position, end: position }
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}..{}", self.start, self.end)
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Self {
        span.start..span.end
    }
}

impl Index<Span> for str {
    type Output = Self;

    // Two splits are small enough to be inlined into a parser's loop, where a range is not.
    #[inline(always)]
    fn index(&self, span: Span) -> &Self {
        self.split_at(span.end).0.split_at(span.start).1
    }
}

macro_rules! index_by_span {
    ($([$($generics:tt)*] $container:ty => $output:ty,)*) => {$(
        impl<$($generics)*> Index<Span> for $container {
            type Output = $output;

            #[inline(always)]
            fn index(&self, span: Span) -> &$output {
                &self[span.start..span.end]
            }
        }
    )*};
}

index_by_span! {
    [] String => str,
    [T] [T] => [T],
    [T] Vec<T> => [T],
}
