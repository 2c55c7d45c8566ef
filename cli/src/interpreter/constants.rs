//! Turns packed tables into the constants that the macro would have emitted.

use rightmost::__private as runtime;
use rightmost_codegen::lexer::Dfa;
use rightmost_core::grammar::Grammar;
use rightmost_core::pack::{Cells, Lists, Matrix, Packed, Recovery, Strategy, Vocabulary};

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn cells(cells: Cells) -> runtime::Cells {
    runtime::Cells { width: cells.width, bytes: cells.bytes.leak() }
}

fn matrix(matrix: Matrix) -> runtime::Matrix {
    match matrix {
        Matrix::Dense { cells: values, row_stride, column_stride } => {
            runtime::Matrix::Dense { cells: cells(values), row_stride, column_stride }
        }
        Matrix::Sparse { cells: values, check, base, template, default } => {
            let [cells, check, base, template, default] =
                [values, check, base, template, default].map(cells);
            runtime::Matrix::Sparse { cells, check, base, template, default }
        }
    }
}

pub fn tables(
    grammar: &Grammar,
    packed: Packed,
    vocabulary: &Vocabulary,
) -> &'static runtime::Tables {
    let phrases =
        vocabulary.packed_phrases(grammar, &packed).into_iter().map(|phrase| runtime::Phrase {
            name: phrase.name.leak(),
            first: cells(phrase.first),
            states: cells(phrase.states),
        });
    leak(runtime::Tables {
        phrases: Vec::from_iter(phrases).leak(),
        actions: matrix(packed.actions),
        gotos: matrix(packed.gotos),
        rules: packed.rules,
        states: packed.states,
        lengths: cells(packed.lengths),
        heads: cells(packed.heads),
        targets: cells(packed.targets),
        keeps_starts: true,
        keeps_ends: true,
        decisions: cells(packed.decisions),
        looks_ahead: packed.looks_ahead,
        names: Vec::from_iter(vocabulary.names.iter().map(|name| &*name.0.clone().leak())).leak(),
        literals: cells(vocabulary.literal_cells()),
        error: grammar.error.map_or(0, |error| error.index()),
        soft: cells(vocabulary.soft_cells()),
    })
}

pub fn recovery(recovery: Recovery) -> &'static runtime::Recovery {
    let lists =
        |lists: Lists| runtime::Lists { starts: cells(lists.starts), cells: cells(lists.cells) };
    leak(runtime::Recovery {
        strategy: match recovery.strategy {
            Strategy::Repair => runtime::Strategy::Repair,
            Strategy::OneError => runtime::Strategy::OneError,
            Strategy::Forward => runtime::Strategy::Forward,
        },
        lossy: cells(recovery.lossy),
        slots: cells(recovery.slots),
        symbols: lists(recovery.symbols),
        alternatives: lists(recovery.alternatives),
        kernels: lists(recovery.kernels),
        costs: cells(recovery.costs),
        first: recovery.first.leak(),
        adjacent: recovery.adjacent.leak(),
    })
}

pub fn lexicon(dfa: &Dfa) -> &'static runtime::Lexicon {
    let packed = dfa.pack();
    leak(runtime::Lexicon {
        classes: leak(dfa.classes),
        stride: dfa.stride,
        next: cells(packed.next),
        matches: cells(packed.matches),
        starts: cells(packed.starts),
        kinds: cells(packed.kinds),
        effects: cells(packed.effects),
    })
}
