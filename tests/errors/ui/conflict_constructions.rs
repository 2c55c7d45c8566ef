rightmost::grammar! {
    #[construction(lalr)]
    grammar Merged;
    token NAME = r"[a-z]+";

    pub rule line {
        "let" variable "=",
        "let" kind ":",
        "use" variable ":",
        "use" kind "=",
    }
    rule variable { NAME }
    rule kind { NAME }
}

rightmost::grammar! {
    #[construction(slr)]
    grammar Assignment;
    pub rule statement { place "=" value, value }
    rule place { "*" value, "x" }
    rule value { place }
}

rightmost::grammar! {
    #[construction(lr0)]
    grammar Sums;
    pub rule sum { "1", "1" "+" sum }
}

fn main() {}
