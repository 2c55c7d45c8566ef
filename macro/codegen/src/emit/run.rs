//! For a small grammar that reads text, `Scan::run`: the scanner and the loops as one function.
//!
//! Each loop follows a labelled block around the scanner, so that a `break` goes straight to it.

use proc_macro2::TokenStream;
use quote::quote;
use rightmost_core::grammar::TerminalId;
use rightmost_core::pack::Soft;

use super::columns::{Loops, Method};
use super::scanner::{self, Consumer};
use super::{label, number};
use crate::lexer::Dfa;

/// Sends each token from the scanner to its loop.
struct Jumps<'a> {
    loops: &'a Loops<'a>,
    /// The tokens that are left to the driver, which has to try them first.
    soft: &'a [Soft],
    /// Whether the scanner reaches each loop.
    reached: Vec<bool>,
}

/// The body of `Scan::run`.
pub(super) fn run(loops: &Loops<'_>, dfa: &Dfa, soft: &[Soft]) -> TokenStream {
    let mut jumps = Jumps { loops, soft, reached: vec![false; loops.all.len()] };
    let scan = scanner::scan(dfa, &mut jumps);
    let mut code = quote! {
        #scan
        __rt::cold();
        __stack.mark(__rt::Span { start: __start, end: __start });
        return __rt::Ok(__start);
    };
    for (index, each) in loops.all.iter().enumerate().filter(|each| jumps.reached[each.0]) {
        let (label, actions) = (label("loop", index), loops.code(each, Method::Run));
        code = quote! {
            let __kind: usize = #label: { #code };
            let __span = __rt::Span { start: __start, end: __at };
            let __token = __rt::Token { kind: __kind, span: __span, lexeme: __text };
            __stack.look_at(__span);
            #actions
            continue 'token;
        };
    }
    quote!('token: loop { let mut __start = __at; #code })
}

impl Jumps<'_> {
    /// The index of the loop that `token` goes to.
    fn reach(&mut self, token: TerminalId) -> Option<usize> {
        if self.soft.iter().any(|soft| soft.token == token) {
            return None;
        }
        let index = self.loops.all.iter().position(|each| each.tokens.contains(&token))?;
        self.reached[index] = true;
        Some(index)
    }
}

impl Consumer for Jumps<'_> {
    fn token(&mut self, token: TerminalId) -> TokenStream {
        let Some(index) = self.reach(token) else { return quote!(break 'rescan) };
        let (label, kind) = (label("loop", index), number(token.index()));
        quote!(break #label #kind)
    }

    fn looked_up(&mut self, token: TerminalId) -> Option<TokenStream> {
        let index = self.reach(token).filter(|&index| self.loops.all[index].tokens.len() > 1)?;
        let label = label("loop", index);
        Some(quote!(break #label __kind))
    }
}
