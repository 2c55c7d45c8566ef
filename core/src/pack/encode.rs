//! Numbers the states and actions of optimised rows, and fills the tables with them.

use super::matrix::SparseRow;
use super::questions::Node;
use super::rows::{self, Rows};
use super::{Action, Cells, Codes, Column, Lists, Matrix, Packed, Question, Tables, Vocabulary};
use crate::automaton::StateId;
use crate::grammar::{Grammar, ProductionId, TerminalId, TokenSet};
use crate::index::IdVec;
use crate::prelude::*;
use crate::sorted::sort;
use crate::table::{self, Table};

/// The most cells that a table may have and get its [`Column`]s, which only small parsers use.
const COLUMN_CELLS: usize = 1 << 19;

struct Encoder<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    nodes: &'a [Node],
    codes: Codes,
    /// The packed number of each state that can be on top of the stack.
    numbers: IdVec<StateId, Option<u32>>,
    /// The code that shifts to each state, and the production that it reduces as well.
    shifts: Vec<(u32, Option<ProductionId>)>,
    /// Where each decision starts in the list of them.
    offsets: Vec<usize>,
    reduced: IdVec<ProductionId, bool>,
}

pub fn encode(
    grammar: &Grammar,
    table: &Table,
    rows: &Rows,
    nodes: &[Node],
    vocabulary: &Vocabulary,
) -> Packed {
    let fused: Vec<_> = rows.iter().map(|row| row.fusible(grammar)).gather();
    let kept = rows::reachable(grammar, nodes, rows, &fused);
    let mut encoder = Encoder::new(grammar, table, nodes, &kept, &fused);
    let mut actions = Vec::with_capacity(kept.len());
    let mut gotos = Vec::with_capacity(kept.len());
    // The states that have a goto on each nonterminal, and the state that all of those lead to.
    let mut sources = IdVec::filled_with(Vec::new, grammar.nonterminals.len());
    let mut targets = IdVec::filled_with(|| None, grammar.nonterminals.len());
    for (number, &state) in kept.iter().enumerate() {
        let row = &rows[state];
        let mut cells = Vec::with_capacity(row.actions.len());
        for &(token, action) in &row.actions {
            cells.push((token.0, encoder.code(action)));
        }
        actions.push(SparseRow { cells, default: encoder.code(row.default) });
        let mut cells = Vec::with_capacity(row.gotos.len());
        for &(nonterminal, target) in &row.gotos {
            let target = encoder.numbers[target].expect("the target of a goto is kept");
            let is_sole =
                sources[nonterminal].is_empty() || targets[nonterminal] == Some(target as usize);
            targets[nonterminal] = is_sole.then_some(target as usize);
            sources[nonterminal].push(number as u32);
            cells.push((nonterminal.0, target));
        }
        gotos.push(SparseRow { cells, default: 0 });
    }
    let gotos = Matrix::without_defaults(&gotos, grammar.nonterminals.len());
    let productions = || grammar.productions.iter();
    let has_same_line = rows.iter().any(|row| !row.same_line.is_empty());
    let asks = |question| nodes.iter().any(|node| node.question == question);
    let tables = Tables {
        actions: Matrix::new(&actions, grammar.terminals.len() + 1),
        gotos,
        productions: grammar.productions.len(),
        states: kept.len(),
        lengths: productions().map(|production| production.rhs.len() as u32).collect(),
        heads: productions().map(|production| production.lhs.0).collect(),
        checks_first: false,
        keeps_starts: true,
        keeps_ends: true,
        empty_at_next: false,
        decisions: encoder.decisions(),
        looks_ahead: asks(Question::Ahead),
        forks: asks(Question::Fork),
        preferred: productions().filter(|_| asks(Question::Fork)).map(|it| it.preferred).collect(),
        names: vocabulary.names.iter().map(|name| name.0.as_str()).collect(),
        literals: vocabulary.names.iter().map(|name| u32::from(name.1)).collect(),
        error: grammar.error.map(TerminalId::index),
        soft: vocabulary.soft_cells(),
        same_line: Lists::new(kept.iter().filter(|_| has_same_line), |&state, cells| {
            cells.extend(rows[state].same_line.iter().map(|token| token.0));
        }),
        unwritten: vocabulary.unwritten.iter().map(|token| token.0).collect(),
        phrases: vocabulary.packed_phrases(grammar, &sources),
    };
    Packed {
        tables,
        targets,
        columns: encoder.columns(&actions),
        reduced: encoder.reduced,
        origins: kept.iter().map(|&state| rows[state].origin).gather(),
    }
}

impl<'a> Encoder<'a> {
    fn new(
        grammar: &'a Grammar,
        table: &'a Table,
        nodes: &'a [Node],
        kept: &[StateId],
        fused: &[Option<ProductionId>],
    ) -> Self {
        let codes = Codes { productions: grammar.productions.len(), states: kept.len() };
        let mut numbers = IdVec::filled_with(|| None, fused.len());
        for (number, &state) in kept.iter().enumerate() {
            numbers[state] = Some(number as u32);
        }
        let shifts = fused.iter().zip(&numbers).map(|(&fused, number)| {
            let action = match (fused, number) {
                (Some(production), _) => Action::ShiftReduce(production.index()),
                (None, Some(state)) => Action::Shift(*state as usize),
                (None, None) => Action::Refuse,
            };
            (codes.encode(action) as u32, fused)
        });
        let mut offsets = vec![0];
        for node in nodes {
            offsets.push(offsets[offsets.len() - 1] + 2 + 2 * node.branches.len());
        }
        let reduced = IdVec::filled(false, codes.productions);
        Self { grammar, table, nodes, codes, shifts: shifts.gather(), numbers, offsets, reduced }
    }

    fn code(&mut self, action: table::Action) -> u32 {
        let action = match action {
            table::Action::Shift(state) => {
                let (code, fused) = self.shifts.as_slice()[state.index()];
                if let Some(production) = fused {
                    self.reduced[production] = true;
                }
                return code;
            }
            table::Action::Reduce(production) if self.grammar.accepts(production) => Action::Accept,
            table::Action::Reduce(production) => {
                self.reduced[production] = true;
                Action::Reduce(production.index())
            }
            table::Action::Error => Action::Refuse,
            table::Action::Decide(decision) => Action::Decide(self.offsets[decision.index()]),
        };
        self.codes.encode(action) as u32
    }

    fn columns(&self, actions: &[SparseRow]) -> IdVec<TerminalId, Column> {
        let tokens = self.grammar.terminals.len();
        if actions.len() * tokens > COLUMN_CELLS {
            return IdVec::default();
        }
        let mut columns = IdVec::filled(Column::default(), tokens);
        let mut lookaheads = IdVec::filled(TokenSet::new(tokens), self.reduced.len());
        let mut on_lookahead = IdVec::filled(false, self.reduced.len());
        for reduction in self.table.rows.iter().flat_map(|row| &row.state.reductions) {
            lookaheads[reduction.production].union_with(&reduction.lookahead);
        }
        for row in actions {
            for &(token, code) in row.cells.iter().chain(Some(&(TerminalId::END.0, row.default))) {
                match self.codes.decode(code as usize) {
                    Action::Reduce(production) => on_lookahead.raw[production] = true,
                    Action::ShiftReduce(production) => {
                        columns[TerminalId(token)].shift_reduces.push(ProductionId::new(production))
                    }
                    _ => {}
                }
            }
        }
        for (production, tokens) in lookaheads.entries().filter(|entry| on_lookahead[entry.0]) {
            tokens.to_vec().into_iter().for_each(|token| columns[token].reduces.push(production));
        }
        for column in &mut columns.raw {
            sort(&mut column.shift_reduces);
            column.shift_reduces.dedup();
        }
        columns
    }

    fn decisions(&mut self) -> Cells {
        let mut cells = Vec::new();
        for &Node { question, ref branches } in self.nodes {
            let mut pairs = Vec::new();
            for &(key, action) in branches {
                let answer = match question {
                    Question::Ahead | Question::Fork => key,
                    // A dropped state is never on the stack, so its key only has to match no other.
                    Question::Below => {
                        self.numbers[StateId(key)].unwrap_or(self.codes.states as u32)
                    }
                };
                pairs.push([answer, self.code(action)]);
            }
            sort(&mut pairs);
            cells.extend(&[question as u32, pairs.len() as u32]);
            cells.extend(pairs.as_flattened());
        }
        Cells::new(&cells)
    }
}
