//! yacc's `error`: pop to a state that takes it, then discard input until a token fits.

use alloc::vec::Vec;

use super::plan::Ahead;
use crate::probe::{Config, Probe};
use crate::stack::Stack;
use crate::tables::{Action, END, State};

pub(super) struct Plan {
    /// How many default reductions to make and then how many symbols to pop, unless `error` can
    /// come next as it is.
    pub unwind: Option<(usize, usize)>,
    /// How many tokens to discard.
    pub discards: usize,
}

/// What earlier searches have ruled out. Repeating them would take quadratic time.
#[derive(Default)]
pub(super) struct ErrorRules {
    /// No symbol that starts before this position began in a state that takes `error`.
    barren: usize,
    /// States after `error` in which nothing up to the end of the input fits.
    stuck: Vec<State>,
}

impl ErrorRules {
    /// How an `error` alternative applies, if one does. Where yacc would give up, at the bottom of
    /// the stack or the end of the input, none does.
    pub fn plan(
        &mut self,
        probe: &mut Probe<'_>,
        config: Config,
        stack: &Stack,
        ahead: Ahead<'_>,
    ) -> Option<Plan> {
        let error = Some(probe.tables.error).filter(|&error| error != END)?;
        let (unwind, after) = match probe.feed(config, error) {
            Some(after) => (None, after),
            None => self
                .unwind(probe, config.without_waiting(), stack)
                .map(|(counts, after)| (Some(counts), after))?,
        };
        if self.stuck.contains(&after.state) {
            return None;
        }
        let mark = probe.mark();
        for discards in 0.. {
            let kind = ahead(discards);
            if probe.read(after, kind).is_some() {
                return Some(Plan { unwind, discards });
            } else if kind == END {
                break;
            }
            probe.release(mark);
        }
        self.stuck.push(after.state);
        None
    }

    fn unwind(
        &mut self,
        probe: &mut Probe<'_>,
        mut config: Config,
        stack: &Stack,
    ) -> Option<((usize, usize), Config)> {
        let (tables, mut reductions) = (probe.tables, 0);
        // yacc would have made these already, and so never pops into a construct that is complete.
        while let action @ Action::Reduce(_) = tables.action(config.state, tables.error) {
            probe.apply(&mut config, action);
            reductions += 1;
        }
        for pops in 0.. {
            if !matches!(tables.action(config.state, tables.error), Action::Reduce(_))
                && let Some(after) = probe.feed(config, tables.error)
            {
                return Some(((reductions, pops), after));
            }
            let frame = config.below.checked_sub(1).and_then(|index| stack.frames().get(index));
            let below = probe
                .pop(config.below)
                .filter(|_| frame.is_none_or(|frame| frame.start >= self.barren));
            let Some(below) = below else { break };
            (config.state, config.below) = below;
        }
        self.barren = stack.end;
        None
    }
}
