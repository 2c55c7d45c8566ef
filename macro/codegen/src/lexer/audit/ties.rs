//! Patterns that match the same texts, or are taken for each other.

use super::Audit;
use super::together::Together;
use crate::diagnostic::Diagnostics;
use crate::lexer::{Dfa, PatternId, Tie, quoted};
use crate::prelude::*;
use crate::syntax::joined;

/// Reports what is wrong whatever the grammar, where it may be too broken for a table.
pub(crate) fn report_without_table(dfa: &mut Dfa, diagnostics: &mut Diagnostics) {
    for tie in std::mem::take(&mut dfa.ties) {
        if is_of_regex_tokens(dfa, &tie) && is_contextual(dfa, &tie) {
            dfa.ties.push(tie);
        } else {
            report(dfa, &tie, "", "", diagnostics);
        }
    }
    for id in outranked(dfa) {
        diagnostics.warning(dfa.patterns[id].place, never_matched(dfa, id));
        dfa.reported.push(id);
    }
}

/// The patterns that lose on every text.
fn outranked(dfa: &Dfa) -> Vec<PatternId> {
    let is_news = |id| !dfa.patterns[id].allowed && !dfa.reported.contains(&id);
    dfa.patterns.ids().filter(|&id| dfa.examples[id].is_none() && is_news(id)).gather()
}

fn never_matched(dfa: &Dfa, id: PatternId) -> String {
    format!("{} is never matched: other tokens win on all of its texts", dfa.patterns[id].name)
}

fn is_of_regex_tokens(dfa: &Dfa, tie: &Tie) -> bool {
    let both = [&dfa.patterns[tie.first], &dfa.patterns[tie.second]];
    both.iter().all(|pattern| pattern.token.is_some() && !pattern.literal)
}

fn is_contextual(dfa: &Dfa, tie: &Tie) -> bool {
    dfa.patterns[tie.first].contextual || dfa.patterns[tie.second].contextual
}

fn report(dfa: &Dfa, tie: &Tie, detail: &str, other_cure: &str, diagnostics: &mut Diagnostics) {
    let (first, second) = (&dfa.patterns[tie.first], &dfa.patterns[tie.second]);
    let other = if first.token.is_some() { &first.name } else { "a `skip`" };
    let cure = match second.literal {
        true => "keep one of them".to_owned(),
        false => format!(
            "put `#[priority({})]` on the one that should win",
            second.priority.saturating_add(1)
        ),
    };
    let (name, example) = (&second.name, quoted(&tie.example));
    let message = format!("{name} and {other} both match {example}{detail}; {cure}{other_cure}");
    diagnostics.error(second.place, message).related(first.place, "the other");
}

impl Audit<'_> {
    pub(super) fn report_ties(&self, diagnostics: &mut Diagnostics) {
        let (dfa, mut together) = (self.dfa, None);
        for tie in &dfa.ties {
            let tokens = dfa.patterns[tie.first].token.zip(dfa.patterns[tie.second].token);
            let Some(tokens) = tokens.filter(|_| is_of_regex_tokens(dfa, tie)) else {
                report(dfa, tie, "", "", diagnostics);
                continue;
            };
            let together = together.get_or_insert_with(|| Together::new(self.grammar, self.table));
            match (together.find(tokens.into()), is_contextual(dfa, tie)) {
                (None, true) => {}
                (None, false) => {
                    let cure = ", or `#[contextual]` on both, as they never fit in the same place";
                    report(dfa, tie, "", cure, diagnostics);
                }
                (Some(_), false) => report(dfa, tie, "", "", diagnostics),
                (Some(before), true) => {
                    let names = joined(before.iter().map(|&it| self.grammar.name(it)), " ");
                    let detail = match names.is_empty() {
                        true => ", and both fit at the start".to_owned(),
                        false => format!(", and both fit after `{names}`"),
                    };
                    report(dfa, tie, &detail, "", diagnostics);
                }
            }
        }
    }

    pub(super) fn report_outranked(&self, diagnostics: &mut Diagnostics) {
        for id in outranked(self.dfa) {
            let mut message = never_matched(self.dfa, id);
            if let Some(winner) = self.needless_winner(id) {
                let name = &self.dfa.patterns[winner].name;
                message +=
                    &format!("; put `#[contextual]` on {name}, which never fits in the same place");
            }
            diagnostics.warning(self.dfa.patterns[id].place, message);
        }
    }

    /// Reports each regex that is `soft` as a literal, which would stand for all of its text.
    pub(super) fn report_lossy_readings(&self, diagnostics: &mut Diagnostics) {
        let dfa = self.dfa;
        for soft in self.soft.iter().filter(|soft| soft.rest.is_none()) {
            let ([regex, ..], [literal, ..]) =
                (&self.patterns[soft.token][..], &self.patterns[soft.first][..])
            else {
                continue;
            };
            let (example, regex, literal) =
                (self.example(*regex), &dfa.patterns[*regex], &dfa.patterns[*literal]);
            if literal.literal && !regex.literal {
                let message = format!(
                    "reading {} as {} would drop the rest of {}; make it `#[contextual]`, and not `soft`",
                    regex.name,
                    literal.name,
                    quoted(example)
                );
                diagnostics.error(regex.place, message);
            }
        }
    }

    /// A regex that beats `loser` on some text, though the parser never has a choice of the two.
    fn needless_winner(&self, loser: PatternId) -> Option<PatternId> {
        let token = |id: PatternId| self.dfa.patterns[id].token.filter(|&it| self.is_used[it]);
        let winner = self.dfa.ranked.iter().find(|ranked| ranked.get(1) == Some(&loser))?[0];
        let tokens = [token(winner).filter(|_| !self.dfa.patterns[winner].literal)?, token(loser)?];
        Together::new(self.grammar, self.table).find(tokens).is_none().then_some(winner)
    }
}
