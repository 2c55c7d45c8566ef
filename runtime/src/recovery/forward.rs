//! Forward recovery, from section 3.4.4 of the textbook.
//!
//! `shift(βa)` for an item `[A → α·βaγ]` and `reduce(A → α·β)` both assume that `β` is missing,
//! and the shortest `β` is the most plausible. Here they insert `β`'s cheapest sentence, so that
//! actions get their values and the edits give a sentence. If neither applies, the caller skips.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::driver::containers::{Memo, PushAll, gathered};
use crate::driver::format::Recovery;
use crate::driver::{Config, END, Kind, Link, Probe, Production};

/// How many corrections that insert something are tried for one token, and how many in all. At the
/// end of the input, where there is nothing to skip, only those that fail on the real table count.
const MOST_TRIED: usize = 12;
const MOST_IN_ALL: usize = 256;

/// The assumption that the symbols of `production` from `dot` up to `end` are missing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Correction {
    /// The reduction that it comes after, if any.
    after: Option<usize>,
    production: Production,
    dot: usize,
    end: usize,
}

/// A cost, a number that breaks ties, a correction and, for `reduce`, the stack under the top state.
type Candidate = (u64, usize, Correction, Option<Link>);

struct Search<'r> {
    recovery: &'r Recovery,
    tokens: usize,
    /// The token that is to fit, and what else it may be read as.
    wanted: [Kind; 2],
    /// The reductions that have led somewhere new.
    made: Vec<Correction>,
    /// The corrections not tried yet, cheapest first.
    open: BinaryHeap<Reverse<Candidate>>,
    added: usize,
}

/// The cheapest tokens that corrections insert to make `kind` fit.
pub(super) fn missing(
    probe: &mut Probe<'_>,
    config: Config,
    recovery: &Recovery,
    kind: Kind,
) -> Option<Vec<Kind>> {
    if probe.read(config, kind).is_some() {
        return Some(Vec::new());
    }
    let wanted = [kind, probe.tables.other_reading(kind).map_or(kind, |reading| reading.first)];
    let mut search = Search::new(probe, recovery, wanted);
    let root = probe.settle(config)?;
    search.add_kernel(root, None, 0);
    if kind != END {
        search.add_closure(root);
    }
    let (mut seen, mut tried) = (Memo::default(), 0);
    seen.insert([root.below, root.state], ());
    while let Some(Reverse(candidate)) = search.open.pop().filter(|_| tried < MOST_TRIED) {
        let (cost, _, correction @ Correction { production, dot, end, .. }, reduces) = candidate;
        if let Some(below) = reduces {
            let reduced = probe.replace(Config::new(root.state, below), dot, production);
            if seen.insert([reduced.below, reduced.state], ()) {
                tried += usize::from(kind != END && (end > dot || seen.len() > MOST_IN_ALL));
                search.add_kernel(reduced, Some(search.made.len()), cost);
                search.made.push(correction);
            }
            continue;
        }
        // Precedence may have taken away what the items promise.
        let (inserted, mark) = (search.sentence(correction), probe.mark());
        let fed = inserted.iter().try_fold(config, |config, &token| probe.feed(config, token));
        if fed.and_then(|config| probe.read(config, kind)).is_some() {
            return Some(inserted);
        }
        probe.release(mark);
        tried += 1;
    }
    None
}

/// The ways to complete none, one and more of the things that are open in `config`, the cheapest
/// first. Each has the tokens that it inserts, and the configuration after them.
pub(super) fn closings(
    probe: &mut Probe<'_>,
    config: Config,
    recovery: &Recovery,
) -> Vec<(Vec<Kind>, Config)> {
    let mut all = vec![(Vec::new(), config)];
    let Some(root) = probe.settle(config) else { return all };
    let (mut search, mut seen) = (Search::new(probe, recovery, [END; 2]), Memo::default());
    search.add_kernel(root, None, 0);
    while let Some(Reverse((cost, _, correction, reduces))) = search.open.pop()
        && all.len() <= MOST_TRIED
        && seen.len() <= MOST_IN_ALL
    {
        let (Some(below), Correction { production, dot, end, .. }) = (reduces, correction) else {
            continue;
        };
        let reduced = probe.replace(Config::new(root.state, below), dot, production);
        if !seen.insert([reduced.below, reduced.state], ()) {
            continue;
        }
        probe.steps += 1;
        if end > dot {
            let inserted = search.sentence(correction);
            let fed = inserted.iter().try_fold(config, |config, &token| probe.feed(config, token));
            all.push_all(
                fed.filter(|_| all.iter().all(|it| it.0 != inserted)).map(|it| (inserted, it)),
            );
        }
        search.add_kernel(reduced, Some(search.made.len()), cost);
        search.made.push(correction);
    }
    all
}

impl<'r> Search<'r> {
    fn new(probe: &Probe<'_>, recovery: &'r Recovery, wanted: [Kind; 2]) -> Self {
        let tokens = probe.tables.invalid();
        Self { recovery, tokens, wanted, made: Vec::new(), open: BinaryHeap::new(), added: 0 }
    }

    fn add(&mut self, cost: u64, correction: Correction, reduces: Option<Link>) {
        self.open.push(Reverse((cost, self.added, correction, reduces)));
        self.added += 1;
    }

    /// Adds the corrections for the kernel of `config`, which costs `cost` to reach.
    fn add_kernel(&mut self, config: Config, after: Option<usize>, cost: u64) {
        for (production, dot) in self.recovery.kernel(config.state) {
            let item = Correction { after, production, dot, end: dot };
            if let Some((cost, end)) = self.add_shifts(item, cost, true) {
                self.add(cost, Correction { end, ..item }, Some(config.below));
            }
        }
    }

    /// Adds a `shift` for each place in the rest of `item` where the token stands or, if `at_rules`,
    /// a rule that can start with it does. Gives the cost and position of the item's end, if that can
    /// be reached.
    fn add_shifts(
        &mut self,
        mut item: Correction,
        mut cost: u64,
        at_rules: bool,
    ) -> Option<(u64, usize)> {
        for symbol in self.recovery.symbols.get(item.production).skip(item.dot) {
            let starts = |&kind: &Kind| self.recovery.can_start(symbol, kind);
            if cost > 0 && (at_rules || symbol < self.tokens) && self.wanted.iter().any(starts) {
                self.add(cost, item, None);
            }
            cost += self.recovery.cost(symbol)?;
            item.end += 1;
        }
        Some((cost, item.end))
    }

    /// Adds a `shift` for the items that closure adds to the kernel of `config`.
    fn add_closure(&mut self, config: Config) {
        let (recovery, tokens) = (self.recovery, self.tokens);
        let mut seen = vec![false; recovery.costs.len()];
        let mut items = gathered(recovery.kernel(config.state));
        while let Some((production, dot)) = items.pop() {
            let next = recovery.symbols.get(production).nth(dot);
            let Some(next) =
                next.filter(|&next| next >= tokens && !core::mem::replace(&mut seen[next], true))
            else {
                continue;
            };
            for production in recovery.alternatives.get(next - tokens) {
                self.add_shifts(Correction { after: None, production, dot: 0, end: 0 }, 0, false);
                items.push((production, 0));
            }
        }
    }

    /// The tokens that `last` and the corrections before it insert.
    fn sentence(&self, last: Correction) -> Vec<Kind> {
        let (recovery, mut next) = (self.recovery, Some(last));
        let (mut symbols, mut sentence) = (Vec::new(), Vec::new());
        while let Some(Correction { after, production, dot, end, .. }) = next {
            symbols.push_all(recovery.symbols.get(production).take(end).skip(dot).rev());
            next = after.map(|index| self.made[index]);
        }
        while let Some(symbol) = symbols.pop() {
            if symbol < self.tokens {
                sentence.push(symbol);
            } else if recovery.cost(symbol) != Some(0)
                && let Some(cheapest) = recovery.alternatives.get(symbol - self.tokens).next()
            {
                symbols.push_all(recovery.symbols.get(cheapest).rev());
            }
        }
        sentence
    }
}
