//! Optimises a [`Table`] and lays it out as the runtime reads it.
//!
//! No step changes which token is refused, nor which actions run on a sentence. On a bad token the
//! packed table may reduce further than the plain one before it refuses.

mod matrix;
mod recovery;
mod rows;
mod units;
mod vocabulary;

pub use matrix::{Cells, Matrix};
pub use recovery::{Lists, Recovery, Strategy};
pub use vocabulary::{Phrase, Soft, Vocabulary};

use crate::automaton::StateId;
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId, TokenSet};
use crate::index::IdVec;
use crate::sorted::sort;
use crate::table::{Action, Decision, Table};
use matrix::SparseRow;
use rows::Rows;

/// The most cells that a matrix may have and stay dense. Row displacement costs about 9% of the
/// parser's speed, and above this size it saves most of the bytes.
const DENSE_CELLS: usize = 1 << 15;

/// The most cells that a plain table may have and get its pass-through rules skipped.
const SKIPPING_CELLS: usize = 1 << 17;

/// The most cells that a table may have and get [`Packed::columns`].
const SMALL_CELLS: usize = 1 << 13;

/// The runtime's `Tables`, less the names. See there for the meaning of each field.
#[derive(Clone, Debug)]
pub struct Packed {
    /// Action codes by state and token.
    pub actions: Matrix,
    /// States by nonterminal and state.
    pub gotos: Matrix,
    /// How many productions there are.
    pub rules: usize,
    /// How many states there are.
    pub states: usize,
    /// Each production's length.
    pub lengths: Cells,
    /// Each production's left side.
    pub heads: Cells,
    /// The one state that each production leads to, or 0.
    pub targets: Cells,
    /// The decision nodes.
    pub decisions: Cells,
    /// Whether some decision looks ahead.
    pub looks_ahead: bool,
    /// How the actions use each production.
    pub uses: IdVec<ProductionId, Uses>,
    /// The actions that each token can meet, if the table is small and has no decisions.
    pub columns: Option<IdVec<TerminalId, Column>>,
    /// For each state, the state of the plain table whose kernel it has.
    pub origins: Vec<StateId>,
    /// For each nonterminal, the states with a transition on it.
    pub sources: IdVec<NonterminalId, Vec<u32>>,
}

/// The kinds of action that name a production.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uses {
    /// A reduction on a lookahead.
    pub reduce: bool,
    /// A shift of its last token, fused with its reduction.
    pub shift_reduce: bool,
}

/// The actions on one token. A default reduction is left out where it can only lead to an error.
#[derive(Clone, Debug, Default)]
pub struct Column {
    /// The productions that are reduced on it, in ascending order.
    pub reduces: Vec<ProductionId>,
    /// Those that are reduced as it is shifted.
    pub shift_reduces: Vec<ProductionId>,
    /// Whether it is ever just shifted.
    pub shifts: bool,
}

impl Packed {
    /// The size of the automaton's tables.
    pub fn bytes(&self) -> usize {
        let lists = [&self.lengths, &self.heads, &self.targets, &self.decisions];
        self.actions.bytes()
            + self.gotos.bytes()
            + lists.iter().map(|cells| cells.bytes.len()).sum::<usize>()
    }
}

/// Packs `table`. `passes_through` picks the productions of one symbol whose reduction may be
/// skipped, because it would leave the values as they are.
pub fn pack(
    grammar: &Grammar,
    table: &Table,
    passes_through: impl Fn(ProductionId) -> bool,
) -> Packed {
    let mut rows = rows::with_defaults(grammar, table);
    // Skipping adds states that differ only in their targets, which would stop the rows of a large
    // table from sharing cells; and decisions need the stack as it was built.
    if rows.len() * grammar.terminals.len() <= SKIPPING_CELLS && table.decisions.is_empty() {
        units::skip(grammar, &mut rows, passes_through);
    }
    Encoder::new(grammar, table, &rows).encode()
}

struct Encoder<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    rows: &'a Rows,
    /// The states that can be on top of the stack, in their packed order.
    kept: Vec<StateId>,
    numbers: IdVec<StateId, u32>,
    /// The code that shifts to each state.
    shifts: Vec<u32>,
    /// Where each decision starts in the list of them.
    offsets: Vec<u32>,
    refuse: u32,
    uses: IdVec<ProductionId, Uses>,
}

const DROPPED: u32 = u32::MAX;

impl<'a> Encoder<'a> {
    fn new(grammar: &'a Grammar, table: &'a Table, rows: &'a Rows) -> Self {
        let fused: Vec<_> = rows.iter().map(|row| row.fusible(grammar)).collect();
        let kept = rows::reachable(grammar, table, rows, &fused);
        let mut numbers = IdVec::filled(DROPPED, rows.len());
        for (number, &state) in kept.iter().enumerate() {
            numbers[state] = number as u32;
        }
        let rules = grammar.productions.len() as u32;
        let shifts = (fused.iter().zip(&numbers))
            .map(|(fused, number)| fused.map_or(number.saturating_add(2 * rules), |p| rules + p.0))
            .collect();
        let mut offsets = vec![0];
        for decision in &table.decisions {
            offsets.push(offsets[offsets.len() - 1] + 2 + 2 * branches(decision).len() as u32);
        }
        let refuse = 2 * rules + kept.len() as u32;
        let uses = IdVec::filled(Uses::default(), rules as usize);
        Self { grammar, table, rows, kept, numbers, shifts, offsets, refuse, uses }
    }

    fn code(&mut self, action: Action) -> u32 {
        match action {
            Action::Shift(state) => {
                let (code, rules) = (self.shifts.as_slice()[state.index()], self.uses.len() as u32);
                if code < 2 * rules {
                    self.uses[ProductionId(code - rules)].shift_reduce = true;
                }
                code
            }
            Action::Reduce(production) if self.grammar.accepts(production) => self.refuse + 1,
            Action::Reduce(production) => {
                self.uses[production].reduce = true;
                production.0
            }
            Action::Error => self.refuse,
            Action::Decide(decision) => self.refuse + 2 + self.offsets[decision.index()],
        }
    }

    fn encode(mut self) -> Packed {
        let (grammar, rows, states) = (self.grammar, self.rows, self.kept.len());
        let mut actions = Vec::with_capacity(states);
        let mut gotos = IdVec::filled(Vec::new(), grammar.nonterminals.len());
        for number in 0..states {
            let row = &rows[self.kept[number]];
            let mut cells = Vec::with_capacity(row.actions.len());
            for &(token, action) in &row.actions {
                cells.push((token.0, self.code(action)));
            }
            actions.push(SparseRow { cells, default: self.code(row.default) });
            for &(nonterminal, target) in &row.gotos {
                gotos[nonterminal].push((number as u32, self.numbers[target]));
            }
        }
        let sources = gotos.iter().map(|row| row.iter().map(|cell| cell.0).collect()).collect();
        let gotos: IdVec<NonterminalId, _> =
            gotos.raw.into_iter().map(SparseRow::with_commonest_as_default).collect();
        let productions = || grammar.productions.iter();
        let sole = |row: &SparseRow| if row.cells.is_empty() { row.default } else { 0 };
        Packed {
            columns: self.columns(&actions),
            actions: Matrix::new(&actions, grammar.terminals.len() + 1, true),
            rules: grammar.productions.len(),
            states,
            lengths: productions().map(|production| production.rhs.len() as u32).collect(),
            heads: productions().map(|production| production.lhs.0).collect(),
            targets: productions().map(|production| sole(&gotos[production.lhs])).collect(),
            gotos: Matrix::new(&gotos.raw, states, false),
            decisions: self.decisions(),
            looks_ahead: self.table.decisions.iter().any(|node| matches!(node, Decision::Ahead(_))),
            origins: self.kept.iter().map(|&state| rows[state].origin).collect(),
            uses: self.uses,
            sources,
        }
    }

    fn columns(&self, actions: &[SparseRow]) -> Option<IdVec<TerminalId, Column>> {
        let (tokens, rules) = (self.grammar.terminals.len(), self.uses.len() as u32);
        if actions.len() * tokens > SMALL_CELLS || !self.table.decisions.is_empty() {
            return None;
        }
        let mut lookaheads = IdVec::filled(TokenSet::new(tokens), rules as usize);
        for reduction in self.table.rows.iter().flat_map(|row| &row.state.reductions) {
            lookaheads[reduction.production].union_with(&reduction.lookahead);
        }
        let column = |token: TerminalId| {
            let mut codes: Vec<u32> = actions.iter().map(|row| row.get(token.0)).collect();
            sort(&mut codes);
            codes.dedup();
            let from = |start: u32| {
                codes.iter().filter_map(move |code| {
                    code.checked_sub(start).filter(|&n| n < rules).map(ProductionId)
                })
            };
            Column {
                reduces: from(0)
                    .filter(|&production| lookaheads[production].contains(token))
                    .collect(),
                shift_reduces: from(rules).collect(),
                shifts: codes.iter().any(|code| (2 * rules..self.refuse).contains(code)),
            }
        };
        Some(self.grammar.terminals.ids().map(column).collect())
    }

    fn decisions(&mut self) -> Cells {
        let mut cells = Vec::new();
        for decision in &self.table.decisions {
            let ahead = matches!(decision, Decision::Ahead(_));
            let mut pairs = Vec::new();
            for (key, action) in branches(decision) {
                // A dropped state is never on the stack, so its key only has to match no other.
                let key = if ahead { key } else { self.numbers[StateId(key)].min(self.refuse) };
                pairs.push([key, self.code(action)]);
            }
            sort(&mut pairs);
            cells.extend([u32::from(ahead), pairs.len() as u32]);
            cells.extend(pairs.concat());
        }
        Cells::new(&cells)
    }
}

fn branches(decision: &Decision) -> Vec<(u32, Action)> {
    match decision {
        Decision::Ahead(branches) => branches.iter().map(|(key, to)| (key.0, *to)).collect(),
        Decision::Below(branches) => branches.iter().map(|(key, to)| (key.0, *to)).collect(),
    }
}
