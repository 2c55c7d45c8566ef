//! A grammar whose rules are kept in several files.
#![deny(warnings, clippy::pedantic)]

mod expressions;
mod lexicon;

use std::collections::BTreeMap;

type Names<'src> = BTreeMap<&'src str, i64>;

rightmost::grammar! {
    grammar Language(names: &mut Names<'src>, unit: &str);

    left "+";
    use lexicon::words;
    left "^";
    /// Paths may be of any kind.
    use crate::several_files::expressions::expressions;

    pub rule program -> Vec<String> { statement* }
    rule statement -> String {
        name:NAME "=" value:expr ";" => { names.insert(name, value); name.to_owned() }
        report,
    }
}

#[test]
fn parts_share_tokens_rules_and_parameters() {
    let mut names = Names::new();
    let said = Language::program(&mut names, "kg").parse("a = 2; b = a + 1; say b;").unwrap();
    assert_eq!(said, ["a", "b", "3 kg"]);
    assert_eq!(names, Names::from([("a", 2), ("b", 3)]));
}

#[test]
fn levels_stand_where_the_part_is_used() {
    let value = |text| Language::expr(&mut Names::new(), "").parse(text).unwrap();
    assert_eq!(value("1 + 2 * 3 ^ 2"), 19);
}

#[test]
fn a_part_declares_tree_types_and_entry_points_with_the_grammar() {
    let pair = Language::pair(&mut Names::new(), "").parse("x: 1 + 1").unwrap();
    assert_eq!(pair, Pair { key: "x", value: 2 });
}

#[test]
fn a_part_may_stand_beside_its_grammar() {
    fn digits() -> usize {
        10
    }
    rightmost::grammar! {
        rules digits for Count;
        rule digit { "0", "1" }
    }
    rightmost::grammar! {
        grammar Count;
        use digits;
        pub rule count -> usize { all:digit* => all.len() * digits() }
    }

    assert_eq!(Count::count().parse("0110").unwrap(), 40);
}
