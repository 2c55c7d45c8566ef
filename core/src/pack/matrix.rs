//! Dense and displaced layouts of a table.

use std::cmp::Reverse;

use super::{Cells, Matrix};
use crate::hash::Map;
use crate::prelude::*;
use crate::sorted::{sort, sort_by_key};

/// The most cells that a matrix may have and stay dense. Row displacement costs about 9% of the
/// parser's speed, and above this size it saves most of the bytes.
const DENSE_CELLS: usize = 1 << 15;

/// A row needs this many cells before it is worth looking for a similar one.
const TEMPLATE_CELLS: usize = 12;

/// A column and its value.
type Cell = (u32, u32);

/// The cells of a row that differ from its default, by column.
pub(super) struct SparseRow {
    pub cells: Vec<Cell>,
    pub default: u32,
}

impl Matrix {
    /// Lays out `rows`. Where it is dense, it keeps each column together, as the parser changes states
    /// more often than symbols.
    pub(super) fn new(rows: &[SparseRow], columns: usize) -> Self {
        if rows.len() * columns > DENSE_CELLS {
            sparse(rows, columns)
        } else {
            dense(rows, columns)
        }
    }

    /// The same for rows whose defaults are never read.
    pub(super) fn without_defaults(rows: &[SparseRow], columns: usize) -> Self {
        if rows.len() * columns <= DENSE_CELLS {
            return dense(rows, columns);
        }
        let (starts, cells) = displace(&rows.iter().map(|row| &row.cells[..]).gather(), columns);
        Self::Overlaid {
            starts: Cells::new(&starts),
            cells: cells.iter().map(|cell| cell[1]).collect(),
        }
    }

    /// Its size.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Dense { cells, .. } => cells.bytes.len(),
            Self::Sparse { rows, cells } | Self::Overlaid { starts: rows, cells } => {
                rows.bytes.len() + cells.bytes.len()
            }
        }
    }
}

fn dense(rows: &[SparseRow], columns: usize) -> Matrix {
    let height = rows.len();
    let mut cells = rows.iter().map(|row| row.default).gather().repeat(columns);
    for (index, row) in rows.iter().enumerate() {
        for &(column, value) in &row.cells {
            cells[column as usize * height + index] = value;
        }
    }
    Matrix::Dense { cells: Cells::new(&cells), height }
}

/// Where each of `rows` starts, and the cells of a [`Comb`] that holds them. Equal rows are held once.
fn displace(rows: &[&[Cell]], columns: usize) -> (Vec<u32>, Vec<[u32; 2]>) {
    let mut order: Vec<usize> = (0..rows.len()).filter(|&row| !rows[row].is_empty()).gather();
    sort_by_key(&mut order, |&row| Reverse(rows[row].len()));
    let (mut comb, mut placed) = (Comb::new(columns), Map::default());
    let mut starts = vec![0; rows.len()];
    for row in order {
        starts[row] = *placed.entry(rows[row]).or_insert_with(|| comb.place(rows[row]));
    }
    (starts, comb.cells)
}

fn sparse(rows: &[SparseRow], columns: usize) -> Matrix {
    let (own, templates) = share(rows);
    let (base, cells) = displace(&own.iter().map(Vec::as_slice).gather(), columns);
    let mut heads = Vec::with_capacity(3 * rows.len());
    for (index, row) in rows.iter().enumerate() {
        heads.extend(&[base[index], templates[index].map_or(0, |it| base[it]), row.default]);
    }
    Matrix::Sparse { rows: Cells::new(&heads), cells: Cells::new(cells.as_flattened()) }
}

/// For each row, an earlier one that it mostly repeats, and the cells that it still needs itself.
///
/// The hundreds of keywords that an SQL grammar allows as names are shifted alike in a thousand
/// states, and so are stored once.
fn share(rows: &[SparseRow]) -> (Vec<Vec<Cell>>, Vec<Option<usize>>) {
    let mut by_sample: Map<Cell, Vec<usize>> = Map::default();
    let (mut own, mut templates) = (Vec::new(), Vec::new());
    for (index, row) in rows.iter().enumerate() {
        let (length, mut best) = (row.cells.len(), None::<(usize, Vec<Cell>)>);
        if length >= TEMPLATE_CELLS {
            let mut candidates: Vec<usize> = (1..4)
                .filter_map(|quarter| by_sample.get(&row.cells[quarter * length / 4]))
                .flat_map(|templates| templates.iter().rev().take(8).copied())
                .gather();
            sort(&mut candidates);
            candidates.dedup();
            for candidate in candidates {
                let most = best.as_ref().map_or(length / 4, |best| best.1.len());
                let cells = difference(row, &rows[candidate].cells, most);
                best = cells.map(|cells| (candidate, cells)).or(best);
            }
            if best.is_none() {
                row.cells.iter().for_each(|&cell| by_sample.entry(cell).or_default().push(index));
            }
        }
        templates.push(best.as_ref().map(|best| best.0));
        own.push(best.map_or_else(|| row.cells.clone(), |best| best.1));
    }
    (own, templates)
}

/// The cells that `row` needs on top of `template`, if they are fewer than `most`.
fn difference(row: &SparseRow, mut template: &[Cell], most: usize) -> Option<Vec<Cell>> {
    let (mut own, mut cells, mut count) = (row.cells.as_slice(), Vec::new(), 0);
    while count < most {
        let cell = match (own, template) {
            ([], []) => return Some(cells),
            ([a, rest @ ..], [b, others @ ..]) if a.0 == b.0 => {
                (own, template) = (rest, others);
                if a.1 == b.1 {
                    continue;
                }
                *a
            }
            ([a, ..], [b, others @ ..]) if b.0 < a.0 => {
                template = others;
                (b.0, row.default)
            }
            ([], [b, others @ ..]) => {
                template = others;
                (b.0, row.default)
            }
            ([a, rest @ ..], _) => {
                own = rest;
                *a
            }
        };
        cells.push(cell);
        count += 1;
    }
    None
}

/// Rows laid over one another so that their cells do not collide (Tarjan and Yao).
struct Comb {
    columns: usize,
    /// Each one's column, which is `columns` if it is free, and its value.
    cells: Vec<[u32; 2]>,
    /// A bit for each cell in use.
    taken: Vec<u64>,
    /// A bit for each base in use. Base 0 is kept for rows without cells.
    bases: Vec<u64>,
    /// Where to look first: bases before this word have run out of room.
    first: usize,
    /// The word in which the last row with these columns found room. The next finds none before it.
    latest: Map<Vec<u32>, usize>,
}

impl Comb {
    fn new(columns: usize) -> Self {
        let cells = vec![[columns as u32, 0]; columns];
        Self { columns, cells, taken: Vec::new(), bases: vec![1], first: 0, latest: Map::default() }
    }

    /// Puts `row` at the first base where it fits, trying 64 bases at a time.
    fn place(&mut self, row: &[Cell]) -> u32 {
        let words = (self.cells.len() + self.columns) / 64 + 3;
        self.taken.resize(words, 0);
        self.bases.resize(words, 0);
        let (taken, bases) = (self.taken.as_mut_slice(), self.bases.as_mut_slice());
        let latest = self.latest.entry(row.iter().map(|cell| cell.0).gather()).or_insert(0);
        let mut word = self.first.max(*latest);
        let base = loop {
            let (mut free, mut rest) = (!bases[word], row);
            while free != 0
                && let [(column, _), others @ ..] = rest
            {
                let (at, bit) = (word + *column as usize / 64, column % 64);
                free &= !(((taken[at + 1] as u128) << 64 | taken[at] as u128) >> bit) as u64;
                rest = others;
            }
            if free != 0 {
                break word * 64 + free.trailing_zeros() as usize;
            }
            word += 1;
        };
        *latest = word;
        self.first = self.first.max(word.saturating_sub(1024));
        bases[base / 64] |= 1 << (base % 64);
        let length = self.cells.len().max(base + self.columns);
        self.cells.resize(length, [self.columns as u32, 0]);
        for &(column, value) in row {
            let at = base + column as usize;
            taken[at / 64] |= 1 << (at % 64);
            self.cells[at] = [column, value];
        }
        base as u32
    }
}
