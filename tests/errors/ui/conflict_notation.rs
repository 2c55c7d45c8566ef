rightmost::grammar! {
    grammar Optional;
    pub rule statement { "if" "x" statement ("else" statement)?, ";" }
}

rightmost::grammar! {
    grammar Repeated;
    token WORD = r"[a-z]+";
    pub rule text { sentence* }
    rule sentence { WORD WORD* "."? }
}

rightmost::grammar! {
    grammar TwoLists;
    token NAME = r"[a-z]+";
    pub rule call { "(" list1<NAME, ","> ")", "(" NAME "," NAME ")" "!" }
}

rightmost::grammar! {
    grammar Parameterised;
    token NAME = r"[a-z]+";
    pub rule entry { pair<NAME, entry>, NAME }
    rule pair<K, V> { K ":" V, K ":" V "!" }
}

rightmost::grammar! {
    grammar HalfSettled;
    pub rule item { #[shift("!")] "x" item ("!" | "?")?, ";" }
}

fn main() {}
