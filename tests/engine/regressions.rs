//! Particular grammars, with and without the generated scanner and loops.

use rightmost_test_macros::both_ways;

use crate::log::{Log, Value};

mod bytes {
    super::both_ways! {
        pub grammar Bytes;
        type Token = u32;
        token ";" = 0;
        token "," = 1;
        token NUM: u32 = n => n;
        pub rule s -> u8 { byte ";" }
        rule byte -> u8 { n:NUM => u8::try_from(n)?, NUM "," => 0 }
    }
}

#[test]
fn a_default_reduction_runs_its_action_before_a_bad_token_is_refused() {
    for tokens in [&[300][..], &[300, 300]] {
        let tokens = || tokens.iter().copied();
        let errors =
            [bytes::tables::Bytes::s().parse(tokens()), bytes::loops::Bytes::s().parse(tokens())];
        assert!(errors.iter().all(|error| error.as_ref().unwrap_err().action().is_some()));
    }
}

mod unbound {
    use super::*;

    both_ways! {
        pub grammar Unbound<'a>(log: &'a Log);
        skip " ";
        token X: Value<'a> = "x" => |text| log.value(text);
        pub rule a { "a" X => drop(log.value("action")) }
    }
}

#[test]
fn a_value_that_is_not_bound_is_dropped_before_the_action() {
    let (log, text) = (Log::default(), "a x ");
    unbound::tables::Unbound::a(&log).parse(text).unwrap();
    assert_eq!(log.events(), ["make x", "drop 0", "make action", "drop 2"]);
    unbound::loops::Unbound::a(&log).parse(text).unwrap();
    assert_eq!(log.events(), ["make x", "drop 0", "make action", "drop 2"]);
}

#[test]
fn the_two_ways_differ_in_having_loops() {
    use rightmost::__private::{AnyError, Classify, Entry};

    fn has_loops<G>(_: G) -> bool
    where
        G: Entry<
                rightmost::Tokens<'static, u32>,
                u8,
                (),
                0,
                AnyError,
                Machine: Classify<u32, AnyError>,
            >,
    {
        G::Machine::LOOPS
    }
    assert!(has_loops(bytes::loops::Bytes) && !has_loops(bytes::tables::Bytes));
}

mod heavy {
    pub struct Heavy(pub [u8; 1024]);

    fn join(a: Heavy, b: Heavy) -> Result<Heavy, &'static str> {
        Ok(Heavy([a.0[0].checked_add(b.0[0]).ok_or("too heavy")?; 1024]))
    }

    rightmost_test_macros::repeated! {
        500 r#""k@" a:e b:e => join(a, b)?,"#
        pub grammar Sum;
        skip " ";
        pub rule e -> Heavy { "x" => Heavy([1; 1024]), REPEATED }
    }
}

#[test]
fn many_actions_on_large_values_fit_on_a_small_stack() {
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let sum = thread.spawn(|| heavy::tables::Sum::e().parse("k499 x k7 x x").unwrap().0[0]);
    assert_eq!(sum.unwrap().join().unwrap(), 3);
}

mod tails {
    rightmost_test_macros::repeated! {
        900 r#"token T@: () = "k@_[0-9]*";"#
        #[allow(unused)]
        pub grammar Tails;
        skip " ";
        REPEATED
        pub rule count -> usize { all:(T0 | T450 | T899)* => all.len() }
    }
}

#[test]
fn a_scanner_may_have_many_tokens_that_end_in_a_run() {
    assert_eq!(tails::loops::Tails::count().parse("k0_12 k899_ k450_3 k0_ ").unwrap(), 4);
}

/// A lexer that watches line breaks has `recover` repeat its scout's steps, and a plain one has it
/// use the loops.
macro_rules! lines {
    ($module:ident, $($end:tt)*) => {
        mod $module {
            super::both_ways! {
                pub grammar Lines<'a>(seen: &'a mut Vec<u32>);
                skip r"\s+";
                token N: u32 = "[0-9]+" => |text| text.parse()?;
                $($end)*
                pub rule all { (line END)* }
                rule line { n:sum => seen.push(n) }
                rule sum -> u32 {
                    a:N "-" b:sum => a.checked_sub(b).ok_or("below 0")?,
                    "[" n:sum "]" => n.checked_sub(1).ok_or("below 0")?,
                    "(" sum ")",
                    N,
                }
            }
        }
    };
}

lines!(plain, token END: () = ";";);
lines!(watched, skip ";"; #[implied(line_break, end)] token END;);

#[test]
fn an_action_that_fails_far_behind_the_scout_leaves_later_errors_to_be_found() {
    // The first takes more steps on one token than the scout notes, and deepens the stack.
    let long = "0-".repeat(40) + "0;\n";
    // They fail before a shift, in one, and in the reduction that is fused with one.
    let cases = [(0, "1-2"), (700, "1-2"), (3000, "3-(1-2)"), (1500, "9999999999"), (900, "([0])")];
    for (before, failing) in cases {
        let start = long.clone() + &"5-(3-1);\n".repeat(before);
        let text = format!("{start}{failing};\n{}4-);\n7;\n", "2;\n".repeat(2000));
        macro_rules! story {
            ($($grammar:ident)::+) => {{
                let mut seen = Vec::new();
                let errors = $($grammar)::+::all(&mut seen).recover(&text).errors;
                let line = |at: usize| text[..at].matches('\n').count();
                (seen, Vec::from_iter(errors.iter().map(|it| (it.action().is_some(), line(it.span().start)))))
            }};
        }
        let seen = [vec![0], vec![3; before]].concat();
        let wanted = (seen, vec![(true, before + 1), (false, before + 2002)]);
        assert_eq!(story!(plain::tables::Lines), wanted);
        assert_eq!(story!(plain::loops::Lines), wanted);
        assert_eq!(story!(watched::tables::Lines), wanted);
        assert_eq!(story!(watched::loops::Lines), wanted);
    }
}
