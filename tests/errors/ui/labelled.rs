rightmost::grammar! {
    #[construction(labelled)]
    grammar Empty;
    pub rule all { "(" inner ")" }
    rule inner { "x", => () }
}

rightmost::grammar! {
    #[construction(labelled)]
    grammar Repeated;
    pub rule all { "a" "b" "c" "a" "b" first, "a" "b" second }
    rule first { "d" }
    rule second { "d" }
}

fn main() {}
