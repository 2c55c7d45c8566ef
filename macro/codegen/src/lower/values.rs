//! Decides how each alternative and group computes its value.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use rightmost_core::hash::{Map, Set};

use super::terms::{Term, TermId, Terms};
use super::{Action, Combine, Resolved, RuleId};
use crate::check::attributes::Attributes;
use crate::check::types::{Ty, mentions, substitute};
use crate::diagnostic::{Diagnostics, Place};
use crate::prelude::*;
use crate::quoting::{quote, site};
use crate::syntax::{Alternative, Code, RuleKind, joined, may_fail};

impl Resolved<'_> {
    pub(super) fn assign_values(&mut self, diagnostics: &mut Diagnostics) {
        let rules = self.rules;
        let instantiated: Set<_> =
            self.instances.iter().skip(rules.len()).map(|instance| instance.rule).collect();
        let (mut faulty, mut shared) = (Set::default(), Map::default());
        for index in 0..self.instances.len() {
            let id = self.instances[index].rule;
            let rule = &rules[id.index()];
            if index < rules.len() && instantiated.contains(&id) {
                continue;
            }
            for (position, alternative) in rule.alternatives.iter().enumerate() {
                if !self.instances[index].bodies[position].holds {
                    continue;
                }
                let combine = if alternative.variant.is_some()
                    || matches!(rule.kind, RuleKind::Struct(_))
                {
                    continue;
                } else if let Some(code) = &alternative.action {
                    match self.sameness(index, position, code) {
                        Some(key) => Combine::clone(
                            shared.entry(key).or_insert_with(|| self.call(index, position, code)),
                        ),
                        None => self.call(index, position, code),
                    }
                } else if alternative.broken {
                    continue;
                } else {
                    match self.pass_on(index, position) {
                        Ok(combine) => combine,
                        Err(message) => {
                            // Instances of one rule would all say the same.
                            if faulty.insert((id, position)) {
                                diagnostics.error(alternative.place, message);
                            }
                            continue;
                        }
                    }
                };
                self.instances[index].bodies[position].combine = combine;
            }
        }
        self.declare_trees(diagnostics);
        for index in 0..self.instances.len() {
            for position in 0..self.instances[index].bodies.len() {
                let body = &self.instances[index].bodies[position];
                let (Combine::Call { arguments: used, .. } | Combine::Select(used)) = &body.combine
                else {
                    continue;
                };
                for term in used.iter().map(|&n| body.terms[n]).gather() {
                    self.want(term, diagnostics);
                }
            }
        }
    }

    fn alternative(&self, instance: usize, position: usize) -> &Alternative {
        &self.rules[self.instances[instance].rule.index()].alternatives[position]
    }

    pub(super) fn span_type(&self) -> Ty {
        let types = &self.types;
        Ty::new(quote!(#types::Span))
    }

    /// All that the action of a parameterised rule depends on. Instances that agree in it share one.
    fn sameness(
        &self,
        index: usize,
        position: usize,
        code: &Code,
    ) -> Option<(RuleId, usize, Vec<String>)> {
        let (instance, alternative) = (&self.instances[index], self.alternative(index, position));
        if instance.arguments.is_empty() || instance.arguments.contains(&Terms::UNKNOWN) {
            return None;
        }
        let terms = alternative.elements.iter().zip(&instance.bodies[position].terms);
        let bound = terms.filter(|(element, _)| element.binding.is_some()).map(|(_, term)| term);
        let types = bound.chain(Some(&instance.term)).map(|&term| &self.terms.all[term].ty);
        let mut arguments = self.substitution(instance.rule, &instance.arguments);
        arguments.retain(|(name, _)| mentions(code.tokens.clone(), name));
        let keys = types
            .chain(arguments.into_iter().map(|(_, ty)| ty))
            .map(|ty| Some(ty.key()?.to_owned()));
        Some((instance.rule, position, keys.collect::<Option<_>>()?))
    }

    /// The user's action.
    fn call(&mut self, index: usize, position: usize, code: &Code) -> Combine {
        let (instance, alternative) = (&self.instances[index], self.alternative(index, position));
        let span = alternative.span_binding.as_ref();
        let mut parameters =
            Vec::from_iter(span.map(|name| (name.to_token_stream(), self.span_type())));
        let mut arguments = Vec::new();
        for (n, element) in alternative.elements.iter().enumerate() {
            if let Some(pattern) = &element.binding {
                parameters.push((
                    pattern.tokens.clone(),
                    self.terms.all[instance.bodies[position].terms[n]].ty.clone(),
                ));
                arguments.push(n);
            }
        }
        let mut substitution = self.substitution(instance.rule, &instance.arguments);
        substitution.retain(|(name, _)| !alternative.binds(name));
        let lints = [&self.rules[instance.rule.index()].attributes, &alternative.attributes];
        let body = substitute(code.tokens.clone(), &substitution);
        let is_infallible = Attributes(&alternative.attributes).get("infallible").is_some();
        let action = Action {
            body: if alternative.gives_result { quote!(return #body) } else { body },
            parameters,
            result: self.terms.all[instance.term].ty.clone(),
            fallible: alternative.gives_result || !is_infallible && may_fail(code.tokens.clone()),
            lints: lints
                .map_both(|list| Attributes(list).copy(|name| name == "allow"))
                .into_iter()
                .streamed(),
            origin: Some((instance.rule, position)),
            only_for_editor: alternative.broken || instance.arguments.contains(&Terms::UNKNOWN),
        };
        let span = span.is_some();
        Combine::Call { action: self.actions.push(action), span, arguments: arguments.into() }
    }

    /// An alternative without an action passes on its one value.
    fn pass_on(&mut self, index: usize, position: usize) -> Result<Combine, String> {
        let instance = &self.instances[index];
        let (ty, terms) =
            (self.terms.all[instance.term].ty.clone(), &instance.bodies[position].terms);
        if ty.key().is_none() || terms.iter().any(|&term| self.terms.all[term].ty.is_unknown()) {
            return Ok(Combine::Select([].into()));
        }
        match self.terms.valued(terms)[..] {
            [only] => {
                let place = self.alternative(index, position).elements[only].symbol.place;
                Ok(self.convert(&terms.clone(), &[only], &ty, place))
            }
            [] => {
                Err("no symbol here has a value to pass on; add an action: `=> value`".to_owned())
            }
            ref several => Err(format!(
                "several symbols here have a value ({}); bind those you need and add an action: `=> value`",
                joined(
                    several.iter().map(|&n| format!("`{}`", self.terms.all[terms[n]].name)),
                    ", "
                )
            )),
        }
    }

    /// The `selected` values of `terms`, as a `ty`. If the types are spelled differently, the
    /// compiler decides whether they agree, and says so at `place` if they do not.
    fn convert(&mut self, terms: &[TermId], selected: &[usize], ty: &Ty, place: Place) -> Combine {
        let types: Vec<Ty> = selected.iter().map(|&n| self.terms.all[terms[n]].ty.clone()).gather();
        if Ty::tuple(&types).key() == ty.key() {
            return Combine::Select(selected.into());
        }
        let name = |n| Ident::new(&format!("__value{n}"), site().located_at(place.first));
        let names: Vec<TokenStream> = selected.iter().map(|n| name(n).into_token_stream()).gather();
        let body = if let [only] = &names[..] { only.clone() } else { quote!((#(#names),*)) };
        let action = self.actions.push(Action::ours(
            names.into_iter().zip(types).gather(),
            body,
            ty.clone(),
        ));
        Combine::Call { action, span: false, arguments: selected.into() }
    }

    /// Notes that the value of `term` is looked at, and so those that it is made of.
    fn want(&mut self, term: TermId, diagnostics: &mut Diagnostics) {
        let info = &mut self.terms.all[term];
        if std::mem::replace(&mut info.wanted, true) {
            return;
        }
        let (ty, place) = (info.ty.clone(), info.place);
        match info.term.clone() {
            Term::Optional(inner)
            | Term::List(inner, _)
            | Term::OrEmpty(inner, _)
            | Term::Spanned(inner) => {
                self.want(inner, diagnostics);
            }
            Term::Group(choices, picked) if !ty.is_unknown() => {
                let mut combines = Vec::new();
                for (choice, selected) in choices.iter().zip(picked) {
                    if selected.is_empty() && !ty.is_unit() {
                        let message = "this group's value is used, but not all of its choices have one; \
                                       make it a rule, with an action for each";
                        diagnostics.error(place, message);
                        return;
                    }
                    selected.iter().for_each(|&n| self.want(choice[n], diagnostics));
                    combines.push(self.convert(choice, &selected, &ty, place));
                }
                self.groups.insert(term, combines);
            }
            Term::Unknown
            | Term::Token(_)
            | Term::Rule(..)
            | Term::Group(..)
            | Term::Position(_)
            | Term::Constant(_) => {}
        }
    }
}

impl Action {
    /// An action that the user did not write.
    pub fn ours(parameters: Vec<(TokenStream, Ty)>, body: TokenStream, result: Ty) -> Self {
        Self {
            parameters,
            body,
            result,
            fallible: false,
            lints: TokenStream::new(),
            origin: None,
            only_for_editor: false,
        }
    }
}
