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

#[test]
fn the_resolver_reads_the_stack_to_pick_a_type() {
    grammar! {
        #[construction(resolver)]
        grammar Deep;
        token DIGIT = "[0-9]";
        pub rule all -> String {
            "a" n:number "!" => n.to_string(),
            "b" n:number "?" => (2 * n).to_string(),
            "a" text "?",
            "b" text:text "!" => text.repeat(2),
        }
        rule number -> i32 { "-" n:number => -n, digit:DIGIT => digit.parse()? }
        rule text -> String { "-" text:text => format!("minus {text}"), digit:DIGIT => digit.into() }
    }

    let values = ["a--3!", "b---3?", "a-3?", "b3!"].map(|text| Deep::all().parse(text).unwrap());
    assert_eq!(values, ["3", "-6", "minus 3", "33"]);
    let error = Deep::all().parse("a--3-").unwrap_err();
    assert_eq!((error.span().start, error.expected()), (4, vec!["!", "?"]));
}

#[test]
fn labelled_precedence_takes_declarations_and_optional_parts() {
    grammar! {
        #[construction(labelled)]
        grammar Calc;
        token INT: i64 = "[0-9]+" => |text| text.parse()?;
        left "+";
        left "*";
        pub rule expr -> i64 {
            a:expr "+" b:expr => a + b,
            a:expr "*" b:expr => a * b,
            "(" e:expr ")" times:INT? => e * times.unwrap_or(1),
            INT,
        }
    }

    assert_eq!(Calc::expr().parse("1+2*(3+4)10+(5)").unwrap(), 146);
    let error = Calc::expr().parse("1+2)").unwrap_err();
    assert_eq!((error.span().start, error.expected()), (3, vec!["*", "+", "end of input"]));
}

#[test]
fn labelled_precedence_checks_both_sides_at_once() {
    grammar! {
        #[construction(labelled)]
        grammar Both;
        pub rule all -> String {
            n:number "a" => n.to_string(),
            "d" n:number "b" => (-n).to_string(),
            text "b",
            "d" text:text "a" => text.to_uppercase(),
        }
        rule number -> i32 { "c" => 100 }
        rule text -> String { "c" => "c".to_owned() }
    }

    let values = ["ca", "dcb", "cb", "dca"].map(|text| Both::all().parse(text).unwrap());
    assert_eq!(values, ["100", "-100", "c", "C"]);
}
