//! Generated code neither depends on the user's names nor trips the user's lints.
#![deny(warnings, missing_docs, clippy::pedantic, unused_qualifications, unused_results)]
#![deny(single_use_lifetimes, unused_lifetimes, trivial_casts, elided_lifetimes_in_paths)]
#![forbid(unsafe_code)]

#[allow(dead_code)]
mod shadowed {
    pub struct Result;
    pub struct Vec;
    pub struct Option;
    pub struct Ok;
    pub struct Err;
    pub struct Some;
    pub struct None;
    pub struct Box;
    pub struct Default;
    pub struct Span;
    pub struct Error;
    mod core {}
    mod alloc {}

    fn expr(n: usize) -> usize {
        n + 1
    }

    ::rightmost::grammar! {
        pub grammar Text(stack: usize);
        token INT: usize = r"[0-9]" => |text| text.parse()?;
        pub rule expr -> usize {
            __value:INT __stack:"a"* __result0:"b"? __symbol0:Tree
                => expr(__value + __stack.len() + stack + __result0.map_or(0, |()| 1) + __symbol0.depth()),
        }
        pub enum Tree { Leaf = ".", Node = "(" Tree? ")" }
    }

    impl Tree {
        fn depth(&self) -> usize {
            match self {
                Self::Leaf => 0,
                Self::Node(inner) => 1 + inner.as_deref().map_or(0, Self::depth),
            }
        }
    }

    ::rightmost::grammar! {
        pub grammar Tokens;
        type Token = u8;
        token ODD: u8 = n if n % 2 == 1 => n;
        pub rule count -> usize { all:ODD+ => all.len() }
    }
}

#[test]
fn the_user_may_shadow_the_prelude_and_our_names() {
    assert_eq!(shadowed::Text::expr(100).parse("5aab((.))").unwrap(), 111);
    assert_eq!(shadowed::Tokens::count().parse([1, 3]).unwrap(), 2);
}

struct Private(u8);

rightmost::grammar! {
    /// Public, over a private type.
    pub grammar Public;
    pub rule r#match -> Private { type, "b" b:boxed => Private(*b) }
    rule type -> Private { "a" => Private(1) }
    rule boxed -> Box<u8> { => { Box::new(2) } }
}

#[test]
fn keywords_name_rules_and_private_types_are_values() {
    assert_eq!(["a", "b"].map(|text| Public::r#match().parse(text).unwrap().0), [1, 2]);
}
