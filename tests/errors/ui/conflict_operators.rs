rightmost::grammar! {
    grammar Calc;
    token INT = r"[0-9]+";

    pub rule expr {
        expr "+" expr,
        expr "-" expr,
        expr "*" expr,
        expr "^" expr,
        "-" expr,
        "(" expr ")",
        INT,
    }
}

rightmost::grammar! {
    grammar OneForgotten;
    left "+";
    left "*";
    pub rule expr { expr "+" expr, expr "*" expr, expr "/" expr, "1" }
}

rightmost::grammar! {
    grammar BehindARule;
    pub rule expr { expr operator expr, "1" }
    rule operator { "+", "*" }
}

rightmost::grammar! {
    grammar Application;
    pub rule term { term term, "f", "(" term ")" }
}

fn main() {}
