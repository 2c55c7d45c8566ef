//! Spans cover tokens and nothing else.

use rightmost::{Span, grammar};

grammar! {
    grammar Places;
    skip r" +";
    token WORD = r"[A-Z]+";

    pub rule group -> (Span, Span) { "(" p ")" }
    rule p -> (Span, Span) { at @ "foo" o:o => (at, o) }
    rule o -> Span { at @ "bar" => at, at @ => at }

    pub rule leading -> Span { "(" after_empty }
    rule after_empty -> Span { at @ o o2 "foo" => at }
    rule o2 { => () }

    pub rule parts -> Vec<Span> {
        a:spanned<WORD> "," b:spanned<("<" WORD* ">")> c:spanned<"!"?> d:inlined "." => vec![a.1, b.1, c.1, d],
    }
    #[inline] rule inlined -> Span { at @ "[" o "]" => at }
}

#[test]
fn a_span_ends_at_its_last_token() {
    let text = "( foo   )";
    let (p, o) = Places::group().parse(text).unwrap();
    assert_eq!((&text[p], o), ("foo", Span { start: 5, end: 5 }));
    let text = "( foo  bar )";
    let (p, o) = Places::group().parse(text).unwrap();
    assert_eq!((&text[p], &text[o]), ("foo  bar", "bar"));
}

#[test]
fn a_span_starts_at_its_first_token() {
    let text = "(   foo ";
    assert_eq!(&text[Places::leading().parse(text).unwrap()], "foo");
}

#[test]
fn inlined_symbols_have_their_own_spans() {
    let text = " AB , < C  D >  [ bar ]  .";
    let parts: Vec<_> =
        Places::parts().parse(text).unwrap().into_iter().map(|span| &text[span]).collect();
    assert_eq!(parts, ["AB", "< C  D >", "", "[ bar ]"]);
}

#[test]
fn asking_for_a_span_changes_no_automaton() {
    grammar! {
        #[construction(lr0)]
        grammar Prefix;
        pub rule item -> usize { at @ spanned<"a"> "b" => at.end, "a" "c" => 0 }
    }

    assert_eq!(Prefix::item().parse("ab").unwrap(), 2);
}
