//! Words a cause: what cannot be decided, an example, both derivations, the verdict and the fixes.

use super::{draw, help};
use crate::construction::Construction;
use crate::explain::names::{self, WIDTH, list, paragraph, width};
use crate::explain::{Cause, Choice, Dialect, Reading, Sentence, Verdict};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::prelude::*;

pub fn message(grammar: &Grammar, cause: &Cause, dialect: Dialect) -> String {
    let choice = &cause.choices[0];
    let words = Words { grammar, cause, choice, token: names::token(grammar, choice.token) };
    if cause.verdict == Verdict::Duplicate {
        let production = choice.readings[0].item.production;
        let symbols = match names::spelled(grammar, production) {
            symbols if symbols.is_empty() => "the empty input".to_owned(),
            symbols => format!("`{symbols}`"),
        };
        return format!(
            "duplicate alternative: {} already matches {symbols}",
            names::rule_of(grammar, production)
        );
    }
    let mut parts = vec![words.headline()];
    parts.extend(words.examples());
    let draw::Drawings { path, trees: [first, second] } = draw::draw(grammar, choice);
    let [either, or] = words.options();
    parts.push(format!("{}\n{first}", paragraph("(1) ", &format!("Either {either}:"))));
    parts.push(format!("{}\n{second}", paragraph("(2) ", &format!("Or {or}:"))));
    let mut remarks = Vec::new();
    if !path.is_empty() {
        let mut path = path.iter().map(|&rule| names::rule(grammar, rule)).gather();
        if path.len() > 6 {
            path.splice(2..path.len() - 3, ["…".to_owned()]);
        }
        remarks.push(format!("Both stand inside {}.", path.join(" → ")));
    }
    remarks.extend(words.notation());
    parts.extend((!remarks.is_empty()).then(|| paragraph("", &remarks.join(" "))));
    let kind = format!("This is a {} conflict.", choice.kind.name().replace('_', "/"));
    let verdict = [words.verdict(), kind].into_iter().chain(words.extent()).gather();
    parts.push(paragraph("", &verdict.join(" ")));
    parts.push(help::help(grammar, cause, dialect));
    parts.join("\n\n")
}

struct Words<'a> {
    grammar: &'a Grammar,
    cause: &'a Cause,
    choice: &'a Choice,
    token: String,
}

impl Words<'_> {
    fn headline(&self) -> String {
        let (grammar, token) = (self.grammar, &self.token);
        let [own, rival] = self.choice.readings.both().map_both(|reading| reading.item.production);
        let [first, second] = [own, rival].map_both(|id| &grammar.productions[id]);
        let (subject, other) = (self.subject(&self.choice.readings[0]), self.rival());
        let place = format!("{} {token}", self.preposition());
        let question = if let Some(operator) = self.operator() {
            let next = if operator == *token { "the next" } else { "a following" };
            format!("whether {operator} or {next} {token} applies first")
        } else if grammar.accepts(own) || grammar.accepts(rival) {
            let subject = if grammar.accepts(own) { other } else { subject };
            format!("whether the input is complete or {subject} ends {place}")
        } else if self.shifts() {
            let goes_on = self.goes_on();
            match (first.rhs.is_empty(), first.lhs == second.lhs && goes_on == "goes on") {
                (true, _) => {
                    format!("whether {subject} comes {place} or {other} {goes_on} with it")
                }
                (false, true) => format!("whether {subject} ends {place} or goes on with it"),
                (false, false) => {
                    format!("whether {subject} ends {place} or {other} {goes_on} with it")
                }
            }
        } else if first.rhs.is_empty() && second.rhs.is_empty() {
            format!("whether {subject} or {other} comes {place}")
        } else if first.rhs == second.rhs && first.rhs.len() <= 3 {
            let symbols =
                first.rhs.iter().map(|&symbol| names::bare(&names::written(grammar, symbol)));
            format!(
                "whether to read `{}` as {subject} or as {other} {place}",
                Vec::from_iter(symbols).join(" ")
            )
        } else if subject == other {
            format!("which alternative of {} ends {place}", self.rule(&self.choice.readings[0]))
        } else {
            format!("whether {subject} or {other} ends {place}")
        };
        format!("cannot decide {question}")
    }

    /// The operator that could apply first, if the choice is between two.
    fn operator(&self) -> Option<String> {
        let own = &self.grammar.productions[self.choice.readings[0].item.production];
        let token = match own.rhs[..] {
            _ if !self.cause.is_between_operators => return None,
            [.., Symbol::Terminal(token), _] => token,
            // The example has the first token of a rule of operators.
            [.., Symbol::Nonterminal(rule), _] => {
                let first = self.grammar.nonterminals[rule].productions[0];
                let [Symbol::Terminal(token)] = self.grammar.productions[first].rhs[..] else {
                    return None;
                };
                token
            }
            _ => return None,
        };
        Some(names::token(self.grammar, token))
    }

    fn preposition(&self) -> &'static str {
        if self.choice.token == TerminalId::END { "at" } else { "before" }
    }

    fn shifts(&self) -> bool {
        let item = self.choice.readings[1].item;
        (item.dot as usize) < self.grammar.productions[item.production].rhs.len()
    }

    /// What the shift does to the rule that has the token.
    fn goes_on(&self) -> &'static str {
        let item = self.choice.readings[1].item;
        let production = &self.grammar.productions[item.production];
        let before = &production.rhs[..item.dot as usize];
        let is_next_item = names::is_list(self.grammar, item.production)
            && before == [Symbol::Nonterminal(production.lhs)];
        if before.is_empty() || is_next_item { "starts" } else { "goes on" }
    }

    /// What the second reading makes.
    fn rival(&self) -> String {
        let [own, rival] = self.choice.readings.both().map_both(|each| self.subject(each));
        if own == rival && self.shifts() && self.goes_on() == "starts" {
            format!("another {}", rival.trim_start_matches("an "))
        } else {
            rival
        }
    }

    /// The rule that `reading` is in, as it is written there.
    fn rule(&self, reading: &Reading) -> String {
        match reading.alias(self.grammar) {
            Some(alias) => format!("`{}`", names::printable(alias)),
            None => names::rule_of(self.grammar, reading.item.production),
        }
    }

    /// What `reading` makes.
    fn subject(&self, reading: &Reading) -> String {
        let production = reading.item.production;
        let (rule, own) = (self.rule(reading), &self.grammar.productions[production]);
        if self.grammar.nonterminals[own.lhs].name.starts_with("$@") {
            "a mid-rule action".to_owned()
        } else if names::is_list(self.grammar, production) {
            format!("an item of {rule}")
        } else if own.rhs.is_empty() {
            format!("an empty {rule}")
        } else {
            rule
        }
    }

    /// What each reading does at the mark.
    fn options(&self) -> [String; 2] {
        let ends = |reading: &Reading| match reading.item.production {
            id if self.grammar.accepts(id) => "the input is complete at the •".to_owned(),
            id if self.grammar.productions[id].rhs.is_empty() => {
                format!("{} stands at the •", self.subject(reading))
            }
            _ => format!("{} ends at the •", self.subject(reading)),
        };
        let [first, second] = &self.choice.readings;
        if let Some(operator) = self.operator() {
            let (a, b) =
                if operator == self.token { ("the first ", "the second ") } else { ("", "") };
            return [format!("{a}{operator} applies first"), format!("{b}{} does", self.token)];
        }
        let subject = self.rival();
        let other = if self.shifts() {
            format!("{subject} {} with {}", self.goes_on(), self.token)
        } else {
            ends(second)
        };
        [ends(first), other]
    }

    fn examples(&self) -> Option<String> {
        let [first, second] =
            self.choice.readings.both().map_both(|reading| reading.sentence.as_ref());
        let sentences = [first?, second?];
        let next = match self.choice.token {
            TerminalId::END => "where the input ends".to_owned(),
            _ => format!("with {} next", self.token),
        };
        let with_token = (0..2).filter(|&side| self.choice.readings[side].has_token).gather();
        if self.choice.ambiguous || with_token.len() < 2 {
            let side = with_token.first().copied().unwrap_or(0);
            let [before, after] = self.halves(sentences[side], WIDTH - 4);
            let next = if with_token.is_empty() { String::new() } else { format!(", {next}") };
            let lead =
                paragraph("", &format!("In this input, the parser has to decide at the •{next}:"));
            return Some(format!("{lead}\n    {}", format!("{before} •{after}").trim_start()));
        }
        let halves = sentences.map_both(|sentence| self.halves(sentence, WIDTH - 8));
        let column = width(&halves[0][0]).max(width(&halves[1][0]));
        let line = |side: usize| {
            let [before, after] = &halves[side];
            let gap = if column == 0 { "" } else { " " };
            format!(
                "\n    ({}) {before}{}{gap}•{after}",
                side + 1,
                " ".repeat(column - width(before))
            )
        };
        let lead =
            paragraph("", &format!("In these inputs, the parser has to decide at the •, {next}:"));
        Some(lead + &line(0) + &line(1))
    }

    /// The text before the mark, and that after it with its leading space. Each is cut short at the
    /// far end, if both would not fit in `room`.
    fn halves(&self, sentence: &Sentence, room: usize) -> [String; 2] {
        let words = sentence
            .tokens
            .iter()
            .map(|&id| names::bare(&self.grammar.terminals[id].name))
            .gather();
        let (before, after) = words.split_at(sentence.mark);
        let total = |words: &[String]| words.iter().map(|word| width(word) + 1).sum::<usize>();
        let fit = |words: Vec<&String>, room: usize| {
            let (mut kept, mut used) = (Vec::new(), 0);
            let all: usize = words.iter().map(|word| width(word) + 1).sum();
            for word in words {
                used += width(word) + 1;
                if all > room && used + 2 > room && !kept.is_empty() {
                    kept.push("…".to_owned());
                    break;
                }
                kept.push(word.clone());
            }
            kept
        };
        // The left half's share does not depend on the right, so two inputs are cut alike.
        let longest =
            self.choice.readings.iter().flat_map(|reading| &reading.sentence).map(|each| {
                let names = each.tokens[each.mark..]
                    .iter()
                    .map(|&id| names::bare(&self.grammar.terminals[id].name));
                total(&Vec::from_iter(names))
            });
        let left = (room - 1).saturating_sub(longest.max().unwrap_or(0)).max(room / 2);
        let mut before = fit(before.iter().rev().gather(), left);
        before.reverse();
        let used = if self.choice.same_context { total(&before) } else { left };
        let after = fit(after.iter().gather(), (room - 1).saturating_sub(used));
        [before.join(" "), after.iter().map(|word| format!(" {word}")).collect()]
    }

    /// Ties a production that the drawings show to the notation that it comes from.
    fn notation(&self) -> Vec<String> {
        let mut texts = Vec::new();
        for reading in &self.choice.readings {
            let production = reading.item.production;
            let (text, lhs) =
                (names::text(self.grammar, production), self.grammar.productions[production].lhs);
            let is_instance = self.grammar.nonterminals[lhs].name.ends_with('>');
            if text != names::spelled(self.grammar, production) && !is_instance {
                texts.push(format!("`{text}`"));
            }
        }
        texts.dedup();
        Vec::from_iter(
            (!texts.is_empty()).then(|| {
                format!("Of {}, the drawings show just the parts that match.", list(texts))
            }),
        )
    }

    fn verdict(&self) -> String {
        let (token, options) = (&self.token, self.cause.options);
        let sees = match options.lookahead {
            1 => format!("only {token}"),
            k => format!("only {k} tokens"),
        };
        match self.cause.verdict {
            Verdict::Ambiguous if self.cause.is_on_reads_cycle => "The grammar is ambiguous: that one input can be read both ways. The empty rules can also repeat before any token is read, so it is not LR(k) for any k.".to_owned(),
            Verdict::Ambiguous | Verdict::Duplicate => "The grammar is ambiguous: that one input can be read both ways.".to_owned(),
            Verdict::Construction => format!("The grammar is not at fault. {}", self.coarseness()),
            Verdict::Incidental => "No one input has both readings. They meet only because each is in another conflict on the same token.".to_owned(),
            Verdict::ReadsCycle => "No amount of lookahead can settle this: the empty rules can repeat before any token is read, so the parser would have to guess how many times they do. The grammar is not LR(k) for any k.".to_owned(),
            Verdict::Lookahead(k) => format!(
                "This is not an ambiguity: the next {k} tokens always tell the two apart, but the parser sees {sees}."
            ),
            Verdict::Undecided(k) if k > options.lookahead => format!(
                "No input was found that can be read both ways, but the parser sees {sees}, and even {k} tokens would not tell the two apart."
            ),
            Verdict::Undecided(_) => format!(
                "No input was found that can be read both ways, though there may be one. The parser sees {sees}, which is not enough to choose."
            ),
        }
    }

    /// Why the construction sees a conflict where there is none.
    fn coarseness(&self) -> String {
        let (token, construction) = (&self.token, self.cause.options.construction);
        let name = construction.name();
        let without = self.choice.readings.iter().position(|reading| !reading.has_token);
        match (construction, without) {
            (Construction::Lr0, _) => {
                format!("`{name}` decides without looking at the next token.")
            }
            (_, Some(side)) => format!(
                "Reading ({}) cannot be followed by {token} here, but `{name}` knows only that it can be somewhere.",
                side + 1
            ),
            (_, None) => format!(
                "What comes before the • tells the two apart, but `{name}` does not keep track of it."
            ),
        }
    }

    /// What else the message stands for.
    fn extent(&self) -> Option<String> {
        let (grammar, cause) = (self.grammar, self.cause);
        let tokens = cause.tokens.iter().filter(|&&token| token != self.choice.token);
        let tokens = tokens.map(|&token| names::token(grammar, token)).gather();
        let shown = self
            .choice
            .readings
            .both()
            .map_both(|reading| grammar.alternative(reading.item.production));
        let others = cause
            .productions
            .iter()
            .filter(|&&id| !shown.contains(&grammar.alternative(id)) && !grammar.accepts(id));
        let mut others = others.map(|&id| names::alternative(grammar, id)).gather();
        others.dedup();
        match (tokens.is_empty(), others.is_empty()) {
            _ if cause.is_between_operators && !cause.fixes.is_empty() => None,
            (true, true) => None,
            (false, true) => Some(format!("The same choice arises before {}.", list(tokens))),
            (true, false) => Some(format!("It also involves {}.", list(others))),
            (false, false) => Some(format!(
                "The same arises before {}, and involves {}.",
                list(tokens),
                list(others)
            )),
        }
    }
}
