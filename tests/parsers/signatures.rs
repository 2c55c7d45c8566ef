//! Generics and parameters.

use std::fmt::Write;
use std::str::FromStr;

use rightmost::grammar;

#[test]
fn generics_reach_types_and_actions() {
    grammar! {
        grammar Sum<T: FromStr + Default, const TIMES: usize> where T: std::ops::Add<Output = T> + Copy;
        token N: T = r"[0-9.]+" => |text| text.parse().map_err(|_| "not a number")?;
        pub rule sum -> [T; TIMES] { all:list<N, "+"> => [all.into_iter().fold(T::default(), T::add); TIMES] }
    }

    assert_eq!(Sum::<u8, 2>::sum().parse("1+2").unwrap(), [3, 3]);
    let [half]: [f32; 1] = Sum::sum().parse(".25+.25").unwrap();
    assert_eq!(half, 0.5);
}

#[test]
fn parameters_may_be_of_any_type() {
    grammar! {
        grammar Mixed<F: FnMut(usize) -> usize>(scale: usize, prefix: String, next: F, out: &mut impl Write, names: &[&str]);
        pub rule all { item* }
        rule item { "x" => write!(out, "{prefix}{}{}", names[0], next(scale * 2))?, "(" scale:"y"+ ")" => write!(out, "/{}", scale.len())? }
    }

    let (mut out, mut total) = (String::new(), 0);
    let next = |step| {
        total += step;
        total
    };
    Mixed::all(3, "<".into(), next, &mut out, &["n"]).parse("xx(yy)").unwrap();
    assert_eq!(out, "<n6<n12/2");
}

#[test]
fn values_and_parameters_may_borrow() {
    grammar! {
        grammar Interned<'a, T: ?Sized + AsRef<str>>(table: &'a [&'a T], seen: &mut Vec<&'src str>);
        token WORD = r"[a-z]";
        pub rule all -> Vec<&'a T> { known* }
        rule known -> &'a T {
            word:WORD => {
                seen.push(word);
                table.iter().find(|entry| entry.as_ref() == word).ok_or("unknown")?
            }
        }
    }

    let (table, mut seen) = (["a", "b"], Vec::new());
    let text = String::from("bab");
    assert_eq!(Interned::all(&table, &mut seen).parse(&text).unwrap(), ["b", "a", "b"]);
    assert_eq!(seen, ["b", "a", "b"]);
}

#[test]
fn a_parser_can_be_used_again_on_shorter_lived_texts() {
    grammar! {
        grammar Word;
        token WORD = r"[a-z0-9]+";
        pub rule word -> &str { WORD }
    }

    let parser = Word::word().max_depth(5);
    for n in 0..3 {
        let text = format!("w{n}");
        assert_eq!(parser.parse(&text).unwrap(), text);
    }
}
