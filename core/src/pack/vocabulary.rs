//! What a parser needs to know of its tokens beyond their numbers.

use std::cmp::Reverse;

use super::{Cells, Lists, Phrases};
use crate::grammar::{Grammar, NonterminalId, Sets, TerminalId};
use crate::index::IdVec;
use crate::prelude::*;
use crate::sorted::sort_by_key;

/// The names and second readings of a grammar's tokens.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// Each token's name in messages, and whether that is its text.
    pub names: IdVec<TerminalId, (String, bool)>,
    /// The tokens with a second reading.
    pub soft: Vec<Soft>,
    /// The tokens that are only ever implied, and have no name for messages.
    pub unwritten: Vec<TerminalId>,
    /// The rules that messages name in place of their first tokens.
    pub phrases: Vec<(String, NonterminalId)>,
}

/// How to read a token where it cannot continue the parse itself.
#[derive(Clone, Copy, Debug)]
pub struct Soft {
    /// The token.
    pub token: TerminalId,
    /// What it is read as, or its first part if it splits.
    pub first: TerminalId,
    /// The second part, if it splits.
    pub rest: Option<TerminalId>,
    /// The length of the first part's text.
    pub length: usize,
}

impl Vocabulary {
    /// The names that `grammar` itself gives its tokens, and nothing more.
    pub fn plain(grammar: &Grammar) -> Self {
        let names = grammar.terminals.iter().map(|token| (token.name.clone(), false)).collect();
        Self { names, ..Self::default() }
    }

    /// [`Tables::soft`](super::Tables::soft).
    pub(super) fn soft_cells(&self) -> Cells {
        let mut cells = vec![[0; 3]; if self.soft.is_empty() { 0 } else { self.names.len() + 1 }];
        for soft in &self.soft {
            let [first, rest] =
                [Some(soft.first), soft.rest].map_both(|part| Cells::optional(part.map(|id| id.0)));
            cells[soft.token.index()] = [first, rest, soft.length as u32];
        }
        Cells::new(cells.as_flattened())
    }

    /// The named rules, given the states that have a transition on each rule.
    pub(super) fn packed_phrases(
        &self,
        grammar: &Grammar,
        sources: &IdVec<NonterminalId, Vec<u32>>,
    ) -> Phrases {
        let mut phrases: Vec<_> = self.phrases.iter().gather();
        let first = if phrases.is_empty() { IdVec::default() } else { Sets::of(grammar).first };
        sort_by_key(&mut phrases, |(_, rule)| Reverse(first[*rule].len()));
        Phrases {
            names: phrases.iter().map(|(name, _)| name.as_str()).collect(),
            first: Lists::new(&phrases, |(_, rule), cells| {
                let tokens = first[*rule].to_vec().into_iter();
                cells.extend(tokens.filter(|&token| Some(token) != grammar.error).map(|id| id.0));
            }),
            states: Lists::new(&phrases, |(_, rule), cells| cells.extend(&sources[*rule])),
        }
    }
}
