//! Says what an edit has done.

use rightmost_core::explain::{Fix, Position};

use crate::edits::{Edit, Target};
use crate::patch;
use crate::spec::Spec;

/// A line for each of `edits` that changes a file, and then what `fix` makes inputs mean.
pub fn report(spec: &Spec, edits: &[Edit], fix: Option<&Fix>) -> Vec<String> {
    let line = |edit: &Edit| {
        let patch = patch::of_edits(spec, std::slice::from_ref(edit))?.pop()?;
        Some(format!("{}: {}", patch.location.source.path, describe(spec, edit)))
    };
    let groupings = fix.iter().flat_map(|fix| &fix.groupings);
    edits.iter().filter_map(line).chain(groupings.map(|each| format!("    {each}"))).collect()
}

fn describe(spec: &Spec, edit: &Edit) -> String {
    match edit {
        Edit::Remove(name) => format!("remove `#[{name}]`"),
        Edit::Add(Target::Grammar, text) => format!("add `{text}` to the grammar"),
        Edit::Add(Target::Rule(name), text) => format!("add `{text}` to the rule `{name}`"),
        Edit::Add(Target::Alternative(id), text) => {
            let rules = spec.outline().into_iter().flat_map(|outline| &outline.rules);
            let mut owners = rules.flat_map(|rule| rule.alternatives.iter().map(|_| &*rule.name));
            let rule = owners.nth(id.index()).unwrap_or_default();
            match &*spec.grammar().written.alternatives[*id].text {
                "" => format!("add `{text}` to the empty alternative of `{rule}`"),
                symbols => format!("add `{text}` to `{symbols}` in `{rule}`"),
            }
        }
        Edit::Level(Position::Instead(level), associativity, names) => match &names[..] {
            [] => format!("make level {} `{}`", level + 1, associativity.keyword()),
            _ => format!("add `{}` to level {}", names.join(" "), level + 1),
        },
        Edit::Level(_, associativity, names) => {
            format!("add `{} {};`", associativity.keyword(), names.join(" "))
        }
    }
}
