//! Every construction gives the same parser, and precedence works wherever it is written.

use rightmost::grammar;

macro_rules! under {
    ($($construction:ident)*) => {$(
        #[test]
        fn $construction() {
            grammar! {
                #[construction($construction)]
                grammar Nest;
                token DIGIT: u32 = r"[0-9]" => |text| text.parse()?;
                pub rule all -> u32 { sum ";" }
                rule sum -> u32 { a:sum "+" b:atom => a + b, atom }
                rule atom -> u32 { DIGIT, "(" n:sum ")" => 10 * n }
            }

            assert_eq!(Nest::all().parse("1+(2+(3))+4;").unwrap(), 325);
            let error = Nest::all().parse("1+(2;").unwrap_err();
            assert_eq!((error.span().start, error.expected()), (4, vec![")", "+"]));
        }
    )*};
}

under!(lr0 slr lalr pager pager_strong ielr canonical resolver labelled);

#[test]
fn the_default_takes_grammars_that_lalr_does_not() {
    grammar! {
        grammar Crossed;
        pub rule a -> char { t "a" => 't', u "a" => 'u' }
        rule t { "t" x, "t" y "b" }
        rule u { "u" y, "u" x "b" }
        rule x { "x" }
        rule y { "x" }
    }

    let values = ["txa", "txba", "uxa", "uxba"].map(|text| Crossed::a().parse(text).unwrap());
    assert_eq!(values, ['t', 't', 'u', 'u']);
}

#[test]
fn a_level_applies_through_inlined_and_parameterised_rules() {
    grammar! {
        grammar Through;
        token NAME = r"[a-z]";
        left "+" "-";
        left "*";
        right "^";
        precedence PREFIX;
        pub rule expr -> String {
            a:expr op:additive b:expr => format!("({a}{op}{b})"),
            binary<"*">,
            binary<"^">,
            prefix e:expr => format!("(-{e})"),
            name:NAME => name.to_owned(),
        }
        #[inline] rule additive -> char { "+" => '+', "-" => '-' }
        #[inline] rule prefix { #[prec(PREFIX)] "-" }
        rule binary<Op> -> String { a:expr Op b:expr => format!("[{a} {b}]") }
    }

    assert_eq!(Through::expr().parse("a-b+-c*d^e^f").unwrap(), "((a-b)+[(-c) [d [e f]]])");
}

#[test]
fn accepted_conflicts_are_settled_as_in_yacc() {
    grammar! {
        #[conflicts(shift_reduce = 1, reduce_reduce = 1)]
        grammar Yacc;
        pub rule sum -> String { a:sum "+" b:sum => format!("({a}+{b})"), "1" => "1".into() }
        pub rule pick -> u8 { second, first }
        rule first -> u8 { "x" => 1 }
        #[allow(unused)]
        rule second -> u8 { "x" => 2 }
    }

    assert_eq!(Yacc::sum().parse("1+1+1").unwrap(), "(1+(1+1))");
    assert_eq!(Yacc::pick().parse("x").unwrap(), 1);
}

#[test]
fn one_alternative_can_settle_its_own_conflict() {
    grammar! {
        grammar Dangling;
        pub rule inner -> String {
            #[shift("e")] "i" a:inner => format!("(i{a})"),
            "i" a:inner "e" b:inner => format!("(i{a}e{b})"),
            "x" => "x".into(),
        }
        pub rule optional -> String {
            #[shift("e")] "i" a:optional b:("e" optional)? => format!("(i{a}{})", b.unwrap_or_default()),
            "x" => "x".into(),
        }
        pub rule sum -> String { #[reduce("+")] a:sum "+" b:sum => format!("({a}+{b})"), "x" => "x".into() }
        pub rule pick -> u8 { first, second }
        rule first -> u8 { #[allow(unused)] "x" => 1, "y" => 1 }
        rule second -> u8 { #[reduce(end)] "x" => 2 }
    }

    assert_eq!(Dangling::inner().parse("iixex").unwrap(), "(i(ixex))");
    assert_eq!(Dangling::optional().parse("iixex").unwrap(), "(i(ixx))");
    assert_eq!(Dangling::sum().parse("x+x+x").unwrap(), "((x+x)+x)");
    assert_eq!(Dangling::pick().parse("x").unwrap(), 2);
}
