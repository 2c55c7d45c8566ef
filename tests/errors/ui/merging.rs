#![deny(warnings)]

rightmost::grammar! {
    #[construction(lalr)]
    pub grammar Merged;
    left "a";
    pub rule start { "a" short "a", "b" short "b" }
    rule short { "a", "a" "a" }
}

fn main() {}
