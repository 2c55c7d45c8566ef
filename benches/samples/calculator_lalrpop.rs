lalrpop_util::lalrpop_mod!(calculator);

fn main() {
    let text = std::env::args().nth(1).unwrap();
    println!("{}", calculator::SumParser::new().parse(&text).unwrap());
}
