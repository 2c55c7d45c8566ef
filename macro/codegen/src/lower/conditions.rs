//! Decides which alternatives each instance of a rule has.

use quote::ToTokens;
use rightmost_core::index::IdVec;

use super::terms::{Carries, Term, TermId, Terms};
use super::{Resolved, RuleId};
use crate::check::attributes::Attributes;
use crate::check::types::Ty;
use crate::diagnostic::{Diagnostics, Place, did_you_mean};
use crate::prelude::*;
use crate::syntax::{Condition, Name, Rule};

fn position(rule: &Rule, name: &Name) -> Option<usize> {
    rule.parameters.iter().position(|parameter| !name.quoted && parameter.text == name.text)
}

impl Resolved<'_> {
    /// The term for `name` as the argument of a `const` parameter, in an instance of `rule`.
    pub(super) fn constant(&mut self, name: &Name, rule: RuleId, arguments: &[TermId]) -> TermId {
        let text = match position(&self.rules[rule.index()], name).map(|n| arguments[n]) {
            Some(Terms::UNKNOWN) => return Terms::UNKNOWN,
            Some(argument) => self.terms.all[argument].name.clone(),
            None => name.to_string(),
        };
        let term = Term::Constant(text.clone());
        self.terms.find(&term).unwrap_or_else(|| {
            // In an action, a parameter gives way to its "type", which here is its value.
            let value = match text.parse::<bool>() {
                Ok(flag) => flag.into_token_stream(),
                Err(_) => text.parse().unwrap_or_default(),
            };
            self.terms.add(term, text, Ty::new(value), Carries::Nothing, name.span.into())
        })
    }

    /// Whether `condition` holds in an instance of `rule`, unless an argument is unknown.
    pub(super) fn holds(
        &self,
        condition: &Condition,
        rule: &Rule,
        arguments: &[TermId],
    ) -> Option<bool> {
        let argument = |name| {
            let term = Some(arguments[position(rule, name)?]).filter(|&it| it != Terms::UNKNOWN)?;
            Some(self.terms.all[term].name.clone())
        };
        let each = |parts: &[Condition]| -> Option<Vec<bool>> {
            parts.iter().map(|part| self.holds(part, rule, arguments)).collect()
        };
        Some(match condition {
            Condition::Flag(name) => argument(name)? == "true",
            Condition::Equal(name, other) if position(rule, other).is_some() => {
                argument(name)? == argument(other)?
            }
            Condition::Equal(name, value) => argument(name)? == value.to_string(),
            Condition::Not(inner) => !self.holds(inner, rule, arguments)?,
            Condition::All(parts) => !each(parts)?.contains(&false),
            Condition::Any(parts) => each(parts)?.contains(&true),
        })
    }

    /// Reports guards that test what is no parameter, or for what the parameter never is.
    pub(super) fn check_guards(&self, all_allowed: bool, diagnostics: &mut Diagnostics) {
        for (id, rule) in self.facts.ids().zip(self.rules) {
            for alternative in &rule.alternatives {
                let Some(guard) = &alternative.guard else { continue };
                let lints = [&rule.attributes, &alternative.attributes];
                let is_allowed =
                    all_allowed || lints.iter().any(|it| Attributes(it).allow_unused());
                guard.tests(&mut |name, value| {
                    let value = value.map(|value| (value, is_allowed));
                    self.check_test(id, name, value, diagnostics);
                });
            }
        }
    }

    /// `value` is what `name` is compared to, and whether it may be one that is never passed.
    fn check_test(
        &self,
        id: RuleId,
        name: &Name,
        value: Option<(&Name, bool)>,
        diagnostics: &mut Diagnostics,
    ) {
        let rule = &self.rules[id.index()];
        let Some(tested) = position(rule, name) else {
            let hint = did_you_mean(&name.text, rule.parameters.iter().map(|it| it.text.as_str()));
            diagnostics
                .error(name.span, format!("`{}` has no parameter `{name}`{hint}", rule.name));
            return;
        };
        let instances = self
            .instances
            .iter()
            .filter(|it| it.rule == id && it.arguments[tested] != Terms::UNKNOWN);
        let given: Vec<(&str, Place)> = instances
            .map(|it| {
                (self.terms.all[it.arguments[tested]].name.as_str(), self.terms.all[it.term].place)
            })
            .gather();
        match value {
            None => {
                if let Some((other, place)) = given.iter().find(|it| it.0.parse::<bool>().is_err())
                {
                    let message =
                        format!("`{name}` must be `true` or `false`, but is given `{other}`");
                    diagnostics.error(name.span, message).related(*place, "the use");
                }
            }
            Some((value, false)) if position(rule, value).is_none() && !given.is_empty() => {
                let text = value.to_string();
                if given.iter().all(|it| it.0 != text) {
                    let hint = did_you_mean(&text, given.iter().map(|it| it.0));
                    diagnostics.warning(value.span, format!("`{name}` is never `{text}`{hint}"));
                }
            }
            Some(_) => {}
        }
    }

    /// The terms that guards and `#[cfg]` have left with nothing to match. An alternative that needs
    /// one is left out in turn.
    pub(super) fn absent(&self) -> IdVec<TermId, bool> {
        let mut absent = IdVec::filled(false, self.terms.all.len());
        let mut has_grown =
            self.instances.iter().any(|it| it.bodies.iter().all(|body| !body.holds));
        while std::mem::take(&mut has_grown) {
            let lacks =
                |absent: &IdVec<TermId, bool>, terms: &[TermId]| terms.iter().any(|&it| absent[it]);
            for instance in &self.instances {
                if instance.bodies.iter().all(|body| !body.holds || lacks(&absent, &body.terms)) {
                    has_grown |= !std::mem::replace(&mut absent[instance.term], true);
                }
            }
            for (id, info) in self.terms.all.entries() {
                let is_absent = match &info.term {
                    Term::List(inner, _) | Term::Spanned(inner) => absent[*inner],
                    Term::Group(choices, _) => choices.iter().all(|choice| lacks(&absent, choice)),
                    _ => false,
                };
                has_grown |= is_absent && !std::mem::replace(&mut absent[id], true);
            }
        }
        absent
    }
}
