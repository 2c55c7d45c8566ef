//! Tokens that the parser needs in a mode where they are not active.

use rightmost_core::grammar::TerminalId;
use rightmost_core::index::IdVec;

use super::Audit;
use super::walk::Walk;
use crate::diagnostic::Diagnostics;
use crate::lexer::{Effect, ModeId, quoted};
use crate::prelude::*;
use crate::syntax::joined;

impl Audit<'_> {
    pub(super) fn report_inactive(&self, walk: &mut Option<Walk>, diagnostics: &mut Diagnostics) {
        let dfa = self.dfa;
        if dfa.modes.len() == 1 {
            return;
        }
        let walk = walk.get_or_insert_with(|| self.walk());
        let is_entered = |mode: &ModeId| {
            let effects = [Effect::Push(*mode), Effect::Switch(*mode)];
            *mode == ModeId(0) || dfa.patterns.iter().any(|it| effects.contains(&it.effect))
        };
        let mut is_done = IdVec::filled(false, self.grammar.terminals.len());
        for (index, stop) in walk.stops.iter().enumerate() {
            for &(token, _) in &self.table.rows[stop.state].state.shifts {
                let Some(&first) = self.patterns[token].first() else { continue };
                let mut own_modes =
                    self.patterns[token].iter().flat_map(|&id| &dfa.patterns[id].modes);
                if is_done[token]
                    || self.pattern(token, stop.mode()).is_some()
                    || dfa.patterns[first].allowed
                    || dfa.layout.gives(token)
                    || !walk.follows_rules && own_modes.any(is_entered)
                    || self.has_stand_in(walk, index, token)
                {
                    continue;
                }
                is_done[token] = true;
                let (pattern, mode) = (&dfa.patterns[first], &dfa.modes[stop.mode()]);
                let modes =
                    joined(pattern.modes.iter().map(|&it| &dfa.modes[it]).chain(Some(mode)), ", ");
                let text = quoted(&self.spell(&[walk.input(index).1, vec![token]].concat()));
                let cure = match pattern.literal {
                    true => format!("declare it so: `#[mode({modes})] token {:?};`", pattern.text),
                    false => format!("give it `#[mode({modes})]`"),
                };
                let message = format!(
                    "{} cannot be read at the end of {text}: the lexer is in the mode `{mode}`, \
                     where it is not active; {cure}",
                    pattern.name
                );
                diagnostics.warning(pattern.place, message);
            }
        }
    }

    /// Whether the text of `token` is read at a stop as another that fits, as it is where one rule
    /// serves for the text of several modes.
    fn has_stand_in(&self, walk: &Walk, index: usize, token: TerminalId) -> bool {
        let (entry, input) = walk.input(index);
        let Some(stack) = self.stack_after(&[entry], &input) else { return true };
        let mut state = self.dfa.starts[walk.stops[index].mode()];
        self.example(self.patterns[token][0]).iter().any(|&byte| {
            state = self.dfa.step(state, byte);
            let mut tokens =
                self.dfa.ranked[state].iter().filter_map(|&id| self.dfa.patterns[id].token);
            tokens.any(|other| self.may_fit(&stack, other))
        })
    }
}
