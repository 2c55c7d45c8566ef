rightmost::grammar! {
    #[construction(lalr1)]
    #[conflict(shift_reduce = 1)]
    #[ignore_case(true)]
    grammar Attributes(a: u8, a: u8);
    #[name(number)]
    #[priority(high)]
    token N = r"[0-9]";
    #[inline]
    left "+";
    #[inline]
    #[inline]
    pub rule start { #[precedence("+")] #[shift(M)] N #[boxed] named, #[shift(N)] #[reduce(N)] "+" }
    #[inline]
    #[name = "a name"]
    rule named { "n" }
}

rightmost::grammar! {
    #[conflicts(shift = 1)]
    #[construction(fastest)]
    grammar Counts;
    #[name = "x"]
    type Error = ();
    pub rule start { "a" }
}

rightmost::grammar! {
    grammar NoEntry;
    rule start { "a" }
}

fn main() {}
