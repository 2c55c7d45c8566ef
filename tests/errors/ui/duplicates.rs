rightmost::grammar! {
    grammar Twice;
    pub rule start -> u8 {
        "a" "b" => 1,
        "c" => 2,
        "a" "b" => 3,
        "d"? "d"? "e" => 4,
    }
}

fn main() {}
