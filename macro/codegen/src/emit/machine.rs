//! The machine's type, and its side of the contract with the driver.

use proc_macro2::{Ident, TokenStream};
use rightmost_core::Built;
use rightmost_core::hash::Map;

use super::actions::lexeme_name;
use super::input::input;
use super::loops::Loops;
use super::stacks::Stacks;
use super::values::Values;
use super::{Context, constant, dismantle, heights, number, recovery};
use crate::model::Model;
use crate::prelude::*;
use crate::quoting::quote;

pub(super) fn machine(context: &Context<'_>, model: &Model, built: &Built) -> TokenStream {
    let (grammar, stacks) = (model.grammar(), Stacks::new(&model.expansion));
    let mut values = Values::new(context, &model.expansion, &stacks);
    heights::measure(context, &model.expansion, &stacks, &mut values);
    let packed = values.pack(context, model, built);

    let (fields, types): (Vec<&Ident>, Vec<_>) =
        stacks.all.iter().map(|(field, ty)| (field, ty)).unzip();
    let pile = context.pile_type().map(|ty| (quote!(__pile), ty));
    let heights = context.if_measured(quote!(__rt::Heights)).map(|ty| (quote!(__heights), ty));
    let (others, other_types): (Vec<_>, Vec<_>) = pile.into_iter().chain(heights).unzip();
    let declaration =
        declaration(context, &quote!(#(#fields: __rt::Vec<#types>,)* #(#others: #other_types,)*));
    let new = quote!(__Machine { __parameters, #(#fields: __rt::Vec::new(),)* #(#others: ::core::default::Default::default(),)* __marker: __rt::PhantomData });
    let entries = entries(context, &new, &quote!(__machine.__clear();), |n| {
        let field = stacks
            .of(grammar.productions[grammar.entries[n]].rhs[0])
            .map(|stack| stacks.field(stack));
        field.map(|field| quote!(__rt::pop(&mut __machine.#field))).unwrap_or_default()
    });
    let shifts = arms(&values.shifts.raw, quote!(__token));
    let reductions = arms(&values.reductions.raw, quote!(__spans));
    let sink = impl_sink(context, true, &shifts, &reductions);
    let (header, methods) = (context.impl_machine(TokenStream::new()), &values.methods);
    let loops = Loops::new(context, model, &values, &packed).filter(|_| !packed.checks_first);
    let input = input(context, Some(model), loops.as_ref());
    let tables = constant(quote!(Tables), &packed.tables);
    let recovery = recovery::recovery(context, model, built, &packed, &stacks);
    let (drops, trees) = (stacks.drop_methods(), dismantle::impls(context, true));
    quote! {
        #declaration #entries #sink #header { #methods #drops } #input #recovery #trees
        const __TABLES: &__rt::Tables = #tables;
    }
}

/// The arms of a `match` on a position in `methods`, which call the method there.
fn arms(methods: &[Option<Ident>], argument: TokenStream) -> TokenStream {
    let (mut arms, mut known) = (Vec::<(&Ident, Vec<_>)>::new(), Map::default());
    for (index, method) in methods.iter().enumerate() {
        let Some(method) = method else { continue };
        let arm = *known.entry(method.to_string()).or_insert_with(|| {
            arms.push((method, Vec::new()));
            arms.len() - 1
        });
        arms[arm].1.push(number(index));
    }
    arms.iter()
        .map(|(method, indices)| quote!(#(#indices)|* => self.#method(#argument),))
        .streamed()
}

/// A machine that only has to type-check, for the editor or a grammar with errors. It calls no action.
pub(super) fn stub(context: &Context<'_>) -> TokenStream {
    let (any, nothing) = (quote!(__rt::any()), TokenStream::new());
    let (declaration, entries) =
        (declaration(context, &nothing), entries(context, &any, &nothing, |_| any.clone()));
    let sink = impl_sink(context, false, &nothing, &nothing);
    let (input, recovery) = (input(context, None, None), recovery::stub(context));
    let trees = dismantle::impls(context, false);
    quote!(#declaration #entries #sink #input #recovery #trees)
}

fn marker(context: &Context<'_>) -> TokenStream {
    let markers = context.signature.generics.iter().map(|generic| &generic.marker);
    quote!(__rt::PhantomData<fn() -> (#(#markers,)*)>)
}

/// The machine's type and, for the user's own tokens, that of the value that one holds.
fn declaration(context: &Context<'_>, stacks: &TokenStream) -> TokenStream {
    let (generics, bounds) = (context.generics(), &context.signature.bounds);
    let (parameters, marker, arguments) =
        (context.parameters_type(), marker(context), context.arguments());
    let lexeme = context.signature.input.text().is_none().then(|| {
        let tokens = context.resolved.tokens.all.entries();
        let valued =
            tokens.filter(|(_, token)| token.declaration.is_some() && token.ty.key().is_some());
        let (names, types): (Vec<_>, Vec<_>) =
            valued.map(|(id, token)| (lexeme_name(id), &token.ty)).unzip();
        quote! {
            pub enum __Lexeme #generics #bounds { Nothing(#marker), #(#names(#types)),* }

            impl #generics ::core::default::Default for __Lexeme #arguments #bounds {
                #[inline(always)]
                fn default() -> Self { Self::Nothing(__rt::PhantomData) }
            }
        }
    });
    quote! {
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
    clear: &TokenStream,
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
                #[inline]
                fn clear(__machine: &mut Self::Machine) { #clear }
                #[inline]
                fn explain(__error: &#error) -> __rt::Snapshot {
                    use __rt::TakeSnapshot as _;
                    (&&&&&__rt::Subject(__error)).__snapshot()
                }
            }
        }
    });
    entries.streamed()
}

/// The impls of `Machine` and `Sink`, given the arms for tokens and for productions.
fn impl_sink(
    context: &Context<'_>,
    has_tables: bool,
    shifts: &TokenStream,
    reductions: &TokenStream,
) -> TokenStream {
    let (failure, lexeme, hot) = (context.failure_type(), context.lexeme_type(), super::hot());
    let tables = if has_tables { quote!(__TABLES) } else { quote!(__rt::any()) };
    let constant = has_tables.then(|| {
        quote!(
            const TABLES: __rt::Option<&'static __rt::Tables> = __rt::Some(__TABLES);
        )
    });
    let machine = context.impl_machine(quote!(__rt::Machine<#failure>));
    let sink = context.impl_machine(quote!(__rt::Sink<#failure>));
    quote! {
        #machine {
            #constant
            #hot
            fn tables(&self) -> &'static __rt::Tables { #tables }
        }

        #sink {
            type Lexeme = #lexeme;
            #hot
            fn shift(&mut self, __token: __rt::Token<#lexeme>) -> __rt::Result<(), #failure> {
                match __token.kind { #shifts _ => __rt::Ok(()) }
            }
            #hot
            fn reduce(&mut self, __production: usize, __spans: &__rt::Spans<'_>) -> __rt::Result<(), #failure> {
                match __production { #reductions _ => __rt::Ok(()) }
            }
        }
    }
}
