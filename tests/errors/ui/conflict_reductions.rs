rightmost::grammar! {
    grammar Patterns;
    token NAME = r"[a-z]+";

    pub rule pattern { binding, constant }
    rule binding { NAME, "mut" NAME }
    rule constant { NAME, NAME "::" NAME }
}

rightmost::grammar! {
    grammar Twice;
    pub rule start {
        "a" "b",
        "a" "b",
    }
}

fn main() {}
