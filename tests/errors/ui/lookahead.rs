rightmost::grammar! {
    #[lookahead(9)]
    grammar TooFar;
    pub rule all { "a" }
}

rightmost::grammar! {
    #[construction(lalr)]
    #[lookahead(2)]
    grammar Shortsighted;
    pub rule all { "a" }
}

rightmost::grammar! {
    #[lookahead = 2]
    grammar Misspelt;
    pub rule all { "a" }
}

fn main() {}
