//! What shifts and reductions do to the values: one method for each token and production that does
//! anything. The table driver and the loops call the same ones.

use proc_macro2::{Ident, TokenStream};
use rightmost_core::Built;
use rightmost_core::grammar::{ProductionId, Symbol, TerminalId};
use rightmost_core::hash::Map;
use rightmost_core::index::IdVec;
use rightmost_core::pack::{Packed, Strategy};

use super::actions::{action_name, lexeme_name, token_action, token_name};
use super::dismantle::dropper;
use super::loops::MOST_PRODUCTIONS;
use super::stacks::{StackId, Stacks};
use super::{Context, number, steering};
use crate::check::settings::Check;
use crate::check::signature::Input;
use crate::lower::{Combine, Expansion, Recipe};
use crate::model::Model;
use crate::prelude::*;
use crate::quoting::{format_ident, quote};
use crate::syntax::Edge;

pub(super) struct Values {
    /// The method that pushes each token's value.
    pub shifts: IdVec<TerminalId, Option<Ident>>,
    /// The method that makes each production's value from those of its symbols.
    pub reductions: IdVec<ProductionId, Option<Ident>>,
    pub methods: TokenStream,
    pub needs: SpanNeeds,
    /// The productions that ask where the token after them starts.
    looking: Vec<ProductionId>,
}

struct Writer<'a> {
    context: &'a Context<'a>,
    expansion: &'a Expansion,
    stacks: &'a Stacks,
    needs: SpanNeeds,
    looking: Vec<ProductionId>,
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

/// Walks a recipe, from left to right.
struct Evaluation<'a> {
    context: &'a Context<'a>,
    needs: &'a mut SpanNeeds,
    /// The stack of each symbol.
    stacks: Vec<Option<StackId>>,
    /// Whether each symbol's value is [`held`].
    are_held: Vec<bool>,
    /// Whether an action may fail while other values wait.
    may_stop: bool,
    /// Whether each symbol's value is looked at.
    used: Vec<bool>,
    next: usize,
    /// Whether it asks where the token after the production starts.
    needs_next: bool,
    /// The actions, in the order they run.
    calls: Vec<TokenStream>,
}

impl Values {
    pub fn new(context: &Context<'_>, expansion: &Expansion, stacks: &Stacks) -> Self {
        let (grammar, failure) = (&expansion.grammar, context.failure_type());
        let mut writer =
            Writer { context, expansion, stacks, needs: SpanNeeds::default(), looking: Vec::new() };
        // Unoptimised, a function's frame has room for all its variables, so each arm stays apart.
        let inline = match grammar.productions.len() <= MOST_PRODUCTIONS {
            true => super::hot(),
            false => quote!(#[inline(never)]),
        };
        let mut methods = TokenStream::new();
        let mut method = |name: Ident, parameter: &TokenStream, code: TokenStream| {
            (!code.is_empty()).then(|| {
                methods.extend(quote! {
                    #inline
                    fn #name(&mut self, #parameter) -> __rt::Result<(), #failure> { #code __rt::Ok(()) }
                });
                name
            })
        };
        let lexeme = context.lexeme_type();
        let (token, spans) =
            (quote!(__token: __rt::Token<#lexeme>), quote!(__spans: &__rt::Spans<'_>));
        let shifts = (grammar.terminals.ids())
            .map(|id| method(format_ident!("__shift{}", id.0), &token, writer.shift(id)))
            .collect();
        // Instances of a parameterised rule mostly do the same to their values.
        let (mut reductions, mut known) =
            (IdVec::<ProductionId, Option<Ident>>::default(), Map::default());
        for (id, production) in grammar.productions.entries() {
            let symbols =
                production.rhs.iter().copied().chain(Some(Symbol::Nonterminal(production.lhs)));
            let key = (&expansion.recipes[id], symbols.map(|it| stacks.of(it)).gather());
            let first = *known.entry(key).or_insert(id);
            reductions.push(if first == id {
                method(format_ident!("__reduce{}", id.0), &spans, writer.reduction(id))
            } else {
                let looks = writer.looking.binary_search(&first).is_ok();
                writer.looking.extend(looks.then_some(id));
                reductions[first].clone()
            });
        }
        Self { shifts, reductions, methods, needs: writer.needs, looking: writer.looking }
    }

    /// The tables, optimised as far as these values and the grammar's attributes allow.
    pub fn pack(&self, context: &Context<'_>, model: &Model, built: &Built) -> Packed {
        let (grammar, check) = (model.grammar(), context.settings.check_first);
        let checked =
            check.map(|_| steering::with_effects(context, &model.expansion)).unwrap_or_default();
        // LALRPOP recovers from the stack that a table without any shortcut leaves.
        let is_plain = model.strategy == Strategy::Lalrpop;
        let waits = |id: &ProductionId| {
            is_plain || [&checked, &self.looking].iter().any(|list| list.binary_search(id).is_ok())
        };
        let patient = grammar.productions.ids().filter(waits).gather();
        let restorable = context.settings.is_lossless.then(|| model.shapes(grammar).1);
        let passes_through = |production| {
            !is_plain
                && self.reductions[production].is_none()
                && restorable.as_ref().is_none_or(|it| it.contains(&production))
        };
        let mut packed =
            model.vocabulary.pack_patient(grammar, &built.table, &passes_through, &patient);
        packed.tables.checks_first = check == Some(Check::Exact) && !checked.is_empty();
        // Recovery needs both, to say what `error` stands for.
        packed.tables.keeps_starts = self.needs.starts || grammar.error.is_some();
        packed.tables.keeps_ends = self.needs.ends || grammar.error.is_some();
        packed.tables.empty_at_next = context.resolved.turns.is_some();
        packed
    }
}

impl Writer<'_> {
    fn push_on(&self, stack: StackId, value: &TokenStream) -> TokenStream {
        let field = self.stacks.field(stack);
        quote!(__rt::push(&mut self.#field, #value);)
    }

    fn reduction(&mut self, id: ProductionId) -> TokenStream {
        let production = &self.expansion.grammar.productions[id];
        let Some(recipe) = &self.expansion.recipes[id] else { return TokenStream::new() };
        let target = self.stacks.of(Symbol::Nonterminal(production.lhs));
        let stacks: Vec<_> = production.rhs.iter().map(|&symbol| self.stacks.of(symbol)).gather();
        let used = vec![false; stacks.len()];
        let may_stop = may_fail_within(self.context, recipe);
        let is_held =
            |stack: &Option<_>| may_stop && stack.and_then(|it| self.stacks.dropper(it)).is_some();
        let mut walk = Evaluation {
            are_held: stacks.iter().map(is_held).gather(),
            may_stop,
            context: self.context,
            needs: &mut self.needs,
            stacks,
            used,
            next: 0,
            needs_next: false,
            calls: Vec::new(),
        };
        let value = walk.evaluate(recipe, target.is_some());
        self.looking.extend(walk.needs_next.then_some(id));
        // A value that would be popped last from the target's stack and pushed again stays there.
        let lowest = walk.stacks.iter().position(|&stack| stack.is_some() && stack == target);
        let stays = match value {
            Value::Symbol(position) | Value::Append(position, _) => {
                lowest.filter(|&lowest| lowest == position)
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
            let Some(stack) = walk.stacks[position] else { continue };
            let (field, name) = (self.stacks.field(stack), symbol_name(position));
            let value = quote!(__rt::pop(&mut self.#field));
            pops.extend(match (walk.used[position], self.stacks.dropper(stack)) {
                (true, Some(drop)) if may_stop => held(&name, &value, &quote!(Self::#drop)),
                (true, _) => quote!(let #name = #value;),
                (false, Some(drop)) => quote!(Self::#drop(#value);),
                (false, None) => quote!(let _ = #value;),
            });
        }
        let (calls, push) = (walk.calls, push.map(|(value, stack)| self.push_on(stack, &value)));
        quote!(#pops #(#calls)* #push)
    }

    fn shift(&self, token: TerminalId) -> TokenStream {
        let Some(value) = self.token_value(token) else { return TokenStream::new() };
        let stack = self.stacks.of(Symbol::Terminal(token));
        let push = stack.map(|stack| self.push_on(stack, &quote!(__value)));
        quote!(let __value = #value; #push)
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
        Some(checked(quote!(self.#name((#text,))), fallible, || quote!(__token.span)))
    }
}

fn symbol_name(position: usize) -> Ident {
    format_ident!("__symbol{position}")
}

/// Binds `value` so that `drop` gets it, and no plain drop, unless it is used.
fn held(name: &Ident, value: &TokenStream, drop: &TokenStream) -> TokenStream {
    quote!(let #name = __rt::Held(__rt::Some(#value), #drop);)
}

/// Whether an action other than the outermost of `recipe` may fail.
fn may_fail_within(context: &Context<'_>, recipe: &Recipe) -> bool {
    let Recipe::Node(_, parts) = recipe else { return false };
    parts.iter().any(|part| match **part {
        Recipe::Node(Combine::Call { action, .. }, _)
            if context.resolved.actions[action].fallible =>
        {
            true
        }
        _ => may_fail_within(context, part),
    })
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
                Combine::Option | Combine::List | Combine::Spanned | Combine::Position(_) => wanted,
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
        let values: Vec<TokenStream> =
            values.into_iter().map(|value| self.expression(value)).gather();
        let needs = &mut *self.needs;
        if let Combine::Position(edge) = combine {
            let count = number(to);
            return Value::Other(match edge {
                Edge::Next => {
                    (needs.starts, self.needs_next) = (true, self.needs_next || to == 0);
                    quote!(__spans.start(#count))
                }
                Edge::Last => {
                    needs.ends |= to > 0;
                    quote!(__spans.end(#count))
                }
            });
        }
        let mut span = || {
            *needs = SpanNeeds { starts: true, ends: needs.ends || to > 0 };
            let (from, to) = (number(from), number(to));
            quote!(__spans.of(#from, #to))
        };
        Value::Other(match (combine, &values[..]) {
            (&Combine::Call { action, span: binds_span, .. }, _) => {
                let code = &self.context.resolved.actions[action];
                let (name, fallible) = (action_name(action, code), code.fallible);
                let arguments = binds_span.then(&mut span).into_iter().chain(values);
                let call = checked(quote!(self.#name((#(#arguments,)*))), fallible, span);
                let result = format_ident!("__result{}", self.calls.len());
                let guard = (self.may_stop || !wanted).then(|| dropper(&code.result)).flatten();
                let plain = || quote!(let #result = #call;);
                self.calls
                    .push(guard.as_ref().map_or_else(plain, |drop| held(&result, &call, drop)));
                if guard.is_some() { quote!(#result.used()) } else { quote!(#result) }
            }
            (Combine::Option, []) => quote!(__rt::None),
            (Combine::Option, _) => quote!(__rt::Some(#(#values)*)),
            (Combine::List, []) => quote!(__rt::Vec::new()),
            (Combine::List, _) => quote!(__rt::with(__rt::Vec::new(), #(#values)*)),
            (Combine::Append, _) => quote!(__rt::with(#(#values),*)),
            (Combine::Select(_), _) => quote!((#(#values),*)),
            (Combine::Spanned | Combine::Position(_), _) => {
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
                if self.are_held[position] { quote!(#name.used()) } else { quote!(#name) }
            }
            Value::Append(list, item) => {
                let list = self.expression(Value::Symbol(list));
                quote!(__rt::with(#list, #item))
            }
            Value::Other(expression) => expression,
        }
    }
}
