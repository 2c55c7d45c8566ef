//! The same language parses alike in each layout of the generated code.

use rightmost::{Span, grammar};

use crate::drops::texts;

/// Padding of 256 productions an alternative makes the grammar large without changing `all`.
macro_rules! sized {
    ($name:ident $($padding:literal)*) => {
        grammar! {
            grammar $name;
            token DIGIT: u32 = r"[0-9]" => |text| text.parse()?;
            nonassoc "<";
            left "-";
            pub rule all -> (Vec<(u32, Span)>, Span) {
                at @ items:list<spanned<expr>, ","> mark => (items, at),
                $($padding "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? => (Vec::new(), Span::default()),)*
            }
            rule mark { => () }
            rule expr -> u32 {
                a:expr "<" b:expr => u32::from(a < b),
                a:expr "-" b:expr => a.checked_sub(b).ok_or("negative")?,
                atom,
            }
            rule atom -> u32 { DIGIT, "(" mark expr ")" }
        }
    };
}

sized!(Small);
sized!(Medium "x");
sized!(Large "x" "y" "z");

#[test]
fn on_every_short_text() {
    type Outcome = Result<(Vec<(u32, Span)>, Span), (Span, Vec<&'static str>)>;

    fn outcome(result: Result<(Vec<(u32, Span)>, Span), rightmost::Error>) -> Outcome {
        result.map_err(|error| {
            let expected = error.expected().into_iter().filter(|name| !"xyz".contains(name));
            (error.span(), expected.collect())
        })
    }

    let mut accepted = 0;
    for text in texts("12-<,()", 5) {
        let small = outcome(Small::all().parse(&text));
        assert_eq!(outcome(Medium::all().parse(&text)), small, "{text}");
        assert_eq!(outcome(Large::all().parse(&text)), small, "{text}");
        if let Ok(value) = small {
            assert_eq!(Large::all().recover(&text).value, Some(value), "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 50, "{accepted}");
    assert_eq!(Large::all().parse("(2-1),1<2").unwrap().0[1], (1, Span { start: 6, end: 9 }));
}
