//! Words the fixes, in the notation of the grammar's file.

use crate::collections::sorted::sort_by_key;
use crate::construction::{Construction, Options};
use crate::explain::fix::levels::{self, Line, Position};
use crate::explain::fix::{Change, Fix, attributes};
use crate::explain::names::{self, declared_name, fill, list, paragraph};
use crate::explain::{Cause, Cost, Dialect, Grouping, Verdict};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Side, Symbol, TerminalId};
use crate::prelude::*;

const LABEL: &str = "help: ";

/// The most samples of how operators group.
const MOST_SAMPLES: usize = 4;

/// A `help:` for each fix that `dialect` can express, or else advice.
pub fn help(grammar: &Grammar, cause: &Cause, dialect: Dialect) -> String {
    let is_fork = |fix: &&Fix| matches!(fix.change, Change::Fork(_));
    let (forks, others): (Vec<_>, Vec<_>) = cause.fixes.iter().partition(is_fork);
    let only_settles = |fix: &&Fix| {
        matches!(fix.change, Change::Prefer(..) | Change::ShiftByLevels(_))
            && fix.cost != Cost::Nothing
    };
    let is_unwritable = |fix: &&Fix| offer(grammar, cause, fix, dialect, "", "").is_none();
    let needs_advice = others.iter().all(is_unwritable)
        || cause.verdict != Verdict::Ambiguous && others.iter().all(only_settles);
    // Giving up a reading that some input needs is a poor fix, so the better ways come first. A fork
    // is offered only if every other fix is such.
    let (forks, others) = (forks.into_iter().map(Some), others.into_iter().map(Some));
    let mut helps = Vec::new();
    for fix in forks.chain(needs_advice.then_some(None)).chain(others) {
        let lead = if helps.is_empty() { "" } else { "or, " };
        helps.extend(match fix {
            Some(fix) => offer(grammar, cause, fix, dialect, LABEL, lead),
            None => Some(paragraph(LABEL, &format!("{lead}{}", advice(cause.verdict)))),
        });
    }
    helps.join("\n")
}

/// `fix` and its cost, beside a `label` and after a `lead`, if `dialect` can express it.
pub fn offer(
    grammar: &Grammar,
    cause: &Cause,
    fix: &Fix,
    dialect: Dialect,
    label: &str,
    lead: &str,
) -> Option<String> {
    let help = Help { grammar, cause, is_yacc: dialect == Dialect::Yacc };
    let is_repeat = !lead.is_empty() && matches!(cause.fixes[0].change, Change::LevelsAndForks(..));
    let mut parts = match fix.change {
        Change::Levels(..) if is_repeat => {
            vec![Part::Text("do the same without `#[fork]`.".to_owned())]
        }
        _ => help.change(fix)?,
    };
    parts.extend(help.cost(fix).map(Part::Text));
    let margin = |more: usize| " ".repeat(label.len() + more);
    let line = |(index, part): (usize, Part)| match part {
        Part::Text(text) if index == 0 => paragraph(label, &format!("{lead}{text}")),
        Part::Text(text) => paragraph(&margin(0), &text),
        Part::Paste(line) => fill(line.split(' '), &margin(4), &margin(8)),
    };
    Some(parts.into_iter().enumerate().map(line).gather().join("\n"))
}

fn advice(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Ambiguous | Verdict::Duplicate => {
            "remove one of the two alternatives, or change it so that it no longer matches there"
        }
        Verdict::Construction => "try the default construction",
        Verdict::Incidental => "mend the other conflicts first",
        Verdict::ReadsCycle => {
            "make the recursive alternative begin with something that cannot be empty"
        }
        Verdict::Lookahead(_) | Verdict::Undecided(_) => {
            "have both readings use the same rules up to the point where they differ, or start one with a token of its own"
        }
    }
}

enum Part {
    Text(String),
    Paste(String),
}

struct Help<'a> {
    grammar: &'a Grammar,
    cause: &'a Cause,
    is_yacc: bool,
}

impl Help<'_> {
    /// What to do, unless the dialect has no way to.
    fn change(&self, fix: &Fix) -> Option<Vec<Part>> {
        let inline = || Vec::from_iter((!self.is_yacc).then(|| "#[inline]".to_owned()));
        let (text, paste) = match &fix.change {
            Change::Construction(weaker) => (self.construction(*weaker), Vec::new()),
            Change::Lookahead(k) => self.lookahead(*k),
            Change::Inline(rules) => {
                (format!("to put the decision off, {}", self.inline(rules, "this")), inline())
            }
            Change::InlineOperators(rules) => {
                let purpose =
                    "to leave only conflicts between operators, which declarations can settle";
                (format!("{purpose}, {}", self.inline(rules, "this")), inline())
            }
            Change::Levels(rules, lines) => return Some(self.levels(rules, lines, &[], fix)),
            Change::LevelsAndForks(lines, forks) => {
                return Some(self.levels(&[], lines, forks, fix));
            }
            Change::Prefer(production, side, tokens) if !self.is_yacc => {
                let place = names::alternative(self.grammar, *production);
                let text = format!("{}, write this before {place}", self.always(fix));
                (text, vec![attributes::preference(self.grammar, *side, tokens)])
            }
            Change::ShiftByLevels(lines) if self.is_yacc => {
                let text = format!("{}, {} and declare", self.always(fix), self.naming(&lines[0]));
                (text, lines.iter().map(|line| self.line(line)).gather())
            }
            Change::Fork(marked) if !self.is_yacc => return Some(self.fork(marked, fix)),
            Change::Prefer(..) | Change::ShiftByLevels(_) | Change::Fork(_) => return None,
        };
        let text = if paste.is_empty() { text } else { text + ":" };
        Some(std::iter::once(Part::Text(text)).chain(paste.into_iter().map(Part::Paste)).gather())
    }

    /// What it loses. That goes without saying for a change that only puts the decision off.
    fn cost(&self, fix: &Fix) -> Option<String> {
        let settles = !matches!(
            fix.change,
            Change::Construction(_)
                | Change::Lookahead(_)
                | Change::Inline(_)
                | Change::InlineOperators(_)
        );
        Some(match &fix.cost {
            Cost::Nothing => settles.then_some("No input is lost.")?.to_owned(),
            Cost::Unknown => "No input was found that this loses, but there may be one.".to_owned(),
            Cost::Loses(losses) => {
                let (mut losses, mut inputs) = (Vec::from_iter(losses), Vec::new());
                sort_by_key(&mut losses, |loss| loss.input.len());
                for input in losses.iter().map(|loss| names::input(self.grammar, loss)) {
                    inputs.extend((!inputs.contains(&input)).then_some(input));
                }
                format!("But the parser would then refuse {}.", list(inputs))
            }
        })
    }

    fn fork(&self, marked: &[ProductionId], fix: &Fix) -> Vec<Part> {
        // Every one must be named, however many they are.
        let places = marked.iter().map(|&id| names::alternative(self.grammar, id)).gather();
        let place = if places.is_empty() { "`grammar`".to_owned() } else { places.join(" and ") };
        let text = format!("to follow both readings until one fails, write this before {place}:");
        let mut parts = vec![Part::Text(text), Part::Paste("#[fork]".to_owned())];
        parts.extend(attributes::obstacles_to_forks(self.cause.options).map(|name| {
            Part::Text(format!(
                "Also remove the grammar's `#[{name}]`, which does not go with forks."
            ))
        }));
        if self.cause.verdict == Verdict::Ambiguous {
            let winner = 1 + fix.change.reading(&self.cause.choices[0]);
            let text =
                format!("If neither fails, ({winner}) wins, unless the other has `#[prefer]`.");
            parts.push(Part::Text(text));
        }
        parts
    }

    fn construction(&self, weaker: Option<Construction>) -> String {
        let (old, default) =
            (self.cause.options.construction.name(), Construction::default().name());
        let spell = |name: &str| match self.is_yacc {
            true => format!("--construction {name}"),
            false => format!("#[construction({name})]"),
        };
        let text = match self.is_yacc {
            true => format!("use the default construction: `{}`", spell(default)),
            false => {
                format!("remove `{}`: the default, `{default}`, has no conflict here", spell(old))
            }
        };
        let also = weaker.map(|weaker| format!("; `{}` is also enough", spell(weaker.name())));
        text + &also.unwrap_or_default()
    }

    fn lookahead(&self, k: usize) -> (String, Vec<String>) {
        let old = self.cause.options;
        let kept = Options::new(Some(old.construction), Some(k));
        let new = kept.map_or(Construction::Pager, |options| options.construction);
        if self.is_yacc {
            let text = format!(
                "let the parser see {k} tokens: `--construction {} --lookahead {k}`",
                new.name()
            );
            return (text, Vec::new());
        }
        let place = if old.lookahead > 1 {
            format!("in place of `#[lookahead({})]`", old.lookahead)
        } else if old.construction == new || old.construction == Construction::default() {
            "before `grammar`".to_owned()
        } else {
            format!("in place of `#[construction({})]`", old.construction.name())
        };
        (
            format!("to let the parser see {k} tokens, write this {place}"),
            vec![format!("#[lookahead({k})]")],
        )
    }

    fn inline(&self, rules: &[NonterminalId], attribute: &str) -> String {
        let names = list(
            rules.iter().map(|&rule| format!("`{}`", declared_name(self.grammar, rule))).gather(),
        );
        match (self.is_yacc, rules.len()) {
            (true, 1) => format!("write out the alternatives of {names} wherever it is used"),
            (true, _) => format!("write out the alternatives of {names} wherever they are used"),
            (false, 1) => format!("write {attribute} before the rule {names}"),
            (false, _) => format!("write {attribute} before each of the rules {names}"),
        }
    }

    fn levels(
        &self,
        rules: &[NonterminalId],
        lines: &[Line],
        forks: &[(ProductionId, Vec<TerminalId>)],
        fix: &Fix,
    ) -> Vec<Part> {
        let mut text = "declare how the operators group".to_owned();
        if lines.len() > 1 || lines[0].position != Position::Last {
            text += ". Order matters, so check it: later lines bind tighter";
        }
        let (mut parts, mut namings) = (vec![Part::Text(text + ":")], Vec::new());
        for line in lines {
            namings.extend((!line.productions.is_empty()).then(|| self.naming(line)));
            parts.push(Part::Paste(self.line(line)));
        }
        if !rules.is_empty() {
            let marked = self.inline(rules, "`#[inline]`");
            namings.push(format!("{marked}, so that each operator keeps its own precedence"));
        }
        namings.extend(forks.iter().map(|(id, tokens)| {
            let attribute = attributes::preference(self.grammar, Side::Fork, tokens);
            format!("write `{attribute}` before {}", names::alternative(self.grammar, *id))
        }));
        parts.extend(namings.into_iter().map(|step| Part::Text(format!("Also {step}."))));
        let samples = fix.groupings.iter().filter(|each| !each.is_tie).take(MOST_SAMPLES);
        let samples = samples.map(Grouping::to_string).gather();
        parts.extend((!samples.is_empty()).then(|| Part::Text(format!("Then {}.", list(samples)))));
        let sign = if self.is_yacc { "%" } else { "" };
        parts.push(Part::Text(format!(
            "With `{sign}left`, `a - b - c` means `(a - b) - c`; with `{sign}right`, `a - (b - c)`."
        )));
        parts
    }

    /// How to give the productions of `line` its level.
    fn naming(&self, line: &Line) -> String {
        let name = line.reference(self.grammar);
        let mut places =
            line.productions.iter().map(|&id| names::alternative(self.grammar, id)).gather();
        places.dedup();
        // Every one must be named, however many they are.
        let places = places.join(" and ");
        match self.is_yacc {
            true => format!("write `%prec {name}` after {places}"),
            false => format!("write `#[prec({name})]` before {places}"),
        }
    }

    fn line(&self, line: &Line) -> String {
        let keyword = line.associativity.keyword();
        let mut words = line.tokens.iter().map(|&token| self.token(token)).gather();
        words.extend(line.name.clone());
        let level = |level| match levels::tokens(self.grammar, level).next() {
            Some(token) => format!("the line with {}", self.token(token)),
            None => format!("precedence line {}", level + 1),
        };
        let has_levels = self.grammar.terminals.iter().any(|token| token.precedence.is_some());
        let comment = match line.position {
            Position::Before(next) => format!("  // before {}", level(next)),
            Position::Instead(old) => format!("  // in place of {}", level(old)),
            Position::Last if has_levels => "  // after the other levels".to_owned(),
            Position::Last => String::new(),
        };
        let (start, end) = if self.is_yacc { ("%", "") } else { ("", ";") };
        format!("{start}{keyword} {}{end}{comment}", words.join(" "))
    }

    fn token(&self, token: TerminalId) -> String {
        names::written(self.grammar, Symbol::Terminal(token))
    }

    fn always(&self, fix: &Fix) -> String {
        format!("to always take ({})", 1 + fix.change.reading(&self.cause.choices[0]))
    }
}
