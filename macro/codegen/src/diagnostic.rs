//! Errors and warnings, each at the user's own tokens.

use proc_macro2::Span;

use crate::prelude::*;

/// A run of tokens. Stable Rust cannot join spans, so it keeps both ends.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

impl Place {
    /// From the start of `self` to the end of `other`.
    pub(crate) fn to(self, other: impl Into<Self>) -> Self {
        Self { first: self.first, last: other.into().last }
    }
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// One message.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// How grave it is.
    pub severity: Severity,
    /// Where it points.
    pub place: Place,
    /// A headline, and perhaps more lines.
    pub message: String,
    /// Another place that is involved, and a phrase for it such as "the other alternative".
    pub related: Option<(Place, &'static str)>,
}

/// The messages about one grammar, in the order they were found.
#[derive(Debug, Default)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    pub(crate) fn error(
        &mut self,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.add(Severity::Error, place.into(), message.into())
    }

    pub(crate) fn warning(
        &mut self,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.add(Severity::Warning, place.into(), message.into())
    }

    fn add(&mut self, severity: Severity, place: Place, message: String) -> &mut Diagnostic {
        let index = self.0.len();
        self.0.push(Diagnostic { severity, place, message, related: None });
        &mut self.0[index]
    }

    pub(crate) fn syntax(&mut self, error: &syn::Error) {
        self.error(error.span(), error.to_string());
    }

    /// How many errors there are.
    pub fn errors(&self) -> usize {
        self.0.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count()
    }
}

impl Diagnostic {
    pub(crate) fn related(&mut self, place: impl Into<Place>, what: &'static str) {
        self.related = Some((place.into(), what));
    }
}

/// "; did you mean `x`?" for the candidate nearest to `name`, or nothing if none is near.
pub(crate) fn did_you_mean<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> String {
    nearest(name, &Vec::from_iter(candidates))
}

fn nearest(name: &str, candidates: &[&str]) -> String {
    let letters: Vec<char> = name.to_lowercase().chars().gather();
    let most = (letters.len() / 3).max(1);
    let near = candidates.iter().filter_map(|&candidate| {
        if candidate.len().abs_diff(name.len()) > most + 2 || name.len() > 100 {
            return None;
        }
        let other: Vec<char> = candidate.to_lowercase().chars().gather();
        let distance = edit_distance(&letters, &other);
        (distance <= most && distance < letters.len()).then_some((distance, candidate))
    });
    near.min().map(|(_, candidate)| format!("; did you mean `{candidate}`?")).unwrap_or_default()
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let (mut before, mut previous): (Vec<usize>, Vec<usize>) = (Vec::new(), (0..=b.len()).gather());
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best =
                (previous[j] + usize::from(a[i] != b[j])).min(previous[j + 1].min(row[j]) + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(before[j - 1] + 1);
            }
            row.push(best);
        }
        before = std::mem::replace(&mut previous, row);
    }
    previous[b.len()]
}

/// "`a`, `b` or `c`".
pub(crate) fn one_of(names: &[&str]) -> String {
    let names: Vec<String> = names.iter().map(|name| format!("`{name}`")).gather();
    match &names[..] {
        [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
        _ => names.concat(),
    }
}
