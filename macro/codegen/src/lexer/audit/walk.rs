//! A short input for each state of the parser, in each mode that the lexer can be in there.

use rightmost_core::automaton::StateId;
use rightmost_core::grammar::{NonterminalId, Shortest, Symbol, TerminalId};
use rightmost_core::hash::Set;
use rightmost_core::index::IdVec;
use rightmost_core::table::{Action, DecisionId};

use super::Audit;
use crate::lexer::{Effect, ModeId};
use crate::prelude::*;

/// The most tokens of a rule's shortest sentence, and the most nodes of its tree, that are used.
const LONGEST_SENTENCE: usize = 200;

/// The most stops that are visited.
const MOST_STOPS: usize = 20_000;

/// The most reductions that are followed for one token.
const MOST_REDUCTIONS: usize = 1_000;

pub struct Stop {
    pub state: StateId,
    /// The lexer's stack of modes.
    pub modes: Vec<ModeId>,
    /// The stop of the state under this one, and the symbol between them.
    from: Option<(usize, Symbol)>,
}

pub struct Walk {
    /// The nearest come first.
    pub stops: Vec<Stop>,
    /// Whether every rule ends in the mode that it began in. If not, a state may be met in modes
    /// that are not here, and is often meant for several.
    pub follows_rules: bool,
    sentences: IdVec<NonterminalId, Option<Vec<TerminalId>>>,
}

impl Stop {
    pub fn mode(&self) -> ModeId {
        self.modes[self.modes.len() - 1]
    }
}

impl Walk {
    /// The stops from `index` down to the start.
    fn path(&self, index: usize) -> impl Iterator<Item = &Stop> {
        std::iter::successors(self.stops.get(index), |stop| self.stops.get(stop.from?.0))
    }

    /// The input that leads to a stop, and the state that it starts in.
    pub fn input(&self, index: usize) -> (StateId, Vec<TerminalId>) {
        let (mut entry, mut tokens) = (StateId(0), Vec::new());
        for stop in self.path(index) {
            match stop.from {
                Some((_, Symbol::Terminal(token))) => tokens.push(token),
                Some((_, Symbol::Nonterminal(rule))) => {
                    tokens.extend(
                        self.sentences[rule].iter().flat_map(|it| it.iter().rev()).copied(),
                    );
                }
                None => entry = stop.state,
            }
        }
        tokens.reverse();
        (entry, tokens)
    }
}

impl Audit<'_> {
    pub(super) fn walk(&self) -> Walk {
        let (grammar, shortest) = (self.grammar, Shortest::of(self.grammar));
        let sentences = grammar.nonterminals.ids().map(|rule| self.sentence(&shortest, rule));
        let start = |entry| Stop { state: StateId::new(entry), modes: vec![ModeId(0)], from: None };
        let mut walk = Walk {
            stops: (0..grammar.entries.len()).map(start).gather(),
            follows_rules: !self.skips_into_tokens(),
            sentences: sentences.collect(),
        };
        let (mut seen, mut index) = (Set::default(), 0);
        // With one mode, and no pushing of it, a state has one stop.
        let is_modeless = self.dfa.patterns.iter().all(|pattern| pattern.effect == Effect::None);
        let mut is_done = IdVec::<StateId, _>::filled(false, self.table.rows.len());
        while index < walk.stops.len().min(MOST_STOPS) {
            let state = &self.table.rows[walk.stops[index].state].state;
            for reduction in state.reductions.iter().filter(|it| !grammar.accepts(it.production)) {
                let start =
                    walk.path(index).nth(grammar.productions[reduction.production].rhs.len());
                walk.follows_rules &= start.is_some_and(|it| it.modes == walk.stops[index].modes);
            }
            for (symbol, state) in state.transitions() {
                if is_done[state] {
                    continue;
                }
                let tokens = match &symbol {
                    Symbol::Terminal(token) => Some(std::slice::from_ref(token)),
                    Symbol::Nonterminal(rule) => walk.sentences[*rule].as_deref(),
                };
                let modes = tokens.and_then(|it| self.modes_after(&walk.stops[index].modes, it));
                // Two modes tell apart the places that a pop returns to.
                if let Some(modes) = modes
                    && seen.insert((state, modes[modes.len().saturating_sub(2)..].to_vec()))
                {
                    is_done[state] = is_modeless;
                    walk.stops.push(Stop { state, modes, from: Some((index, symbol)) });
                }
            }
            index += 1;
        }
        walk
    }

    fn sentence(&self, shortest: &Shortest, rule: NonterminalId) -> Option<Vec<TerminalId>> {
        let (mut tokens, mut open) = (Vec::new(), vec![Symbol::Nonterminal(rule)]);
        for _ in 0..LONGEST_SENTENCE {
            match open.pop() {
                Some(Symbol::Terminal(token)) => tokens.push(token),
                Some(Symbol::Nonterminal(rule)) => {
                    open.extend(
                        self.grammar.productions[shortest.production[rule]?].rhs.iter().rev(),
                    );
                }
                None => return Some(tokens),
            }
        }
        None
    }

    /// Whether a `skip` can change the mode that a token is read in.
    fn skips_into_tokens(&self) -> bool {
        let patterns = &self.dfa.patterns;
        let has_tokens =
            |mode| patterns.iter().any(|it| it.token.is_some() && it.modes.contains(mode));
        patterns.iter().filter(|it| it.token.is_none()).any(|skip| match &skip.effect {
            Effect::None => false,
            Effect::Pop => skip.modes.iter().any(has_tokens),
            Effect::Push(mode) | Effect::Switch(mode) => has_tokens(mode),
        })
    }

    /// The modes after `tokens`, if they can all be read.
    fn modes_after(&self, modes: &[ModeId], tokens: &[TerminalId]) -> Option<Vec<ModeId>> {
        let mut modes = modes.to_vec();
        for &token in tokens {
            match self.pattern(token, modes[modes.len() - 1]) {
                Some(pattern) => self.dfa.patterns[pattern].effect.apply(&mut modes),
                None if self.dfa.layout.gives(token) => {}
                None => return None,
            }
        }
        Some(modes)
    }

    /// The parser's stack after `tokens`, if it takes them by one token of lookahead.
    pub(super) fn stack_after(
        &self,
        stack: &[StateId],
        tokens: &[TerminalId],
    ) -> Option<Vec<StateId>> {
        let mut stack = stack.to_vec();
        for &token in tokens {
            let Action::Shift(target) = self.reduce_before(&mut stack, token) else { return None };
            stack.push(target);
        }
        Some(stack)
    }

    /// Whether the parser could take `token`, in any of its readings.
    pub(super) fn may_fit(&self, stack: &[StateId], token: TerminalId) -> bool {
        let other = self.soft.iter().find(|soft| soft.token == token).map(|soft| soft.first);
        let fits = |token| self.reduce_before(&mut stack.to_vec(), token) != Action::Error;
        fits(token) || other.is_some_and(fits)
    }

    /// Reduces as `token` calls for, and gives the first action that is no reduction. A fork
    /// is a decision like any other.
    fn reduce_before(&self, stack: &mut Vec<StateId>, token: TerminalId) -> Action {
        for _ in 0..MOST_REDUCTIONS {
            let state = stack[stack.len() - 1];
            let id = match self.table.action(state, token) {
                _ if self.table.fork(state, token).is_some() => {
                    return Action::Decide(DecisionId(0));
                }
                Action::Reduce(id) if !self.grammar.accepts(id) => id,
                action => return action,
            };
            let production = &self.grammar.productions[id];
            stack.truncate(stack.len() - production.rhs.len());
            match self.table.rows[stack[stack.len() - 1]].state.goto(production.lhs) {
                Some(target) => stack.push(target),
                None => break,
            }
        }
        Action::Error
    }
}
