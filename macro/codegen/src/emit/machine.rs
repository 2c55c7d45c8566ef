//! The machine's type, and its side of the contract with the driver.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rightmost_core::Built;
use rightmost_core::grammar::{ProductionId, Symbol};
use rightmost_core::pack::{Packed, Uses, pack};

use super::actions::lexeme_name;
use super::columns::Loops;
use super::reductions::Reductions;
use super::stacks::Stacks;
use super::{Context, number, recovery, run, scanner, tables, unlinted};
use crate::check::signature::Input;
use crate::model::Model;

/// Up to this many productions, each has an arm in the driver's loop, where its length and goto
/// are constants. Past it the loop would take too long to compile, and its frame too much stack.
const MOST_INLINED: usize = 600;

/// How many productions share a function in a larger grammar.
const CHUNK: usize = 32;

pub(super) fn machine(context: &Context<'_>, model: &Model, built: &Built) -> TokenStream {
    let (grammar, stacks) = (model.grammar(), Stacks::new(&model.expansion));
    let reductions = Reductions {
        context,
        expansion: &model.expansion,
        stacks: &stacks,
        needs: Default::default(),
    };
    let packed = pack(grammar, &built.table, |production| reductions.is_idle(production));
    let (fields, types): (Vec<&Ident>, Vec<_>) =
        stacks.all.iter().map(|(field, ty)| (field, ty)).unzip();
    let declaration = declaration(context, &quote!(#(#fields: __rt::Vec<#types>,)*));
    let new = quote!(__Machine { __parameters, #(#fields: __rt::Vec::new(),)* __marker: __rt::PhantomData });
    let entries = entries(context, &new, |n| {
        let field = stacks
            .of(grammar.productions[grammar.entries[n]].rhs[0])
            .map(|stack| stacks.field(stack));
        field.map(|field| quote!(__rt::pop(&mut __machine.#field))).unwrap_or_default()
    });
    let (reduce, helpers, faster) = if grammar.productions.len() <= MOST_INLINED {
        let faster = faster(model, &reductions, &packed);
        (inlined(&reductions, &packed, false), TokenStream::new(), faster)
    } else {
        let (reduce, helpers) = chunked(&reductions, &packed);
        (reduce, helpers, Faster::default())
    };
    let Faster { machine: faster, scan } = faster;
    let cautious = packed.looks_ahead || !model.vocabulary.soft.is_empty();
    let more = quote!(const CAUTIOUS: bool = #cautious; #faster);
    let machine = impl_machine(context, &quote!(__TABLES), &shift(&reductions), &reduce, &more);
    let scanner = model.lexer.as_ref().map(scanner::methods);
    let input = input(context, scanner.map(|methods| quote!(#methods #scan)), false);
    let tables = tables::tables(model, &packed, reductions.needs.get());
    let recovery = recovery::recovery(context, model, built, &packed, &stacks);
    let unlinted = unlinted();
    quote!(#declaration #unlinted const _: () = { #entries #machine #helpers #input #tables #recovery };)
}

/// Methods that only do faster what the runtime does from tables, by their trait.
#[derive(Default)]
struct Faster {
    machine: TokenStream,
    scan: TokenStream,
}

fn faster(model: &Model, reductions: &Reductions<'_>, packed: &Packed) -> Faster {
    let (error, optimisation) = (reductions.context.error_type(), super::optimisation());
    let (token, stack) =
        (quote!(__token: __rt::Token<Self::Lexeme>), quote!(__stack: &mut __rt::Stack));
    let result = |value| quote!(__rt::Result<#value, __rt::Error<#error>>);
    let method = |head: TokenStream, value: TokenStream, body: TokenStream| {
        let result = result(value);
        quote!(#optimisation fn #head -> #result { #body })
    };
    let mut faster = Faster::default();
    match (Loops::new(reductions, packed), &model.lexer) {
        (Some(loops), Some(dfa)) => {
            let head = quote! {
                run(&mut self, __text: Self::Lexeme, __bytes: &[u8], mut __at: usize,
                    __mode: usize, __stack: &mut __rt::Window<'_>)
            };
            let run = method(head, quote!(usize), run::run(&loops, dfa, &model.vocabulary.soft));
            faster.scan = quote!(const RUNS: bool = !::core::cfg!(debug_assertions); #run);
        }
        (Some(loops), None) => {
            let head = quote!(take(&mut self, #token, #stack));
            faster.machine = method(head, quote!(__rt::Outcome), loops.take());
        }
        (None, _) => {
            let head = quote!(shift_reduce(&mut self, __rule: usize, #token, #stack));
            faster.machine = method(head, quote!(()), inlined(reductions, packed, true));
        }
    }
    faster
}

/// A machine that only has to type-check, for the editor or a grammar with errors. It calls no action.
pub(super) fn stub(context: &Context<'_>) -> TokenStream {
    let never = quote!(::core::unreachable!());
    let declaration = declaration(context, &TokenStream::new());
    let entries = entries(context, &never, |_| never.clone());
    let machine = impl_machine(context, &never, &never, &never, &TokenStream::new());
    let (input, recovery) = (input(context, None, true), recovery::stub(context));
    let unlinted = unlinted();
    quote!(#declaration #unlinted const _: () = { #entries #machine #input #recovery };)
}

fn marker(context: &Context<'_>) -> TokenStream {
    let markers = context.signature.generics.iter().map(|generic| &generic.marker);
    quote!(__rt::PhantomData<fn() -> (#(#markers,)*)>)
}

/// The machine's type and, for the user's own tokens, that of the value that one holds.
fn declaration(context: &Context<'_>, stacks: &TokenStream) -> TokenStream {
    let (generics, bounds) = (context.generics(), &context.signature.bounds);
    let (parameters, marker, unlinted) = (context.parameters_type(), marker(context), unlinted());
    let lexeme = context.signature.input.text().is_none().then(|| {
        let tokens = context.resolved.tokens.all.entries();
        let valued = tokens.filter(|(_, token)| token.declaration.is_some() && token.ty.key().is_some());
        let (names, types): (Vec<_>, Vec<_>) = valued.map(|(id, token)| (lexeme_name(id), &token.ty)).unzip();
        quote!(#unlinted pub enum __Lexeme #generics #bounds { Nothing(#marker), #(#names(#types)),* })
    });
    quote! {
        #unlinted
        pub struct __Machine #generics #bounds {
            __parameters: #parameters,
            #stacks
            __marker: #marker,
        }
        #lexeme
    }
}

fn entries(
    context: &Context<'_>,
    new: &TokenStream,
    value: impl Fn(usize) -> TokenStream,
) -> TokenStream {
    let (generics, arguments, bounds) =
        (context.generics(), context.arguments(), &context.signature.bounds);
    let (grammar, input) = (context.grammar_type(), context.input_type());
    let (parameters, error) = (context.parameters_type(), context.error_type());
    let entries = context.entries().enumerate().map(|(n, (_, ty))| {
        let (value, n) = (value(n), number(n));
        quote! {
            #[doc(hidden)]
            impl #generics __rt::Entry<#input, #ty, #parameters, #n, #error> for #grammar #bounds {
                type Machine = __Machine #arguments;
                #[inline]
                fn machine(__parameters: #parameters) -> Self::Machine { #new }
                #[inline]
                fn value(__machine: &mut Self::Machine) -> #ty { #value }
            }
        }
    });
    entries.collect()
}

fn impl_machine(
    context: &Context<'_>,
    tables: &TokenStream,
    shift: &TokenStream,
    reduce: &TokenStream,
    more: &TokenStream,
) -> TokenStream {
    let (error, arguments) = (context.error_type(), context.arguments());
    let (header, hot) = (context.impl_machine(quote!(__rt::Machine<#error>)), super::hot());
    let lexeme = context
        .signature
        .input
        .text()
        .map_or_else(|| quote!(__Lexeme #arguments), |text| quote!(&'src #text));
    quote! {
        #header {
            type Lexeme = #lexeme;
            #hot
            fn tables(&self) -> &'static __rt::Tables { #tables }
            #hot
            fn shift(&mut self, __token: __rt::Token<Self::Lexeme>) -> __rt::Result<(), __rt::Error<#error>> { #shift }
            #hot
            fn reduce(&mut self, __rule: usize, __stack: &mut __rt::Stack) -> __rt::Result<(), __rt::Error<#error>> { #reduce }
            #more
        }
    }
}

/// The impl of `Scan`, given its methods, or of `Classify`.
fn input(context: &Context<'_>, scanner: Option<TokenStream>, stub: bool) -> TokenStream {
    let Input::Tokens(token) = &context.signature.input else {
        let (text, error) = (context.signature.input.text(), context.error_type());
        let header = context.impl_machine(quote!(__rt::Scan<#text, #error>));
        let methods = scanner.unwrap_or_else(|| {
            quote!(
                fn lexicon(&self) -> &'static __rt::Lexicon {
                    ::core::unreachable!()
                }
            )
        });
        let extensions =
            context.resolved.tokens.patterns.iter().flat_map(|patterns| &patterns.extensions);
        let arms = extensions.filter(|_| !stub).map(|(pattern, _)| {
            let (name, pattern) =
                (super::actions::extension_name(*pattern), number(pattern.index()));
            quote!(#pattern => self.#name(__matched, __rest),)
        });
        return quote!(#header {
            #methods
            #[inline]
            fn extend(&mut self, __pattern: usize, __matched: &#text, __rest: &#text) -> __rt::Option<usize> {
                match __pattern { #(#arms)* _ => __rt::Some(0) }
            }
        });
    };
    let (generics, arguments, bounds) =
        (context.generics(), context.arguments(), &context.signature.bounds);
    let (token, error) = (context.ty(token), context.error_type());
    let body = if stub {
        quote!(::core::unreachable!())
    } else {
        quote!(self.__classify(__token, __kind))
    };
    let header = context.impl_machine(quote!(__rt::Classify<#token, #error>));
    quote! {
        impl #generics ::core::default::Default for __Lexeme #arguments #bounds {
            #[inline(always)]
            fn default() -> Self { Self::Nothing(__rt::PhantomData) }
        }

        #header {
            #[inline(always)]
            fn classify(&mut self, __token: #token, __kind: &mut usize) -> __rt::Result<Self::Lexeme, #error> {
                #body
            }
        }
    }
}

fn shift(reductions: &Reductions<'_>) -> TokenStream {
    let arms = reductions.expansion.grammar.terminals.ids().filter_map(|token| {
        let (read, push, kind) =
            (reductions.read(token)?, reductions.push(token), number(token.index()));
        Some(quote!(#kind => { #read #push }))
    });
    quote!(match __token.kind { #(#arms)* _ => {} } __rt::Ok(()))
}

/// A `match` on the productions that are reduced on a lookahead or, if `fused`, with a shift.
fn inlined(reductions: &Reductions<'_>, packed: &Packed, fused: bool) -> TokenStream {
    // The cautious driver shifts and reduces in two steps, so a fused production needs both arms.
    let wanted = |(_, uses): &(ProductionId, &Uses)| uses.shift_reduce || uses.reduce && !fused;
    let arms = packed.uses.entries().filter(wanted).map(|(production, _)| {
        let code = match reductions.expansion.grammar.productions[production].rhs.last() {
            _ if !fused => reductions.code(production),
            Some(&Symbol::Terminal(token)) => reductions
                .read(token)
                .into_iter()
                .chain([reductions.fused(production, token)])
                .collect(),
            // Pass-through rules were skipped, so the token may be any that stands for this rule.
            _ => [quote!(__rt::Machine::shift(self, __token)?;), reductions.code(production)]
                .into_iter()
                .collect(),
        };
        let rule = number(production.index());
        quote!(#rule => { #code __stack.reduce(__TABLES, #rule) })
    });
    quote!(match __rule { #(#arms)* _ => __rt::unknown_rule() })
}

/// The body of `reduce` for a large grammar, and the functions that it calls.
fn chunked(reductions: &Reductions<'_>, packed: &Packed) -> (TokenStream, TokenStream) {
    let error = reductions.context.error_type();
    let (mut calls, mut functions) = (TokenStream::new(), TokenStream::new());
    for (chunk, uses) in packed.uses.raw.chunks(CHUNK).enumerate() {
        let mut arms = TokenStream::new();
        for (offset, _) in
            uses.iter().enumerate().filter(|(_, uses)| uses.reduce || uses.shift_reduce)
        {
            let code = reductions.code(ProductionId::new(chunk * CHUNK + offset));
            if !code.is_empty() {
                let rule = number(chunk * CHUNK + offset);
                arms.extend(quote!(#rule => { #code }));
            }
        }
        if !arms.is_empty() {
            let (name, chunk) = (format_ident!("__reduce{chunk}"), number(chunk));
            calls.extend(quote!(#chunk => self.#name(__rule, __stack),));
            functions.extend(quote! {
                #[inline(never)]
                fn #name(&mut self, __rule: usize, __stack: &__rt::Stack) -> __rt::Result<(), __rt::Error<#error>> {
                    match __rule { #arms _ => {} }
                    __rt::Ok(())
                }
            });
        }
    }
    let header = reductions.context.impl_machine(TokenStream::new());
    let reduce = quote! {
        (match __rule / #CHUNK { #calls _ => __rt::Ok::<(), __rt::Error<#error>>(()) })?;
        __stack.reduce(__TABLES, __rule)
    };
    (reduce, quote!(#header { #functions }))
}
