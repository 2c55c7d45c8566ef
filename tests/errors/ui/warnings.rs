#![deny(warnings)]

rightmost::grammar! {
    grammar Unused;
    token USED = r"[a-z]";
    token SPARE = r"[0-9]";
    #[allow(unused)]
    token RESERVED = r"!";
    token SHADOWED = r"\+";
    pub rule start -> u8 { unread:USED "+" SHADOWED => 1 }
    rule orphan { "o" orphan? }
    #[allow(unused)]
    rule draft { "d" }
}

fn main() {}
