enum Token {
    Plus,
    Minus,
    Number(u8),
}

rightmost::grammar! {
    grammar Own;
    type Token = Token;
    type Input = &[u8];
    skip r" ";
    token "plus" = Token::Plus;
    token "*";
    token UNTYPED = Token::Number(n) => n;
    token VALUELESS: u8 = Token::Minus;
    pub rule start { "plsu" "-" UNTYPED VALUELESS }
}

rightmost::grammar! {
    grammar Fine;
    type Token = Token;
    token "+" = Token::Plus;
    pub rule start { "+" }
}

fn main() {
    let _ = Fine::start().parse(["+"]);
}
