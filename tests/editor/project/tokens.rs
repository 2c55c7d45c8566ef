pub enum Lexeme<'a> {
    Comma,
    Text(&'a str),
}

/// A grammar in a function sees what that declares.
pub fn count(lexemes: Vec<Lexeme<'_>>) -> usize {
    struct Tally<T> {
        total: T,
    }

    rightmost::grammar! {
        grammar Counter<Count: From<usize>>;
        type Token = Lexeme<'src>;

        token "," = Lexeme::Comma;
        token TEXT: &str = Lexeme::Text(content) if !content.is_empty() => content;

        pub rule tallied -> Count { sum:tally => sum.total }
        rule tally -> Tally<Count> { texts:list<TEXT, ","> => Tally { total: texts.len().into() } }
    }

    Counter::tallied().parse(lexemes).unwrap()
}
