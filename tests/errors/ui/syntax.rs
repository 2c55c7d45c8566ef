rightmost::grammar! {
    grammar Syntax;
    skip r" "
    tokn A = r"a";
    pub token B = r"b";
    type Eror = ();
    type Error = u8;
    type Error = Vec<u8;
    left ;

    pub rule one -> u8 {
        "a" => 1
        "b" => 2,
        'c' => 3,
        "d" { 4 },
        "e" => ,
        (x:"f") => 6,
        "g" => 7;
        pair<"h" "i"> => 8,
        ,
    }
    rule two { "a" | "b" }
    rule three -> { "a" }
    rule self { "a" }
    rule four = "a";
    rule five { "a"?????????????????????????????????? }
}

rightmost::grammar! {
    rule headless { "a" }
}

fn main() {
    let _: u8 = Syntax::one().parse("a").unwrap();
}
