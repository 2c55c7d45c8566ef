//! What a rule's header and attributes say.

use rightmost_core::grammar::{Preference, Side};

use super::trees::tree_type;
use super::{Hints, Resolved, RuleId};
use crate::check::attributes::{self, Attributes};
use crate::check::types::Ty;
use crate::diagnostic::Diagnostics;
use crate::prelude::*;
use crate::syntax::{Alternative, Name, Rule, RuleKind, Source};

pub const RULE_ATTRIBUTES: &[&str] = &["inline", "name"];
pub const ALTERNATIVE_ATTRIBUTES: &[&str] =
    &["prec", "shift", "reduce", "fork", "prefer", "infallible"];

/// What holds for every instance of a rule.
#[derive(Default)]
pub struct Facts {
    pub inline: bool,
    /// Its `#[name]`.
    pub label: Option<String>,
    /// One for each alternative.
    pub hints: Vec<Hints>,
    /// The rules that it mentions.
    pub uses: Vec<RuleId>,
    /// Its type, with its parameters left as they are.
    pub ty: Option<Ty>,
}

pub fn facts(rule: &Rule, source: &Source, diagnostics: &mut Diagnostics) -> Facts {
    let (name, attributes) = (&rule.name, Attributes(&rule.attributes));
    let ty = match &rule.kind {
        RuleKind::Plain(ty) => {
            attributes.check("a rule", RULE_ATTRIBUTES, diagnostics);
            ty.as_ref().map(Ty::written)
        }
        RuleKind::Enum(generics) | RuleKind::Struct(generics) => {
            attributes.check_repeats(RULE_ATTRIBUTES, diagnostics);
            Some(tree_type(rule, generics, &source.header, diagnostics))
        }
    };
    for alternative in &rule.alternatives {
        if alternative.variant.is_none() && !matches!(rule.kind, RuleKind::Struct(_)) {
            Attributes(&alternative.attributes).check(
                "an alternative",
                ALTERNATIVE_ATTRIBUTES,
                diagnostics,
            );
            if Attributes(&alternative.attributes).flag("infallible", diagnostics)
                && alternative.gives_result
            {
                diagnostics
                    .error(alternative.place, "an action after `=>?` is not `#[infallible]`");
            }
            for element in &alternative.elements {
                Attributes(&element.attributes).check("a symbol", &[], diagnostics);
            }
        } else {
            Attributes(&alternative.attributes).check_repeats(ALTERNATIVE_ATTRIBUTES, diagnostics);
        }
    }
    let (inline, label) =
        (attributes.flag("inline", diagnostics), attributes.text("name", diagnostics));
    let repeated = |(index, parameter): (usize, &Name)| {
        rule.parameters[..index].iter().any(|p| p.text == parameter.text)
    };
    let problem = if rule.broken {
        None
    } else if rule.alternatives.is_empty() && !rule.is_thinned {
        Some("has no alternatives; the empty alternative is `=> value`")
    } else if !rule.visibility.is_empty() && !rule.parameters.is_empty() {
        Some("has parameters, so it cannot be `pub`; use it from a `pub rule` without any")
    } else if inline && label.is_some() {
        Some("is `#[inline]`, so there is no place where its `#[name]` could be expected")
    } else {
        rule.parameters.iter().enumerate().any(repeated).then_some("has two parameters of one name")
    };
    if let Some(problem) = problem {
        diagnostics.error(name.span, format!("`{name}` {problem}"));
    }
    Facts { inline, label, ty, ..Facts::default() }
}

impl Resolved<'_> {
    pub(super) fn hints(&self, alternative: &Alternative, diagnostics: &mut Diagnostics) -> Hints {
        let (attributes, mut hints) = (Attributes(&alternative.attributes), Hints::default());
        if let Some(name) = attributes.list("prec", "LEVEL", attributes::name, diagnostics) {
            hints.precedence =
                self.tokens.level(&name, diagnostics).zip(attributes.get("prec").map(|a| a.place));
        }
        let is_bare_fork =
            |one: Attributes<'_>| one.get("fork").is_some_and(|it| it.arguments.is_empty());
        hints.forks = attributes.each("fork").any(is_bare_fork);
        for one in attributes.each("prefer") {
            hints.preferred += u32::from(one.flag("prefer", diagnostics));
        }
        for (attribute, side) in
            [("shift", Side::Shift), ("reduce", Side::Reduce), ("fork", Side::Fork)]
        {
            let list = |one: Attributes<'_>| match is_bare_fork(one) {
                true => None,
                false => one.list(attribute, "TOKEN, ...", attributes::names, diagnostics),
            };
            for name in attributes.each(attribute).filter_map(list).flatten().gather() {
                let end = (!name.quoted && name.text == "end")
                    .then_some(rightmost_core::grammar::TerminalId::END);
                match self.tokens.find(&name).or(end) {
                    Some(token)
                        if hints
                            .preferences
                            .iter()
                            .any(|known| known.0 == Preference { token, side }) => {}
                    Some(token) if hints.preferences.iter().any(|known| known.0.token == token) => {
                        diagnostics.error(
                            name.span,
                            format!("this alternative already says what to do on `{name}`"),
                        );
                    }
                    Some(token) => {
                        hints.preferences.push((Preference { token, side }, name.span.into()))
                    }
                    None => self.tokens.unknown(&name, diagnostics),
                }
            }
        }
        hints
    }
}
