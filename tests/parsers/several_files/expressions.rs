rightmost::grammar! {
    /// Everything that has a value.
    pub(super) rules expressions for super::Language;

    pub rule expr -> i64 {
        a:expr "+" b:expr => {
            macro_rules! sum { ($($term:expr),*) => { 0 $(+ $term)* }; }
            sum!(a, b)
        }
        a:expr "*" b:expr => a * b,
        a:expr "^" b:expr => a.pow(b.try_into()?),
        name:NAME => *names.get(name).ok_or("unknown name")?,
        INT,
    }

    rule report -> String { "say" value:expr ";" => format!("{value} {unit}") }

    pub rule pair -> Pair<'src> { Pair }

    #[derive(Debug, PartialEq)]
    struct Pair<'src> = key:NAME ":" value:expr;
}
