//! A reader for yacc grammars without code, and a terse way to write one in a test.

use rightmost_core::grammar::{
    Associativity, Grammar, NonterminalId, Precedence, Preference, Side, Symbol, TerminalId,
};

/// Reads `%left plus %% E : E plus E | a ;`, or just the rules.
///
/// Symbols and punctuation stand between spaces, and a name without rules is a token. Each name
/// after `%start` is an entry point. Within an alternative, `%shift t` and `%reduce t` state a
/// [`Preference`].
pub fn read(text: &str) -> Grammar {
    let mut pieces = text.split("/*");
    let mut words = Vec::from_iter(pieces.next().unwrap_or_default().split_whitespace());
    for piece in pieces {
        words.extend(piece.split_once("*/").expect("the comment ends").1.split_whitespace());
    }
    let (declarations, rules) = match words.iter().position(|&word| word == "%%") {
        Some(mark) => (&words[..mark], &words[mark + 1..]),
        None => (&[][..], &words[..]),
    };

    let mut grammar = Grammar::default();
    for pair in rules.windows(2) {
        if pair[1] == ":" && find_rule(&grammar, pair[0]).is_none() {
            grammar.add_nonterminal(pair[0]);
        }
    }
    let mut starts = declare(&mut grammar, declarations);
    for rule in rules.split(|&word| word == ";").filter(|rule| !rule.is_empty()) {
        let lhs = self::rule(&grammar, rule[0]);
        for alternative in rule[2..].split(|&word| word == "|") {
            add_alternative(&mut grammar, lhs, alternative);
        }
    }
    if starts.is_empty() {
        starts.push(NonterminalId(0));
    }
    for start in starts {
        grammar.add_entry(start);
    }
    grammar
}

/// The rule called `name`.
pub fn rule(grammar: &Grammar, name: &str) -> NonterminalId {
    find_rule(grammar, name).unwrap_or_else(|| panic!("no rule is called {name}"))
}

/// The tokens named in `text`, between spaces.
pub fn tokens(grammar: &Grammar, text: &str) -> Vec<TerminalId> {
    let token = |name| find_token(grammar, name).unwrap_or_else(|| panic!("{name} is no token"));
    text.split_whitespace().map(token).collect()
}

fn find_rule(grammar: &Grammar, name: &str) -> Option<NonterminalId> {
    grammar.nonterminals.iter().position(|rule| rule.name == name).map(NonterminalId::new)
}

fn find_token(grammar: &Grammar, name: &str) -> Option<TerminalId> {
    grammar.terminals.iter().position(|token| token.name == name).map(TerminalId::new)
}

fn token(grammar: &mut Grammar, name: &str) -> TerminalId {
    let token = find_token(grammar, name).unwrap_or_else(|| grammar.add_terminal(name));
    if name == "error" {
        grammar.error = Some(token);
    }
    token
}

/// Declares tokens and levels, and returns the entry points.
fn declare(grammar: &mut Grammar, words: &[&str]) -> Vec<NonterminalId> {
    let (mut starts, mut levels) = (Vec::new(), 0..);
    for declaration in words.chunk_by(|_, next| !next.starts_with('%')) {
        let associativity = match declaration[0] {
            "%start" => {
                starts.extend(declaration[1..].iter().map(|name| rule(grammar, name)));
                continue;
            }
            "%token" => None,
            "%left" => Some(Associativity::Left),
            "%right" => Some(Associativity::Right),
            "%nonassoc" => Some(Associativity::Nonassoc),
            "%precedence" => Some(Associativity::Unspecified),
            other => panic!("unknown declaration {other}"),
        };
        let precedence = associativity
            .and_then(|associativity| Some(Precedence { level: levels.next()?, associativity }));
        for name in &declaration[1..] {
            let token = token(grammar, name);
            grammar.terminals[token].precedence =
                precedence.or(grammar.terminals[token].precedence);
        }
    }
    starts
}

fn add_alternative(grammar: &mut Grammar, lhs: NonterminalId, words: &[&str]) {
    let id = grammar.add_production(lhs, Vec::new());
    let mut words = words.iter().copied();
    while let Some(word) = words.next() {
        match word {
            "%empty" => {}
            "%prec" | "%shift" | "%reduce" => {
                let token = token(grammar, words.next().expect("a token follows"));
                let production = &mut grammar.productions[id];
                match word {
                    "%prec" => production.precedence = grammar.terminals[token].precedence,
                    "%shift" => {
                        production.preferences.push(Preference { token, side: Side::Shift })
                    }
                    _ => production.preferences.push(Preference { token, side: Side::Reduce }),
                }
            }
            name => {
                let symbol = match find_rule(grammar, name) {
                    Some(rule) => Symbol::Nonterminal(rule),
                    None => Symbol::Terminal(token(grammar, name)),
                };
                grammar.productions[id].rhs.push(symbol);
            }
        }
    }
}
