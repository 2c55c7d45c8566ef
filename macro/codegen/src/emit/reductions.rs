//! The code that turns the values of a production's symbols into the value of its left side.

use std::cell::Cell;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rightmost_core::grammar::{ProductionId, Symbol, TerminalId};

use super::actions::{action_name, lexeme_name, token_action, token_name};
use super::stacks::{StackId, Stacks};
use super::{Context, number};
use crate::check::signature::Input;
use crate::lower::{Combine, Expansion, Recipe};

pub(super) struct Reductions<'a> {
    pub context: &'a Context<'a>,
    pub expansion: &'a Expansion,
    pub stacks: &'a Stacks,
    /// What the code written so far needs.
    pub needs: Cell<SpanNeeds>,
}

/// The positions that the stack must keep, for spans that are bound or that locate a failure.
#[derive(Clone, Copy, Default)]
pub(super) struct SpanNeeds {
    pub starts: bool,
    /// The ends of symbols below the top.
    pub ends: bool,
}

/// A value, as an expression without side effects.
enum Value {
    /// That of the symbol at this position.
    Symbol(usize),
    /// The list at this position, with one more item.
    Append(usize, TokenStream),
    Other(TokenStream),
}

/// The code of a reduction, in the order that it runs.
#[derive(Default)]
pub(super) struct Steps {
    pub pops: TokenStream,
    /// The actions, and any append to a list that stays on its stack.
    pub calls: TokenStream,
    /// The new value, and its stack.
    pub push: Option<(TokenStream, StackId)>,
}

/// Walks a recipe, from left to right.
struct Evaluation<'a> {
    context: &'a Context<'a>,
    needs: &'a Cell<SpanNeeds>,
    /// The stack of each symbol.
    stacks: Vec<Option<StackId>>,
    /// Whether each symbol's value is looked at.
    used: Vec<bool>,
    next: usize,
    /// The actions, in the order they run.
    calls: Vec<TokenStream>,
}

impl Reductions<'_> {
    /// Whether reducing `production` leaves the values as they are.
    pub fn is_idle(&self, production: ProductionId) -> bool {
        self.code(production).is_empty()
    }

    /// The statements that reduce `production`.
    pub fn code(&self, production: ProductionId) -> TokenStream {
        self.join(self.steps(production, false))
    }

    /// The same just after [`Reductions::read`], whose value has not been pushed.
    pub fn fused(&self, production: ProductionId, token: TerminalId) -> TokenStream {
        let last = self.expansion.grammar.productions[production].rhs.last();
        if last == Some(&Symbol::Terminal(token)) {
            return self.join(self.steps(production, true));
        }
        // Pass-through rules were skipped, and the token stands for a rule.
        let (push, code) = (self.push(token), self.code(production));
        quote!(#push #code)
    }

    pub fn join(&self, Steps { pops, calls, push }: Steps) -> TokenStream {
        let push = push.map(|(value, stack)| self.push_on(stack, &value));
        quote!(#pops #calls #push)
    }

    fn push_on(&self, stack: StackId, value: &TokenStream) -> TokenStream {
        let field = self.stacks.field(stack);
        quote!(__rt::push(&mut self.#field, #value);)
    }

    pub fn steps(&self, id: ProductionId, fused: bool) -> Steps {
        let production = &self.expansion.grammar.productions[id];
        let Some(recipe) = &self.expansion.recipes[id] else { return Steps::default() };
        let target = self.stacks.of(Symbol::Nonterminal(production.lhs));
        let stacks: Vec<_> = production.rhs.iter().map(|&symbol| self.stacks.of(symbol)).collect();
        let used = vec![false; stacks.len()];
        let mut walk = Evaluation {
            context: self.context,
            needs: &self.needs,
            stacks,
            used,
            next: 0,
            calls: Vec::new(),
        };
        let value = walk.evaluate(recipe, target.is_some());
        let shifted = fused.then(|| production.rhs.len() - 1);
        // A value that would be popped last from the target's stack and pushed again stays there.
        let lowest = walk.stacks.iter().position(|&stack| stack.is_some() && stack == target);
        let stays = match value {
            Value::Symbol(position) | Value::Append(position, _) => {
                lowest.filter(|&lowest| lowest == position && shifted != Some(position))
            }
            Value::Other(_) => None,
        };
        let push = target.and_then(|target| match value {
            Value::Symbol(_) if stays.is_some() => None,
            Value::Append(_, item) if stays.is_some() => {
                let field = self.stacks.field(target);
                walk.calls.push(quote!(__rt::append(&mut self.#field, #item);));
                None
            }
            value => Some((walk.expression(value), target)),
        });
        let mut pops = TokenStream::new();
        for position in (0..walk.stacks.len()).rev().filter(|&position| Some(position) != stays) {
            let Some(field) = walk.stacks[position].map(|stack| self.stacks.field(stack)) else {
                continue;
            };
            let name = if walk.used[position] { symbol_name(position) } else { format_ident!("_") };
            let value = if shifted == Some(position) {
                quote!(__shifted)
            } else {
                quote!(__rt::pop(&mut self.#field))
            };
            pops.extend(quote!(let #name = #value;));
        }
        Steps { pops, calls: walk.calls.into_iter().collect(), push }
    }

    /// Puts the value of `__token` in `__shifted`, if it has one or an action to run.
    pub fn read(&self, token: TerminalId) -> Option<TokenStream> {
        self.token_value(token).map(|value| quote!(let __shifted = #value;))
    }

    /// Pushes what [`Reductions::read`] gave.
    pub fn push(&self, token: TerminalId) -> Option<TokenStream> {
        let stack = self
            .stacks
            .of(Symbol::Terminal(token))
            .filter(|_| Some(token) != self.expansion.grammar.error)?;
        Some(self.push_on(stack, &quote!(__shifted)))
    }

    fn token_value(&self, id: TerminalId) -> Option<TokenStream> {
        let token = &self.context.resolved.tokens.all[id];
        if Some(id) == self.expansion.grammar.error {
            return None;
        }
        if let Input::Tokens(_) = self.context.signature.input {
            let variant = token.ty.key().map(|_| lexeme_name(id))?;
            return Some(quote!(match __token.lexeme {
                __Lexeme::#variant(__value) => __value,
                _ => return __rt::Err(__rt::valueless(__token.span)),
            }));
        }
        let text = quote!(&__token.lexeme[__token.span]);
        let Some((_, fallible)) = token_action(token) else { return token.ty.key().map(|_| text) };
        let name = token_name(id);
        Some(checked(quote!(self.#name(#text)), fallible, || quote!(__token.span)))
    }
}

fn symbol_name(position: usize) -> Ident {
    format_ident!("__symbol{position}")
}

fn checked(call: TokenStream, fallible: bool, span: impl FnOnce() -> TokenStream) -> TokenStream {
    if !fallible {
        return call;
    }
    let span = span();
    quote!(match #call {
        __rt::Ok(__value) => __value,
        __rt::Err(__error) => return __rt::Err(__rt::failed(__error, #span)),
    })
}

impl Evaluation<'_> {
    /// Runs every action in `recipe`. Its value is only meaningful if it is `wanted`.
    fn evaluate(&mut self, recipe: &Recipe, wanted: bool) -> Value {
        let start = self.next;
        let Recipe::Node(combine, parts) = recipe else {
            self.next += 1;
            return Value::Symbol(start);
        };
        let mut values = Vec::with_capacity(parts.len());
        for (index, part) in parts.iter().enumerate() {
            let wanted = match combine {
                Combine::Call { arguments, .. } => arguments.contains(&index),
                Combine::Select(selected) => wanted && selected.contains(&index),
                Combine::Append => wanted && (index == 0 || index + 1 == parts.len()),
                Combine::Option | Combine::List | Combine::Spanned => wanted,
            };
            let value = self.evaluate(part, wanted);
            if wanted {
                values.push(value);
            }
        }
        match (combine, &values[..]) {
            (Combine::Call { .. }, _) => {}
            _ if !wanted => return Value::Other(TokenStream::new()),
            (Combine::Select(_), [_]) => return values.remove(0),
            (Combine::Append, &[Value::Symbol(list), _]) => {
                let item = values.remove(1);
                return Value::Append(list, self.expression(item));
            }
            _ => {}
        }
        let (from, to) = (self.stacks.len() - start, self.stacks.len() - self.next);
        let needs = self.needs;
        let span = || {
            needs.set(SpanNeeds { starts: true, ends: needs.get().ends || to > 0 });
            let (from, to) = (number(from), number(to));
            quote!(__stack.span(#from, #to))
        };
        let values: Vec<TokenStream> =
            values.into_iter().map(|value| self.expression(value)).collect();
        Value::Other(match (combine, &values[..]) {
            (&Combine::Call { action, span: binds_span, .. }, _) => {
                let (name, arguments) =
                    (action_name(action), binds_span.then(span).into_iter().chain(values));
                let fallible = self.context.resolved.actions[action].fallible;
                let call = checked(quote!(self.#name(#(#arguments),*)), fallible, span);
                let result = format_ident!("__result{}", self.calls.len());
                self.calls.push(quote!(let #result = #call;));
                quote!(#result)
            }
            (Combine::Option, []) => quote!(__rt::None),
            (Combine::Option, _) => quote!(__rt::Some(#(#values)*)),
            (Combine::List, []) => quote!(__rt::Vec::new()),
            (Combine::List, _) => quote!(__rt::with(__rt::Vec::new(), #(#values)*)),
            (Combine::Append, _) => quote!(__rt::with(#(#values),*)),
            (Combine::Select(_), _) => quote!((#(#values),*)),
            (Combine::Spanned, _) => {
                let span = span();
                quote!((#(#values,)* #span))
            }
        })
    }

    fn expression(&mut self, value: Value) -> TokenStream {
        match value {
            Value::Symbol(position) if self.stacks[position].is_none() => quote!(()),
            Value::Symbol(position) => {
                self.used[position] = true;
                let name = symbol_name(position);
                quote!(#name)
            }
            Value::Append(list, item) => {
                let list = self.expression(Value::Symbol(list));
                quote!(__rt::with(#list, #item))
            }
            Value::Other(expression) => expression,
        }
    }
}
