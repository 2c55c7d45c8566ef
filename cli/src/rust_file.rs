//! Finds the `grammar!` calls in a Rust file, and reads them as the macro does.

use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree};
use rightmost_codegen::{Diagnostic, Model, Place, Severity};

use crate::message::Message;
use crate::source::{Location, Source};

/// One call of the macro.
pub struct Call {
    /// The name after `grammar`.
    pub name: Option<String>,
    tokens: TokenStream,
    source: Rc<Source>,
}

/// The calls in `source`, in order and at any depth.
pub fn calls(source: &Rc<Source>) -> Result<Vec<Call>, Message> {
    let tokens: TokenStream = source.text.parse().map_err(|error: proc_macro2::LexError| {
        let text = "this is not Rust: look for an unmatched bracket or quote, or a stray character";
        Message::error(source.at(error.span().byte_range()), text)
    })?;
    let mut calls = Vec::new();
    let mut open = vec![tokens.into_iter()];
    let mut before = [None, None];
    while let Some(innermost) = open.last_mut() {
        let token = innermost.next();
        match (&before, &token) {
            (
                [Some(TokenTree::Ident(word)), Some(TokenTree::Punct(bang))],
                Some(TokenTree::Group(body)),
            ) if word == "grammar" && bang.as_char() == '!' => {
                let tokens = body.stream();
                calls.push(Call { name: name(tokens.clone()), tokens, source: source.clone() });
            }
            (_, Some(TokenTree::Group(group))) => open.push(group.stream().into_iter()),
            (_, Some(_)) => {}
            (_, None) => drop(open.pop()),
        }
        before = [before[1].take(), token];
    }
    Ok(calls)
}

fn name(grammar: TokenStream) -> Option<String> {
    let is_keyword =
        |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "grammar");
    grammar.into_iter().skip_while(|token| !is_keyword(token)).nth(1).map(|name| name.to_string())
}

impl Call {
    /// Its grammar, unless it has errors.
    pub fn read(&self, messages: &mut Vec<Message>) -> Option<Model> {
        let (model, diagnostics) = rightmost_codegen::read(self.tokens.clone());
        let is_sound = diagnostics.errors() == 0;
        messages.extend(diagnostics.0.into_iter().map(|diagnostic| self.message(diagnostic)));
        model.filter(|_| is_sound)
    }

    pub fn message(&self, diagnostic: Diagnostic) -> Message {
        Message {
            is_error: diagnostic.severity == Severity::Error,
            text: diagnostic.message,
            location: Some(self.locate(diagnostic.place)),
            related: diagnostic.related.map(|(place, what)| (self.locate(place), what)),
        }
    }

    pub fn locate(&self, place: Place) -> Location {
        let (first, last) = (place.first.byte_range(), place.last.byte_range());
        self.source.at(first.start..last.end.max(first.end))
    }
}
