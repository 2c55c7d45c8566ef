// One cause in many states is one message.
rightmost::grammar! {
    #[construction(canonical)]
    grammar Contexts;
    pub rule start { "(" sum ")", "[" sum "]", "{" sum "}", "<" sum ">" }
    rule sum { sum "+" sum, "1" }
}

// Causes beyond a handful are counted.
rightmost::grammar! {
    grammar Seven;
    pub rule start { a "1", b "2", c "3", d "4", e "5", f "6", g "7", "x" any }
    rule any { "1", "2", "3", "4", "5", "6", "7" }
    rule a { "x" }
    rule b { "x" }
    rule c { "x" }
    rule d { "x" }
    rule e { "x" }
    rule f { "x" }
    rule g { "x" }
}

fn main() {}
