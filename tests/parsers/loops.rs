//! A small grammar's generated loops agree with the tables, on inputs long enough to stay in them.

use rightmost::{Span, grammar};

/// Padding of 256 productions makes the grammar too large for loops without changing `all`.
macro_rules! statements {
    ($name:ident $($padding:literal)?) => {
        grammar! {
            grammar $name(log: &mut Vec<Span>);
            skip r"\s+";
            #[push(Comment)] skip r"\{";
            #[mode(Comment)] #[pop] skip r"[^}]*\}";
            token INT: i64 = r"[0-9]+" => |text| text.parse()?;
            token NAME = r"\p{Greek}+|[p-z]+";
            soft "up" as NAME;
            nonassoc "<";
            left "<<";
            left "+" "-";

            pub rule all -> Vec<i64> {
                (or ";")*,
                $($padding "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? => Vec::new(),)?
            }
            rule or -> i64 { a:or "|" b:and => a | b, and }
            rule and -> i64 { a:and "&" b:sum => a & b, sum }
            rule sum -> i64 {
                a:sum "<" b:sum => i64::from(a < b),
                at @ a:sum "<<" b:sum => { log.push(at); a.wrapping_shl(b as u32) },
                a:sum "+" b:sum => a.wrapping_add(b),
                a:sum "-" b:sum => a.checked_sub(b).filter(|&rest| rest != -7).ok_or("unlucky")?,
                atom,
            }
            rule atom -> i64 {
                INT,
                name:NAME => name.len() as i64,
                "-" a:atom => a.wrapping_neg(),
                "(" one:one one "up"? value:or ")" => value.wrapping_add(one),
            }
            rule one -> i64 { at @ => { log.push(at); 1 } }
        }
    };
}

statements!(Small);
statements!(Padded "#");

/// A seeded linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }
}

fn expression(random: &mut Random, words: &mut Vec<&'static str>, depth: usize) {
    for index in 0..=random.below(4) {
        words.extend((index > 0).then(|| random.pick(&["|", "&", "+", "-", "+", "-", "<<", "<"])));
        words.extend((random.below(6) == 0).then_some("-"));
        if depth < 12 && random.below(3) == 0 {
            words.push("(");
            expression(random, words, depth + 1);
            words.push(")");
        } else {
            words.push(random.pick(&["0", "3", "10", "987654321", "up", "upq", "x", "λμ"]));
        }
    }
}

/// Two statements, perhaps with a mistake.
fn text(random: &mut Random) -> String {
    let mut words = Vec::new();
    for _ in 0..2 {
        expression(random, &mut words, 0);
        words.push(";");
    }
    if random.below(2) == 0 {
        let place = random.below(words.len());
        words[place] = random.pick(&["", ")", ";", "&", "7", "$", "99999999999999999999"]);
    }
    let gaps = ["", "", "", " ", " ", "\n  ", " \u{2003}", "{ + }"];
    words.into_iter().flat_map(|word| [word, random.pick(&gaps)]).collect()
}

/// All that a user can learn of an error, less the padding's token.
fn described(error: &rightmost::Error) -> (Span, Vec<&'static str>, bool, bool) {
    let expected = error.expected().into_iter().filter(|&name| name != "#").collect();
    (error.span(), expected, error.is_incomplete(), error.action().is_some())
}

#[test]
fn on_random_statements_and_depths() {
    let mut random = Random(1);
    let [mut accepted, mut refused, mut failed, mut too_deep] = [0; 4];
    for _ in 0..4000 {
        let (text, depth) = (text(&mut random), 1 + random.below(100));
        let (mut log, mut padded_log) = (Vec::new(), Vec::new());
        let small = Small::all(&mut log).max_depth(depth).parse(&text);
        let padded = Padded::all(&mut padded_log).max_depth(depth).parse(&text);
        assert_eq!(small.as_ref().map_err(described), padded.as_ref().map_err(described), "{text}");
        assert_eq!(log, padded_log, "{text}");
        *match &small {
            Ok(_) => &mut accepted,
            Err(error) if error.action().is_some() => &mut failed,
            Err(error) if error.expected().is_empty() => &mut too_deep,
            Err(_) => &mut refused,
        } += 1;
    }
    let counts = [accepted, refused, failed, too_deep];
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn twins_keep_their_own_actions() {
    let value = |text| Small::all(&mut Vec::new()).parse(text).map_err(|error| error.span());
    assert_eq!(
        value("0; 12 & 10 | 1; (12 | 3) & 10; 9 - 2 + 4; 1 << 3 < 9;"),
        Ok(vec![0, 9, 0, 11, 1])
    );
    assert_eq!(value("0; 1 + 2 - 10 + 4;"), Err(Span { start: 3, end: 13 }));
}
