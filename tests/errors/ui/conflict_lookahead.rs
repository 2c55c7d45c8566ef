rightmost::grammar! {
    grammar Rules;
    token NAME = r"[a-z]+";

    pub rule rules { definition+ }
    rule definition { NAME ":" NAME* }
}

rightmost::grammar! {
    grammar Declarations;
    token NAME = r"[a-z]+";

    pub rule item {
        visibility "fn" NAME "(" ")",
        "fn" NAME ";",
    }
    rule visibility { "pub", => () }
}

rightmost::grammar! {
    #[lookahead(2)]
    grammar Unbounded;
    token NAME = r"[a-z]+";

    pub rule expr {
        "(" parameters ")" "=>" NAME,
        "(" values ")",
    }
    rule parameters { NAME, parameters "," NAME }
    rule values { NAME, values "," NAME }
}

fn main() {}
