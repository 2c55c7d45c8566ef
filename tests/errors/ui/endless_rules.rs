rightmost::grammar! {
    grammar Expands;
    pub rule start { nest<"a"> }
    rule nest<X> { X, "(" deeper<X> ")" }
    rule deeper<Y> { nest<(Y Y)> }
}

rightmost::grammar! {
    grammar Itself;
    pub rule e { "x", e }
}

rightmost::grammar! {
    grammar ThroughEmpty;
    pub rule b { f, f b }
    rule f { "a", => () }
}

rightmost::grammar! {
    grammar Repeats;
    pub rule start { "[" ("x"?)* "]" }
}

rightmost::grammar! {
    grammar NoSentence;
    pub rule start { "a", "b" user }
    rule user { forever "c" }
    rule forever { "(" forever ")" }
}

rightmost::grammar! {
    grammar Inlined;
    pub rule start { nested }
    #[inline]
    rule nested { "(" nested? ")" }
}

rightmost::grammar! {
    #[conflicts(reduce_reduce = 2)]
    grammar Loops;
    pub rule start { first start "x", second "y" }
    rule first { => () }
    rule second { => () }
}

rightmost::grammar! {
    grammar NoRules;
}

fn main() {}
