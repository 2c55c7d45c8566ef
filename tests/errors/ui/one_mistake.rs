//! Each grammar has one mistake and gives one error. The code that uses it gives none.

rightmost::grammar! {
    grammar UnknownField;
    pub rule start -> Tree { Tree }
    #[derive(Debug, Clone, PartialEq)]
    enum Tree { Named = "a" inner:Three, Unnamed = "b" Tree }
}

rightmost::grammar! {
    grammar StrayToken;
    token N = r"[0-9]";
    pub rule start -> Pair<'src> { Pair }
    enum Pair<'src> { Both = left:N % right:N }
}

rightmost::grammar! {
    grammar BadType;
    pub rule start -> Vec<u8,, u8> { all:start "a" => all.clone(), => Vec::new() }
}

rightmost::grammar! {
    grammar OnlyBorrower;
    token NAME = r"[a-z]";
    pub rule start -> Word<'src> { Word }
    #[derive(Debug)]
    struct Word<'src> = NAEM;
}

rightmost::grammar! {
    grammar HalfTyped;
    token WORD = r"[a-z]+";
    pub rule start -> usize {
        word:WORD => word.
        "(" n:start ")" => n + 1,
    }
}

rightmost::grammar! {
    grammar HalfTypedToken;
    token LENGTH: usize = r"[a-z]+" => |text| text.;
    pub rule start -> usize { LENGTH }
}

rightmost::grammar! {
    grammar HalfTypedSum;
    pub rule start -> usize { n:start "a" => n +, => 0 }
}

rightmost::grammar! {
    grammar OtherField;
    token N = r"[0-9]";
    pub rule start -> Value<'src> { Value }
    enum Value<'src> { One = "a" N, One = "b" N* }
}

rightmost::grammar! {
    grammar NoComma;
    pub rule start -> Sign { Sign }
    enum Sign {
        Plus = "+"
        /// Negative.
        Minus = "-",
    }
}

rightmost::grammar! {
    grammar NoType(log: &mut Vec<u8>, first, second: u8);
    pub rule start { "a" => log.push(first + second) }
}

rightmost::grammar! {
    grammar Braces;
    pub rule start { Point }
    struct Point { x:"a" }
}

fn main() {
    let (Sign::Plus | Sign::Minus) = NoComma::start().parse("").unwrap();
    NoType::start(&mut Vec::new(), 1, 2).parse("").unwrap();
    match UnknownField::start().parse("").unwrap().clone() {
        Tree::Named { inner } => inner.anything(),
        Tree::Unnamed(_) => {}
    }
    let Pair::Both { left, right } = StrayToken::start().parse("").unwrap();
    let _: [&str; 2] = [left, right];
    let _ = BadType::start().parse("").unwrap().len();
    let _ = OnlyBorrower::start().parse("").unwrap().0.len();
    let _: usize = HalfTyped::start().parse("").unwrap();
    let _: usize = HalfTypedToken::start().recover("").value.unwrap();
    let _: usize = HalfTypedSum::start().parse("").unwrap();
    let Value::One(_) = OtherField::start().parse("").unwrap();
}
