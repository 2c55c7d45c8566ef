rightmost::grammar! {
    #[conflicts(shift_reduce = 2)]
    grammar Fewer;
    pub rule sum { sum "+" sum, "1" }
}

fn main() {}
