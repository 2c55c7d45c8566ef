//! Spells tokens by random walks through the lexer's automaton.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BinaryHeap, HashMap};

use fastrand::Rng;
use rightmost_codegen::lexer::{Dfa, DfaStateId, Effect, ModeId, PatternId};
use rightmost_core::grammar::TerminalId;
use rightmost_core::index::IdVec;

/// The most random bytes in a token, before it takes the cheapest way to its end.
const MOST_RANDOM: usize = 6;

/// The cost of a byte that is not printable ASCII. It is used only where nothing else will do.
const DEAR: u32 = 1_000;

/// For each state that can lead to a match of a pattern, the cost of the cheapest way there.
type Costs = HashMap<DfaStateId, u32>;

pub struct Speller<'a> {
    dfa: &'a Dfa,
    /// The bytes that a sentence may hold.
    alphabet: Vec<u8>,
    costs: IdVec<PatternId, Costs>,
}

fn cost(byte: u8) -> u32 {
    match byte {
        b' ' => 1,
        b'a'..=b'z' | b'0'..=b'9' => 2,
        b'!'..=b'~' => 3,
        b'\t' | b'\n' => DEAR / 2,
        _ => DEAR,
    }
}

impl<'a> Speller<'a> {
    pub fn new(dfa: &'a Dfa, terminator: u8) -> Self {
        let is_allowed = |&byte: &u8| byte != terminator && (byte != b'\r' || terminator != b'\n');
        let alphabet = Vec::from_iter((0..=u8::MAX).filter(is_allowed));
        let mut sources = IdVec::<DfaStateId, _>::filled(Vec::new(), dfa.matches.len());
        let mut ends = IdVec::<PatternId, _>::filled(Vec::new(), dfa.patterns.len());
        for (state, ranked) in dfa.ranked.entries() {
            let mut steps =
                Vec::from_iter(alphabet.iter().map(|&byte| (dfa.step(state, byte), cost(byte))));
            steps.retain(|step| step.0 != Dfa::DEAD);
            steps.sort_unstable();
            steps.dedup_by_key(|step| step.0);
            steps.into_iter().for_each(|(to, cost)| sources[to].push((state, cost)));
            for &id in ranked {
                // Only the user's function knows what such a pattern matches.
                let pattern = &dfa.patterns[id];
                ends[id]
                    .extend((!pattern.extends && !pattern.tested).then_some(Reverse((0, state))));
                if !pattern.is_conditional() {
                    break;
                }
            }
        }
        // Dijkstra's algorithm, backwards from the states where the pattern can win.
        let costs = ends.raw.into_iter().map(|ends| {
            let (mut costs, mut queue) = (Costs::new(), BinaryHeap::from(ends));
            while let Some(Reverse((total, state))) = queue.pop() {
                if let Entry::Vacant(entry) = costs.entry(state) {
                    entry.insert(total);
                    queue.extend(
                        sources[state].iter().map(|&(from, cost)| Reverse((total + cost, from))),
                    );
                }
            }
            costs
        });
        Self { dfa, alphabet, costs: costs.collect::<Vec<_>>().into() }
    }

    pub fn can_spell(&self, token: TerminalId) -> bool {
        self.dfa.layout.gives(token)
            || self.dfa.starts.ids().any(|mode| self.cheapest(Some(token), mode).is_some())
    }

    /// Text for `tokens`, unless one of them is not of the mode that the lexer is in by then, or
    /// needs a line break that the sentence cannot hold.
    pub fn spell(&self, tokens: &[TerminalId], random: &mut Rng) -> Option<Vec<u8>> {
        let (mut text, mut modes, layout) = (Vec::new(), vec![ModeId(0)], &self.dfa.layout);
        let (mut breaks_line, mut depth, mut follows_text) = (false, 0_usize, false);
        for (index, &token) in tokens.iter().enumerate() {
            let mode = modes[modes.len() - 1];
            let Some(pattern) = self.cheapest(Some(token), mode) else {
                let next = tokens.get(index + 1).copied().unwrap_or(TerminalId::END);
                match layout.indentation {
                    Some((indent, _)) if token == indent => depth += 1,
                    Some((_, dedent)) if token == dedent => depth = depth.checked_sub(1)?,
                    _ if !layout.gives(token) => return None,
                    _ => breaks_line |= self.needs_line_break(token, next),
                }
                continue;
            };
            let is_text = self.dfa.is_running_text(pattern);
            if std::mem::take(&mut breaks_line) || text.is_empty() && depth > 0 {
                text.push(self.alphabet.contains(&b'\n').then_some(b'\n')?);
                text.resize(text.len() + 2 * depth, b' ');
            } else if let Some(skip) = self.cheapest(None, mode)
                && !(text.is_empty() || is_text || follows_text)
            {
                self.walk(skip, mode, 0, random, &mut text);
            }
            self.walk(pattern, mode, random.usize(1..=MOST_RANDOM), random, &mut text);
            self.dfa.patterns[pattern].effect.apply(&mut modes);
            follows_text = is_text;
        }
        Some(text)
    }

    /// Whether it takes a line break for `token` to come without text before `next`.
    fn needs_line_break(&self, token: TerminalId, next: TerminalId) -> bool {
        let implied = self.dfa.layout.implied.iter().find(|implied| implied.token == token);
        implied.is_none_or(|implied| implied.at_line_break && !implied.before.contains(&next))
    }

    /// The plainest pattern of `mode` for `token`, or for a `skip` that stays in the mode.
    fn cheapest(&self, token: Option<TerminalId>, mode: ModeId) -> Option<PatternId> {
        let apt = self.dfa.patterns.entries().filter(|(_, pattern)| {
            pattern.token == token && (token.is_some() || pattern.effect == Effect::None)
        });
        let priced =
            apt.filter_map(|(id, _)| Some((self.costs[id].get(&self.dfa.starts[mode])?, id)));
        priced.min().map(|(_, id)| id)
    }

    /// Appends a match of `pattern` that starts with up to `free` random bytes.
    fn walk(
        &self,
        pattern: PatternId,
        mode: ModeId,
        mut free: usize,
        random: &mut Rng,
        text: &mut Vec<u8>,
    ) {
        let (costs, mut state) = (&self.costs[pattern], self.dfa.starts[mode]);
        loop {
            let price = |&byte: &u8| {
                let next = Some(self.dfa.step(state, byte)).filter(|&next| next != Dfa::DEAD)?;
                Some((byte, cost(byte) + costs.get(&next)?))
            };
            let slack = match free {
                0 => 0,
                // Mostly letters and digits, and now and then anything printable.
                _ if random.u8(..4) > 0 => 2,
                _ => DEAR / 4,
            };
            let steps = self.alphabet.iter().filter_map(price);
            let steps = Vec::from_iter(steps.filter(|step| step.1 <= costs[&state] + slack));
            let Some((byte, _)) = random.choice(steps) else { return };
            text.push(byte);
            state = self.dfa.step(state, byte);
            free = free.saturating_sub(1);
        }
    }
}
