//! How messages spell symbols and lists, and fit them to the page.

use super::{Loss, Step};
use crate::grammar::{
    Grammar, Nonterminal, NonterminalId, Production, ProductionId, Symbol, TerminalId,
};
use crate::prelude::*;

/// The widest line: the compiler indents by 7, on a page of 100.
pub const WIDTH: usize = 93;

/// The most things that a list in a sentence names.
const MOST_LISTED: usize = 6;

/// `name` with nothing in it that a terminal would act on.
pub fn printable(name: &str) -> String {
    let is_hidden =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let escape =
        |c: char| if is_hidden(c) { c.escape_default().to_string() } else { c.to_string() };
    if name.chars().any(is_hidden) { name.chars().map(escape).collect() } else { name.to_owned() }
}

/// A token as it stands in an input: a literal loses its quotes, unless it needs them to be seen.
pub fn bare(name: &str) -> String {
    let inside =
        ['"', '\''].iter().find_map(|&quote| name.strip_prefix(quote)?.strip_suffix(quote));
    let is_plain = |text: &&str| {
        !text.is_empty() && !text.chars().any(|c| matches!(c, ' ' | '\\' | '`' | '•'))
    };
    printable(inside.filter(is_plain).unwrap_or(name))
}

/// A symbol as it stands in the grammar. A mid-rule action has no name there.
pub fn written(grammar: &Grammar, symbol: Symbol) -> String {
    match grammar.name(symbol) {
        name if name.starts_with("$@") => "{…}".to_owned(),
        name => printable(name),
    }
}

/// What each of `steps` is written as, if it is a list.
pub fn aliases<'a>(grammar: &'a Grammar, steps: &[Step]) -> Vec<Option<&'a str>> {
    // Each open node's production, its alias, and how many of its symbols have come.
    let mut open = Vec::<(ProductionId, Option<&str>, usize)>::new();
    let alias = |&step: &Step| {
        let is_symbol = matches!(step, Step::Open(_) | Step::Leaf(_));
        let alias = open.last_mut().filter(|_| is_symbol).and_then(|(parent, own, position)| {
            grammar.alias(*parent, std::mem::replace(position, *position + 1), *own)
        });
        match step {
            Step::Open(production) => open.push((production, alias, 0)),
            Step::Close => _ = open.pop(),
            Step::Leaf(_) | Step::Mark => {}
        }
        alias
    };
    steps.iter().map(alias).gather()
}

/// The symbols of `production` as they stand in the grammar.
pub fn spelled(grammar: &Grammar, production: ProductionId) -> String {
    let symbols = grammar.productions[production].rhs.iter();
    symbols.map(|&symbol| written(grammar, symbol)).gather().join(" ")
}

/// The alternative of `production`, with its notation.
pub fn text(grammar: &Grammar, production: ProductionId) -> String {
    match grammar.written.alternatives.raw.get(grammar.alternative(production).index()) {
        Some(alternative) => printable(&alternative.text),
        None => spelled(grammar, production),
    }
}

/// "`a b?`", with its rule if that is needed to find it.
pub fn alternative(grammar: &Grammar, production: ProductionId) -> String {
    let (text, own) = (text(grammar, production), &grammar.productions[production]);
    let rule = format!("`{}`", printable(declared_name(grammar, own.lhs)));
    let is_twin = |other: &Production| other.rhs == own.rhs && other.lhs != own.lhs;
    if text.is_empty() {
        format!("the empty alternative of {rule}")
    } else if !text.bytes().any(|byte| byte == b' ') || grammar.productions.iter().any(is_twin) {
        format!("`{text}` in {rule}")
    } else {
        format!("`{text}`")
    }
}

/// The name of `rule` without its arguments, which is what an attribute is put on.
pub fn declared_name(grammar: &Grammar, rule: NonterminalId) -> &str {
    let Nonterminal { name, synthetic, .. } = &grammar.nonterminals[rule];
    name.split_once('<').filter(|_| !synthetic).map_or(name, |parts| parts.0)
}

/// Whether `production` belongs to notation such as `x*`.
pub fn is_list(grammar: &Grammar, production: ProductionId) -> bool {
    let lhs = grammar.productions[production].lhs;
    let repeats = |&id: &_| grammar.productions[id].rhs.first() == Some(&Symbol::Nonterminal(lhs));
    grammar.nonterminals[lhs].synthetic && grammar.nonterminals[lhs].productions.iter().any(repeats)
}

/// "`expr`".
pub fn rule(grammar: &Grammar, rule: NonterminalId) -> String {
    format!("`{}`", written(grammar, Symbol::Nonterminal(rule)))
}

pub fn rule_of(grammar: &Grammar, production: ProductionId) -> String {
    rule(grammar, grammar.productions[production].lhs)
}

/// "`else`", or "the end of the input".
pub fn token(grammar: &Grammar, token: TerminalId) -> String {
    match token {
        TerminalId::END => "the end of the input".to_owned(),
        _ => format!("`{}`", bare(&grammar.terminals[token].name)),
    }
}

/// `tokens` as the arguments of an attribute.
pub fn in_attribute(grammar: &Grammar, tokens: &[TerminalId]) -> String {
    let name = |&token: &TerminalId| match token {
        TerminalId::END => "end".to_owned(),
        _ => written(grammar, Symbol::Terminal(token)),
    };
    tokens.iter().map(name).gather().join(", ")
}

/// "`a + b`", with its entry point if there are several.
pub fn input(grammar: &Grammar, loss: &Loss) -> String {
    let words = loss.input.iter().map(|&id| bare(&grammar.terminals[id].name)).gather();
    let text = if words.is_empty() {
        "the empty input".to_owned()
    } else {
        format!("`{}`", words.join(" "))
    };
    if grammar.entries.len() > 1 {
        format!("{text} as {}", rule(grammar, loss.start))
    } else {
        text
    }
}

/// "a, b and c", or "a, b, c, d, e and 7 more".
pub fn list(mut items: Vec<String>) -> String {
    if items.len() > MOST_LISTED {
        let more = items.split_off(MOST_LISTED - 1).len();
        items.push(format!("{more} more"));
    }
    match &items[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

/// The columns that `text` takes. East Asian letters and emoji take two.
pub fn width(text: &str) -> usize {
    let is_wide = |c: &char| {
        matches!(*c as u32, 0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff
            | 0xff00..=0xff60 | 0x1f300..=0x1faff | 0x20000..=0x3fffd)
    };
    if text.is_ascii() {
        text.len()
    } else {
        text.chars().count() + text.chars().filter(is_wide).count()
    }
}

/// Fills lines with `words`. The first begins with `first` and the others with `rest`.
pub fn fill<'a>(words: impl IntoIterator<Item = &'a str>, first: &str, rest: &str) -> String {
    let (mut text, mut column, mut is_fresh) = (first.to_owned(), width(first), true);
    for word in words {
        if !is_fresh && column + 1 + width(word) > WIDTH {
            text += &format!("\n{rest}");
            column = width(rest);
        } else if !is_fresh {
            text.push(' ');
            column += 1;
        }
        text += word;
        (column, is_fresh) = (column + width(word), false);
    }
    text
}

/// Wraps `text` under a `label` such as "help: ". A short quotation stays on one line.
pub fn paragraph(label: &str, text: &str) -> String {
    let mut is_quoted = false;
    let pieces = text.split(|c| {
        is_quoted ^= c == '`';
        c == ' ' && !is_quoted
    });
    let words = pieces.flat_map(|piece| {
        let is_long = width(piece) > WIDTH / 2;
        piece.split(move |c| c == ' ' && is_long)
    });
    fill(words, label, &" ".repeat(label.len()))
}
