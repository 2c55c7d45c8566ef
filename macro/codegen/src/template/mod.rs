//! `quote!` and `quote_spanned!`, with a template that stays text until it is used.
//!
//! The `quote` crate's macros expand to a call for each token, which was a sixth of the time that every
//! user spends compiling this crate. These have code only for the `#names`. Repetitions do not nest.

mod reader;
#[cfg(test)]
mod tests;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;

use crate::prelude::*;

macro_rules! quote_at_call {
    ($($tokens:tt)*) => {
        $crate::template::quote_spanned!(::proc_macro2::Span::call_site()=> $($tokens)*)
    };
}

macro_rules! quote_spanned {
    ($span:expr=> $($tokens:tt)*) => {{
        #[allow(unused_mut, reason = "a template may have no holes")]
        let mut holes = $crate::template::Holes::default();
        $crate::template::holes!(holes once ($($tokens)*));
        holes.fill($span, stringify!($($tokens)*))
    }};
}

/// Adds the value of each `#name` in a group to `$holes`, by looking at each token with the one before it.
macro_rules! holes {
    ($holes:ident $how:ident ($($tokens:tt)*)) => {
        $crate::template::holes!($holes $how pairs (@ $($tokens)*) ($($tokens)* @))
    };
    ($holes:ident $how:ident pairs ($($before:tt)*) ($($token:tt)*)) => {
        $($crate::template::hole!($holes $how $before $token);)*
    };
}

macro_rules! hole {
    ($holes:ident once # $name:ident) => { $holes.add($crate::template::Hole::One(&$name)) };
    ($holes:ident repeated # $name:ident) => {{
        #[allow(unused_imports, reason = "the type of the value picks one")]
        use $crate::template::{Fixed, Listed, Yielded};
        $holes.add($name.hole())
    }};
    ($holes:ident $how:ident # ($($inner:tt)*)) => { $crate::template::holes!($holes repeated ($($inner)*)) };
    ($holes:ident $how:ident $before:tt ($($inner:tt)*)) => { $crate::template::holes!($holes $how ($($inner)*)) };
    ($holes:ident $how:ident $before:tt [$($inner:tt)*]) => { $crate::template::holes!($holes $how ($($inner)*)) };
    ($holes:ident $how:ident $before:tt {$($inner:tt)*}) => { $crate::template::holes!($holes $how ($($inner)*)) };
    ($($other:tt)*) => {};
}

pub(crate) use {hole, holes, quote_at_call as quote, quote_spanned};

/// The value of a `#name`.
pub(crate) enum Hole<'a> {
    One(&'a dyn ToTokens),
    /// One for each round of a repetition.
    Many(Vec<Box<dyn ToTokens + 'a>>),
}

/// An iterator in a repetition.
pub(crate) trait Yielded<'a>: Iterator<Item: ToTokens + 'a> {
    fn hole(self) -> Hole<'a> {
        let mut all = Vec::<Box<dyn ToTokens>>::new();
        for item in self {
            all.push(Box::new(item));
        }
        Hole::Many(all)
    }
}

impl<'a, I: Iterator<Item: ToTokens + 'a>> Yielded<'a> for I {}

/// A slice in a repetition.
pub(crate) trait Listed {
    fn hole(&self) -> Hole<'_>;
}

impl<T: ToTokens> Listed for [T] {
    fn hole(&self) -> Hole<'_> {
        Yielded::hole(self.iter())
    }
}

/// What is the same in each round of a repetition.
pub(crate) trait Fixed: ToTokens + Sized {
    fn hole(&self) -> Hole<'_> {
        Hole::One(self)
    }
}

impl<T: ToTokens> Fixed for T {}

/// Those of a template, in order.
#[derive(Default)]
pub(crate) struct Holes<'a>(Vec<Hole<'a>>);

impl<'a> Holes<'a> {
    pub fn add(&mut self, hole: Hole<'a>) {
        self.0.push(hole);
    }

    /// The tokens of `template`, at `span`, with these in its holes.
    pub fn fill(self, span: Span, template: &'static str) -> TokenStream {
        reader::read(template, &self.0, span)
    }
}
