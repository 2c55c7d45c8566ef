rightmost::grammar! {
    grammar Misspelt;
    pub rule start -> Nubmer { n:start "a" => n.next(), inner }
    rule inner -> u8 { "b" => 1 }
}

fn main() {
    let _ = Misspelt::start().parse("").unwrap().next();
}
