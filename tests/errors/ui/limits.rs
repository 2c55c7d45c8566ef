rightmost::grammar! {
    grammar Instances;
    pub rule start { a<"x"> }
    rule a<X> { b<(X X X X)> }
    rule b<X> { c<(X X X X)> }
    rule c<X> { d<(X X X X)> }
    rule d<X> { e<(X X X X)> }
    rule e<X> { f<(X X X X)> }
    rule f<X> { X }
}

rightmost::grammar! {
    grammar Inlining;
    pub rule start { a a a a a a }
    #[inline] rule a { b b b b b b }
    #[inline] rule b { c c c c c c }
    #[inline] rule c { "x" "x" "x" "x" "x" "x" }
}

fn main() {}
