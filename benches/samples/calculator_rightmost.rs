rightmost::grammar! {
    grammar Calculator;

    skip r"[ \n]+";
    token NUMBER: i64 = r"[0-9]+" => |text| text.parse().unwrap();

    pub rule sum -> i64 { a:sum "+" b:product => a + b, a:sum "-" b:product => a - b, product }
    rule product -> i64 { a:product "*" b:atom => a * b, a:product "/" b:atom => a / b, atom }
    rule atom -> i64 { NUMBER, "-" a:atom => -a, "(" sum ")" }
}

fn main() {
    let text = std::env::args().nth(1).unwrap();
    println!("{}", Calculator::sum().parse(&text).unwrap());
}
