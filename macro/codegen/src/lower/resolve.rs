//! Resolves names, and makes an instance of a parameterised rule for each list of arguments.

use proc_macro2::TokenStream;
use rightmost_core::hash::{Map, Set};
use rightmost_core::index::IdVec;

use super::endless::endless_rules;
use super::facts::{Facts, facts};
use super::positions::Turns;
use super::terms::{Carries, Term, TermId, Terms};
use super::{Action, ActionId, Combine, RuleId, Tree};
use crate::check::attributes::Attributes;
use crate::check::tokens::Tokens;
use crate::check::types::{Ty, substitute};
use crate::diagnostic::{Diagnostics, Place, did_you_mean};
use crate::prelude::*;
use crate::syntax::{Name, Repetition, Rule, Source, Symbol, SymbolKind, joined};

/// The most instances of parameterised rules, and the longest that one's name may be.
const MOST_INSTANCES: usize = 10_000;
const LONGEST_NAME: usize = 2_000;

/// A symbol that every grammar has, as the editor shows it.
pub struct BuiltIn {
    pub name: &'static str,
    pub parameters: &'static [&'static str],
    pub ty: &'static str,
    pub doc: &'static str,
}

const fn list(name: &'static str, doc: &'static str) -> BuiltIn {
    BuiltIn { name, parameters: &["X", "Sep"], ty: "Vec<X>", doc }
}

pub const BUILT_IN: [BuiltIn; 6] = [
    list("list", "Zero or more `X`, with `Sep` between them."),
    list("list1", "One or more `X`, with `Sep` between them."),
    list("trailing", "Zero or more `X`, with `Sep` between them and perhaps after the last."),
    BuiltIn { name: "spanned", parameters: &["X"], ty: "(X, Span)", doc: "An `X` and its span." },
    BuiltIn { name: "error", parameters: &[], ty: "Error", doc: "Input that recovery skips." },
    BuiltIn { name: "same_line", parameters: &[], ty: "()", doc: "No line break may come here." },
];

/// A rule with arguments for its parameters, if it has any.
pub struct Instance {
    pub term: TermId,
    pub rule: RuleId,
    pub arguments: Vec<TermId>,
    /// One for each of the rule's alternatives.
    pub bodies: Vec<Body>,
}

pub struct Body {
    /// Whether its guard holds. If not, it has no terms.
    pub holds: bool,
    pub terms: Vec<TermId>,
    pub combine: Combine,
}

/// The rules with every name resolved. It is complete, errors or not, for the editor's sake.
pub struct Resolved<'a> {
    pub rules: &'a [Rule],
    pub facts: IdVec<RuleId, Facts>,
    pub tokens: Tokens<'a>,
    pub terms: Terms,
    pub instances: Vec<Instance>,
    pub actions: IdVec<ActionId, Action>,
    /// How each choice of a group gives its value, for the groups whose value is wanted.
    pub groups: Map<TermId, Vec<Combine>>,
    pub trees: Vec<Tree>,
    pub ids: Map<&'a str, RuleId>,
    /// The path of the runtime's module that has `Box`, `Vec`, `Option` and `Span`.
    pub types: TokenStream,
    /// What `#[lalrpop_positions]` says, if it is there.
    pub turns: Option<Turns>,
    error_type: Ty,
    endless: Set<RuleId>,
}

/// Where a symbol stands.
#[derive(Clone, Copy)]
struct Scope<'s> {
    rule: RuleId,
    arguments: &'s [TermId],
}

pub fn resolve<'a>(
    source: &'a Source,
    tokens: Tokens<'a>,
    types: &TokenStream,
    error_type: Ty,
    diagnostics: &mut Diagnostics,
) -> Resolved<'a> {
    let ids = names(source, &tokens, diagnostics);
    let mut resolved = Resolved {
        rules: &source.rules,
        facts: source.rules.iter().map(|rule| facts(rule, source, diagnostics)).collect(),
        tokens,
        terms: Terms::new(source.header.name.span().into()),
        instances: Vec::new(),
        actions: IdVec::default(),
        groups: Map::default(),
        trees: Vec::new(),
        endless: endless_rules(&source.rules, &ids, diagnostics),
        ids,
        types: types.clone(),
        turns: None,
        error_type,
    };
    // Each rule is first resolved without arguments, which finds its mistakes once.
    for (index, rule) in source.rules.iter().enumerate() {
        let arguments = vec![Terms::UNKNOWN; rule.parameters.len()];
        resolved.instance(RuleId::new(index), arguments, rule.name.span.into());
    }
    let mut next = 0;
    while let Some(Instance { rule, arguments, .. }) = resolved.instances.get(next) {
        let (rule, arguments) = (*rule, arguments.clone());
        let scope = Scope { rule, arguments: &arguments };
        let mut repeated = Diagnostics::default();
        for alternative in &source.rules[rule.index()].alternatives {
            let is_news = next < source.rules.len() && !alternative.broken;
            let report = if is_news { &mut *diagnostics } else { &mut repeated };
            let guard = alternative.guard.as_ref();
            let holds = guard
                .and_then(|it| resolved.holds(it, &source.rules[rule.index()], &arguments))
                != Some(false);
            let terms = (alternative.elements.iter().filter(|_| holds))
                .map(|element| resolved.symbol(&element.symbol, scope, report))
                .gather();
            resolved.instances[next].bodies.push(Body {
                holds,
                terms,
                combine: Combine::Select([].into()),
            });
        }
        let name = &resolved.terms.all[resolved.instances[next].term].name;
        next += 1;
        if resolved.instances.len() - source.rules.len() > MOST_INSTANCES
            || name.len() > LONGEST_NAME && !arguments.is_empty()
        {
            let name = &source.rules[rule.index()].name;
            let message = format!(
                "`{name}` expands too far: the limits are {MOST_INSTANCES} instances, of {LONGEST_NAME} characters each"
            );
            diagnostics.error(name.span, message);
            resolved.instances.truncate(source.rules.len().min(next));
            break;
        }
    }
    for (id, rule) in resolved.facts.ids().zip(&source.rules) {
        resolved.facts[id].hints = rule
            .alternatives
            .iter()
            .map(|alternative| resolved.hints(alternative, diagnostics))
            .gather();
    }
    resolved.check_guards(Attributes(&source.header.attributes).allow_unused(), diagnostics);
    resolved.assign_values(diagnostics);
    resolved.turns = Turns::new(&source.header, &resolved.terms, diagnostics);
    resolved
}

fn names<'a>(
    source: &'a Source,
    tokens: &Tokens<'_>,
    diagnostics: &mut Diagnostics,
) -> Map<&'a str, RuleId> {
    let mut ids = Map::default();
    for (index, Rule { name, .. }) in source.rules.iter().enumerate() {
        let first = *ids.entry(name.text.as_str()).or_insert(RuleId::new(index));
        if first.index() != index {
            let first = source.rules[first.index()].name.span;
            diagnostics
                .error(name.span, format!("the rule `{name}` is defined twice"))
                .related(first, "the first");
        } else if let Some(token) = tokens.find(name) {
            diagnostics
                .error(name.span, format!("`{name}` is already a token"))
                .related(tokens.all[token].name.span, "the token");
        }
    }
    for name in source.levels.iter().flat_map(|level| &level.names) {
        if !name.quoted && ids.contains_key(name.text.as_str()) {
            diagnostics
                .error(name.span, format!("`{name}` is a rule, and only tokens have precedence"));
        }
    }
    ids
}

impl Resolved<'_> {
    /// The rule's parameters, each with the type of its argument.
    pub(super) fn substitution(&self, rule: RuleId, arguments: &[TermId]) -> Vec<(&str, &Ty)> {
        let names = self.rules[rule.index()].parameters.iter().map(|name| name.text.as_str());
        names.zip(arguments.iter().map(|&argument| &self.terms.all[argument].ty)).gather()
    }

    fn instance(&mut self, rule: RuleId, arguments: Vec<TermId>, place: Place) -> TermId {
        let term = Term::Rule(rule, arguments.clone());
        if let Some(known) = self.terms.find(&term) {
            return known;
        }
        let mut name = self.rules[rule.index()].name.text.clone();
        let mut ty = self.facts[rule].ty.clone().unwrap_or(Ty::Unit);
        if !arguments.is_empty() {
            name = format!("{name}<{}>", self.names(&arguments, ", "));
            if let Ty::Known(known) = &ty {
                let substitution = self.substitution(rule, &arguments);
                let used = substitution
                    .iter()
                    .filter(|(name, _)| crate::check::types::mentions(known.tokens.clone(), name));
                let parts: Vec<Ty> = used.map(|(_, ty)| (*ty).clone()).gather();
                ty = Ty::of(&parts, || substitute(known.tokens.clone(), &substitution));
            }
        }
        let term = self.terms.add(term, name, ty, Carries::Value, place);
        self.instances.push(Instance { term, rule, arguments, bodies: Vec::new() });
        term
    }

    fn names(&self, terms: &[TermId], separator: &str) -> String {
        joined(terms.iter().map(|&term| &self.terms.all[term].name), separator)
    }

    fn notation(&mut self, term: Term, name: String, place: Place) -> TermId {
        self.terms.notation(term, name, place, &self.types)
    }

    fn symbol(
        &mut self,
        symbol: &Symbol,
        scope: Scope<'_>,
        diagnostics: &mut Diagnostics,
    ) -> TermId {
        let place = symbol.place;
        let mut all = |this: &mut Self, symbols: &[Symbol]| -> Vec<TermId> {
            symbols.iter().map(|symbol| this.symbol(symbol, scope, diagnostics)).gather()
        };
        match &symbol.kind {
            SymbolKind::Name(name, arguments) => {
                let arguments = all(self, arguments);
                self.named(name, arguments, place, scope, diagnostics).unwrap_or(Terms::UNKNOWN)
            }
            SymbolKind::Broken => Terms::UNKNOWN,
            SymbolKind::Position(edge) => {
                self.notation(Term::Position(*edge), symbol.to_string(), place)
            }
            SymbolKind::Picked(inner, _) => self.symbol(inner, scope, diagnostics),
            SymbolKind::Constant(name) => self.constant(name, scope.rule, scope.arguments),
            SymbolKind::Repeat(inner, repetition) => {
                let inner = self.symbol(inner, scope, diagnostics);
                let name = self.terms.all[inner].name.clone();
                match repetition {
                    _ if inner == Terms::UNKNOWN => inner,
                    Repetition::Optional => self.notation(Term::Optional(inner), name + "?", place),
                    Repetition::Some => {
                        let list = self.notation(Term::List(inner, None), String::new(), place);
                        self.terms.all[list].name = name + "+";
                        list
                    }
                    Repetition::Any => {
                        let list =
                            self.notation(Term::List(inner, None), format!("{name}*"), place);
                        self.notation(Term::OrEmpty(list, None), name + "*", place)
                    }
                }
            }
            SymbolKind::Group(written) => {
                let pick = |choice: usize, n: usize| match written[choice][n].kind {
                    SymbolKind::Picked(_, pick) => Some(pick),
                    _ => None,
                };
                let choices: Vec<Vec<TermId>> =
                    written.iter().map(|choice| all(self, choice)).gather();
                match &choices[..] {
                    _ if choices.iter().any(|choice| choice.contains(&Terms::UNKNOWN)) => {
                        Terms::UNKNOWN
                    }
                    [only] if only.len() == 1 && pick(0, 0).is_none() => only[0],
                    _ => {
                        let name = format!(
                            "({})",
                            joined(choices.iter().map(|choice| self.names(choice, " ")), " | ")
                        );
                        let picked = |(index, choice): (usize, &Vec<TermId>)| {
                            self.terms.picked(choice, |n| pick(index, n))
                        };
                        let picked = choices.iter().enumerate().map(picked).gather();
                        self.notation(Term::Group(choices, picked), name, place)
                    }
                }
            }
        }
    }

    /// Looks among the parameters, then the rules and tokens, then the built-in rules.
    fn named(
        &mut self,
        name: &Name,
        arguments: Vec<TermId>,
        place: Place,
        scope: Scope<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Option<TermId> {
        let text = name.text.as_str();
        let takes = |count: usize, diagnostics: &mut Diagnostics| {
            if arguments.len() != count {
                let plural = if count == 1 { "" } else { "s" };
                diagnostics.error(
                    place,
                    format!(
                        "`{name}` takes {count} argument{plural}, but is given {}",
                        arguments.len()
                    ),
                );
            }
            (arguments.len() == count && !arguments.contains(&Terms::UNKNOWN)).then_some(())
        };
        if !name.quoted {
            let parameters = &self.rules[scope.rule.index()].parameters;
            if let Some(position) = parameters.iter().position(|parameter| parameter.text == text) {
                if self.rules[scope.rule.index()].constants.contains(&position) {
                    let message = format!(
                        "`{name}` is `const`, so it is no symbol: test it with `if`, or pass it to another `const`"
                    );
                    diagnostics.error(place, message);
                    return None;
                }
                return takes(0, diagnostics).map(|()| scope.arguments[position]);
            }
            if let Some(&rule) = self.ids.get(text) {
                self.facts[scope.rule].uses.push(rule);
                takes(self.rules[rule.index()].parameters.len(), diagnostics)?;
                if arguments.is_empty() {
                    return Some(self.instances.get(rule.index())?.term);
                }
                return (!self.endless.contains(&rule))
                    .then(|| self.instance(rule, arguments, place));
            }
        }
        let token = self.tokens.resolve(name, diagnostics);
        let built_in = BUILT_IN
            .iter()
            .find(|built_in| token.is_none() && !name.quoted && built_in.name == text);
        if token.is_none() && built_in.is_none() {
            self.unknown(name, scope, diagnostics);
            return None;
        }
        takes(built_in.map_or(0, |built_in| built_in.parameters.len()), diagnostics)?;
        if arguments.is_empty() {
            let token = match token {
                Some(token) => token,
                None if text == "same_line" => self.tokens.line_break(name, diagnostics)?,
                None => self.tokens.error(name, self.error_type.clone()),
            };
            // A literal's text is there to be bound, and changes nothing where it is not.
            let is_aside =
                Some(token) == self.tokens.error || name.quoted && self.tokens.patterns.is_some();
            let carries = if is_aside { Carries::Presence } else { Carries::Value };
            return self.terms.find(&Term::Token(token)).or_else(|| {
                let ty = self.tokens.all[token].ty.clone();
                Some(self.terms.add(Term::Token(token), name.to_string(), ty, carries, place))
            });
        }
        let written = format!("{name}<{}>", self.names(&arguments, ", "));
        let [item, separator] = arguments[..] else {
            return Some(self.notation(Term::Spanned(arguments[0]), written, place));
        };
        let list = self.notation(Term::List(item, Some(separator)), written.clone(), place);
        // One rule serves all three, so where they meet it goes by the name of what it matches.
        if self.terms.all[list].name != written {
            self.terms.all[list].name = format!("list1<{}>", self.names(&arguments, ", "));
        }
        Some(match text {
            "list" => self.notation(Term::OrEmpty(list, None), written, place),
            "trailing" => self.notation(Term::OrEmpty(list, Some(separator)), written, place),
            _ => list,
        })
    }

    fn unknown(&self, name: &Name, scope: Scope<'_>, diagnostics: &mut Diagnostics) {
        if name.quoted {
            return self.tokens.unknown(name, diagnostics);
        }
        // That a tree type cannot have parameters of its own has been reported.
        let generics =
            self.rules[scope.rule.index()].tree().into_iter().flat_map(syn::Generics::type_params);
        if self.facts[scope.rule].ty.as_ref().is_some_and(Ty::is_unknown)
            && generics.into_iter().any(|generic| generic.ident == name.text)
        {
            return;
        }
        let parameters =
            self.rules[scope.rule.index()].parameters.iter().map(|name| name.text.as_str());
        let known = self.ids.keys().copied().chain(self.tokens.names()).chain(parameters);
        let hint = match crate::syntax::built_in(&name.text) {
            Some(way) => format!("; {way}"),
            None => {
                did_you_mean(&name.text, known.chain(BUILT_IN.iter().map(|built_in| built_in.name)))
            }
        };
        diagnostics.error(name.span, format!("unknown rule or token `{name}`{hint}"));
    }
}
