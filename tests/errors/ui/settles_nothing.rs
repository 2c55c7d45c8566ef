#![deny(deprecated)]

rightmost::grammar! {
    grammar Idle;
    left "+";
    left "*";
    right NEGATE;
    right CALL;

    pub rule expr {
        expr "+" expr,
        #[prec(NEGATE)] "-" expr "!",
        #[shift("+")] "(" expr ")",
        #[prec(CALL)] "f" "mut"? expr,
        "1" "*" "1",
    }
}

rightmost::grammar! {
    grammar Lost;
    pub rule start { first, second, "y" }
    rule first { #[reduce(end)] "x" }
    rule second { "x", "z" }
}

// Each of these is allowed, or has an effect in one of the productions that it spells out.
rightmost::grammar! {
    grammar Quiet;
    left "+";
    #[allow(unused)]
    left "*";
    right NEGATE;

    pub rule expr {
        expr "+" expr,
        negation,
        "[" negation "]",
        #[allow(unused)] #[shift("+")] "(" expr ")",
        atom,
    }
    #[inline]
    rule negation { #[prec(NEGATE)] "-" atom "*" expr }
    #[allow(unused)]
    rule atom { #[prec(NEGATE)] "1" }
}

rightmost::grammar! {
    #[allow(unused)]
    #[conflicts(reduce_reduce = 1)]
    grammar Imported;
    left "x";
    pub rule start { first, second }
    rule first { #[prec("x")] "x" }
    rule second { "x" }
}

fn main() {}
