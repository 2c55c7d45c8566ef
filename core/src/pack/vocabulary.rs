//! What a parser needs to know of its tokens beyond their numbers.

use std::cmp::Reverse;

use super::{Cells, Packed};
use crate::grammar::{Grammar, NonterminalId, Sets, TerminalId};
use crate::index::IdVec;
use crate::sorted::sort_by_key;

/// The names and second readings of a grammar's tokens.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// Each token's name in messages, and whether that is its text.
    pub names: IdVec<TerminalId, (String, bool)>,
    /// The tokens with a second reading.
    pub soft: Vec<Soft>,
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

/// The runtime's `Phrase`.
#[derive(Clone, Debug)]
pub struct Phrase {
    /// What to call the rule.
    pub name: String,
    /// The tokens that it can start with.
    pub first: Cells,
    /// The states in which it can start.
    pub states: Cells,
}

impl Vocabulary {
    /// The runtime's `Tables::literals`.
    pub fn literal_cells(&self) -> Cells {
        self.names.iter().map(|name| u32::from(name.1)).collect()
    }

    /// The runtime's `Tables::soft`.
    pub fn soft_cells(&self) -> Cells {
        let mut cells = vec![[0; 3]; if self.soft.is_empty() { 0 } else { self.names.len() + 1 }];
        for soft in &self.soft {
            let rest = soft.rest.map_or(0, |rest| rest.0);
            cells[soft.token.index()] = [soft.first.0, rest, soft.length as u32];
        }
        Cells::new(cells.as_flattened())
    }

    /// The runtime's `Tables::phrases`.
    pub fn packed_phrases(&self, grammar: &Grammar, packed: &Packed) -> Vec<Phrase> {
        if self.phrases.is_empty() {
            return Vec::new();
        }
        let first = Sets::of(grammar).first;
        let mut phrases: Vec<_> = self.phrases.iter().collect();
        sort_by_key(&mut phrases, |(_, rule)| Reverse(first[*rule].len()));
        let pack = |(name, rule): &(String, NonterminalId)| Phrase {
            name: name.clone(),
            first: (first[*rule].to_vec().into_iter())
                .filter_map(|token| (Some(token) != grammar.error).then_some(token.0))
                .collect(),
            states: Cells::new(&packed.sources[*rule]),
        };
        phrases.into_iter().map(pack).collect()
    }
}
