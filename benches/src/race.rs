//! Times contestants in interleaved rounds.

use std::convert::Infallible;
use std::fmt::Debug;
use std::hint::black_box;

use nix::time::ClockId;

use crate::random::Random;

/// The contestants' names.
pub mod name {
    pub const FROM_TEXT: &str = "Rightmost from text";
    pub const ON_LOGOS: &str = "Rightmost on logos";
    pub const TABLES: &str = "LALRPOP tables on logos";
    pub const ASCENT: &str = "LALRPOP ascent on logos";
    pub const OWN_LEXER: &str = "LALRPOP with its lexer";
    pub const PEG: &str = "rust-peg";
    pub const WINNOW: &str = "winnow";
    pub const HAND_ON_LOGOS: &str = "Hand-written on logos";
    pub const HAND_ON_BYTES: &str = "Hand-written with its lexer";
    #[cfg(feature = "slow-peers")]
    pub const POMELO: &str = "pomelo on logos";
    #[cfg(feature = "slow-peers")]
    pub const RUSTY_LR: &str = "rusty_lr on logos";
    #[cfg(feature = "slow-peers")]
    pub const GAZELLE: &str = "gazelle on logos";
}

/// A parser and its input.
pub struct Contestant<'a> {
    pub name: &'static str,
    parse: Box<dyn Fn() -> Box<dyn Debug + 'a> + 'a>,
}

impl<'a> Contestant<'a> {
    pub fn new<T: Debug + 'a>(name: &'static str, parse: impl Fn() -> T + 'a) -> Self {
        Self { name, parse: Box::new(move || Box::new(parse())) }
    }

    /// Parses once, and returns the seconds it took.
    pub fn time(&self) -> f64 {
        seconds(&self.parse)
    }
}

/// Checks that all contestants give the same result, and returns each one's least time.
pub fn run(workload: &str, rounds: usize, contestants: &[Contestant<'_>]) -> Vec<f64> {
    // As text, since each grammar that declares its tree has types of its own.
    let result = |contestant: &Contestant<'_>| format!("{:?}", (contestant.parse)());
    let reference = result(&contestants[0]);
    for contestant in &contestants[1..] {
        assert!(result(contestant) == reference, "{} disagrees on {workload}", contestant.name);
    }
    least(rounds, contestants.len(), |index| contestants[index].time())
}

/// The least of `rounds` results of each of `count` measurements. Each round has another order,
/// so that none always inherits the same one's heap and caches.
pub fn least(rounds: usize, count: usize, mut measure: impl FnMut(usize) -> f64) -> Vec<f64> {
    let Ok(least) = try_least(rounds, count, |index| Ok::<_, Infallible>(measure(index)));
    least
}

/// Like [`least`], up to the first measurement that fails.
pub fn try_least<E>(
    rounds: usize,
    count: usize,
    mut measure: impl FnMut(usize) -> Result<f64, E>,
) -> Result<Vec<f64>, E> {
    let (mut random, mut least) = (Random(0), vec![f64::INFINITY; count]);
    for _ in 0..rounds {
        let mut waiting = Vec::from_iter(0..count);
        while !waiting.is_empty() {
            let index = waiting.swap_remove(random.below(waiting.len()));
            least[index] = least[index].min(measure(index)?);
        }
    }
    Ok(least)
}

/// The CPU time of `work`, without that of dropping its result.
pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let now = || std::time::Duration::from(ClockId::CLOCK_THREAD_CPUTIME_ID.now().unwrap());
    let start = now();
    let _result = timed(work);
    (now() - start).as_secs_f64()
}

/// Has a symbol of its own, for callgrind's `--toggle-collect`.
#[inline(never)]
fn timed<T>(work: impl FnOnce() -> T) -> T {
    black_box(black_box(work)())
}
