//! Writes the lexer's DFA as code.
//!
//! The DFA is unfolded into a tree of `match`es, with a tight loop for each state that leads to
//! itself. The code covers only the common case, and may give up anywhere: the runtime then scans
//! the token again from tables.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use rightmost_core::hash::Map;
use syn::Lifetime;

use super::number;
use super::tables::cells;
use crate::lexer::{Dfa, DfaStateId, Effect};

/// The most states that are written for the tokens that start with one byte, and for all.
const MOST_PER_BRANCH: usize = 120;
const MOST_IN_ALL: usize = 800;

/// The deepest that `match`es nest.
const DEEPEST: usize = 24;

/// How many characters are not ASCII.
const NON_ASCII: usize = 0x11_0000 - 0x800 - 0x80;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct ByteSet([u128; 2]);

/// The ways out of a state.
#[derive(Clone, Default)]
struct Exits {
    /// The bytes that lead back to it.
    repeat: ByteSet,
    edges: Vec<(DfaStateId, ByteSet)>,
    /// Whether some character that is not ASCII goes on, and so is left to the tables.
    wide: bool,
}

struct Scanner<'a> {
    dfa: &'a Dfa,
    exits: Map<DfaStateId, Exits>,
    /// The sets that are tested by table.
    sets: Vec<ByteSet>,
    /// The states being written, outermost first, and whether anything jumps back to each.
    path: Vec<(DfaStateId, bool)>,
    /// States that can only repeat and end, such as the tail of a name. Each is written once.
    tails: Vec<DfaStateId>,
    written: usize,
    limit: usize,
}

/// The methods of `Scan` that depend on `dfa`.
pub(super) fn scanner(dfa: &Dfa) -> TokenStream {
    let (exits, sets, path, tails) = Default::default();
    let mut scanner = Scanner { dfa, exits, sets, path, tails, written: 0, limit: 0 };
    let mut modes: Vec<_> = dfa.starts.iter().map(|&start| scanner.start(start)).collect();
    let last = modes.pop();
    let numbers = (0..modes.len()).map(number);
    let mut code = quote!(match __mode { #(#numbers => { #modes })* _ => { #last } });
    for tail in std::mem::take(&mut scanner.tails) {
        let (label, rest) = (label("tail", tail), scanner.body(tail));
        code = quote!(#label: { #code } #rest);
    }
    let sets = scanner.sets.chunks(8).map(|sets| {
        let bits =
            |byte| sets.iter().rev().fold(0, |bits, set| bits << 1 | u8::from(set.contains(byte)));
        Literal::byte_string(&(0..=255).map(bits).collect::<Vec<u8>>())
    });
    let (packed, count) = (dfa.pack(), scanner.sets.len().div_ceil(8));
    let [next, matches, starts, kinds, effects] =
        [&packed.next, &packed.matches, &packed.starts, &packed.kinds, &packed.effects].map(cells);
    let optimisation = super::optimisation();
    let (classes, stride) = (Literal::byte_string(&dfa.classes), dfa.stride);
    quote! {
        #[inline]
        fn lexicon(&self) -> &'static __rt::Lexicon {
            const __LEXICON: &__rt::Lexicon = &__rt::Lexicon {
                classes: #classes, stride: #stride, next: #next, matches: #matches,
                starts: #starts, kinds: #kinds, effects: #effects,
            };
            __LEXICON
        }

        #optimisation
        fn scan(&self, __bytes: &[u8], mut __at: usize, __mode: usize) -> (usize, usize, usize) {
            const __SETS: [&[u8; 256]; #count] = [#(#sets),*];
            'token: loop {
                let mut __start = __at;
                'rescan: { #code }
                return (__rt::RESCAN, __start, __start);
            }
        }
    }
}

fn label(prefix: &str, state: DfaStateId) -> Lifetime {
    Lifetime::new(&format!("'{prefix}{}", state.0), Span::call_site())
}

impl Scanner<'_> {
    fn start(&mut self, start: DfaStateId) -> TokenStream {
        let mut exits = self.exits(start);
        exits.edges.extend((exits.repeat != ByteSet::default()).then_some((start, exits.repeat)));
        // White space is passed over first, which saves a second trip through the `match`. If the
        // next byte is left to the tables, so is the space, as that byte may go on with it.
        let space = exits.edges.iter().position(|&(target, set)| self.is_space(target, set));
        let space = space.map(|index| {
            // Without the `if`, LLVM gives the loop a counter for every offset that follows it.
            let set = exits.edges.remove(index).1;
            let (test, rest) = (self.test(set), self.repetition(set));
            quote!(if let __rt::Some(&__byte) = __bytes.get(__at) { if #test { __at += 1; #rest } })
        });
        let mut arms = TokenStream::new();
        for (target, set) in exits.edges {
            self.limit = MOST_IN_ALL.min(self.written + MOST_PER_BRANCH);
            let (pattern, code) = (set.pattern(), self.state(target));
            arms.extend(quote!(#pattern => { __start = __at; __at += 1; #code }));
        }
        quote!(#space match __bytes.get(__at) {
            __rt::Some(&__byte) => match __byte { #arms _ => break 'rescan },
            __rt::None => break 'rescan,
        })
    }

    /// Whether the bytes of `set` lead to a plain `skip` of any number of just those.
    fn is_space(&mut self, state: DfaStateId, set: ByteSet) -> bool {
        let (exits, pattern) = (self.exits(state), self.dfa.matches[state]);
        exits.repeat == set
            && exits.edges.is_empty()
            && pattern.is_some_and(|id| self.dfa.patterns[id].is_plain_skip())
    }

    /// A loop over the bytes of `set`.
    fn repetition(&mut self, set: ByteSet) -> TokenStream {
        let test = self.test(set);
        quote!(while let __rt::Some(&__byte) = __bytes.get(__at) { if !(#test) { break; } __at += 1; })
    }

    /// Code that goes on from `state`, and never falls through.
    fn state(&mut self, state: DfaStateId) -> TokenStream {
        if let Some((_, jumped_to)) = self.path.iter_mut().find(|open| open.0 == state) {
            *jumped_to = true;
            let label = label("state", state);
            return quote!(continue #label);
        }
        let exits = self.exits(state);
        if exits.edges.is_empty() && exits.repeat != ByteSet::default() && !self.path.is_empty() {
            if !self.tails.contains(&state) {
                self.tails.push(state);
            }
            let label = label("tail", state);
            return quote!(break #label);
        }
        if !exits.edges.is_empty() && (self.written >= self.limit || self.path.len() == DEEPEST) {
            return quote!(break 'rescan);
        }
        self.written += 1;
        self.path.push((state, false));
        let (body, label) = (self.body(state), label("state", state));
        if self.path.pop().is_some_and(|open| open.1) {
            quote!(#label: loop { #body })
        } else {
            body
        }
    }

    fn body(&mut self, state: DfaStateId) -> TokenStream {
        let Exits { repeat, mut edges, wide } = self.exits(state);
        let repeat = (repeat != ByteSet::default())
            .then(|| repeat.by_words().unwrap_or_else(|| self.repetition(repeat)));
        let end = match self.dfa.matches[state].map(|pattern| &self.dfa.patterns[pattern]) {
            Some(pattern) if pattern.effect == Effect::None && !pattern.extends => {
                match pattern.token {
                    Some(token) => {
                        let kind = number(token.index());
                        quote!(return (#kind, __start, __at))
                    }
                    None => quote!(continue 'token),
                }
            }
            _ => quote!(break 'rescan),
        };
        if repeat.is_none() && edges.is_empty() && !wide {
            return end;
        }
        // Sets of many ranges go last, so that their test may include the bytes taken before.
        edges.sort_by_key(|edge| edge.1.ranges().len() > 2);
        let (mut arms, mut taken) = (TokenStream::new(), ByteSet::default());
        for (target, set) in edges {
            let pattern = if set.ranges().len() > 2 {
                let repeated = self.exits(target).repeat;
                let test = self.test(set.or(taken.and(repeated)));
                quote!(_ if #test)
            } else {
                set.pattern()
            };
            taken = taken.or(set);
            let code = self.state(target);
            arms.extend(quote!(#pattern => { __at += 1; #code }));
        }
        let wide = wide.then(|| quote!(128.. => break 'rescan,));
        // At the end of the input, the runtime must learn that the token could have gone on.
        quote! {
            #repeat
            match __bytes.get(__at) {
                __rt::Some(&__byte) => match __byte { #arms #wide _ => #end },
                __rt::None => break 'rescan,
            }
        }
    }

    /// Whether `__byte` is in `set`.
    fn test(&mut self, set: ByteSet) -> TokenStream {
        if set.ranges().len() == 1 {
            let pattern = set.pattern();
            return quote!(match __byte { #pattern => true, _ => false });
        }
        let index = self.sets.iter().position(|&known| known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        });
        let (table, bit) = (number(index / 8), number(1 << (index % 8)));
        quote!(__SETS[#table][__byte as usize] & #bit != 0)
    }

    fn exits(&mut self, state: DfaStateId) -> Exits {
        let dfa = self.dfa;
        self.exits.entry(state).or_insert_with(|| exits(dfa, state)).clone()
    }
}

fn exits(dfa: &Dfa, state: DfaStateId) -> Exits {
    let mut exits = Exits::default();
    let (mut low, row) = (0, &dfa.next[state.index() * dfa.stride..]);
    while low < 256 {
        let (class, mut high) = (dfa.classes[low], low + 1);
        while high < 256 && dfa.classes[high] == class {
            high += 1;
        }
        let (target, set) = (DfaStateId(row[class as usize]), ByteSet::range(low, high));
        match exits.edges.iter_mut().find(|edge| edge.0.0 == target.0) {
            _ if target.0 == Dfa::DEAD.0 => {}
            _ if !dfa.bytes && low >= 128 => exits.wide = true,
            _ if target.0 == state.0 => exits.repeat = exits.repeat.or(set),
            Some(edge) => edge.1 = edge.1.or(set),
            None => exits.edges.push((target, set)),
        }
        low = high;
    }
    // The input is valid UTF-8, so where every character repeats, its bytes need no decoding.
    if exits.wide
        && characters_leading(dfa, state, 0xc2, state, &mut Map::default()) == Some(NON_ASCII)
    {
        (exits.repeat, exits.wide) = (exits.repeat.or(ByteSet::range(128, 256)), false);
    }
    exits
}

/// How many characters go on from `state` with a byte of `first` or above, if all lead to `goal`.
fn characters_leading(
    dfa: &Dfa,
    state: DfaStateId,
    first: u8,
    goal: DfaStateId,
    known: &mut Map<DfaStateId, usize>,
) -> Option<usize> {
    let mut count = 0;
    // A character goes on exactly where a continuation byte can follow.
    let last = if first == 0x80 { 0xbf } else { 0xf4 };
    for byte in first..=last {
        count += match dfa.step(state, byte) {
            Dfa::DEAD if first != 0x80 => return None,
            Dfa::DEAD => 0,
            next if next == goal => 1,
            next if known.contains_key(&next) => known[&next],
            next => {
                let more =
                    characters_leading(dfa, next, 0x80, goal, known).filter(|&more| more > 0)?;
                *known.entry(next).or_insert(more)
            }
        };
    }
    Some(count)
}

impl ByteSet {
    /// From `low` up to, but not including, `high`.
    fn range(low: usize, high: usize) -> Self {
        let below = |end: usize| if end >= 128 { u128::MAX } else { (1 << end) - 1 };
        Self([
            below(high) & !below(low),
            below(high.saturating_sub(128)) & !below(low.saturating_sub(128)),
        ])
    }

    fn contains(self, byte: u8) -> bool {
        self.0[byte as usize / 128] >> (byte % 128) & 1 == 1
    }

    fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    fn and(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    /// Its inclusive ranges.
    fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (mut bits, base) in [(self.0[0], 0), (self.0[1], 128)] {
            while bits != 0 {
                let low = bits.trailing_zeros();
                let high = low + (bits >> low).trailing_ones();
                bits &= !Self::range(0, high as usize).0[0];
                let (low, last) = ((base + low) as u8, (base + high - 1) as u8);
                match ranges.last_mut() {
                    Some(range) if range.1 + 1 == low => range.1 = last,
                    _ => ranges.push((low, last)),
                }
            }
        }
        ranges
    }

    /// Code that passes over a run a word at a time, if that is likely to pay: the set is
    /// simple, and large enough that runs tend to be long.
    fn by_words(self) -> Option<TokenStream> {
        let (ranges, high) = (Self([self.0[0], 0]).ranges(), self.0[1] == u128::MAX);
        let (firsts, lasts): (Vec<u8>, Vec<u8>) = ranges.iter().copied().unzip();
        (ranges.len() <= 4 && self.0[0].count_ones() >= 26 && (high || self.0[1] == 0)).then(|| {
            quote!(match __rt::run(__bytes, __at, &[#((#firsts, #lasts)),*], #high) {
                __rt::Some(__end) => __at = __end,
                __rt::None => break 'rescan,
            })
        })
    }

    fn pattern(self) -> TokenStream {
        let ranges = self
            .ranges()
            .into_iter()
            .map(|(low, high)| if low == high { quote!(#low) } else { quote!(#low..=#high) });
        quote!(#(#ranges)|*)
    }
}
