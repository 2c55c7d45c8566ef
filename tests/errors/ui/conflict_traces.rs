// DeRemer and Pennello's trace 7.1.
rightmost::grammar! {
    grammar Includes;
    pub rule a { "b" b, "a" }
    rule b {
        "c" c,
        "c" c "f",
    }
    rule c { "d" a }
}

// In their trace 7.2, `a` derives itself, which is refused before there is any conflict.
rightmost::grammar! {
    grammar Cyclic;
    pub rule a { b c d a, "a" }
    rule b { => () }
    rule c { => () }
    rule d { => () }
}

// With a token after the recursion, the cycle in `reads` is all that is wrong.
rightmost::grammar! {
    grammar Reads;
    pub rule a { b c d a "f", "a" }
    rule b { => () }
    rule c { => () }
    rule d { => () }
}

fn main() {}
