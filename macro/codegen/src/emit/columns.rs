//! For a small grammar, a loop for each column of the table.
//!
//! The lexer then jumps straight to its token's loop, which tests for only the actions that this
//! token can meet. Operators share one loop. Which of them comes next is a branch that processors
//! often mispredict, and the parser has to take it anyway when it reduces the operator.

use proc_macro2::TokenStream;
use quote::quote;
use rightmost_core::grammar::{ProductionId, TerminalId};
use rightmost_core::pack::{Column, Packed};

use super::reductions::Reductions;
use super::{number, twins};

/// The most reductions that may be written out over all loops.
const MOST_ARMS: usize = 160;

/// The loops of a grammar.
pub(super) struct Loops<'a> {
    reductions: &'a Reductions<'a>,
    packed: &'a Packed,
    pub all: Vec<Loop>,
}

/// The loop for one token, or for all operators.
pub(super) struct Loop {
    pub tokens: Vec<TerminalId>,
    /// Every action on any of them.
    column: Column,
}

/// The function that a loop is written for.
#[derive(Clone, Copy)]
pub(super) enum Method {
    /// `Machine::take`, whose token has been marked.
    Take,
    /// `Scan::run`, which returns `__start` to leave the rest of a token's actions to the driver.
    Run,
}

impl<'a> Loops<'a> {
    /// The loops, unless the grammar is too large for them or needs decisions.
    pub fn new(reductions: &'a Reductions<'a>, packed: &'a Packed) -> Option<Self> {
        let columns = packed.columns.as_ref()?;
        let (mut all, mut operators) = (Vec::new(), Vec::new());
        for (token, column) in columns.entries() {
            let Column { reduces, shift_reduces, shifts } = column;
            // An operator can end several things, and shifting it runs no code.
            if reduces.len() > 1
                && *shifts
                && shift_reduces.is_empty()
                && reductions.read(token).is_none()
            {
                operators.push(token);
            } else {
                all.push(Loop { tokens: vec![token], column: column.clone() });
            }
        }
        if !operators.is_empty() {
            let on_any = |production: &ProductionId| {
                operators.iter().any(|&token| columns[token].reduces.contains(production))
            };
            let reduces = packed.uses.ids().filter(on_any).collect();
            let column = Column { reduces, shift_reduces: Vec::new(), shifts: true };
            all.push(Loop { tokens: operators, column });
        }
        let arms =
            |Loop { column, .. }: &Loop| 1 + column.reduces.len() + column.shift_reduces.len();
        (all.iter().map(arms).sum::<usize>() <= MOST_ARMS).then_some(Self {
            reductions,
            packed,
            all,
        })
    }

    /// The body of `Machine::take`.
    pub fn take(&self) -> TokenStream {
        let arms = self.all.iter().map(|each| {
            let kinds = each.tokens.iter().map(|token| number(token.index()));
            let code = self.code(each, Method::Take);
            quote!(#(#kinds)|* => { #code })
        });
        quote! {
            match __token.kind { #(#arms)* _ => return __rt::Ok(__rt::Outcome::Refused) }
            __rt::Ok(__rt::Outcome::Taken)
        }
    }

    /// Code that acts on `__token`, and falls through once it is shifted.
    pub fn code(&self, Loop { tokens, column }: &Loop, method: Method) -> TokenStream {
        let (reductions, token, rules) = (self.reductions, tokens[0], self.packed.rules);
        let (shift, refuse) = (2 * rules, 2 * rules + self.packed.states);
        let left = match method {
            Method::Run => quote!(__start),
            Method::Take if token != TerminalId::END => quote!(__rt::Outcome::Refused),
            Method::Take => quote! {
                if __code == #refuse + 1 { __rt::Outcome::Accepted } else { __rt::Outcome::Refused }
            },
        };
        let leave = quote!({ __rt::cold(); return __rt::Ok(#left); });
        // `run` cannot grow the stack, and marks it only when it is about to reduce or to leave.
        let [mark, full] = match method {
            Method::Take => [quote!(), quote!(false)],
            Method::Run => [quote!(__stack.mark(__token.span);), quote!(!__stack.has_room())],
        };
        let arm = |production: ProductionId, first_code: usize, values: TokenStream| {
            let (rule, code) =
                (number(production.index()), number(first_code + production.index()));
            let pushes = reductions.expansion.grammar.productions[production].rhs.is_empty();
            let room = pushes.then(|| quote!(if #full #leave));
            quote!(#code => { #room #values __stack.reduce(__TABLES, #rule)?; })
        };
        let (twins, single) = twins::pair_up(reductions, &column.reduces);
        let single =
            single.iter().map(|&production| arm(production, 0, reductions.code(production)));
        let fused = (column.shift_reduces.iter())
            .map(|&production| arm(production, rules, reductions.fused(production, token)));
        let (value, push) = (reductions.read(token), reductions.push(token));
        let plain = if column.shifts {
            quote!(__stack.state = __code - #shift; #push)
        } else {
            quote!(__rt::unknown_rule())
        };
        let kind = match tokens[..] {
            [token] => {
                let kind = number(token.index());
                quote!(#kind)
            }
            _ => quote!(__token.kind),
        };
        // The first lookup stays out of the loop, as LLVM threads no jump to the head of one.
        quote! {
            let mut __code = __TABLES.code(__stack.state, #kind);
            if __code < #rules {
                #mark
                loop {
                    #(#twins else)* { match __code { #(#single)* _ => #leave } }
                    __code = __TABLES.code(__stack.state, #kind);
                    if __code >= #rules { break; }
                }
                if __code >= #refuse || #full #leave
            } else if __code >= #refuse || #full { #mark #leave }
            __stack.shift(__TABLES)?;
            #value
            match __code { #(#fused)* _ => { #plain } }
        }
    }
}
