rightmost::grammar! {
    grammar Statements;
    skip r"\s+";
    token NAME = r"[a-z]+";

    pub rule statement {
        "if" NAME "then" statement,
        "if" NAME "then" statement "else" statement,
        NAME ";",
    }
}

fn main() {
    Statements::statement().parse("x;").unwrap();
}
