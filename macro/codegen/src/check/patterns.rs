//! Collects what the built-in lexer is to match.

use rightmost_core::grammar::TerminalId;
use rightmost_core::index::IdVec;
use syn::LitStr;
use syn::parse::Parse;

use super::attributes::{self, Attributes};
use super::layout;
use super::settings::Settings;
use super::signature::Input;
use crate::diagnostic::{Diagnostics, Place, did_you_mean};
use crate::lexer::{Description, Effect, Layout, ModeId, Pattern, PatternId};
use crate::prelude::*;
use crate::syntax::{self, Code, Name, Source};

/// The mode of every token that names none.
const MAIN: &str = "main";

pub struct Patterns<'a> {
    pub lexer: Description,
    /// The function of each pattern with `#[extend]`.
    pub extensions: Vec<(PatternId, Code)>,
    /// The function of each pattern with `#[only_if]`.
    pub tests: Vec<(PatternId, Code)>,
    /// Each `skip` that has an action.
    pub skip_actions: Vec<(PatternId, &'a syntax::Token)>,
    main: ModeId,
    all_contextual: bool,
    all_allowed: bool,
}

impl<'a> Patterns<'a> {
    pub fn new(
        source: &Source,
        settings: &Settings,
        input: &Input,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        // A mode is declared by putting a token in it. Malformed attributes are reported later.
        let mut modes = vec![MAIN.to_owned()];
        for token in &source.tokens {
            let named = Attributes(&token.attributes).list(
                "mode",
                "",
                attributes::names,
                &mut Diagnostics::default(),
            );
            for name in named.into_iter().flatten() {
                if !modes.contains(&name.text) {
                    modes.push(name.text);
                }
            }
        }
        let lexer = Description {
            patterns: IdVec::default(),
            modes: modes.into(),
            bytes: matches!(input, Input::Bytes),
            ignore_case: settings.ignore_case,
            layout: Layout::default(),
        };
        let mut patterns = Self {
            lexer,
            extensions: Vec::new(),
            tests: Vec::new(),
            skip_actions: Vec::new(),
            main: ModeId(0),
            all_contextual: settings.contextual,
            all_allowed: Attributes(&source.header.attributes).allow_unused(),
        };
        if let Some(start) =
            settings.start_mode.as_ref().and_then(|name| patterns.mode(name, diagnostics))
        {
            patterns.lexer.modes.raw.swap(0, start.index());
            patterns.main = start;
        }
        patterns
    }

    fn mode(&self, name: &Name, diagnostics: &mut Diagnostics) -> Option<ModeId> {
        let mode = self.lexer.modes.ids().find(|&mode| self.lexer.modes[mode] == name.text);
        if mode.is_none() {
            let hint = did_you_mean(&name.text, self.lexer.modes.iter().map(String::as_str));
            diagnostics.error(name.span, format!("no token has `#[mode({name})]`{hint}"));
        }
        mode
    }

    /// Whether `token` already has a pattern that another with these `attributes` would stand
    /// beside for no reason: in the same mode, and whatever follows.
    pub fn clashes(&self, token: TerminalId, attributes: Attributes<'_>) -> bool {
        let names = attributes.list("mode", "", attributes::names, &mut Diagnostics::default());
        let is_shared = |&mode: &ModeId| match &names {
            Some(names) => names.iter().any(|name| name.text == self.lexer.modes[mode]),
            None => mode == self.main,
        };
        let known = self.lexer.patterns.iter().filter(|it| it.token == Some(token)).gather();
        known.is_empty()
            || attributes.get("not_before").is_none()
                && known.iter().any(|it| it.not_before.is_none() && it.modes.iter().any(is_shared))
    }

    fn add(
        &mut self,
        token: Option<TerminalId>,
        name: String,
        text: String,
        place: Place,
    ) -> PatternId {
        let (modes, effect) = (vec![self.main], Effect::None);
        self.lexer.patterns.push(Pattern {
            token,
            name,
            text,
            literal: false,
            priority: 0,
            modes,
            effect,
            extends: false,
            contextual: self.all_contextual && token.is_some(),
            not_before: None,
            starts_line: false,
            tested: false,
            functions: Vec::new(),
            acts: false,
            joins_lines: false,
            allowed: self.all_allowed,
            place,
        })
    }

    /// Adds a token that is matched verbatim.
    pub fn literal(
        &mut self,
        name: &Name,
        token: TerminalId,
        diagnostics: &mut Diagnostics,
    ) -> Option<PatternId> {
        if name.text.is_empty() {
            diagnostics
                .error(name.span, "a token cannot be empty; the empty alternative is `=> value`");
            return None;
        }
        let id = self.add(Some(token), format!("`{name}`"), name.text.clone(), name.span.into());
        self.lexer.patterns[id].literal = true;
        Some(id)
    }

    pub fn declare(
        &mut self,
        declaration: &'a syntax::Token,
        token: Option<TerminalId>,
        diagnostics: &mut Diagnostics,
    ) {
        let id = match (&declaration.name, token, &declaration.pattern) {
            (Some(name), Some(token), None) if name.quoted => {
                self.literal(name, token, diagnostics)
            }
            (Some(_), _, None) if layout::is_given(Attributes(&declaration.attributes)) => None,
            _ => regex(declaration).map_err(|(place, why)| diagnostics.error(place, why)).ok().map(
                |regex| {
                    let name = declaration
                        .name
                        .as_ref()
                        .map_or("this `skip`".to_owned(), |name| format!("`{name}`"));
                    self.add(token, name, regex.value(), regex.span().into())
                },
            ),
        };
        let Some(id) = id else { return };
        let attributes = Attributes(&declaration.attributes);
        let names = attributes.list("mode", "MODE, ...", attributes::names, diagnostics);
        let modes =
            names.map(|it| it.iter().filter_map(|name| self.mode(name, diagnostics)).gather());
        let effect = self.effect(attributes, diagnostics);
        let pattern = &mut self.lexer.patterns[id];
        pattern.modes = modes.unwrap_or(vec![self.main]);
        pattern.effect = effect;
        pattern.priority =
            attributes.list("priority", "N", attributes::number, diagnostics).unwrap_or(0);
        pattern.allowed |= attributes.allow_unused();
        pattern.contextual |= attributes.flag("contextual", diagnostics) && token.is_some();
        pattern.joins_lines = attributes.flag("joins_lines", diagnostics) && token.is_none();
        pattern.starts_line = attributes.flag("line_start", diagnostics);
        let guard =
            attributes.list("not_before", "r\"regex\"", <LitStr as Parse>::parse, diagnostics);
        pattern.not_before = guard.map(|regex| (regex.value(), regex.span().into()));
        if let Some(function) = attributes.code("extend", "function", diagnostics) {
            pattern.extends = true;
            pattern.functions.push(format!("#[extend({})]", syntax::written(&function.tokens)));
            self.extensions.push((id, function));
        }
        if let Some(function) = attributes.code("only_if", "function", diagnostics) {
            pattern.tested = true;
            pattern.functions.push(format!("#[only_if({})]", syntax::written(&function.tokens)));
            self.tests.push((id, function));
        }
        if token.is_none() && declaration.action.is_some() {
            pattern.acts = true;
            self.skip_actions.push((id, declaration));
        }
    }

    fn effect(&self, attributes: Attributes<'_>, diagnostics: &mut Diagnostics) -> Effect {
        let push = attributes.list("push", "MODE", attributes::name, diagnostics);
        let switch = attributes.list("switch", "MODE", attributes::name, diagnostics);
        let (name, both) = match (push, switch, attributes.flag("pop", diagnostics)) {
            (None, None, pops) => return if pops { Effect::Pop } else { Effect::None },
            (Some(name), None, false) => {
                return self.mode(&name, diagnostics).map_or(Effect::None, Effect::Push);
            }
            (None, Some(name), false) => {
                return self.mode(&name, diagnostics).map_or(Effect::None, Effect::Switch);
            }
            (Some(name), None, true) => (name, "`#[push]` and `#[pop]`"),
            (Some(name), Some(_), _) => (name, "`#[push]` and `#[switch]`"),
            (None, Some(name), true) => (name, "`#[switch]` and `#[pop]`"),
        };
        diagnostics.error(name.span, format!("a token cannot both {both}"));
        Effect::None
    }
}

fn regex(declaration: &syntax::Token) -> Result<LitStr, (Place, &'static str)> {
    let Some(pattern) = &declaration.pattern else {
        return Err((declaration.place, "expected `= r\"regex\"`"));
    };
    let regex = syn::parse2(pattern.tokens.clone()).map_err(|_| {
        (
            pattern.place,
            "expected a regex in a string; to match tokens of your own, declare `type Token`",
        )
    })?;
    match (&declaration.name, &declaration.guard) {
        (Some(name), _) if name.quoted => {
            Err((pattern.place, "a literal matches its own text, and takes no regex"))
        }
        (_, Some(guard)) => Err((guard.place, "a regex takes no guard")),
        _ => Ok(regex),
    }
}
