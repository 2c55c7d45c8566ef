//! Writes tables as constants.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rightmost_core::pack::{Cells, Matrix, Packed};

use super::number;
use super::reductions::SpanNeeds;
use crate::model::Model;

pub(super) fn cells(cells: &Cells) -> TokenStream {
    let (width, bytes) = (cells.width, Literal::byte_string(&cells.bytes));
    quote!(__rt::Cells { width: #width, bytes: #bytes })
}

fn matrix(matrix: &Matrix) -> TokenStream {
    match matrix {
        Matrix::Dense { cells: values, row_stride, column_stride } => {
            let values = cells(values);
            quote!(__rt::Matrix::Dense { cells: #values, row_stride: #row_stride, column_stride: #column_stride })
        }
        Matrix::Sparse { cells: values, check, base, template, default } => {
            let [values, check, base, template, default] =
                [values, check, base, template, default].map(cells);
            quote!(__rt::Matrix::Sparse { cells: #values, check: #check, base: #base, template: #template, default: #default })
        }
    }
}

pub(super) fn tables(model: &Model, packed: &Packed, needs: SpanNeeds) -> TokenStream {
    let (grammar, vocabulary) = (model.grammar(), &model.vocabulary);
    let Packed { rules, states, looks_ahead, .. } = packed;
    let [actions, gotos] = [&packed.actions, &packed.gotos].map(matrix);
    let [lengths, heads, targets, decisions] =
        [&packed.lengths, &packed.heads, &packed.targets, &packed.decisions].map(cells);
    let [literals, soft] = [&vocabulary.literal_cells(), &vocabulary.soft_cells()].map(cells);
    // Recovery needs both, to say what `error` stands for.
    let [keeps_starts, keeps_ends] =
        [needs.starts, needs.ends].map(|needed| needed || grammar.error.is_some());
    let names = vocabulary.names.iter().map(|name| &name.0);
    let error = number(grammar.error.map_or(0, |error| error.index()));
    let phrases = vocabulary.packed_phrases(grammar, packed).into_iter().map(|phrase| {
        let (name, first, states) = (&phrase.name, cells(&phrase.first), cells(&phrase.states));
        quote!(__rt::Phrase { name: #name, first: #first, states: #states })
    });
    quote! {
        const __TABLES: &__rt::Tables = &__rt::Tables {
            actions: #actions,
            gotos: #gotos,
            rules: #rules,
            states: #states,
            lengths: #lengths,
            heads: #heads,
            targets: #targets,
            keeps_starts: #keeps_starts,
            keeps_ends: #keeps_ends,
            decisions: #decisions,
            looks_ahead: #looks_ahead,
            names: &[#(#names),*],
            literals: #literals,
            error: #error,
            soft: #soft,
            phrases: &[#(#phrases),*],
        };
    }
}
