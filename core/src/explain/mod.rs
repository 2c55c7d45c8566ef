//! Conflicts, explained to someone who has never heard of LR.

mod derivation;
mod trace;

pub use derivation::{Sentence, Step};
use trace::{Trace, Tracer};

use crate::automaton::Item;
use crate::conflict::Conflict;
use crate::grammar::{Grammar, Shortest, Symbol, TerminalId};
use crate::hash::Set;
use crate::{Built, Options};

/// Who reads the messages, and so how much work they are worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    /// Someone who waits for the compiler: the first few causes, of conflicts that are errors.
    Compiler,
    /// Someone who has asked: every conflict, accepted or not.
    CommandLine,
    /// Someone who wants only the counts: no search at all.
    Counts,
}

/// The notation in which fixes are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// That of `grammar!`.
    Rightmost,
    /// That of yacc and Bison.
    Yacc,
}

/// What the searches found out about a grammar's conflicts.
#[derive(Clone, Debug, Default)]
pub struct Explanations {
    /// One for each message.
    pub causes: Vec<Cause>,
    /// How many more causes there are, which the audience was not to be told of.
    pub omitted: usize,
}

/// Choices that have one cause, and so one message.
#[derive(Clone, Debug)]
pub struct Cause {
    /// At least one. The message shows the first.
    pub choices: Vec<Choice>,
    message: String,
}

/// Two actions that compete on one token, in however many states they do.
#[derive(Clone, Debug)]
pub struct Choice {
    /// What competes.
    pub kind: Kind,
    /// The lookahead.
    pub token: TerminalId,
    /// A reduction, and then its rival.
    pub readings: [Reading; 2],
    /// Whether the readings are two trees of one sentence.
    pub ambiguous: bool,
}

/// What competes in a [`Choice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// A reduction and a shift, or acceptance.
    ShiftReduce,
    /// Two reductions.
    ReduceReduce,
}

/// One way to go on from the point of decision.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The production to reduce, or that shifts the token.
    pub item: Item,
    /// A derivation from an entry point. Its root is the production `S' → S`.
    pub steps: Vec<Step>,
    /// The shortest sentence of that derivation, unless its tree has over 100,000 nodes.
    pub sentence: Option<Sentence>,
}

impl Explanations {
    /// Every choice of every cause.
    pub fn choices(&self) -> impl Iterator<Item = &Choice> {
        self.causes.iter().flat_map(|cause| &cause.choices)
    }
}

impl Cause {
    /// A headline and more lines, which start at the left margin.
    pub fn message(&self, _grammar: &Grammar, _dialect: Dialect) -> String {
        self.message.clone()
    }
}

impl Choice {
    /// A whole sentence that reaches the conflict. It is empty if there is none of a sane size.
    pub fn example(&self) -> &[TerminalId] {
        self.readings[0].sentence.as_ref().map_or(&[], |sentence| &sentence.tokens)
    }
}

impl Kind {
    /// `shift_reduce` or `reduce_reduce`.
    pub fn name(self) -> &'static str {
        match self {
            Self::ShiftReduce => "shift_reduce",
            Self::ReduceReduce => "reduce_reduce",
        }
    }
}

/// Explains the conflicts of `built`.
pub fn explain(
    grammar: &Grammar,
    _options: Options,
    built: &Built,
    audience: Audience,
) -> Explanations {
    let mut explanations = Explanations::default();
    if built.conflicts.is_empty() || audience == Audience::Counts {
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
                explanations.causes.push(describe(grammar, &tracer, conflict, item, other));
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
) -> Cause {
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
    let message = format!(
        "cannot decide whether {first} or {second} at {token}\nEither {first} at the dot:\n{}or {second}:\n{}",
        draw(grammar, &first_trace),
        draw(grammar, &second_trace).trim_end()
    );
    let shortest = Shortest::of(grammar);
    let readings = [(item, first_trace), (other, second_trace)].map(|(item, trace)| {
        let (mut steps, mut after) = (Vec::new(), Vec::new());
        for (line, item) in trace.iter().enumerate() {
            let (before, rest) =
                grammar.productions[item.production].rhs.split_at(item.dot as usize);
            steps.push(Step::Open(item.production));
            steps.extend(before.iter().map(|&symbol| Step::Leaf(symbol)));
            after.push(Step::Close);
            let rest = &rest[usize::from(line + 1 < trace.len())..];
            after.extend(rest.iter().rev().map(|&symbol| Step::Leaf(symbol)));
        }
        steps.push(Step::Mark);
        steps.extend(after.into_iter().rev());
        Reading { item, sentence: derivation::sentence(grammar, &shortest, &steps), steps }
    });
    let kind =
        if conflict.shift || conflict.accepts { Kind::ShiftReduce } else { Kind::ReduceReduce };
    Cause {
        choices: vec![Choice { kind, token: conflict.token, readings, ambiguous: false }],
        message,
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
