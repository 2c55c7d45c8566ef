//! The built-in lexer.

use rightmost::grammar;

#[test]
fn backs_up_to_the_last_match() {
    grammar! {
        grammar Munch;
        token LONG = r"a+b";
        token SHORT = r"a";
        pub rule all -> Vec<&str> { (LONG | SHORT)* }
    }

    assert_eq!(Munch::all().parse("aa").unwrap(), ["a", "a"]);
    assert_eq!(Munch::all().parse("aabaa").unwrap(), ["aab", "a", "a"]);
    // Each of these scans to the end before it backs up, which must not take quadratic time.
    assert_eq!(Munch::all().parse(&"a".repeat(200_000)).unwrap().len(), 200_000);
}

grammar! {
    grammar Words;
    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    token STRING = r#""([^"\\]|\\.)*""#;
    token NAME = r"[\pL_][\pL\d_]*";
    #[priority(1)]
    token CONSTANT: usize = r"[A-Z]+" => str::len;
    token STOP: () = r"\.+";
    pub rule all -> Vec<String> { word* }
    rule word -> String {
        "if" => "if!".into(),
        "é" => "e!".into(),
        "/" => "/".into(),
        "*" => "*".into(),
        STOP => ".".into(),
        text:(NAME | STRING) => text.into(),
        length:CONSTANT => length.to_string(),
    }
}

#[test]
fn the_longest_match_wins_then_a_literal_then_priority() {
    let words = Words::all().parse("if iffy i ifé é éa ABC ABc...\u{2003}\"日\\\"本\"x").unwrap();
    assert_eq!(
        words,
        ["if!", "iffy", "i", "ifé", "e!", "éa", "3", "ABc", ".", "\"日\\\"本\"", "x"]
    );
}

#[test]
fn a_lazy_repetition_stops_at_its_first_end() {
    assert_eq!(Words::all().parse("a /* x\n*/ b /* y */ c */").unwrap(), ["a", "b", "c", "*", "/"]);
}

#[test]
fn a_huge_token_takes_no_stack() {
    let text = format!("\"{}\"", "xé\\\"".repeat(2_000_000));
    assert_eq!(Words::all().parse(&text).unwrap()[0].len(), 10_000_002);
}

#[test]
fn a_counted_unicode_class_is_modest() {
    grammar! {
        grammar Counted;
        token WORD = r"\pL{1,10}";
        pub rule all -> Vec<&str> { WORD* }
    }

    assert_eq!(Counted::all().parse("abcdeαβγδε日本").unwrap(), ["abcdeαβγδε", "日本"]);
}

#[test]
fn text_that_is_no_token_is_a_located_error() {
    let error = Words::all().parse("a € b").unwrap_err();
    assert_eq!((error.span().start, error.span().end, error.is_incomplete()), (2, 5, false));
    assert!(error.to_string().ends_with("found `€` at 2..5"), "{error}");
}

#[test]
fn an_open_token_is_incomplete_only_where_it_would_fit() {
    grammar! {
        grammar Assign;
        skip r" +|/\*[^*]*\*/";
        token NAME = r"[a-z]+";
        token STRING = r#""[^"]*""#;
        pub rule one { NAME "==" STRING, "=" "/" }
    }

    let incomplete = |text| Assign::one().parse(text).unwrap_err().is_incomplete();
    assert_eq!(["a == \"b", "a =", "a /* b", "a == "].map(incomplete), [true; 4]);
    assert_eq!(["a \"b", "a = ", "a b", "a == \"b\" c"].map(incomplete), [false; 4]);
}

#[test]
fn agrees_with_a_regex_engine_on_every_short_text() {
    use regex_automata::{Anchored, Input, MatchKind, nfa::thompson::pikevm::PikeVM};

    macro_rules! lexer {
        ($($priority:literal $name:ident $regex:literal)*) => {{
            grammar! {
                grammar Lexer;
                $(#[priority($priority)] token $name = $regex;)*
                pub rule all -> Vec<(usize, &str)> { token* }
                rule token -> (usize, &str) { $(text:$name => ($priority, text),)* }
            }
            (|text| Lexer::all().parse(text).map_err(|error| error.span().start), [$($regex),*])
        }};
    }

    let texts = crate::drops::texts("ab.é\"", 6);
    let (lex, regexes) = lexer!(0 A "[ab]+" 1 B "(ab)+a?" 2 C r"a\.b*|\.\.\." 3 D r#""([^"a]|a.)*""# 4 E r"b?é{2}|\.");
    let engines = regexes.map(|regex| {
        PikeVM::builder()
            .configure(PikeVM::config().match_kind(MatchKind::All))
            .build(regex)
            .unwrap()
    });
    let mut caches = engines.each_ref().map(PikeVM::create_cache);
    for text in &texts {
        let (mut wanted, mut at) = (Ok(Vec::new()), 0);
        while let Ok(tokens) = &mut wanted
            && at < text.len()
        {
            let input = Input::new(text).range(at..).anchored(Anchored::Yes);
            let ends = (0..engines.len())
                .filter_map(|n| Some((engines[n].find(&mut caches[n], input.clone())?.end(), n)));
            match ends.max() {
                Some((end, n)) => tokens.push((n, &text[std::mem::replace(&mut at, end)..end])),
                None => wanted = Err(at),
            }
        }
        assert_eq!(lex(text), wanted, "{text}");
    }
}
