//! Turns a fix into changes to the text of a Rust file.

use std::ops::Range;

use rightmost_codegen::Place;
use rightmost_codegen::outline::{Head, Outline};
use rightmost_core::explain::{Fix, Position};
use rightmost_core::grammar::{AlternativeId, Associativity};

use crate::edits::{Edit, Target};
use crate::formats::rust::Call;
use crate::source::Location;
use crate::spec::{Origin, Spec};

/// New text for a stretch of a file. Those at one place go in their order.
pub struct Patch {
    pub location: Location,
    pub text: String,
}

/// The patches that make `fix`, unless `spec` is no Rust file or has no place for one of its edits.
pub fn of_fix(spec: &Spec, fix: &Fix) -> Option<Vec<Patch>> {
    of_edits(spec, &Edit::all_of(fix, spec.grammar(), spec.options))
}

/// The same, for `edits`.
pub fn of_edits(spec: &Spec, edits: &[Edit]) -> Option<Vec<Patch>> {
    let Origin::Rust(call, _) = &spec.origin else { return None };
    let outline = spec.outline().filter(|_| !call.is_translated())?;
    let mut patcher = Patcher { call, outline, patches: Vec::new() };
    edits.iter().try_for_each(|edit| patcher.edit(edit))?;
    Some(patcher.patches)
}

struct Patcher<'a> {
    call: &'a Call,
    outline: &'a Outline,
    patches: Vec<Patch>,
}

impl Patcher<'_> {
    fn edit(&mut self, edit: &Edit) -> Option<()> {
        let outline = self.outline;
        match edit {
            Edit::Remove(name) => {
                let old = outline.head.attributes.iter().filter(|each| each.0 == *name);
                old.for_each(|&(_, place)| self.remove(place));
            }
            Edit::Add(Target::Grammar, text) => self.above(self.at(outline.head.start), text),
            Edit::Add(Target::Rule(name), text) => {
                let rule = outline.rules.iter().find(|rule| rule.name == *name)?;
                self.above(self.at(rule.head.start), text);
            }
            Edit::Add(Target::Alternative(AlternativeId(index)), text) => {
                let mut alternatives = outline.rules.iter().flat_map(|rule| &rule.alternatives);
                let start = self.at(alternatives.nth(*index as usize)?.0);
                self.insert(&start, start.range.start, format!("{text} "));
            }
            Edit::Level(position, associativity, names) => {
                self.level(*position, *associativity, &names.join(" "))?
            }
        }
        Some(())
    }

    fn level(
        &mut self,
        position: Position,
        associativity: Associativity,
        names: &str,
    ) -> Option<()> {
        let (levels, keyword) = (&self.outline.levels, associativity.keyword());
        let line = format!("{keyword} {names};");
        match (position, levels.last()) {
            (Position::Before(level), _) => {
                self.above(self.top(&levels.get(level as usize)?.0), &line)
            }
            (Position::Instead(level), _) => {
                let place = levels.get(level as usize)?.1;
                let (old, all) = (self.at(place.first), self.at(place));
                if old.source.text[old.range.clone()] != *keyword {
                    self.replace(&old, old.range.clone(), keyword.to_owned());
                }
                if !names.is_empty() {
                    self.insert(&all, all.range.end, format!(" {names}"));
                }
            }
            (Position::Last, Some(&(_, last))) => self.below(self.at(last), &line)?,
            (Position::Last, None) => {
                // Beside the header, unless only its parts have rules.
                let header = self.at(self.outline.head.start).source;
                let mut tops = self.outline.rules.iter().map(|rule| self.top(&rule.head));
                let own = tops.clone().find(|top| top.source.path == header.path);
                let top = own.or_else(|| tops.next())?;
                self.above(top, &line);
            }
        }
        Some(())
    }

    fn at(&self, place: impl Into<Place>) -> Location {
        self.call.locate(place.into())
    }

    /// The start of a declaration, with its attributes and the lines of comment just above it.
    fn top(&self, head: &Head) -> Location {
        let mut top = self.at(head.attributes.first().map_or(head.start, |first| first.1.first));
        let text = &top.source.text;
        while let Some(margin) = margin(text, top.range.start)
            && let Some(above) = text[..top.range.start - margin.len()].strip_suffix('\n')
            && let line = above.rsplit('\n').next().unwrap_or(above).trim_start()
            && (line.starts_with("//") || line.starts_with("#[") && line.ends_with(']'))
        {
            top.range.start = above.len() - line.len();
        }
        top
    }

    /// Puts `text` before `next`, on a line of its own if that has one.
    fn above(&mut self, next: Location, text: &str) {
        let gap = margin(&next.source.text, next.range.start).map(|margin| format!("\n{margin}"));
        self.insert(&next, next.range.start, format!("{text}{}", gap.as_deref().unwrap_or(" ")));
    }

    /// Puts `text` after the `;` that ends `last`, on a line of its own if that has one.
    fn below(&mut self, last: Location, text: &str) -> Option<()> {
        let (all, end) = (&last.source.text, last.range.end);
        let rest = all[end..].trim_start().strip_prefix(';')?;
        let line = rest.split('\n').next().unwrap_or(rest);
        let ends_line = line.trim().is_empty() || line.trim_start().starts_with("//");
        let after = all.len() - rest.len();
        match margin(all, last.range.start).filter(|_| ends_line) {
            Some(margin) => self.insert(&last, after + line.len(), format!("\n{margin}{text}")),
            None => self.insert(&last, after, format!(" {text}")),
        }
        Some(())
    }

    /// Takes out what is at `place`, and the white space after it.
    fn remove(&mut self, place: Place) {
        let old = self.at(place);
        let text = &old.source.text;
        let end = text.len() - text[old.range.end..].trim_start().len();
        self.replace(&old, old.range.start..end, String::new());
    }

    fn insert(&mut self, file: &Location, at: usize, text: String) {
        self.replace(file, at..at, text);
    }

    fn replace(&mut self, file: &Location, range: Range<usize>, text: String) {
        self.patches.push(Patch { location: file.source.at(range), text });
    }
}

/// What stands before `at` on its line, if that is only white space.
fn margin(text: &str, at: usize) -> Option<&str> {
    text[..at].rsplit('\n').next().filter(|before| before.trim().is_empty())
}
