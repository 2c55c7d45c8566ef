rightmost::grammar! {
    grammar Names;
    token NUMBER = r"[0-9]+";
    token NUMBER = r"0x[0-9]+";
    token WORD = r"[a-z]+";
    left "+" term;
    left "+";

    pub rule expression -> usize {
        a:expresion "+" b:term => a + b,
        n:NUBMER => n.len(),
        #[prec(UNARY)] "-" term,
        zebra,
    }
    rule term -> usize { pair<NUMBER> => 1, list<term> => 2, NUMBER<term> => 3, pair => 4 }
    rule pair<A, B> { A B }
    rule term { "x" }
    rule WORD { "w" }
    rule same<X, X> { X }
    pub rule open<X> { X }
    rule empty {}
}

fn main() {
    let _: usize = Names::expression().parse("1").unwrap();
}
