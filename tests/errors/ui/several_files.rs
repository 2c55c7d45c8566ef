mod sums {
    rightmost::grammar! {
        pub rules sums for super::Ambiguous;
        rule sum -> u8 {
            a:sum "+" b:sum => a + b,
            "1" => "one",
        }
    }
    rightmost::grammar! {
        pub rules nesting for super::Misused;
        use sums::sums;
        rule inner { missing }
    }
    rightmost::grammar! {
        pub rules ownerless;
    }
}

rightmost::grammar! {
    grammar Ambiguous;
    use sums::sums;
    pub rule start -> u8 { sum }
}

rightmost::grammar! {
    grammar Misused;
    use sums::nesting;
    use sums::nesting;
    use sums::ownerless;
    use sums::sums;
    use std::collections::{BTreeMap, BTreeSet};
    pub rule start { inner }
}

fn main() {
    let _ = (Ambiguous::start().parse(""), Misused::start().parse(""));
}
