//! LR(k), conflict-resolving automata and labelled precedence, with typed actions.

use rightmost::grammar;

#[test]
fn two_tokens_of_lookahead_find_where_a_rule_ends() {
    grammar! {
        #[lookahead(2)]
        grammar Yacc;
        skip " ";
        token NAME = "[a-z]+";
        pub rule rules -> Vec<(&'src str, Vec<&'src str>)> { production+ }
        rule production -> (&'src str, Vec<&'src str>) { name:NAME ":" body:NAME* => (name, body) }
    }

    let rules = Yacc::rules().parse("a: b c d: e: f").unwrap();
    assert_eq!(rules, [("a", vec!["b", "c"]), ("d", vec![]), ("e", vec!["f"])]);
    let error = Yacc::rules().parse("a: b: :").unwrap_err();
    assert_eq!((error.span().start, error.expected()), (6, vec!["NAME", "end of input"]));
}

#[test]
fn three_tokens_of_lookahead_work_in_the_push_form() {
    grammar! {
        #[construction(canonical)]
        #[lookahead(3)]
        grammar Far;
        type Token = char;
        token DIGIT: u32 = digit @ '0'..='9' => digit as u32 - '0' as u32;
        token "," = ',';
        token "+" = '+';
        token "!" = '!';
        pub rule all -> String {
            a:number "," b:DIGIT "+" => (a + b).to_string(),
            a:text "," b:DIGIT "!" => format!("{a}{b}"),
        }
        rule number -> u32 { DIGIT }
        rule text -> String { digit:DIGIT => digit.to_string() }
    }

    for (last, value) in [('+', "7"), ('!', "34")] {
        let mut parser = Far::all().start();
        for (token, expected) in [('3', &[","][..]), (',', &["DIGIT"]), ('4', &["!", "+"])] {
            parser.push(token).unwrap();
            assert_eq!(parser.expected(), expected);
        }
        assert_eq!(parser.push(',').unwrap_err().expected(), ["!", "+"]);
        parser.push(last).unwrap();
        assert_eq!(parser.finish().unwrap(), value);
    }
}
