//! Conflicts, explained to someone who has never heard of LR.

mod trace;

use trace::{Trace, Tracer};

use crate::automaton::Item;
use crate::conflict::Conflict;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::hash::Set;
use crate::{Built, Options};

/// One message, for all the conflicts that have one cause.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The alternative at fault.
    pub production: ProductionId,
    /// The alternative that it competes with.
    pub other: ProductionId,
    /// One line: what cannot be decided, on which token.
    pub headline: String,
    /// The rest of the message, in lines that start at the left margin.
    pub body: String,
}

/// Explains the conflicts of `built`.
pub fn explain(grammar: &Grammar, _options: Options, built: &Built) -> Vec<Explanation> {
    let mut explanations = Vec::new();
    if built.conflicts.is_empty() {
        return explanations;
    }
    let tracer = Tracer::new(grammar, &built.automaton);
    let mut causes = Set::default();
    for conflict in &built.conflicts {
        let mut items = Vec::from_iter(conflict.reductions.iter().map(|&production| Item {
            production,
            dot: grammar.productions[production].rhs.len() as u32,
        }));
        items.sort_by_key(|item| grammar.accepts(item.production));
        if conflict.shift {
            items.extend(
                tracer.items_before(conflict.state, Symbol::Terminal(conflict.token)).next(),
            );
        }
        let (&other, reductions) = items.split_last().expect("a conflict has two actions");
        for &item in reductions {
            // One production that might end too early is one cause, whatever could continue it.
            if causes.insert((item.production, (!conflict.shift).then_some(other.production))) {
                explanations.push(describe(grammar, &tracer, conflict, item, other));
            }
        }
    }
    explanations
}

fn describe(
    grammar: &Grammar,
    tracer: &Tracer,
    conflict: &Conflict,
    item: Item,
    other: Item,
) -> Explanation {
    let rule = |item: Item| &grammar.nonterminals[grammar.productions[item.production].lhs].name;
    let token = match conflict.token {
        TerminalId::END => "the end of the input".to_owned(),
        token => format!("`{}`", grammar.terminals[token].name),
    };
    let ends = |item: Item| match grammar.accepts(item.production) {
        true => "the input is complete".to_owned(),
        false => format!("`{}` ends", rule(item)),
    };
    let first = ends(item);
    let second = if conflict.shift { format!("`{}` goes on", rule(other)) } else { ends(other) };

    // Where states were merged or lookahead is coarse, the closest trace is one with less in common.
    let find = |item, owed, beside| {
        let attempts = [(owed, beside), (owed, None), (None, beside), (None, None)].into_iter();
        let mut traces =
            attempts.filter_map(|(owed, beside)| tracer.trace(conflict.state, item, owed, beside));
        traces.next().unwrap_or_else(|| vec![item])
    };
    let first_trace = find(item, Some(conflict.token), None);
    let second_trace = find(other, (!conflict.shift).then_some(conflict.token), Some(&first_trace));
    Explanation {
        production: item.production,
        other: other.production,
        headline: format!("cannot decide whether {first} or {second} at {token}"),
        body: format!(
            "Either {first} at the dot:\n{}or {second}:\n{}",
            draw(grammar, &first_trace),
            draw(grammar, &second_trace).trim_end()
        ),
    }
}

/// Draws each right side beneath the symbol that derives it.
fn draw(grammar: &Grammar, trace: &Trace) -> String {
    let mut text = String::new();
    let mut indent = 2;
    for (line, item) in trace.iter().enumerate() {
        let rhs = &grammar.productions[item.production].rhs;
        let mut names = Vec::from_iter(rhs.iter().map(|&symbol| grammar.name(symbol)));
        if line + 1 == trace.len() {
            names.insert(item.dot as usize, "•");
        }
        text += &format!("{}{}\n", " ".repeat(indent), names.join(" "));
        indent +=
            names[..item.dot as usize].iter().map(|name| name.chars().count() + 1).sum::<usize>();
    }
    text
}
