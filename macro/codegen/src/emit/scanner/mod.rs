//! Writes the lexer's DFA as code.
//!
//! The DFA is unfolded into a tree of `match`es, with a tight loop for each state that leads to
//! itself. The code covers only the common case, and may give up anywhere: the runtime then scans
//! the token again from tables.

mod bytes;
mod exits;
mod rivals;

use proc_macro2::{Literal, TokenStream};
use rightmost_core::grammar::TerminalId;
use rightmost_core::hash::Map;
use rightmost_core::index::IdVec;
use rightmost_core::sorted::sort_by_key;

use super::{label, number};
use crate::lexer::{Dfa, DfaStateId, Pattern};
use crate::prelude::*;
use crate::quoting::quote;
use bytes::ByteSet;
use exits::{Exits, exits};
use rivals::Met;

/// The most states that are written for the tokens that start with one byte, and for all.
const MOST_PER_BRANCH: usize = 120;
const MOST_IN_ALL: usize = 800;

/// The deepest that `match`es nest, and the most [tails](Scanner::tails), each of which is a block
/// around them all. The compiler recurses on both.
const DEEPEST: usize = 24;
const MOST_TAILS: usize = 64;

/// The most contextual tokens that are asked about at once.
const MOST_RIVALS: usize = 4;

/// A state that so many others lead to is written once, although it has ways out.
const MANY_SOURCES: usize = 8;

/// Where a scanner's tokens go. Each is the bytes from `__start` to `__at`.
pub(super) trait Consumer {
    /// The code that leaves with `token`.
    fn token(&mut self, token: TerminalId) -> TokenStream;

    /// If `token` may be looked up, in place of a branch of its own, the code that leaves with its
    /// number in `__kind`. It is the same for all such tokens.
    fn looked_up(&mut self, token: TerminalId) -> Option<TokenStream>;
}

struct Scanner<'a> {
    dfa: &'a Dfa,
    consumer: &'a mut dyn Consumer,
    exits: Map<DfaStateId, Exits>,
    characters: exits::Known,
    met: IdVec<DfaStateId, Met>,
    /// The sets that are tested by table.
    sets: Vec<ByteSet>,
    /// The states being written, outermost first, and whether anything jumps back to each.
    path: Vec<(DfaStateId, bool)>,
    /// States that repeat and mostly end, such as the tail of a name. Each is written once, after
    /// all that jumps to it.
    tails: Vec<DfaStateId>,
    /// How many of those have been begun.
    tails_begun: usize,
    /// How many states lead to each on a letter.
    sources: IdVec<DfaStateId, usize>,
    written: usize,
    limit: usize,
}

/// Code that scans one token of `__bytes` from `__at` in `__mode`, and hands it to `consumer`.
/// After a `skip` it continues the loop `'token`. If it gives up, it falls through.
pub(super) fn scan(dfa: &Dfa, consumer: &mut dyn Consumer) -> TokenStream {
    let (exits, sets, path, tails) = Default::default();
    let mut scanner = Scanner {
        dfa,
        consumer,
        exits,
        characters: Map::default(),
        met: rivals::met(dfa),
        sets,
        path,
        tails,
        tails_begun: 0,
        sources: exits::sources(dfa),
        written: 0,
        limit: 0,
    };
    let mut modes: Vec<_> = dfa.starts.iter().map(|&start| scanner.start(start)).gather();
    let last = modes.pop();
    let numbers = (0..modes.len()).map(number);
    let mut code = quote!(match __mode { #(#numbers => { #modes })* _ => { #last } });
    while let Some(&tail) = scanner.tails.get(scanner.tails_begun) {
        (scanner.tails_begun, scanner.limit) = (scanner.tails_begun + 1, scanner.written + DEEPEST);
        let (label, rest) = (label("tail", tail.index()), scanner.in_place(tail));
        code = quote!(#label: { #code } #rest);
    }
    let count = scanner.sets.len().div_ceil(8);
    let sets = scanner.sets.chunks(8).map(|sets| {
        let bits =
            |byte| sets.iter().rev().fold(0, |bits, set| bits << 1 | u8::from(set.contains(byte)));
        Literal::byte_string(&(0..=255).map(bits).gather())
    });
    quote! {
        const __SETS: [&[u8; 256]; #count] = [#(#sets),*];
        'rescan: { #code }
    }
}

/// Whether the stack is at hand, and quickly shows that `token` does or does not fit.
fn fits(token: TerminalId, answer: bool) -> TokenStream {
    let kind = number(token.index());
    quote!(__stack.as_deref().and_then(|__stack| __stack.fits(self, #kind, false)) == __rt::Some(#answer))
}

impl Scanner<'_> {
    fn start(&mut self, start: DfaStateId) -> TokenStream {
        let mut exits = self.exits(start);
        exits.edges.extend((exits.repeat != ByteSet::default()).then_some((start, exits.repeat)));
        // White space is passed over first, which saves a second trip through the `match`. If the
        // next byte is left to the tables, so is the space, as that byte may go on with it.
        let space = exits.edges.iter().position(|&(target, set)| self.is_space(target, set));
        let goes_on = |target| {
            space.is_some_and(|at| exits::overlaps(self.dfa, exits.edges[at].0, start, target))
        };
        let wide = exits.wide.filter(|&target| !goes_on(target));
        let space = space.map(|index| {
            // Without the `if`, LLVM gives the loop a counter for every offset that follows it.
            let test = self.test(exits.edges.remove(index).1);
            quote!(if #test {
                loop {
                    __at += 1;
                    let __rt::Some(&__next) = __bytes.get(__at) else { break 'rescan };
                    __byte = __next;
                    if !(#test) { break; }
                }
            })
        });
        let (mut arms, mut kinds, mut lookup) = (Vec::new(), [0; 256], None);
        for (target, set) in exits.edges {
            if let Some((kind, leave)) = self.looked_up(target) {
                for (low, high) in set.ranges() {
                    kinds[low as usize..=high as usize].fill(kind);
                }
                lookup = Some(leave);
                continue;
            }
            self.limit = MOST_IN_ALL.min(self.written + MOST_PER_BRANCH);
            let code = self.state(target);
            arms.push((set, quote!(__start = __at; __at += 1; #code)));
        }
        if let Some(wide) =
            wide.and_then(|target| self.wide(start, target, quote!(__start = __at;)))
        {
            arms.push((ByteSet::range(128, 256), wide));
        }
        let arms = bytes::dispatch(&arms);
        let lookup = lookup.map(|leave| {
            let kinds = Literal::byte_string(&kinds);
            quote! {
                let __kind = #kinds[__byte as usize] as usize;
                if __kind != 0 { __start = __at; __at += 1; #leave }
            }
        });
        quote! {
            let __rt::Some(&(mut __byte)) = __bytes.get(__at) else { break 'rescan };
            #space
            #lookup
            #arms
        }
    }

    /// The token that must end in `state`, if it is to be looked up, and the code that leaves.
    fn looked_up(&mut self, state: DfaStateId) -> Option<(u8, TokenStream)> {
        let Exits { repeat, edges, wide } = self.exits(state);
        let ends = repeat == ByteSet::default() && edges.is_empty() && wide.is_none();
        let token = self.plain_match(state).filter(|it| ends && it.not_before.is_none())?.token?;
        Some((token.0.try_into().ok()?, self.consumer.looked_up(token)?))
    }

    /// The pattern that `state` matches, unless the runtime has more to ask or to do. What follows
    /// may still turn it down.
    fn plain_match(&self, state: DfaStateId) -> Option<&Pattern> {
        let id = self.dfa.matches[state]?;
        let pattern = &self.dfa.patterns[id];
        let is_contested =
            (pattern.contextual || self.dfa.yields_to_text(id)) && self.met[state] != Met::Only(id);
        (!(pattern.needs_runtime() || is_contested)).then_some(pattern)
    }

    /// Whether all that can match from `state` on has to ask the parser, which may spare the scan.
    fn needs_parser(&self, state: DfaStateId) -> bool {
        let alive = &self.dfa.only_contextual[state];
        let has_chance = |&id| [Met::Nothing, Met::Only(id)].contains(&self.met[state]);
        !alive.is_empty() && !alive.iter().any(has_chance) && self.plain_match(state).is_none()
    }

    /// The bytes that could start what must not follow the match in `state`.
    fn guarded(&self, state: DfaStateId) -> ByteSet {
        let Some(guard) = self.dfa.matches[state].and_then(|id| self.dfa.guards[id]) else {
            return ByteSet::default();
        };
        let bytes = (0..=u8::MAX).filter(|&byte| self.dfa.step(guard, byte) != Dfa::DEAD);
        bytes.fold(ByteSet::default(), |set, byte| {
            set.or(ByteSet::range(byte.into(), byte as usize + 1))
        })
    }

    /// Whether the bytes of `set` lead to a plain `skip` of any number of just those.
    fn is_space(&mut self, state: DfaStateId, set: ByteSet) -> bool {
        let exits = self.exits(state);
        exits.repeat == set
            && exits.edges.is_empty()
            && self.plain_match(state).is_some_and(Pattern::is_plain_skip)
    }

    /// A loop over the bytes of `set`.
    fn repetition(&mut self, set: ByteSet) -> TokenStream {
        let test = self.test(set);
        quote!(match __rt::pass_bytes(__bytes, __at, |__byte| #test) {
            __rt::Some(__end) => __at = __end,
            __rt::None => break 'rescan,
        })
    }

    /// Code that goes on from `state`, and never falls through.
    fn state(&mut self, state: DfaStateId) -> TokenStream {
        if let Some((_, jumped_to)) = self.path.iter_mut().find(|open| open.0 == state) {
            *jumped_to = true;
            let label = label("state", state.index());
            return quote!(continue #label);
        }
        if self.needs_parser(state) {
            return quote!(break 'rescan);
        }
        let exits = self.exits(state);
        if self.is_tail(state)
            && (!self.path.is_empty() || self.is_shared(state))
            && let Some(jump) = self.jump_to_tail(state)
        {
            return jump;
        }
        if !exits.edges.is_empty() && (self.written >= self.limit || self.path.len() == DEEPEST) {
            return quote!(break 'rescan);
        }
        self.written += 1;
        self.in_place(state)
    }

    fn is_shared(&self, state: DfaStateId) -> bool {
        self.sources[state] >= MANY_SOURCES
    }

    fn is_tail(&mut self, state: DfaStateId) -> bool {
        let exits = self.exits(state);
        exits.repeat != ByteSet::default() && (exits.edges.is_empty() || self.is_shared(state))
    }

    /// The jump to a tail, unless that lies behind.
    fn jump_to_tail(&mut self, state: DfaStateId) -> Option<TokenStream> {
        match self.tails.iter().position(|&tail| tail == state) {
            Some(position) if position < self.tails_begun => return None,
            Some(_) => {}
            None if self.tails.len() == MOST_TAILS => return Some(quote!(break 'rescan)),
            None => self.tails.push(state),
        }
        let label = label("tail", state.index());
        Some(quote!(break #label))
    }

    /// Code that passes characters which are not ASCII, from `state` to `target`, and goes on from
    /// there. It runs `first` if it does. There is none unless going on takes a mere jump.
    fn wide(
        &mut self,
        state: DfaStateId,
        target: DfaStateId,
        first: TokenStream,
    ) -> Option<TokenStream> {
        let go_on = match self.path.iter().any(|open| open.0 == target) {
            true => self.state(target),
            false if self.is_tail(target) && !self.needs_parser(target) => {
                self.jump_to_tail(target)?
            }
            false => return None,
        };
        let [from, to] = [state, target].map_both(|state| number(state.index()));
        Some(quote!(match __rt::pass_wide(__LEXICON, __bytes, __at, #from, #to) {
            __rt::Some(__end) => { #first __at = __end; #go_on }
            __rt::None => break 'rescan,
        }))
    }

    /// The code of `state`, here.
    fn in_place(&mut self, state: DfaStateId) -> TokenStream {
        self.path.push((state, false));
        let (body, label) = (self.body(state), label("state", state.index()));
        if self.path.pop().is_some_and(|open| open.1) {
            quote!(#label: loop { #body })
        } else {
            body
        }
    }

    /// Code that leaves with the best match of `state`, as nothing longer can match.
    fn end(&mut self, state: DfaStateId) -> TokenStream {
        let best = self.dfa.matches[state].map(|id| &self.dfa.patterns[id]);
        match (self.plain_match(state).map(|pattern| pattern.token), best) {
            (Some(Some(token)), _) => self.consumer.token(token),
            (Some(None), _) => quote!(continue 'token),
            (None, Some(best @ &Pattern { token: Some(token), .. })) if !best.needs_runtime() => {
                let (fits, leave) = (fits(token, true), self.consumer.token(token));
                quote!(if #fits { #leave } else { break 'rescan })
            }
            _ => quote!(break 'rescan),
        }
    }

    /// Code that stays with the match of `state`, if all that could match from `target` on is
    /// contextual and does not fit.
    fn unless_rival(&mut self, state: DfaStateId, target: DfaStateId) -> Option<TokenStream> {
        let own = &self.dfa.patterns[self.dfa.matches[state]?];
        // A keyword gives way to a longer word, whether that fits or not.
        if own.is_keyword()
            || own.not_before.is_some()
            || own.token.is_none()
            || !self.needs_parser(target)
        {
            return None;
        }
        let rivals = [&self.dfa.ranked[target][..], &self.dfa.only_contextual[target]].concat();
        let mut tokens = Vec::new();
        for rival in rivals.into_iter().map(|id| &self.dfa.patterns[id]) {
            let token = rival.token.filter(|_| rival.contextual)?;
            tokens.extend((!tokens.contains(&token)).then_some(token));
        }
        if tokens.len() > MOST_RIVALS {
            return None;
        }
        // Where nothing fits, the error names the longest match.
        let own = own.token.filter(|_| own.contextual).map(|token| fits(token, true));
        let (tests, end) =
            (tokens.into_iter().map(|token| fits(token, false)).chain(own), self.end(state));
        Some(quote!(if #(#tests)&&* { #end } else { break 'rescan }))
    }

    fn body(&mut self, state: DfaStateId) -> TokenStream {
        let Exits { repeat, mut edges, wide } = self.exits(state);
        let repeat = (repeat != ByteSet::default())
            .then(|| repeat.by_words().unwrap_or_else(|| self.repetition(repeat)));
        let end = self.end(state);
        let guarded = Some(self.guarded(state)).filter(|&set| set != ByteSet::default());
        if repeat.is_none() && edges.is_empty() && wide.is_none() && guarded.is_none() {
            return end;
        }
        // Sets of many ranges go last, so that their test may include the bytes taken before.
        sort_by_key(&mut edges, |edge| edge.1.ranges().len() > 2);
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
            let code = self.unless_rival(state, target).unwrap_or_else(|| {
                let code = self.state(target);
                quote!(__at += 1; #code)
            });
            arms.extend(quote!(#pattern => { #code }));
        }
        // A name that starts like a keyword is seldom not ASCII, so only loops go on with those.
        let wide = wide.map(|target| {
            let code = (target == state).then(|| self.wide(state, target, quote!())).flatten();
            code.map_or(quote!(128.. => break 'rescan,), |code| quote!(128.. => #code,))
        });
        let guarded =
            guarded.map(|set| self.test(set)).map(|test| quote!(_ if #test => break 'rescan,));
        // At the end of the input, the runtime must learn that the token could have gone on.
        quote! {
            #repeat
            match __bytes.get(__at) {
                __rt::Some(&__byte) => match __byte { #arms #wide #guarded _ => #end },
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
        self.exits
            .entry(state)
            .or_insert_with(|| exits(self.dfa, state, &mut self.characters))
            .clone()
    }
}
