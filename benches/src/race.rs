//! Times contestants in interleaved rounds.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 25;

/// A parser, by name.
pub type Contestant<'a, T> = (&'static str, fn(&'a str) -> T);

/// Checks that all contestants agree on `text`, and prints the first one's speed against each.
pub fn run<'a, T: PartialEq + Debug>(
    title: &str,
    text: &'a str,
    contestants: &[Contestant<'a, T>],
) {
    let reference = contestants[0].1(text);
    for (name, parse) in contestants {
        assert!(parse(text) == reference, "{name} disagrees on {title}");
    }
    let mut best = vec![Duration::MAX; contestants.len()];
    for _ in 0..ROUNDS {
        for (best, (_, parse)) in best.iter_mut().zip(contestants) {
            let start = Instant::now();
            let value = black_box(parse(black_box(text)));
            *best = start.elapsed().min(*best);
            drop(value);
        }
    }
    println!("{title}");
    for (time, (name, _)) in best.iter().zip(contestants) {
        let speed = text.len() as f64 / 1e6 / time.as_secs_f64();
        println!(
            "  {name:<32}{speed:>6.0} MB/s{:>7.2}",
            time.as_secs_f64() / best[0].as_secs_f64()
        );
    }
}
