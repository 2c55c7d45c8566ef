//! Spells out EBNF and inlined rules, leaving plain productions.

use std::rc::Rc;

use rightmost_core::grammar::{
    Alternative, AlternativeId, Grammar, MOST_COMBINATIONS, NonterminalId, Origin, ProductionId,
    Symbol, TerminalId,
};
use rightmost_core::index::IdVec;
use rightmost_core::sorted::sort_by_key;

use super::shapes::Shape;
use super::terms::{Term, TermId, Terms};
use super::{Combine, Hints, Recipe, Resolved, RuleId, positions};
use crate::check::attributes::Attributes;
use crate::check::types::Ty;
use crate::diagnostic::{Diagnostics, Place};
use crate::prelude::*;

/// Limits that only runaway inlining meets.
const MOST_PRODUCTIONS: usize = 100_000;
const LONGEST_PRODUCTION: usize = 1_000;
const DEEPEST: usize = 200;

/// The plain grammar, with what the later passes need to know of its origins.
pub struct Expansion {
    pub grammar: Grammar,
    /// How each production computes its value. An entry point's has none.
    pub recipes: IdVec<ProductionId, Option<Rc<Recipe>>>,
    /// What each production is in a syntax tree.
    pub shapes: IdVec<ProductionId, Rc<Shape>>,
    /// The alternative that each production comes from.
    pub places: IdVec<ProductionId, Place>,
    /// Which alternative of its rule each production comes from.
    pub alternatives: IdVec<ProductionId, usize>,
    pub hints: IdVec<ProductionId, Hints>,
    /// Where each rule is defined, or its notation first used.
    pub definitions: IdVec<NonterminalId, Place>,
    /// The type of the value that each symbol keeps on the stack.
    pub terminal_types: IdVec<TerminalId, Ty>,
    pub nonterminal_types: IdVec<NonterminalId, Ty>,
    /// The rules with a `#[name]`.
    pub phrases: Vec<(String, NonterminalId)>,
}

/// One way to spell a term out.
#[derive(Clone)]
struct Spelling {
    rhs: Vec<Symbol>,
    recipe: Rc<Recipe>,
    shape: Rc<Shape>,
    hints: Hints,
    /// The alternatives that gave the hints.
    givers: Origin,
    alternative: usize,
}

type Spellings = Rc<Vec<Spelling>>;

/// An error has been reported.
struct Stop;

struct Expander<'a> {
    resolved: &'a Resolved<'a>,
    output: Expansion,
    /// The id of each rule's first alternative.
    first_alternatives: IdVec<RuleId, usize>,
    instances: IdVec<TermId, Option<usize>>,
    nonterminals: IdVec<TermId, Option<NonterminalId>>,
    /// The terms that have a nonterminal, in its order.
    queue: Vec<TermId>,
    spelled: IdVec<TermId, Option<Spellings>>,
    /// The terms being spelled out, outermost first.
    open: Vec<TermId>,
    absent: IdVec<TermId, bool>,
    symbol: Rc<Recipe>,
    diagnostics: &'a mut Diagnostics,
}

/// Expands rules that were resolved without error.
pub fn expand(resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) -> Option<Expansion> {
    let terms = resolved.terms.all.len();
    let mut output = terminals(resolved);
    let first_alternatives = alternatives(resolved, &mut output.grammar);
    let mut expander = Expander {
        resolved,
        output,
        first_alternatives,
        instances: IdVec::filled_with(|| None, terms),
        nonterminals: IdVec::filled_with(|| None, terms),
        queue: Vec::new(),
        spelled: IdVec::filled_with(|| None, terms),
        open: Vec::new(),
        absent: resolved.absent(),
        symbol: Rc::new(Recipe::Symbol),
        diagnostics,
    };
    expander.run().ok().map(|()| expander.output)
}

/// Records every alternative as it is written, and gives the id of each rule's first.
fn alternatives(resolved: &Resolved<'_>, grammar: &mut Grammar) -> IdVec<RuleId, usize> {
    let (written, mut firsts) = (&mut grammar.written.alternatives, IdVec::default());
    for rule in resolved.rules {
        firsts.push(written.len());
        let all_allowed = Attributes(&rule.attributes).allow_unused();
        for alternative in &rule.alternatives {
            let is_empty = alternative.elements.is_empty();
            let text = if is_empty { String::new() } else { alternative.to_string() };
            let allowed = all_allowed || Attributes(&alternative.attributes).allow_unused();
            written.push(Alternative { text, allowed });
        }
    }
    firsts
}

fn terminals(resolved: &Resolved<'_>) -> Expansion {
    let (mut grammar, tokens) = (Grammar::default(), &resolved.tokens);
    for token in tokens.all.iter().skip(1) {
        let id = grammar.add_terminal(token.name.to_string());
        grammar.terminals[id].precedence = tokens.precedence(&token.name);
    }
    grammar.error = tokens.error;
    let mut terminal_types: IdVec<_, _> = tokens.all.iter().map(|token| token.ty.clone()).collect();
    if let Some(error) = tokens.error
        && resolved
            .terms
            .find(&Term::Token(error))
            .is_none_or(|term| !resolved.terms.all[term].wanted)
    {
        terminal_types[error] = Ty::Unit;
    }
    Expansion {
        grammar,
        recipes: IdVec::default(),
        shapes: IdVec::default(),
        places: IdVec::default(),
        alternatives: IdVec::default(),
        hints: IdVec::default(),
        definitions: IdVec::default(),
        terminal_types,
        nonterminal_types: IdVec::default(),
        phrases: Vec::new(),
    }
}

impl Expander<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        let resolved = self.resolved;
        let mut instances: Vec<_> = resolved.instances.iter().enumerate().gather();
        // Source order, by which an accepted reduce/reduce conflict is settled.
        sort_by_key(&mut instances, |(_, instance)| instance.rule);
        let mut entries = Vec::new();
        for (index, instance) in instances {
            self.instances[instance.term] = Some(index);
            let rule = &resolved.rules[instance.rule.index()];
            if self.absent[instance.term] && rule.is_entry() {
                let message = format!(
                    "`{}` matches nothing: all of its alternatives are left out",
                    rule.name
                );
                self.diagnostics.error(rule.name.span, message);
                return Err(Stop);
            } else if rule.is_entry() {
                entries.push(self.nonterminal(instance.term));
            } else if !resolved.facts[instance.rule].inline
                && !self.absent[instance.term]
                && !instance.arguments.contains(&Terms::UNKNOWN)
            {
                self.nonterminal(instance.term);
            }
        }
        let mut next = 0;
        while let Some(&term) = self.queue.get(next) {
            self.open.push(term);
            for spelling in self.definition(term)? {
                self.production(NonterminalId::new(next), term, spelling)?;
            }
            self.open.pop();
            next += 1;
        }
        for start in entries {
            let (place, output) = (self.output.definitions[start], &mut self.output);
            output.grammar.add_entry(start);
            output.recipes.push(None);
            output.shapes.push(Rc::new(Shape::Symbol));
            output.places.push(place);
            output.alternatives.push(0);
            output.hints.push(Hints::default());
            output.definitions.push(place);
            output.nonterminal_types.push(Ty::Unit);
        }
        Ok(())
    }

    fn nonterminal(&mut self, term: TermId) -> NonterminalId {
        if let Some(known) = self.nonterminals[term] {
            return known;
        }
        let (info, output) = (&self.resolved.terms.all[term], &mut self.output);
        let id = output.grammar.add_nonterminal(&info.name);
        if let Term::Rule(rule, _) = info.term {
            output.definitions.push(self.resolved.rules[rule.index()].name.span.into());
            output.nonterminal_types.push(info.ty.clone());
            output.phrases.extend(self.resolved.facts[rule].label.clone().map(|label| (label, id)));
        } else {
            output.grammar.nonterminals[id].synthetic = true;
            output.definitions.push(info.place);
            output.nonterminal_types.push(if info.wanted { info.ty.clone() } else { Ty::Unit });
        }
        self.queue.push(term);
        *self.nonterminals[term].insert(id)
    }

    fn production(
        &mut self,
        lhs: NonterminalId,
        term: TermId,
        mut spelling: Spelling,
    ) -> Result<(), Stop> {
        let info = &self.resolved.terms.all[term];
        let place = match info.term {
            Term::Rule(rule, _) => {
                self.resolved.rules[rule.index()].alternatives[spelling.alternative].place
            }
            _ => info.place,
        };
        let alternative = self.alternative(term, spelling.alternative);
        let output = &mut self.output;
        let (mut rhs, mut same_line) = (spelling.rhs, Vec::new());
        if let Some(mark) = self.resolved.tokens.same_line().map(Symbol::Terminal) {
            while let Some(position) = rhs.iter().position(|&symbol| symbol == mark) {
                rhs.remove(position);
                same_line.push(position);
                spelling
                    .givers
                    .aliases
                    .iter_mut()
                    .for_each(|it| it.0 -= usize::from(it.0 > position));
            }
        }
        let id = output.grammar.add_production(lhs, rhs);
        let production = &mut output.grammar.productions[id];
        production.same_line = same_line;
        production.precedence = spelling.hints.precedence.map(|hint| hint.0);
        production.preferences = spelling.hints.preferences.iter().map(|hint| hint.0).gather();
        (production.forks, production.preferred) = (spelling.hints.forks, spelling.hints.preferred);
        production.origin = Origin { alternative, ..spelling.givers };
        output.recipes.push(Some(match self.resolved.turns {
            Some(_) => positions::finished(spelling.recipe),
            None => spelling.recipe,
        }));
        output.shapes.push(spelling.shape);
        output.places.push(place);
        output.alternatives.push(spelling.alternative);
        output.hints.push(spelling.hints);
        if id.index() < MOST_PRODUCTIONS { Ok(()) } else { Err(self.too_large()) }
    }

    /// The id of an alternative of `term`, if that is a rule.
    fn alternative(&self, term: TermId, index: usize) -> Option<AlternativeId> {
        let Term::Rule(rule, _) = self.resolved.terms.all[term].term else { return None };
        Some(AlternativeId::new(self.first_alternatives[rule] + index))
    }

    fn too_large(&mut self) -> Stop {
        let info = &self.resolved.terms.all[self.open[0]];
        let message = format!(
            "`{}` is too large once inlined: the limits are {MOST_PRODUCTIONS} productions, \
             {LONGEST_PRODUCTION} symbols in each, and {DEEPEST} levels",
            info.name
        );
        self.diagnostics.error(info.place, message);
        Stop
    }

    fn single(&self, symbol: Symbol) -> Spellings {
        Rc::new(vec![Spelling {
            rhs: vec![symbol],
            recipe: self.symbol.clone(),
            shape: Rc::new(Shape::Symbol),
            hints: Hints::default(),
            givers: Origin::default(),
            alternative: 0,
        }])
    }

    fn by_name(&mut self, term: TermId) -> Spellings {
        let nonterminal = self.nonterminal(term);
        self.single(Symbol::Nonterminal(nonterminal))
    }

    /// What stands for `term` where it is used.
    fn spell(&mut self, term: TermId) -> Result<Spellings, Stop> {
        if let Some(known) = &self.spelled[term] {
            return Ok(known.clone());
        }
        let resolved = self.resolved;
        let spellings = match resolved.terms.all[term].term {
            // It stands among the symbols until its production is whole, and is then taken out.
            Term::Token(token) if Some(token) == resolved.tokens.same_line() => {
                let recipe = Rc::new(Recipe::Node(Combine::Select([].into()), Vec::new()));
                Rc::new(vec![Spelling {
                    recipe,
                    shape: Rc::new(Shape::Parts(None, Vec::new())),
                    ..self.single(Symbol::Terminal(token))[0].clone()
                }])
            }
            Term::Token(token) => self.single(Symbol::Terminal(token)),
            Term::List(..) => self.by_name(term),
            Term::Rule(rule, _) if !resolved.facts[rule].inline => self.by_name(term),
            Term::Rule(rule, _) if self.open[1..].contains(&term) => {
                let name = &resolved.rules[rule.index()].name;
                self.diagnostics
                    .error(name.span, format!("`{name}` uses itself, so it cannot be `#[inline]`"));
                return Err(Stop);
            }
            _ if self.open.len() > DEEPEST => return Err(self.too_large()),
            _ => {
                self.open.push(term);
                let mut spellings = self.definition(term)?;
                self.open.pop();
                if let Term::OrEmpty(..) = resolved.terms.all[term].term {
                    let lists = spellings.iter_mut().filter(|spelling| !spelling.rhs.is_empty());
                    lists.for_each(|it| {
                        it.givers.aliases.push((0, resolved.terms.all[term].name.clone()))
                    });
                }
                Rc::new(spellings)
            }
        };
        Ok(self.spelled[term].insert(spellings).clone())
    }

    /// The alternatives of `term`, spelled out.
    fn definition(&mut self, term: TermId) -> Result<Vec<Spelling>, Stop> {
        let (resolved, first) = (self.resolved, Combine::Select([0].into()));
        let plain = |bodies: Vec<(Vec<TermId>, Combine)>| {
            bodies.into_iter().map(|(terms, combine)| (terms, combine, None)).gather()
        };
        let bodies: Vec<(Vec<TermId>, Combine, Option<&Hints>)> = match resolved.terms.all[term]
            .term
        {
            Term::Rule(rule, _) => {
                let bodies = self.instances[term]
                    .iter()
                    .flat_map(|&index| &resolved.instances[index].bodies);
                bodies
                    .zip(&resolved.facts[rule].hints)
                    .map(|(body, hints)| (body.terms.clone(), body.combine.clone(), Some(hints)))
                    .gather()
            }
            Term::Optional(inner) => {
                plain(vec![(vec![], Combine::Option), (vec![inner], Combine::Option)])
            }
            Term::Spanned(inner) => plain(vec![(vec![inner], Combine::Spanned)]),
            Term::Position(edge) => plain(vec![(vec![], Combine::Position(edge))]),
            Term::List(item, separator) => {
                let more = [Some(term), separator, Some(item)].into_iter().flatten().gather();
                plain(vec![(vec![item], Combine::List), (more, Combine::Append)])
            }
            Term::OrEmpty(list, separator) => {
                let mut bodies = vec![(vec![], Combine::List), (vec![list], first.clone())];
                bodies.extend(separator.map(|separator| (vec![list, separator], first)));
                plain(bodies)
            }
            Term::Group(ref choices, _) => {
                let combine = |n| {
                    resolved
                        .groups
                        .get(&term)
                        .map_or(Combine::Select([].into()), |all: &Vec<Combine>| {
                            Combine::clone(&all[n])
                        })
                };
                plain(
                    choices
                        .iter()
                        .enumerate()
                        .map(|(n, choice)| (choice.clone(), combine(n)))
                        .gather(),
                )
            }
            Term::Unknown | Term::Token(_) | Term::Constant(_) => Vec::new(),
        };
        let mut spellings = Vec::new();
        for (alternative, (terms, combine, hints)) in bodies.into_iter().enumerate() {
            let instance = self.instances[term].map(|index| &resolved.instances[index]);
            if instance.is_some_and(|instance| !instance.bodies[alternative].holds)
                || terms.iter().any(|&term| self.absent[term])
            {
                continue;
            }
            let own = hints.zip(self.alternative(term, alternative));
            self.sequence(&terms, &combine, own, alternative, &mut spellings)?;
            if spellings.len() > MOST_PRODUCTIONS {
                return Err(self.too_large());
            }
        }
        Ok(spellings)
    }

    /// Appends every combination of the spellings of `terms`.
    fn sequence(
        &mut self,
        terms: &[TermId],
        combine: &Combine,
        own: Option<(&Hints, AlternativeId)>,
        alternative: usize,
        output: &mut Vec<Spelling>,
    ) -> Result<(), Stop> {
        let (mut parts, mut combinations) = (Vec::with_capacity(terms.len()), 1);
        for &term in terms {
            let mut spellings = self.spell(term)?;
            // LALRPOP has no such limit, and a rule of its own would lie elsewhere when it is empty.
            if combinations * spellings.len() > MOST_PRODUCTIONS && self.resolved.turns.is_some() {
                return Err(self.too_large());
            } else if combinations > 1
                && spellings.len() > 1
                && combinations * spellings.len() > MOST_COMBINATIONS
                && self.resolved.turns.is_none()
            {
                spellings = self.by_name(term);
            }
            combinations *= spellings.len();
            parts.push(spellings);
        }
        for combination in 0..combinations {
            let (mut rhs, mut recipes, mut hints) =
                (Vec::new(), Vec::with_capacity(parts.len()), Hints::default());
            let (mut givers, mut stride) = (Origin::default(), combinations);
            let mut shapes = Vec::with_capacity(parts.len());
            for part in &parts {
                stride /= part.len();
                let spelling = &part[combination / stride % part.len()];
                let aliases = spelling.givers.aliases.iter();
                givers.aliases.extend(aliases.map(|(at, name)| (rhs.len() + at, name.clone())));
                rhs.extend_from_slice(&spelling.rhs);
                recipes.push(spelling.recipe.clone());
                shapes.push(spelling.shape.clone());
                hints.precedence = spelling.hints.precedence.or(hints.precedence);
                // A preference is about where its alternative ends, so only the last one carries over.
                if !spelling.rhs.is_empty() {
                    hints.preferences.clear();
                    (hints.forks, givers.fork) = (false, None);
                }
                hints.forks |= spelling.hints.forks;
                hints.preferred += spelling.hints.preferred;
                givers.fork = spelling.givers.fork.or(givers.fork);
                hints.preferences.extend_from_slice(&spelling.hints.preferences);
                givers.precedence = spelling.givers.precedence.or(givers.precedence);
                givers.preferences.retain(|_| spelling.rhs.is_empty());
                givers.preferences.extend_from_slice(&spelling.givers.preferences);
            }
            if let Some((own, id)) = own {
                givers.precedence = own.precedence.map(|_| id).or(givers.precedence);
                givers.preferences.extend(own.preferences.iter().map(|hint| (hint.0.token, id)));
                givers.fork = own.forks.then_some(id).or(givers.fork);
                hints.forks |= own.forks;
                hints.preferred += own.preferred;
                hints.precedence = own.precedence.or(hints.precedence);
                hints.preferences.retain(|inner| {
                    own.preferences.iter().all(|outer| outer.0.token != inner.0.token)
                });
                hints.preferences.extend_from_slice(&own.preferences);
            }
            if let Some(turns) = &self.resolved.turns {
                turns.settle(terms, &mut recipes);
            }
            let recipe = Rc::new(Recipe::Node(combine.clone(), recipes));
            if rhs.len() > LONGEST_PRODUCTION
                || self.open.len() > 1 && size(&recipe) > 10 * LONGEST_PRODUCTION
            {
                return Err(self.too_large());
            }
            let shape = Rc::new(Shape::Parts(own.map(|(_, id)| id), shapes));
            output.push(Spelling { rhs, recipe, shape, hints, givers, alternative });
        }
        Ok(())
    }
}

fn size(recipe: &Recipe) -> usize {
    match recipe {
        Recipe::Symbol => 1,
        Recipe::Node(_, parts) => 1 + parts.iter().map(|part| size(part)).sum::<usize>(),
    }
}
