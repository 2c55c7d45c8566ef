//! Tokens that a longer match hides, where the parser needs them.
//!
//! Most lexers misread some tokens that are written without a space, and nobody minds. So a
//! warning takes an input that is misread even with spaces, or an alternative that has no text.

use std::collections::VecDeque;

use rightmost_core::automaton::StateId;
use rightmost_core::grammar::{Sets, Symbol, TerminalId};
use rightmost_core::hash::Set;
use rightmost_core::index::IdVec;

use super::Audit;
use super::walk::Walk;
use crate::diagnostic::Diagnostics;
use crate::lexer::{Dfa, DfaStateId, Effect, ModeId, PatternId, quoted};
use crate::prelude::*;

/// The most tokens that one match is followed over.
const MOST_COVERED: usize = 6;

/// The most tokens that are tried in all.
const MOST_STEPS: usize = 50_000;

/// A match that runs over tokens of a valid input.
struct Overrun {
    pattern: PatternId,
    /// What it matches.
    text: Vec<u8>,
    /// The tokens that it covers, wholly or in part.
    tokens: Vec<TerminalId>,
}

/// A token as it would follow another.
struct Spelled {
    token: TerminalId,
    pattern: PatternId,
    /// The separator, and a shortest text of the token.
    text: Box<[u8]>,
}

impl Audit<'_> {
    pub(super) fn report_hidden(&self, walk: &mut Option<Walk>, diagnostics: &mut Diagnostics) {
        let dfa = self.dfa;
        let mut is_suspect: IdVec<PatternId, bool> = (dfa.patterns.entries())
            .map(|(id, it)| it.modes.iter().any(|&mode| self.is_suspect(id, mode)))
            .collect();
        let mut is_reported = IdVec::filled(false, self.grammar.terminals.len());
        // One fault, such as a missing `skip`, can hide every keyword.
        let mut blamed = Set::default();
        if is_suspect.raw.contains(&true) {
            let (walk, mut steps) = (&*walk.get_or_insert_with(|| self.walk()), 0);
            let by_mode: IdVec<ModeId, _> =
                dfa.modes.ids().map(|mode| self.spelled(mode)).collect();
            for (index, stop) in walk.stops.iter().enumerate() {
                if steps >= MOST_STEPS {
                    break;
                }
                let (mode, spelled) = (stop.mode(), &by_mode[stop.mode()]);
                for &(token, _) in &self.table.rows[stop.state].state.shifts {
                    if let Some(pattern) = self.pattern(token, mode)
                        && is_suspect[pattern]
                        && steps < MOST_STEPS
                        && let Some((culprit, message)) =
                            self.misreading(walk, index, pattern, spelled, &mut steps)
                    {
                        (is_suspect[pattern], is_reported[token]) = (false, true);
                        if !dfa.patterns[culprit].allowed && blamed.insert(culprit) {
                            diagnostics.warning(dfa.patterns[culprit].place, message);
                        }
                    }
                }
            }
        }
        self.report_glued(is_reported, blamed, diagnostics);
    }

    /// The tokens of `mode`.
    fn spelled(&self, mode: ModeId) -> Vec<Spelled> {
        let mut all = Vec::new();
        for token in self.grammar.terminals.ids() {
            let Some(pattern) = self.pattern(token, mode) else { continue };
            let text = [self.separator(mode), self.example(pattern)].concat().into();
            all.push(Spelled { token, pattern, text });
        }
        all
    }

    /// Whether a match could run into `pattern` or out of it, even across a space.
    fn is_suspect(&self, id: PatternId, mode: ModeId) -> bool {
        let (dfa, pattern) = (self.dfa, &self.dfa.patterns[id]);
        let end = dfa.run(dfa.starts[mode], self.example(id));
        let goes_on = || match self.separator(mode) {
            [] => dfa.row(end).iter().any(|&next| next != Dfa::DEAD.0),
            space => dfa.run(end, space) != Dfa::DEAD,
        };
        pattern.token.is_some()
            && !(pattern.allowed || pattern.extends || self.example(id).is_empty())
            && (self.swallower(id, mode).is_some() || goes_on())
    }

    /// The pattern that is taken in `state` whatever fits and follows.
    fn sure_match(&self, state: DfaStateId) -> Option<PatternId> {
        self.dfa.matches[state].filter(|&id| !self.dfa.patterns[id].is_conditional())
    }

    /// The `skip` that takes the text of `pattern` together with a space before it.
    fn swallower(&self, pattern: PatternId, mode: ModeId) -> Option<PatternId> {
        let (dfa, space) = (self.dfa, self.separator(mode));
        let skip =
            self.sure_match(dfa.run(dfa.run(dfa.starts[mode], space), self.example(pattern)))?;
        let is_swallowed = !space.is_empty() && !dfa.is_running_text(pattern);
        (is_swallowed && dfa.patterns[skip].token.is_none()).then_some(skip)
    }

    /// The pattern that hides `id` at a stop, if one does, and what to say about it.
    fn misreading(
        &self,
        walk: &Walk,
        index: usize,
        id: PatternId,
        spelled: &[Spelled],
        steps: &mut usize,
    ) -> Option<(PatternId, String)> {
        let (pattern, mode) = (&self.dfa.patterns[id], walk.stops[index].mode());
        let ((entry, before), name) = (walk.input(index), &pattern.name);
        *steps += 1 + before.len();
        let stack = self.stack_after(&[entry], &before)?;
        if let Some(skip) = self.swallower(id, mode) {
            let text =
                quoted(&[&self.spell(&before), self.separator(mode), self.example(id)].concat());
            let message = format!(
                "this `skip` swallows {name} in {text}, together with the space before it; \
                 leave that token's text out of its regex"
            );
            return Some((skip, message));
        }
        let overrun = self.overrun(&stack, mode, id, spelled, steps)?;
        let culprit = &self.dfa.patterns[overrun.pattern];
        let (text, taken) = (self.spell(&[before, overrun.tokens].concat()), quoted(&overrun.text));
        let (text, other) = (quoted(&text), &culprit.name);
        let goes_on_with_word = overrun.text[self.example(id).len()].is_ascii_alphanumeric();
        let message = match culprit.token {
            None => format!("{other} swallows {name} in {text}: it takes {taken}"),
            Some(_) => format!(
                "{other} hides {name} in {text}: it takes {taken}, though it does not fit there; {}",
                match pattern.is_keyword() && goes_on_with_word {
                    true => "put something between the words, such as `skip \" +\";`",
                    false => "make it `#[contextual]`",
                }
            ),
        };
        Some((overrun.pattern, message))
    }

    /// Searches the inputs that go on from `stack` with `first`, for a longer match that does not
    /// fit there.
    fn overrun(
        &self,
        stack: &[StateId],
        mode: ModeId,
        first: PatternId,
        spelled: &[Spelled],
        steps: &mut usize,
    ) -> Option<Overrun> {
        let (dfa, space) = (self.dfa, self.separator(mode));
        let (token, text) = (dfa.patterns[first].token?, self.example(first).to_vec());
        let is_wrong = |id: PatternId| match dfa.patterns[id].token {
            Some(token) => self.is_used[token] && !self.may_fit(stack, token),
            None => !dfa.is_running_text(first),
        };
        let start = (dfa.run(dfa.starts[mode], &text), self.stack_after(stack, &[token])?);
        let (mut open, mut seen) = (VecDeque::from([(start, text, vec![token])]), Set::default());
        let mut obscure = None;
        while let Some(((state, stack), text, tokens)) = open.pop_front() {
            'tokens: for &Spelled { token, pattern: next, text: ref more } in spelled {
                *steps += 1;
                let (mut state, mut found, mut length) = (state, None, 0);
                while found.is_none() && length < more.len() {
                    state = dfa.step(state, more[length]);
                    length += 1;
                    if state == Dfa::DEAD {
                        continue 'tokens;
                    }
                    // A match that ends in the space has not touched the next token.
                    found =
                        self.sure_match(state).filter(|&id| length > space.len() || is_wrong(id));
                }
                let Some(stack) = self.stack_after(&stack, &[token]) else { continue };
                let (text, tokens) =
                    ([&text, &more[..length]].concat(), [&tokens, &[token][..]].concat());
                match found {
                    // An input that has the culprit itself is harder to follow.
                    Some(pattern) if is_wrong(pattern) && pattern == next => {
                        obscure.get_or_insert(Overrun { pattern, text, tokens });
                    }
                    Some(pattern) if is_wrong(pattern) => {
                        return Some(Overrun { pattern, text, tokens });
                    }
                    None if tokens.len() < MOST_COVERED
                        && *steps < MOST_STEPS
                        && dfa.patterns[next].effect == Effect::None
                        && seen.insert((state, stack[stack.len() - 1])) =>
                    {
                        open.push_back(((state, stack), text, tokens));
                    }
                    _ => {}
                }
            }
        }
        obscure
    }

    /// Reports each token that some alternative cannot end, unless it `is_reported` already or what
    /// follows it has been `blamed`.
    fn report_glued(
        &self,
        mut is_reported: IdVec<TerminalId, bool>,
        mut blamed: Set<PatternId>,
        diagnostics: &mut Diagnostics,
    ) {
        let (dfa, mut sets) = (self.dfa, None);
        let skips = dfa.patterns.ids().filter(|&id| dfa.patterns[id].token.is_none()).gather();
        // The one pattern of each token that no `skip` can follow.
        let sticky: IdVec<TerminalId, Option<PatternId>> = (self.patterns.iter())
            .map(|patterns| match patterns[..] {
                [only] if dfa.patterns[only].is_plain() && !dfa.patterns[only].allowed => {
                    skips.iter().all(|&skip| self.is_glued(only, skip)).then_some(only)
                }
                _ => None,
            })
            .collect();
        for pair in self.grammar.productions.iter().flat_map(|it| it.rhs.windows(2)) {
            let Symbol::Terminal(token) = pair[0] else { continue };
            let Some(first) = sticky[token].filter(|_| !is_reported[token]) else { continue };
            let followers = match pair[1] {
                Symbol::Terminal(next) => vec![next],
                Symbol::Nonterminal(rule) => {
                    match sets.get_or_insert_with(|| Sets::of(self.grammar)) {
                        sets if sets.nullable[rule] => continue,
                        sets => sets.first[rule].to_vec(),
                    }
                }
            };
            let is_lost = |&next: &TerminalId| {
                let patterns = &self.patterns[next];
                let is_soft = self.soft.iter().any(|it| it.first == token && it.rest.is_some());
                !(patterns.is_empty() || is_soft || dfa.layout.gives(next))
                    && patterns.iter().all(|&second| self.is_glued(first, second))
            };
            if followers.iter().all(is_lost)
                && let Some(second) = followers.first().map(|&next| self.patterns[next][0])
                && blamed.insert(second)
            {
                is_reported[token] = true;
                let text = quoted(&[self.example(first), self.example(second)].concat());
                let message = format!(
                    "{} can never be read after {}: a longer match runs into it, as in {text}, \
                     and no `skip` can come between them",
                    dfa.patterns[second].name, dfa.patterns[first].name
                );
                diagnostics.warning(dfa.patterns[first].place, message);
            }
        }
    }

    /// Whether every text of `first` gives way to a longer match, when one of `second` follows.
    fn is_glued(&self, first: PatternId, second: PatternId) -> bool {
        let dfa = self.dfa;
        let is_longer = |end, byte: u8| match dfa.step(end, byte) {
            // The first byte stands for its character.
            next if !dfa.bytes && !byte.is_ascii() => next != Dfa::DEAD,
            next => self.sure_match(next).is_some(),
        };
        let Some(&byte) = self.example(second).first() else { return false };
        dfa.patterns[first].modes.iter().all(|&mode| {
            // The examples settle nearly every pair.
            is_longer(dfa.run(dfa.starts[mode], self.example(first)), byte) && {
                let ends = dfa.ranked.ids().filter(|&it| dfa.matches[it] == Some(first)).gather();
                let leads = |&byte: &u8| dfa.can_reach(dfa.step(dfa.starts[mode], byte), second);
                (0..=u8::MAX)
                    .filter(|&byte| !ends.iter().all(|&end| is_longer(end, byte)))
                    .all(|byte| !leads(&byte))
            }
        })
    }
}
