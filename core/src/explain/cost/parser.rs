//! An automaton with its declarations applied: what they rule out, and what it then accepts.

use crate::automaton::{Automaton, StateId};
use crate::construction::{Construction, Options};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::prelude::*;
use crate::resolve::{self, Contest, Reason, Winner};

/// A parser that follows every action that no declaration rules out. So what it refuses is refused
/// however the other conflicts are settled.
#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    /// Whether conflicts are accepted, and so settled by yacc's defaults.
    pub has_defaults: bool,
    /// Whether the real parser acts just so. If not, this one has merged states that it keeps apart.
    pub is_exact: bool,
}

/// An action that is taken out of one state's contest on a token.
pub struct Ruling {
    pub state: StateId,
    /// The reduction that loses, or `None` for the shift.
    pub lost: Option<ProductionId>,
    /// The token, and the actions that are left on it.
    pub kept: Contest,
    pub by: Declaration,
}

/// What makes a [`Ruling`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Declaration {
    /// This production's `#[shift]` or `#[reduce]`.
    Preference(ProductionId),
    /// This production's level, against the token's.
    Precedence(ProductionId),
    /// A conflict of this production is accepted.
    Default(ProductionId),
}

/// A state in the graph of stacks, with the nodes that can lie just below it.
struct Node {
    state: StateId,
    below: Vec<usize>,
}

impl<'a> Parser<'a> {
    /// The parser of `grammar`, whose `automaton` was built with `options`.
    pub fn of(grammar: &'a Grammar, automaton: &'a Automaton, options: Options) -> Self {
        let is_exact = options.construction != Construction::Resolver;
        Self { grammar, automaton, has_defaults: false, is_exact }
    }

    /// Every ruling, by state and token.
    pub fn rulings(&self) -> Vec<Ruling> {
        let mut rulings = Vec::new();
        for (state, actions) in self.automaton.states.entries() {
            for contest in resolve::contests(actions) {
                let token = contest.token;
                // No input has `error`, and none ends before a token.
                let is_possible = |&id: &_| token == TerminalId::END || !self.grammar.accepts(id);
                let reductions = contest.reductions.iter().copied().filter(is_possible).map(Some);
                let actions = contest.shift.then_some(None).into_iter().chain(reductions);
                for lost in actions.filter(|_| Some(token) != self.grammar.error) {
                    let mut kept = contest.clone();
                    let by = self.settle(&mut kept, lost);
                    rulings.extend(by.map(|by| Ruling { state, lost, kept, by }));
                }
            }
        }
        rulings
    }

    /// Leaves in `contest` the actions that are followed. If `action` is not among them, says why.
    fn settle(&self, contest: &mut Contest, action: Option<ProductionId>) -> Option<Declaration> {
        let has =
            |contest: &Contest| action.map_or(contest.shift, |id| contest.reductions.contains(&id));
        let (mut own, mut last) = (None, None);
        let winner = contest.settle_noting(self.grammar, &mut |production, reason| {
            last = Some(match reason {
                Reason::Preference => Declaration::Preference(production),
                Reason::Precedence => Declaration::Precedence(production),
            });
            own = if action == Some(production) { last } else { own };
        });
        if let Some(Winner::Forbidden(_)) = winner {
            (contest.shift, contest.reductions) = (false, Vec::new());
        }
        let declared = own.or(last).filter(|_| !has(contest));
        let (true, Some(winner)) = (self.has_defaults && contest.is_conflict(), winner) else {
            return declared;
        };
        let followed = contest.followed(self.grammar, winner);
        let default = Declaration::Default(action.unwrap_or(contest.reductions[0]));
        contest.reductions.retain(|&id| followed.contains(&Winner::Reduce(id)));
        declared.or((!has(contest)).then_some(default))
    }

    /// Whether entry point number `entry` accepts `input`, or else the index of the token that it
    /// refuses. From the token at `free_from` on, no declaration holds.
    ///
    /// This is Tomita's recogniser. It adds its work to `steps`.
    pub fn run(
        &self,
        entry: usize,
        input: &[TerminalId],
        free_from: usize,
        steps: &mut usize,
    ) -> Result<(), usize> {
        let (mut nodes, mut level) =
            (vec![Node { state: StateId::new(entry), below: Vec::new() }], 0);
        for (index, &token) in input.iter().chain(Some(&TerminalId::END)).enumerate() {
            let (mut next, mut furthest, mut shifts) = (level, level, Vec::new());
            while let Some(&Node { state, .. }) = nodes.get(next) {
                let mut contest = self.contest(state, token);
                if index < free_from && contest.is_conflict() {
                    self.settle(&mut contest, None);
                }
                let target = self.automaton.states[state].shift(token).filter(|_| contest.shift);
                shifts.extend(target.map(|target| (target, next)));
                // A new path from a node that has had its turn gives every node another.
                let mut is_stale = false;
                furthest = furthest.max(next);
                for id in contest.reductions {
                    if !self.grammar.accepts(id) {
                        let changed = self.reduce(&mut nodes, level, next, id, steps);
                        is_stale |= changed.is_some_and(|node| node <= furthest);
                    } else if token == TerminalId::END {
                        return Ok(());
                    }
                }
                *steps += 1;
                next = if is_stale { level } else { next + 1 };
            }
            level = nodes.len();
            if shifts.is_empty() {
                return Err(index);
            }
            for (target, below) in shifts {
                link(&mut nodes, level, target, below);
            }
        }
        Err(input.len())
    }

    /// The actions of `state` on `token`, before any declaration.
    pub fn contest(&self, state: StateId, token: TerminalId) -> Contest {
        let state = &self.automaton.states[state];
        let reductions = state.reductions.iter().filter(|each| each.lookahead.contains(token));
        let reductions = reductions.map(|each| each.production).gather();
        Contest { token, shift: state.shift(token).is_some(), reductions }
    }

    /// Reduces from the node `top`, and gives the first node that has a new path by that.
    fn reduce(
        &self,
        nodes: &mut Vec<Node>,
        level: usize,
        top: usize,
        id: ProductionId,
        steps: &mut usize,
    ) -> Option<usize> {
        let (production, mut uncovered) = (&self.grammar.productions[id], vec![top]);
        for _ in &production.rhs {
            let above = std::mem::take(&mut uncovered);
            for &node in above.iter().flat_map(|&node| &nodes[node].below) {
                *steps += 1;
                if !uncovered.contains(&node) {
                    uncovered.push(node);
                }
            }
        }
        let goto = |below: usize| {
            let target = self.automaton.states[nodes[below].state].goto(production.lhs);
            link(nodes, level, target.expect("the closure has the rule"), below)
        };
        uncovered.into_iter().filter_map(goto).min()
    }
}

/// Puts `state` on the node `below`, among the nodes from `level` on. Gives its node, unless it was
/// there already.
fn link(nodes: &mut Vec<Node>, level: usize, state: StateId, below: usize) -> Option<usize> {
    let node = (level..nodes.len()).find(|&node| nodes[node].state == state).unwrap_or_else(|| {
        nodes.push(Node { state, below: Vec::new() });
        nodes.len() - 1
    });
    (!nodes[node].below.contains(&below)).then(|| {
        nodes[node].below.push(below);
        node
    })
}
