//! EBNF, built-in rules and parameterised rules.

use rightmost::grammar;

grammar! {
    grammar Ebnf;
    token N: u8 = r"[0-9]" => |text| text.parse()?;
    token W = r"[w-z]";

    pub rule shapes -> (Option<u8>, Vec<&str>, Vec<(u8, &str)>, Option<()>, usize) {
        a:N? ";" b:W* ";" c:(N "=" W)+ d:"!"? e:"."* => (a, b, c, d, e.len()),
    }
    pub rule any -> Vec<u8> { list<N, ","> }
    pub rule some -> Vec<u8> { list1<N, (","| ";")> }
    pub rule trailed -> Vec<u8> { "[" trailing<N, ","> "]" ";"? }
    pub rule loose -> Vec<u8> { (N ","?)* }
    pub rule ignored { (N | W | "!")+ }
}

#[test]
fn repetitions_give_options_and_vectors() {
    assert_eq!(Ebnf::shapes().parse(";;1=x").unwrap(), (None, vec![], vec![(1, "x")], None, 0));
    let full = (Some(7), vec!["x", "y"], vec![(1, "z"), (2, "w")], Some(()), 2);
    assert_eq!(Ebnf::shapes().parse("7;xy;1=z2=w!..").unwrap(), full);
    assert_eq!(Ebnf::loose().parse("12,3,").unwrap(), [1, 2, 3]);
    assert!(Ebnf::ignored().parse("1x!").is_ok());
}

#[test]
fn built_in_lists_differ_at_their_edges() {
    let texts = ["", "1", "1,2", "1,2,", ","];
    assert_eq!(texts.map(|text| Ebnf::any().parse(text).is_ok()), [true, true, true, false, false]);
    assert_eq!(
        texts.map(|text| Ebnf::some().parse(text).is_ok()),
        [false, true, true, false, false]
    );
    let trailed = texts.map(|text| Ebnf::trailed().parse(&format!("[{text}]")).ok());
    assert_eq!(trailed, [Some(vec![]), Some(vec![1]), Some(vec![1, 2]), Some(vec![1, 2]), None]);
}

#[test]
fn notation_causes_no_conflict_that_spelling_it_out_would_avoid() {
    grammar! {
        grammar Shared;
        pub rule item -> u8 {
            "p"? "m"* "a" "x" => 1,
            "p"? "a" "y" => 2,
            "p" _m:"m"+ "a" "z" => 3,
            list<"l", ","> "a" "w" => 4,
        }
    }

    assert_eq!(
        ["ax", "pay", "pmmaz", "aw"].map(|text| Shared::item().parse(text).unwrap()),
        [1, 2, 3, 4]
    );
}

#[test]
fn many_options_do_not_multiply_without_end() {
    grammar! {
        grammar Flags;
        pub rule flags -> [bool; 3] {
            a:"a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? j:"j"? "k"? "l"? "m"? "n"? "o"? "p"? "q"?
            "r"? "s"? t:"t"? => [a.is_some(), j.is_some(), t.is_some()],
        }
    }

    assert_eq!(Flags::flags().parse("acjs").unwrap(), [true, true, false]);
    assert_eq!(Flags::flags().parse("t").unwrap(), [false, false, true]);
}

#[test]
fn a_parameter_is_a_symbol_and_its_type() {
    grammar! {
        grammar Templates;
        token N: u32 = r"[0-9]" => |text| text.parse()?;
        token W = r"[a-z]";
        pub rule all -> (Vec<(&str, u32)>, String, u32) {
            a:between<"{", list<pair<W, sum<N>>, ",">, "}"> b:sum<word> c:or_default<("#" N)> => (a, b, c),
        }
        rule word -> String { w:W => w.into() }
        rule pair<K, V> -> (K, V) { k:K ":" v:V => (k, v) }
        rule between<L, X, R> -> X { L X R }
        rule sum<X> -> X { a:sum<X> "+" b:X => format!("{a}{b}").parse::<X>()?, X }
        #[inline] rule or_default<X> -> X { X, => X::default() }
    }

    assert_eq!(
        Templates::all().parse("{a:1+2,b:3}x+y").unwrap(),
        (vec![("a", 12), ("b", 3)], "xy".into(), 0)
    );
    assert_eq!(Templates::all().parse("{}x#4").unwrap().2, 4);
}

#[test]
fn a_users_rule_shadows_a_built_in_one() {
    grammar! {
        grammar Shadow;
        pub rule all -> usize { list<"x"> error }
        rule list<X> -> usize { "[" all:X* "]" => all.len() }
        rule error { "!" }
    }

    assert_eq!(Shadow::all().parse("[xx]!").unwrap(), 2);
}
