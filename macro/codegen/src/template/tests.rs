//! Our `quote!`, against that of the `quote` crate.

use proc_macro2::{Ident, Span, TokenStream};

use crate::prelude::*;

/// Only ours notes that marks touch where they make no operator together.
fn assert_same(ours: TokenStream, theirs: TokenStream) {
    let shown = |tokens: TokenStream| tokens.to_string().replace(">::", "> ::");
    assert_eq!(shown(ours), shown(theirs));
}

macro_rules! compare {
    ($($tokens:tt)*) => { assert_same(super::quote!($($tokens)*), quote::quote!($($tokens)*)) };
}

#[test]
fn plain_tokens_are_kept() {
    compare!();
    compare!(
        fn f<'a>(_: &'a [u8; 3]) -> <T as U>::V {
            'outer: loop {
                a += 1..=2usize;
                b >>= 1
            }
        }
    );
    compare!('x' '\'' '\\' b'#' b"(" "a \"#b\" )" r"\" r#"" )"# "é");
    compare!(
        /// Neither `#this` nor "that)" is code.
        #[derive(Clone)]
        struct S;
    );
}

#[test]
fn holes_are_filled() {
    let (name, none) = (Ident::new("name", Span::call_site()), None::<Ident>);
    let path = quote::quote!(::a::b);
    compare!(#name: #path, [(#none { #name })] #[doc = #name] &#path);
}

#[test]
fn repetitions_follow_their_shortest_list() {
    let (three, two, empty, fixed) = (vec![1, 2, 3], &["a", "b"][..], Vec::<u8>::new(), 'c');
    compare!(#(#three)* #(#three),* #(#two)::* #(#three)&&* #(#empty;)* #fixed);
    compare!({ #(#[doc = #two] f(#three, #fixed))|* } #(#empty #three),* #(#two)*);
    let (ours, theirs) = (three.iter().map(|it| it + 1), three.iter().map(|it| it + 1));
    assert_same(super::quote!(#(#ours + 1),*), quote::quote!(#(#theirs + 1),*));
}
