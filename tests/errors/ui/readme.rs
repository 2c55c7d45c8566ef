rightmost::grammar! {
    grammar Calc;

    skip r"\s+";
    token INT: i64 = r"[0-9]+" => |text| text.parse()?;

    pub rule expr -> i64 {
        a:expr "-" b:expr => a - b,
        "(" expr ")",
        INT,
    }
}

fn main() {}
