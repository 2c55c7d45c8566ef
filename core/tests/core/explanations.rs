//! Examples, verdicts and fixes, checked by Earley's recogniser and by building what is advised.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use rightmost_core::automaton::StateId;
use rightmost_core::conflict::Counts;
use rightmost_core::explain::{
    Audience, Choice, Dialect, Explanations, Reading, Step, Verdict, explain,
};
use rightmost_core::findings::findings;
use rightmost_core::grammar::{Grammar, Symbol, TerminalId};
use rightmost_core::{Built, Construction, Options, build};
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::{corpus, earley, yacc};

/// Explains `grammar`, and checks all that is said.
fn explained(grammar: &Grammar, options: Options, audience: Audience) -> Explanations {
    let built = build(grammar, options).unwrap();
    let explanations = explain(grammar, options, &built, audience);
    assert_eq!(explanations.causes.is_empty(), built.conflicts.is_empty());
    for choice in explanations.choices() {
        check(grammar, &built, choice);
    }
    for cause in &explanations.causes {
        for dialect in [Dialect::Rightmost, Dialect::Yacc] {
            let message = cause.message(grammar, dialect);
            assert!(message.lines().skip(1).all(|line| line.chars().count() <= 93), "{message}");
            assert!(!message.contains('$'), "{message}");
        }
    }
    explanations
}

fn check(grammar: &Grammar, built: &Built, choice: &Choice) {
    let stacks = choice.readings.each_ref().map(|reading| stack_at_mark(grammar, built, reading));
    assert!(!choice.same_context || stacks[0] == stacks[1]);
    for (reading, stack) in choice.readings.iter().zip(&stacks) {
        let (state, sentence) = (stack[stack.len() - 1], reading.sentence.as_ref().unwrap());
        assert!(
            built.conflicts.iter().any(|each| (each.state, each.token) == (state, choice.token))
        );
        assert_eq!(earley::recognise(grammar, stack[0].index(), &sentence.tokens), Ok(()));
        let next = sentence.tokens.get(sentence.mark).copied().unwrap_or(TerminalId::END);
        assert_eq!(reading.has_token, next == choice.token);
    }
    if choice.ambiguous {
        assert_eq!(earley::count_trees(grammar, stacks[0][0].index(), choice.example(), 2), 2);
    }
}

/// Runs the automaton along `reading`, which must be a derivation, up to its mark.
fn stack_at_mark(grammar: &Grammar, built: &Built, reading: &Reading) -> Vec<StateId> {
    let entry = grammar.entries.iter().position(|&entry| reading.steps[0] == Step::Open(entry));
    let (mut open, mut at_mark) = (Vec::new(), None);
    for &step in &reading.steps {
        match step {
            Step::Open(production) => open.push((production, Vec::new())),
            Step::Leaf(symbol) => open.last_mut().unwrap().1.push(symbol),
            Step::Close => {
                let (production, children) = open.pop().unwrap();
                assert_eq!(children, grammar.productions[production].rhs);
                let rule = Symbol::Nonterminal(grammar.productions[production].lhs);
                open.last_mut().into_iter().for_each(|parent| parent.1.push(rule));
            }
            Step::Mark => {
                let (production, children) = open.last().unwrap();
                assert_eq!(
                    (*production, children.len()),
                    (reading.item.production, reading.item.dot as usize)
                );
                assert!(at_mark.replace(open.clone()).is_none());
            }
        }
    }
    let mut stack = vec![StateId::new(entry.unwrap())];
    for symbol in at_mark.unwrap().into_iter().flat_map(|node| node.1) {
        stack.push(built.automaton.states[stack[stack.len() - 1]].successor(symbol).unwrap());
    }
    stack
}

fn has_short_ambiguity(grammar: &Grammar) -> bool {
    let mut found = false;
    random::explore(grammar, 150, |input| {
        found = found || earley::count_trees(grammar, 0, input, 2) == 2;
        !found && earley::recognise(grammar, 0, input).err().is_none_or(|at| at == input.len())
    });
    found
}

#[test]
fn nearly_every_ambiguous_grammar_is_shown_so() {
    let (ambiguous, shown) = (Cell::new(0), Cell::new(0));
    random::check(500, random::grammars(Declarations::None), |text| {
        let grammar = yacc::read(&text);
        let explanations = explained(&grammar, Options::default(), Audience::Compiler);
        // The default construction has no conflict but on a token that can come next.
        prop_assert!(
            explanations.choices().flat_map(|each| &each.readings).all(|each| each.has_token)
        );
        if !explanations.causes.is_empty() && has_short_ambiguity(&grammar) {
            ambiguous.set(ambiguous.get() + 1);
            shown.set(shown.get() + usize::from(explanations.choices().any(|each| each.ambiguous)));
        }
        Ok(())
    });
    let (ambiguous, shown) = (ambiguous.get(), shown.get());
    println!("{shown} of {ambiguous} ambiguous grammars were shown so");
    assert!(ambiguous >= 100 && 100 * shown >= 95 * ambiguous);
}

#[test]
fn examples_and_verdicts_hold_under_every_option() {
    let mut options = Vec::from_iter(
        Construction::ALL.iter().map(|each| Options::new(Some(each.1), None).unwrap()),
    );
    options.push(Options::new(None, Some(2)).unwrap());
    random::check(
        300,
        (random::grammars(Declarations::All), select(options)),
        |(text, options)| {
            let grammar = yacc::read(&text);
            if build(&grammar, options).is_err() {
                return Ok(());
            }
            for cause in explained(&grammar, options, Audience::Compiler).causes {
                let advised = match cause.verdict {
                    Verdict::Construction => Options::default(),
                    Verdict::Lookahead(k) => Options::new(None, Some(k)).unwrap(),
                    _ => continue,
                };
                let choice = &cause.choices[0];
                let [own, rival] = choice.readings.each_ref().map(|reading| reading.item);
                let shifts = (rival.dot as usize) < grammar.productions[rival.production].rhs.len();
                let remains = build(&grammar, advised).unwrap().conflicts.iter().any(|each| {
                    let has_rival = if shifts {
                        each.shift
                    } else {
                        each.reductions.contains(&rival.production)
                    };
                    each.token == choice.token
                        && each.reductions.contains(&own.production)
                        && has_rival
                });
                prop_assert!(!remains, "{:?}", cause.verdict);
            }
            Ok(())
        },
    );
}

#[test]
fn the_papers_grammars_get_their_verdicts() {
    let cases = corpus::small();
    for (name, construction, verdict) in [
        ("deremer_trace_71", Construction::Lalr, Verdict::Ambiguous),
        ("deremer_trace_72", Construction::Lalr, Verdict::Ambiguous),
        ("textbook_g0", Construction::Lr0, Verdict::Construction),
        ("textbook_assignment", Construction::Slr, Verdict::Construction),
        ("pager_g2", Construction::Lalr, Verdict::Construction),
        ("lr2_rules", Construction::Ielr, Verdict::Lookahead(2)),
        ("lr2_not_lalr2", Construction::Ielr, Verdict::Lookahead(2)),
        ("lr3", Construction::Ielr, Verdict::Lookahead(3)),
        ("textbook_not_lrk", Construction::Ielr, Verdict::Undecided(3)),
    ] {
        let options = Options::new(Some(construction), None).unwrap();
        let causes = explained(&corpus::named(&cases, name), options, Audience::Compiler).causes;
        assert_eq!(Vec::from_iter(causes.iter().map(|cause| cause.verdict)), [verdict], "{name}");
    }
}

#[test]
fn an_ambiguity_does_not_hide_a_cycle_in_reads() {
    let says_so = |name| {
        let grammar = corpus::named(&corpus::small(), name);
        let causes = explained(&grammar, Options::default(), Audience::Compiler).causes;
        let message = causes[0].message(&grammar, rightmost_core::explain::Dialect::Yacc);
        message.replace('\n', " ").contains("not LR(k) for any k")
    };
    assert_eq!(["deremer_trace_71", "deremer_trace_72"].map(says_so), [false, true]);
}

#[test]
fn readings_agree_on_as_many_tokens_as_the_parser_sees() {
    let grammar = corpus::named(&corpus::small(), "textbook_not_lrk");
    let options = Options::new(None, Some(3)).unwrap();
    let explanations = explained(&grammar, options, Audience::Compiler);
    let seen = explanations.causes[0].choices[0].readings.each_ref().map(|reading| {
        let sentence = reading.sentence.as_ref().unwrap();
        &sentence.tokens[..sentence.mark + 3]
    });
    assert_eq!(seen[0], seen[1]);
}

/// The messages about `text`, for a yacc file.
fn messages(text: &str) -> Vec<String> {
    let (grammar, options) = (yacc::read(text), Options::default());
    let built = build(&grammar, options).unwrap();
    let found = findings(
        &grammar,
        options,
        &built,
        Counts::default(),
        Audience::CommandLine,
        Dialect::Yacc,
    );
    found.messages.into_iter().map(|finding| finding.message).collect()
}

/// The lines that the one message about `text` offers to paste.
fn pasted(text: &str) -> Vec<String> {
    let [message] = &messages(text)[..] else { panic!("{:#?}", messages(text)) };
    let help = message.split_once("help: ").unwrap().1.lines();
    help.filter_map(|line| line.strip_prefix("          ")).map(str::to_owned).collect()
}

#[test]
fn new_levels_find_their_place_among_the_old() {
    let rules = "%% E : E '+' E | E '-' E | E '*' E | E '^' E | E '<' E | n ;";
    assert_eq!(
        pasted(&format!("%left '+' %left '*' {rules}")),
        [
            "%left '<'  // before the line with '+'",
            "%left '+' '-'  // in place of the line with '+'",
            "%right '^'  // after the other levels",
        ]
    );
    assert_eq!(messages(&format!("%left '<' %left '+' '-' %left '*' %right '^' {rules}")), [""; 0]);
    assert_eq!(
        pasted("%precedence '+' %% E : E '+' E | n ;"),
        ["%left '+'  // in place of the line with '+'"]
    );
}

#[test]
fn yacc_settles_the_dangling_else_by_levels() {
    let lines = pasted("S : if S | if S else S | x ;");
    assert_eq!(lines, ["%precedence BEFORE_SHIFT", "%precedence else"]);
    let mended = format!("{} %% S : if S %prec BEFORE_SHIFT | if S else S | x ;", lines.join(" "));
    assert_eq!(messages(&mended), [""; 0]);
}

#[test]
fn a_repeated_alternative_is_called_a_duplicate() {
    assert_eq!(
        messages("S : a b | c | a b ;"),
        ["duplicate alternative: `S` already matches `a b`"]
    );
}

#[test]
fn one_cause_in_200_states_is_one_message() {
    let starts = Vec::from_iter((0..200).map(|n| format!("t{n} A x | t{n} x y{n}")));
    let text = format!("S : {} ; A : ;", starts.join(" | "));
    assert_eq!(build(&yacc::read(&text), Options::default()).unwrap().conflicts.len(), 200);
    assert_eq!(messages(&text).len(), 1);
}

#[test]
fn a_vast_example_is_left_out() {
    let doubling = String::from_iter(
        (0..40).map(|n| format!("D{n} : D{m} D{m} ; N{n} : N{m} N{m} ; ", m = n + 1)),
    );
    let text = format!("S : D0 A N0 x | D0 B N0 x ; A : a ; B : a ; {doubling} D40 : d ; N40 : ;");
    let [message] = &messages(&text)[..] else { panic!() };
    assert!(message.starts_with("cannot decide whether to read `a` as `A` or as `B` before `x`"));
    assert!(message.lines().count() < 40, "{message}");
}

#[test]
fn names_cannot_drive_the_terminal() {
    let [message] = &messages("E : E '\u{1b}[2J' E | n ;")[..] else { panic!() };
    assert!(!message.contains('\u{1b}') && message.contains("\\u{1b}[2J"));
}

#[test]
#[ignore = "reads ../shared"]
fn every_conflict_of_a_real_grammar_is_explained() {
    let cases = corpus::real();
    for (name, unproved) in [("awk", 2), ("java", 0), ("lua", 0), ("c18", 0)] {
        let (grammar, options) = (corpus::named(&cases, name), Options::default());
        let explanations = explained(&grammar, options, Audience::CommandLine);
        for conflict in &build(&grammar, options).unwrap().conflicts {
            for reduction in &conflict.reductions {
                let has = |choice: &Choice| {
                    choice.readings.iter().any(|each| each.item.production == *reduction)
                };
                assert!(
                    explanations
                        .choices()
                        .any(|choice| choice.token == conflict.token && has(choice))
                );
            }
        }
        let found = explanations.choices().filter(|choice| !choice.ambiguous).count();
        assert!(found <= unproved, "{name}: {found}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn a_large_and_very_ambiguous_grammar_gets_a_handful_of_messages() {
    let mut grammar = corpus::named(&corpus::real(), "mruby");
    grammar.terminals.raw.iter_mut().for_each(|token| token.precedence = None);
    let explanations = explained(&grammar, Options::default(), Audience::Compiler);
    assert_eq!(explanations.causes.len(), 5);
    assert!(explanations.omitted > 0);
}

#[test]
#[ignore = "reads ../shared"]
fn fewer_fixes_are_tried_where_decisions_make_a_build_dear() {
    let grammar = corpus::named(&corpus::real(), "awk");
    let builds = |lookahead| {
        let options = Options::new(None, lookahead).unwrap();
        explained(&grammar, options, Audience::CommandLine).builds
    };
    let (plain, long) = (builds(None), builds(Some(2)));
    assert!(plain > 20 && (1..=4).contains(&long), "{plain} and {long}");
}
