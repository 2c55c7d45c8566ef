//! Tokens, with their patterns, values and precedence.

use proc_macro2::{Literal, TokenStream};
use rightmost_core::grammar::{Precedence, TerminalId};
use rightmost_core::hash::Map;
use rightmost_core::index::IdVec;
use rightmost_core::pack::Soft;

use super::attributes::Attributes;
use super::layout;
use super::patterns::Patterns;
use super::settings::Settings;
use super::signature::Input;
use super::types::Ty;
use crate::diagnostic::{Diagnostics, did_you_mean};
use crate::lexer::Layout;
use crate::prelude::*;
use crate::quoting::quote;
use crate::syntax::{self, Code, Name, Source};

const OWN_ATTRIBUTES: &[&str] = &["name", "missing"];
const PATTERN_ATTRIBUTES: &[&str] =
    &["priority", "extend", "not_before", "only_if", "line_start", "mode", "push", "pop", "switch"];

pub struct Token<'a> {
    pub name: Name,
    /// What messages call it, if not by its name.
    pub label: Option<String>,
    pub ty: Ty,
    /// Its first declaration. A literal needs none.
    pub declaration: Option<&'a syntax::Token>,
    /// Its value when recovery inserts it.
    pub missing: Option<Code>,
    pub used: bool,
}

pub struct Tokens<'a> {
    pub all: IdVec<TerminalId, Token<'a>>,
    /// The `error` symbol, once a rule has used it.
    pub error: Option<TerminalId>,
    pub soft: Vec<Soft>,
    /// The built-in lexer's patterns, unless the grammar has `type Token`.
    pub patterns: Option<Patterns<'a>>,
    by_name: Map<Key, TerminalId>,
    levels: Map<Key, Precedence>,
}

/// A name's text, and whether it is quoted.
type Key = (String, bool);

fn key(name: &Name) -> Key {
    (name.text.clone(), name.quoted)
}

impl<'a> Tokens<'a> {
    pub fn new(
        source: &'a Source,
        settings: &Settings,
        input: &Input,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut tokens = Self {
            all: IdVec::default(),
            error: None,
            soft: Vec::new(),
            patterns: input.text().map(|_| Patterns::new(source, settings, input, diagnostics)),
            by_name: Map::default(),
            levels: Map::default(),
        };
        let end = Name {
            text: "end of input".to_owned(),
            quoted: false,
            span: source.header.name.span(),
        };
        tokens.add(&end, Ty::Unit, None);
        tokens.all[TerminalId::END].used = true;
        for declaration in &source.tokens {
            tokens.declare(declaration, input.text(), diagnostics);
        }
        for (level, line) in source.levels.iter().enumerate() {
            Attributes(&line.attributes).check("a precedence level", &[], diagnostics);
            let precedence = Precedence { level: level as u32, associativity: line.associativity };
            for name in &line.names {
                if let Some(first) = tokens.levels.insert(key(name), precedence) {
                    diagnostics
                        .error(name.span, format!("`{name}` already has a precedence"))
                        .related(source.levels[first.level as usize].place, "its first level");
                }
            }
        }
        for soft in &source.softs {
            tokens.add_soft(soft, diagnostics);
        }
        if tokens.patterns.is_some() {
            let layout = layout::layout(source, &mut tokens, diagnostics);
            if let Some(lexer) = tokens.patterns.as_mut().map(|it| &mut it.lexer) {
                let has_line_starts = lexer.patterns.iter().any(|pattern| pattern.starts_line);
                lexer.layout = Layout { has_line_starts, ..layout };
            }
        } else if let Some(attribute) = Attributes(&source.header.attributes).get("contextual") {
            diagnostics.error(attribute.place, "`#[contextual]` needs the built-in lexer");
        }
        tokens
    }

    fn add(&mut self, name: &Name, ty: Ty, declaration: Option<&'a syntax::Token>) -> TerminalId {
        let token =
            Token { name: name.clone(), label: None, ty, declaration, missing: None, used: false };
        let id = self.all.push(token);
        self.by_name.insert(key(name), id);
        id
    }

    fn declare(
        &mut self,
        declaration: &'a syntax::Token,
        text: Option<TokenStream>,
        diagnostics: &mut Diagnostics,
    ) {
        let attributes = Attributes(&declaration.attributes);
        let (what, known) = match (&declaration.name, &text) {
            (None, _) => ("`skip`", [PATTERN_ATTRIBUTES, &["joins_lines"]].concat()),
            (Some(_), None) => ("a token of your own lexer", OWN_ATTRIBUTES.to_vec()),
            (Some(_), Some(_)) => (
                "a token",
                [OWN_ATTRIBUTES, &["contextual"], PATTERN_ATTRIBUTES, layout::ATTRIBUTES].concat(),
            ),
        };
        attributes.check(what, &known, diagnostics);
        let mut id = None;
        if let Some(name) = &declaration.name {
            let known = self.find(name);
            let clashes = |&token: &TerminalId| {
                self.patterns.as_ref().is_none_or(|patterns| patterns.clashes(token, attributes))
            };
            if let Some(first) = known.filter(clashes) {
                diagnostics
                    .error(name.span, format!("the token `{name}` is declared twice"))
                    .related(self.all[first].name.span, "the first");
                return;
            }
            if let Some(first) = known.and_then(|token| self.all[token].declaration) {
                check_same_value(first, declaration, diagnostics);
            }
            let token = known.unwrap_or_else(|| {
                let ty = value_type(declaration, name, text.as_ref(), diagnostics);
                self.add(name, ty, Some(declaration))
            });
            id = Some(token);
            let token = &mut self.all[token];
            token.used |= attributes.allow_unused();
            token.label = attributes.text("name", diagnostics).or(token.label.take());
            token.missing =
                attributes.code("missing", "value", diagnostics).or(token.missing.take());
            if let Some(missing) = token.missing.take_if(|_| token.ty.is_unit()) {
                diagnostics.error(missing.place, format!("`{name}` has no value to be missing"));
            }
            if let Some(patterns) =
                self.patterns.as_ref().filter(|_| name.quoted && token.ty.key().is_some())
            {
                let own = match patterns.lexer.bytes {
                    true => Literal::byte_string(name.text.as_bytes()),
                    false => Literal::string(&name.text),
                };
                token
                    .missing
                    .get_or_insert(Code { tokens: quote!(#own), place: declaration.place });
            }
        }
        match &mut self.patterns {
            _ if declaration.broken => {}
            Some(patterns) => patterns.declare(declaration, id, diagnostics),
            None if id.is_none() => {
                diagnostics.error(
                    declaration.place,
                    "with `type Token`, your own lexer does the skipping",
                );
            }
            None if declaration.pattern.is_none() => {
                diagnostics
                    .error(declaration.place, "expected `= pattern`, to match your token type");
            }
            None => {}
        }
    }

    pub fn find(&self, name: &Name) -> Option<TerminalId> {
        self.by_name.get(&key(name)).copied()
    }

    /// The token called `name`. With the built-in lexer, using a literal declares it.
    pub fn resolve(&mut self, name: &Name, diagnostics: &mut Diagnostics) -> Option<TerminalId> {
        let id = self.find(name).or_else(|| {
            let next = TerminalId::new(self.all.len());
            self.patterns.as_mut().filter(|_| name.quoted)?.literal(name, next, diagnostics);
            Some(self.add(name, Ty::Unit, None))
        })?;
        self.all[id].used = true;
        Some(id)
    }

    /// [`Tokens::resolve`], where the name can be nothing but a token's.
    pub fn resolve_or_report(
        &mut self,
        name: &Name,
        diagnostics: &mut Diagnostics,
    ) -> Option<TerminalId> {
        self.resolve(name, diagnostics).or_else(|| (self.unknown(name, diagnostics), None).1)
    }

    /// The token that stands for `same_line`, once a rule has used that.
    pub fn same_line(&self) -> Option<TerminalId> {
        self.patterns.as_ref()?.lexer.layout.line_break
    }

    /// [`Tokens::same_line`], for a use of it. Messages name the token for what it forbids.
    pub fn line_break(&mut self, name: &Name, diagnostics: &mut Diagnostics) -> Option<TerminalId> {
        let Some(patterns) = &mut self.patterns else {
            let message = "`same_line` needs the built-in lexer; have your own give a token for it";
            diagnostics.error(name.span, message);
            return None;
        };
        patterns.lexer.layout.line_break = Some(TerminalId::new(self.all.len()));
        let id = self.add(name, Ty::Unit, None);
        (self.all[id].used, self.all[id].label) = (true, Some("a line break".to_owned()));
        Some(id)
    }

    /// The `error` symbol, whose value has type `ty`.
    pub fn error(&mut self, name: &Name, ty: Ty) -> TerminalId {
        let id = self.add(name, ty, None);
        self.all[id].used = true;
        *self.error.insert(id)
    }

    /// The names of the tokens that are not literals.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let names = self.all.iter().skip(1).map(|token| &token.name);
        names.filter(|name| !name.quoted).map(|name| name.text.as_str())
    }

    /// Reports that there is no token called `name`.
    pub fn unknown(&self, name: &Name, diagnostics: &mut Diagnostics) {
        let known = self.all.iter().skip(1).filter(|token| token.name.quoted == name.quoted);
        let known: Vec<String> = known.map(|token| token.name.to_string()).gather();
        // Any short literal is near any other, which is no reason to suggest it.
        let known = known.iter().map(String::as_str).filter(|_| name.text.len() > 2);
        let mut hint = did_you_mean(&name.to_string(), known);
        if hint.is_empty() && name.quoted && self.patterns.is_none() {
            hint = format!("; declare it: `token {name} = pattern;`");
        }
        diagnostics.error(name.span, format!("unknown token `{name}`{hint}"));
    }

    pub fn precedence(&self, name: &Name) -> Option<Precedence> {
        if self.levels.is_empty() { None } else { self.levels.get(&key(name)).copied() }
    }

    /// The level that `#[prec(name)]` asks for.
    pub fn level(&self, name: &Name, diagnostics: &mut Diagnostics) -> Option<Precedence> {
        let level = self.precedence(name);
        if level.is_none() {
            let mut hint = did_you_mean(&name.text, self.levels.keys().map(|key| key.0.as_str()));
            if hint.is_empty() {
                hint = format!("; declare one, such as `precedence {name};`");
            }
            diagnostics.error(name.span, format!("`{name}` has no precedence level{hint}"));
        }
        level
    }

    fn add_soft(&mut self, soft: &syntax::Soft, diagnostics: &mut Diagnostics) {
        let mut resolve = |name| self.resolve_or_report(name, diagnostics);
        let (token, first) = (resolve(&soft.token), resolve(&soft.first));
        let rest = soft.rest.as_ref().map_or(Some(None), |rest| resolve(rest).map(Some));
        let (Some(token), Some(first), Some(rest)) = (token, first, rest) else { return };
        let has_value = |token| !self.all[token].ty.is_unit();
        let problem = match &soft.rest {
            _ if self.soft.iter().any(|known| known.token == token) => {
                "this token is already `soft`"
            }
            _ if token == first
                || self.soft.iter().any(|s| s.token == first || s.first == token) =>
            {
                "a `soft` token cannot be read as one that is `soft` itself"
            }
            None if has_value(token) => "a `soft` keyword cannot have a value",
            Some(_) if has_value(token) || has_value(first) || rest.is_some_and(has_value) => {
                "a token that splits cannot have a value, and nor can its parts"
            }
            Some(rest)
                if soft.first.text.is_empty()
                    || soft.token.text != soft.first.text.clone() + &rest.text =>
            {
                "the two parts must spell the token, as in `soft \">>\" as \">\" \">\";`"
            }
            _ => return self.soft.push(Soft { token, first, rest, length: soft.first.text.len() }),
        };
        diagnostics.error(soft.token.span, problem);
    }
}

/// A token has one value, however many patterns it has.
fn check_same_value(first: &syntax::Token, again: &syntax::Token, diagnostics: &mut Diagnostics) {
    let parts = |token: &syntax::Token| {
        let ty = token.ty.as_ref().and_then(|ty| ty.tokens.as_ref());
        [ty, token.action.as_ref().map(|code| &code.tokens)]
            .map_both(|it| it.map(ToString::to_string))
    };
    if parts(again).iter().zip(parts(first)).any(|(new, old)| new.is_some() && *new != old) {
        let message =
            "a token's type and action are those of its first declaration; leave them out here";
        diagnostics.error(again.place, message).related(first.place, "the first");
    }
}

/// The type of a declared token's value. `text` is what the built-in lexer reads.
fn value_type(
    token: &syntax::Token,
    name: &Name,
    text: Option<&TokenStream>,
    diagnostics: &mut Diagnostics,
) -> Ty {
    let has_text = token.pattern.is_some() || !layout::is_given(Attributes(&token.attributes));
    let (text_type, ty) =
        (text.map(|text| Ty::new(quote!(&'src #text))), token.ty.as_ref().map(Ty::written));
    let is_text =
        text.is_some() && ty.as_ref().and_then(Ty::key) == text_type.as_ref().and_then(Ty::key);
    let own_text = text_type.filter(|_| if name.quoted { is_text } else { has_text });
    let problem = match (&ty, &token.action) {
        _ if token.broken => return ty.unwrap_or(Ty::Unknown),
        (Some(_), None) if name.quoted && is_text => return own_text.unwrap_or(Ty::Unknown),
        (Some(_), _) | (_, Some(_)) if name.quoted && text.is_some() => {
            let problem = "a literal carries no value; give the token a name and a regex";
            diagnostics.error(name.span, problem);
            return Ty::Unknown;
        }
        (None, Some(_)) if text.is_none() => {
            format!("this value needs a type: `token {name}: Type = ...`")
        }
        (Some(Ty::Known(known)), None)
            if own_text.as_ref().and_then(Ty::key) != Some(&known.key) =>
        {
            let action = if text.is_some() { "|text| value" } else { "value" };
            format!("`{name}` has a type, so it needs a value: add `=> {action}`")
        }
        _ => return ty.or(own_text).unwrap_or(Ty::Unit),
    };
    diagnostics.error(name.span, problem);
    ty.unwrap_or(Ty::Unknown)
}
