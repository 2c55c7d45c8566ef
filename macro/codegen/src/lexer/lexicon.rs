//! Lays the lexer's DFA out as the runtime reads it.

use rightmost_core::grammar::TerminalId;
use rightmost_core::hash::Map;
use rightmost_core::pack::{self, Cells, Lexicon, Lists, Role, Trait};

use super::{Dfa, Effect, Layout, Pattern, PatternId};
use crate::prelude::*;

impl Dfa {
    /// Its tables, for a grammar with this many `tokens`.
    pub fn lexicon(&self, tokens: usize) -> Lexicon {
        let chooses = self.patterns.iter().any(Pattern::is_conditional);
        let (mut lists, mut numbers) = (Vec::new(), Map::default());
        let mut list = |patterns: &[PatternId]| {
            let patterns =
                &patterns[..if chooses { patterns.len() } else { patterns.len().min(1) }];
            Cells::optional((!patterns.is_empty()).then(|| {
                *numbers.entry(patterns.iter().map(|id| id.0).gather()).or_insert_with_key(|list| {
                    lists.push(list.clone());
                    lists.len() as u32 - 1
                })
            }))
        };
        let matches = self.ranked.iter().map(|patterns| list(patterns)).collect();
        let only_contextual = match self.patterns.iter().any(|pattern| pattern.contextual) {
            true => self.only_contextual.iter().map(|patterns| list(patterns)).collect(),
            false => Cells::default(),
        };
        let each = |cell: fn(&Pattern) -> Option<u32>| {
            self.patterns.iter().map(|pattern| Cells::optional(cell(pattern))).collect()
        };
        Lexicon {
            classes: self.classes.clone(),
            stride: self.stride,
            next: Cells::new(&self.next),
            starts: self.starts.iter().map(|start| start.0).collect(),
            ranked: Lists::new(&lists, |list, cells| cells.extend(list)),
            matches,
            only_contextual,
            kinds: each(|pattern| Some(pattern.token?.0)),
            traits: self.patterns.ids().map(|id| self.traits(id)).collect(),
            enters: each(|pattern| match pattern.effect {
                Effect::Push(mode) | Effect::Switch(mode) => Some(mode.0),
                Effect::None | Effect::Pop => None,
            }),
            guards: self.guards.iter().map(|start| Cells::optional(start.map(|it| it.0))).collect(),
            chooses,
            acts: self.patterns.iter().any(|pattern| pattern.acts),
            watches_gaps: self.layout.watches_gaps(),
            layout: layout(&self.layout, tokens),
        }
    }

    fn traits(&self, id: PatternId) -> u32 {
        let pattern = &self.patterns[id];
        let is_regex_token = pattern.token.is_some() && !pattern.literal;
        let traits = [
            (Trait::Contextual, pattern.contextual),
            (Trait::Keyword, pattern.is_keyword()),
            (Trait::RegexToken, is_regex_token),
            (Trait::Word, is_regex_token && !self.holds_space[id]),
            (Trait::RunningText, self.is_running_text(id)),
            (Trait::YieldsToText, self.yields_to_text(id)),
            (Trait::LeavesMode, matches!(pattern.effect, Effect::Pop | Effect::Switch(_))),
            (Trait::MustClose, self.must_close(pattern)),
            (Trait::JoinsLines, pattern.joins_lines),
            (Trait::Tested, pattern.tested),
            (Trait::Extends, pattern.extends),
            (Trait::StartsLine, pattern.starts_line),
            (Trait::Acts, pattern.acts),
        ];
        traits.iter().filter(|it| it.1).map(|it| it.0.bit() as u32).sum()
    }

    /// Whether `id` is a `skip` that gives way to running text.
    pub(crate) fn yields_to_text(&self, id: PatternId) -> bool {
        let skip = &self.patterns[id];
        skip.token.is_none()
            && (self.patterns.entries())
                .any(|(id, text)| text.priority >= skip.priority && self.is_running_text(id))
    }

    /// Whether `skip` opens a comment that the input must not end in. One that ends with its line
    /// may, as a last line needs no line break.
    fn must_close(&self, skip: &Pattern) -> bool {
        let (None, Effect::Push(mode)) = (skip.token, skip.effect) else { return false };
        let at_line_break = self.matches[self.step(self.starts[mode], b'\n')];
        at_line_break.is_none_or(|id| self.patterns[id].effect != Effect::Pop)
    }

    /// Whether the runtime has to see where each token's gap starts, which the loops do not tell.
    pub(crate) fn needs_every_token(&self) -> bool {
        let has_tokens =
            |mode| self.patterns.iter().any(|it| it.token.is_some() && it.modes.contains(&mode));
        let opens_tokens =
            |skip: &Pattern| matches!(skip.effect, Effect::Push(mode) if has_tokens(mode));
        self.layout.watches_gaps()
            || self.patterns.iter().any(|it| it.acts || self.must_close(it) && opens_tokens(it))
    }
}

fn layout(layout: &Layout, tokens: usize) -> pack::Layout {
    // One more is for input that is no token.
    let mut roles = vec![0; if layout.watches_gaps() { tokens + 1 } else { 0 }];
    let every = (0..tokens).map(TerminalId::new).gather();
    let mut give = |role: Role, tokens: &[TerminalId]| {
        tokens.iter().for_each(|token| roles[token.index()] |= role.bit() as u32);
    };
    let implied_before = Lists::new(&layout.implied, |implied, cells| {
        let is_bare = implied.before.is_empty() && !implied.at_line_break;
        let before = if is_bare { &every } else { &implied.before };
        give(Role::Watched, before);
        cells.extend(before.iter().map(|token| token.0));
    });
    if let Some(line_end) = &layout.line_end {
        give(Role::Watched, &[TerminalId::END]);
        match line_end.after.is_empty() {
            true => give(Role::EndsLine, &[&every[..], &[TerminalId::new(tokens)]].concat()),
            false => give(Role::EndsLine, &line_end.after),
        }
        for &(opener, closer) in &line_end.brackets {
            give(Role::Opener, &[opener]);
            give(Role::Closer, &[closer]);
        }
    }
    pack::Layout {
        roles: Cells::new(&roles),
        implied: layout.implied.iter().map(|implied| implied.token.0).collect(),
        implied_at_line_break: layout.implied.iter().map(|it| it.at_line_break.into()).collect(),
        implied_before,
        line_end: layout.line_end.as_ref().map(|line_end| line_end.token.index()),
        indent: layout.indentation.map(|(indent, _)| indent.index()),
        dedent: layout.indentation.map(|(_, dedent)| dedent.index()),
        line_break: layout.line_break.map(TerminalId::index),
    }
}
