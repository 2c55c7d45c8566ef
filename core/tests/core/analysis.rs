//! Nullable, FIRST, FOLLOW, shortest sentences and defects.

use rightmost_core::grammar::{Defects, Grammar, Sets, Shortest, TerminalId, TokenSet};
use rightmost_core::{Construction, build};
use rightmost_test_support::{built, yacc};

use crate::{figures, show};

#[test]
fn token_sets_work_across_words() {
    let set = |members: &[u32]| {
        let mut set = TokenSet::new(200);
        members.iter().for_each(|&member| set.insert(TerminalId(member)));
        set
    };
    let mut tokens = set(&[0, 63, 64]);
    assert!(tokens.union_with(&set(&[64, 199])) && !tokens.union_with(&set(&[199])));
    assert_eq!(tokens.to_vec(), [0, 63, 64, 199].map(TerminalId));
    assert!(tokens.intersects(&set(&[199])) && !tokens.intersects(&set(&[1, 198])));
    assert!(set(&[199]).is_subset(&tokens) && !set(&[0, 198]).is_subset(&tokens));
    tokens.subtract(&set(&[63, 100]));
    tokens.intersect_with(&set(&[0, 1, 63, 199]));
    assert_eq!(tokens.len(), 2);
    tokens.remove(TerminalId(0));
    assert_eq!(tokens, set(&[199]));
    assert!(!tokens.is_empty() && set(&[]).is_empty());
}

#[test]
fn first_and_follow_ignore_useless_productions() {
    let grammar = yacc::read(
        "E : T R | dead Loop ; R : plus T R | ; T : Sign id | open E close ; Sign : minus | ;
         Loop : E dead Loop ; Unused : T unused ;",
    );
    let sets = Sets::of(&grammar);
    for (name, nullable, first, follow) in [
        ("E", false, "id open minus", "$end close"),
        ("R", true, "plus", "$end close"),
        ("T", false, "id open minus", "$end plus close"),
        ("Sign", true, "minus", "id"),
        ("Loop", false, "", ""),
    ] {
        let rule = yacc::rule(&grammar, name);
        assert_eq!(sets.nullable[rule], nullable, "{name}");
        assert_eq!(sets.first[rule].to_vec(), yacc::tokens(&grammar, first), "{name}");
        assert_eq!(sets.follow[rule].to_vec(), yacc::tokens(&grammar, follow), "{name}");
    }
}

#[test]
fn shortest_sentences_avoid_error_and_cycles() {
    let grammar = yacc::read("S : S | error | a a a | A A ; A : S | a ; Loop : a Loop ;");
    let shortest = Shortest::of(&grammar);
    assert_eq!(shortest.length.raw, [2, 1, u32::MAX, 2]);
    let chosen = show(&grammar, shortest.production.iter().flatten());
    assert_eq!(chosen, ["S: A A", "A: a", "$accept: S"]);
}

#[test]
fn exponential_lengths_saturate() {
    let rules = (0..80).map(|n| format!("A{n} : A{0} A{0} ; ", n + 1));
    let grammar = yacc::read(&(String::from_iter(rules) + "A80 : a ;"));
    let shortest = Shortest::of(&grammar);
    assert_eq!(shortest.length[yacc::rule(&grammar, "A70")], 1024);
    assert_eq!(shortest.length[yacc::rule(&grammar, "A0")], u32::MAX);
    assert!(shortest.production.iter().all(Option::is_some));
}

#[test]
fn useless_rules_are_found_and_left_out() {
    let grammar = yacc::read("S : a | Loop Only ; Loop : b Loop ; Only : c ; Unused : d ;");
    let rule = |name| yacc::rule(&grammar, name);
    let defects = Defects::of(&grammar);
    assert_eq!(defects.unproductive, [rule("Loop")]);
    assert_eq!(defects.unreachable, [rule("Only"), rule("Unused")]);
    assert_eq!(figures(&grammar, Construction::Lalr), [3, 0, 0]);
    assert_eq!(built(&grammar, Construction::Lalr).never_reduced, []);
}

#[test]
fn cycles_are_found() {
    for (text, expected) in [
        ("E : x | E ;", &[&["E: E"][..]][..]),
        ("B : F | F B ; F : a | ;", &[&["B: F B"]]),
        ("Star : | Star Option ; Option : | x ;", &[&["Star: Star Option"]]),
        (
            "A : B | x ; B : N C N ; C : A | D ; D : D | y ; N : ;",
            &[&["A: B", "B: N C N", "C: A"], &["D: D"]],
        ),
        ("E : E E | E x | x ;", &[]),
    ] {
        let grammar = yacc::read(text);
        let cycles = Defects::of(&grammar).cycles;
        assert_eq!(Vec::from_iter(cycles.iter().map(|cycle| show(&grammar, cycle))), expected);
    }
}

#[test]
fn grammars_without_sentences_build() {
    for &(_, construction) in Construction::ALL {
        assert!(built(&Grammar::default(), construction).table.rows.is_empty());
        assert_eq!(crate::parse(&yacc::read("S : a S ;"), construction, "a"), "Refused(0)");
    }
}

#[test]
fn long_chains_need_no_deep_stack() {
    use rightmost_core::grammar::Symbol::{Nonterminal, Terminal};
    let mut grammar = Grammar::default();
    let mut symbol = Terminal(grammar.add_terminal("a"));
    let rules = Vec::from_iter((0..30_000).map(|n| grammar.add_nonterminal(format!("A{n}"))));
    for &rule in rules.iter().rev() {
        grammar.add_production(rule, vec![symbol]);
        symbol = Nonterminal(rule);
    }
    grammar.add_entry(rules[0]);
    assert_eq!(Defects::of(&grammar), Defects::default());
    assert_eq!(Sets::of(&grammar).first[rules[0]].len(), 1);
    assert_eq!(build(&grammar, Default::default()).unwrap().table.rows.len(), 30_002);
}
