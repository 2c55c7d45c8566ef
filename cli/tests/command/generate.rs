//! `rightmost generate`.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rightmost_test_support::corpus;
use rightmost_test_support::random::{self, Declarations};

use crate::{CALC, Run, TRICKY, fetch, figures, output, pipe, run, short_inputs, write};

/// The trees that `parse` gives for the sentences that `generate` gives.
fn trees(arguments: &str) -> String {
    let Run { status, out, err } =
        pipe(&format!("parse {arguments}"), output(&format!("generate {arguments}")));
    assert_eq!(status, 0, "{out}{err}");
    out
}

/// The productions in `trees`, whose token names must hold no spaces.
fn productions(trees: &str) -> BTreeSet<Vec<&str>> {
    let (mut found, mut open) = (BTreeSet::new(), Vec::<Vec<&str>>::new());
    for word in trees.split_whitespace() {
        let name = word.trim_start_matches('(').trim_end_matches(')');
        if let Some(parent) = open.last_mut() {
            parent.push(name);
        }
        if word.starts_with('(') {
            open.push(vec![name]);
        }
        found.extend(word.chars().rev().take_while(|&last| last == ')').flat_map(|_| open.pop()));
    }
    found
}

#[test]
fn sentences_cover_every_alternative() {
    write("calc.rs", CALC);
    write("json.rs", include_str!("../../../examples/json.rs"));
    // Precedence takes `a a` from the first context, and `nonassoc` refuses most derivations.
    write("merge.y", include_str!("../../../tests/grammars/precedence_merge.y"));
    write("less.y", "%nonassoc '<' '>'\n%%\ne: e '<' e | e '>' e | '(' e ')' | 'n';");
    for file in ["calc.rs", "json.rs", "merge.y", "less.y"] {
        assert_eq!(productions(&trees(file)).len(), figures(file)[0], "{file}");
    }
}

#[test]
fn sentences_cover_all_that_brute_force_does() {
    let inputs = short_inputs();
    random::check(100, random::grammars(Declarations::Precedence), |text| {
        write("g.y", text);
        let answers = pipe("parse g.y", &inputs).out;
        let found = Vec::from_iter(answers.lines().filter(|line| line.starts_with('('))).join("\n");
        prop_assume!(!found.is_empty());
        prop_assert!(productions(&found).is_subset(&productions(&trees("g.y"))));
        Ok(())
    });
}

#[test]
#[ignore = "reads ../shared"]
fn sentences_cover_real_grammars() {
    for case in corpus::real() {
        let (name, grammar) = (fetch(&case), case.grammar());
        let useful = rightmost_core::grammar::Sets::of(&grammar).useful;
        let error = grammar.error.map(rightmost_core::grammar::Symbol::Terminal);
        let wanted = grammar.productions.entries().filter(|(id, production)| {
            useful[*id]
                && !grammar.accepts(*id)
                && !production.rhs.iter().any(|&symbol| Some(symbol) == error)
        });
        assert_eq!(productions(&trees(&name)).len(), wanted.count(), "{name}");
    }
}

#[test]
fn the_seed_and_the_count_are_kept() {
    write("g.y", TRICKY);
    let [first, again, other] =
        [1, 1, 2].map(|seed| output(&format!("generate g.y --seed {seed} --count 40")));
    assert!(first == again && first != other && !first.contains("error"));
    assert_eq!((first.lines().count(), pipe("parse g.y", first).status), (40, 0));
    assert_eq!(output("generate g.y --count 0"), "");
}

#[test]
fn text_follows_modes_and_soft_keywords() {
    let grammar = r#"grammar! {
        grammar Template;
        skip " ";
        token NAME = "[ab]{1,2}";
        token GREEK = r"\p{Greek}+";
        #[push(string)] token "<";
        #[mode(string)] #[pop] token ">";
        #[mode(string)] token TEXT = "[^>]+";
        soft "a" as NAME;
        pub rule s { "a" NAME, NAME NAME GREEK, "<" TEXT ">" s }
    }"#;
    write("g.rs", grammar);
    assert_eq!(productions(&trees("g.rs")).len(), 3);
}

#[test]
fn what_is_not_covered_is_named() {
    write("g.y", "%%\ns: a | b; a: 'x'; b: 'x';");
    let Run { status, err, .. } = run("generate g.y");
    assert!(
        status == 0 && err.contains("no sentence covers 2 alternatives\n  s → b\n  b → 'x'"),
        "{err}"
    );
    write("g.rs", r#"grammar! { grammar Lines; pub rule s { "a" "\n" } }"#);
    let Run { status, err, .. } = run("generate g.rs");
    assert!(status == 1 && err.contains("give `--null`"), "{err}");
    assert_eq!(output("generate g.rs --null --count 2"), "a\n\0a\n\0");
}

#[test]
fn a_grammar_of_vast_sentences_is_given_up() {
    let rules = (0..60).map(|n| format!("r{n}: r{0} r{0};", n + 1));
    write("g.y", format!("%%\n{} r60: 'x';", String::from_iter(rules)));
    let Run { status, err, .. } = run("generate g.y");
    assert!(status == 1 && err.contains("found no sentence"), "{err}");
}
