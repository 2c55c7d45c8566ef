//! The machine's side of reading its input: `Scan` for text, and `Classify` for the user's tokens.

use proc_macro2::{Ident, TokenStream};
use rightmost_core::grammar::TerminalId;

use super::actions::{extension_name, skip_name, test_name};
use super::loops::{self, Loops};
use super::scanner::{self, Consumer};
use super::{Context, constant, label, number, optimisation};
use crate::check::patterns::Patterns;
use crate::check::signature::Input;
use crate::lexer::{Dfa, PatternId};
use crate::model::Model;
use crate::prelude::*;
use crate::quoting::quote;

/// The impl. Without a `model` it only has to type-check.
pub(super) fn input(
    context: &Context<'_>,
    model: Option<&Model>,
    loops: Option<&Loops<'_>>,
) -> TokenStream {
    let error = context.error_type();
    let dfa = model.and_then(|model| model.lexer.as_ref());
    let (methods, take) = (loops.map(|it| it.methods(context)), loops.map(Loops::take));
    // Such a lexer gives each token to `take`, and does not jump into the loops.
    let loops = loops.filter(|_| !dfa.is_some_and(Dfa::needs_every_token));
    let has_loops = loops.map(|_| {
        quote!(
            const LOOPS: bool = !::core::cfg!(debug_assertions);
        )
    });
    let pile = context.pile_type().filter(|_| model.is_some()).map(|ty| {
        quote!(#[inline] fn pile(&mut self) -> __rt::Option<&mut #ty> { __rt::Some(&mut self.__pile) })
    });
    let Input::Tokens(token) = &context.signature.input else {
        let is_steered = super::steering::is_lexer_steered(context);
        let text = context.signature.input.text();
        let header = context.impl_machine(quote!(__rt::Scan<#text, #error>));
        let lexicon = dfa.map_or(quote!(__rt::any()), |_| quote!(__LEXICON));
        let tables = dfa.map(|dfa| {
            let tables = constant(quote!(Lexicon), &dfa.lexicon(context.resolved.tokens.all.len()));
            quote!(const __LEXICON: &__rt::Lexicon = #tables;)
        });
        let scan = dfa.map(|dfa| scan(context, dfa, loops));
        let patterns = context.resolved.tokens.patterns.iter().filter(|_| dfa.is_some());
        let extensions = patterns.flat_map(|patterns| &patterns.extensions).map(|(pattern, _)| {
            let (name, pattern) = (extension_name(*pattern), number(pattern.index()));
            quote!(#pattern => self.#name((__matched, __rest)),)
        });
        let functions =
            context.resolved.tokens.patterns.as_ref().filter(|_| dfa.is_some()).map(functions);
        return quote!(#tables #methods #header {
            #has_loops
            const SCANS: bool = !::core::cfg!(debug_assertions);
            const IS_STEERED: bool = #is_steered;
            #pile
            #[inline]
            fn lexicon(&self) -> &'static __rt::Lexicon { #lexicon }
            #scan
            #take
            #functions
            #[inline]
            fn extend(&mut self, __pattern: usize, __matched: &#text, __rest: &#text) -> __rt::Option<usize> {
                match __pattern { #(#extensions)* _ => __rt::Some(0) }
            }
        });
    };
    let token = context.ty(token);
    let classify = model.map_or(quote!(__rt::any()), |_| quote!(self.__classify(__token, __kind)));
    let kind_of = model.map_or(quote!(__rt::any()), |_| {
        quote! {
            let mut __kept = __rt::None;
            let _ = self.__kind_of(__token, &mut __kept);
            __kept.unwrap_or_else(__rt::any)
        }
    });
    let header = context.impl_machine(quote!(__rt::Classify<#token, #error>));
    quote!(#methods #header {
        #has_loops
        #[inline(always)]
        fn classify(&mut self, __token: #token, __kind: &mut usize) -> __rt::Result<Self::Lexeme, #error> {
            #classify
        }
        #[inline]
        fn kind_of(&mut self, __token: #token) -> (__rt::Option<usize>, #token) { #kind_of }
        #pile
        #take
    })
}

/// `Scan::holds` and `Scan::skipped`, if the grammar has a use for them.
fn functions(patterns: &Patterns<'_>) -> TokenStream {
    let method = |name: TokenStream, result: TokenStream, calls: Vec<(PatternId, Ident)>| {
        let arms = calls.iter().map(|(pattern, name)| {
            let pattern = number(pattern.index());
            quote!(#pattern => self.#name((&__text[__span], __span)),)
        });
        (!calls.is_empty()).then(|| quote! {
            fn #name(&mut self, __pattern: usize, __text: Self::Lexeme, __span: __rt::Span) -> #result {
                match __pattern { #(#arms)* _ => ::core::default::Default::default() }
            }
        })
    };
    let tests = patterns.tests.iter().map(|&(id, _)| (id, test_name(id))).gather();
    let actions = patterns.skip_actions.iter().map(|&(id, _)| (id, skip_name(id))).gather();
    let holds = method(quote!(holds), quote!(::core::primitive::bool), tests);
    let skipped = method(quote!(skipped), quote!(()), actions);
    quote!(#holds #skipped)
}

/// `Scan::scan`: the scanner, into which the loops are inlined. Each loop follows a labelled block
/// around the scanner, so that a `break` goes straight to it.
fn scan(context: &Context<'_>, dfa: &Dfa, loops: Option<&Loops<'_>>) -> TokenStream {
    let tokens = loops.map_or(&[][..], |loops| &loops.tokens);
    let mut jumps = Jumps { tokens, reached: vec![false; tokens.len() + 1] };
    let scanner = scanner::scan(dfa, &mut jumps);
    let mut code = quote!(#scanner __rt::cold(); return __rt::Ok(__rt::Scanned::GaveUp(__start)););
    let hand_back = quote!(return __rt::Ok(__rt::Scanned::Token(__token.kind, __token.span)););
    // Scanning a token again spares the loops from keeping it whole, but may need the stack as it was.
    let unfinished = match dfa.patterns.iter().any(|pattern| pattern.contextual) {
        true => hand_back.clone(),
        false => quote!(return __rt::Ok(__rt::Scanned::Begun(__start));),
    };
    for index in (0..=tokens.len()).filter(|&index| jumps.reached[index]) {
        let take = if index < tokens.len() {
            let name = loops::name(index);
            quote! {
                let __rt::Some(__token) = self.#name(__token, __stack, false, __acts)? else {
                    if __acts { continue 'token }
                    return __rt::Ok(__rt::Scanned::Taken(__kind, __span));
                };
                #unfinished
            }
        } else {
            quote!(__stack.mark(); #hand_back)
        };
        let label = label("loop", index);
        code = quote! {
            let __kind: usize = #label: { #code };
            let __span = __rt::Span { start: __start, end: __at };
            let __token = __rt::Token { kind: __kind, span: __span, lexeme: __text };
            let __rt::Some(__stack) = __stack.as_deref_mut().filter(|_| __moves) else { #hand_back };
            #take
        };
    }
    let (optimisation, failure) = (optimisation(), context.failure_type());
    quote! {
        #optimisation
        fn scan(&mut self, __text: Self::Lexeme, __bytes: &[u8], mut __at: usize, __mode: usize,
            mut __stack: __rt::Option<&mut __rt::Window<'_>>, __takes: __rt::Takes) -> __rt::Result<__rt::Scanned, #failure>
        {
            let __moves = !::core::matches!(__takes, __rt::Takes::Nothing);
            let __acts = ::core::matches!(__takes, __rt::Takes::All);
            'token: loop { let mut __start = __at; #code }
        }
    }
}

/// Sends each token from the scanner to its loop. One more label is for tokens that have none.
struct Jumps<'a> {
    tokens: &'a [Vec<TerminalId>],
    /// Whether the scanner jumps to each label.
    reached: Vec<bool>,
}

impl Jumps<'_> {
    fn jump(&mut self, token: TerminalId, kind: &TokenStream) -> TokenStream {
        let index = self.tokens.iter().position(|tokens| tokens.contains(&token));
        let index = index.unwrap_or(self.tokens.len());
        self.reached[index] = true;
        let label = label("loop", index);
        quote!(break #label #kind)
    }
}

impl Consumer for Jumps<'_> {
    fn token(&mut self, token: TerminalId) -> TokenStream {
        let kind = number(token.index());
        self.jump(token, &quote!(#kind))
    }

    fn looked_up(&mut self, token: TerminalId) -> Option<TokenStream> {
        let is_operator = self.tokens.len() > 1
            && self.tokens.iter().any(|tokens| tokens.len() > 1 && tokens.contains(&token));
        is_operator.then(|| self.jump(token, &quote!(__kind)))
    }
}
