//! Lets two reductions that compute a number from the same operands share their code.
//!
//! Where both actions are an instruction or two, as `a + b` and `a - b` are, LLVM then computes
//! both and picks one without a branch. It does that for no more than two, and the actions of
//! other types would only get one more branch to mispredict.

use proc_macro2::TokenStream;
use quote::quote;
use rightmost_core::grammar::{NonterminalId, ProductionId};

use super::number;
use super::reductions::{Reductions, Steps};

const NUMBERS: [&str; 15] = [
    "bool", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64",
    "u128", "usize",
];

/// A reduction that may have a twin.
struct Candidate {
    production: ProductionId,
    head: NonterminalId,
    length: usize,
    steps: Steps,
    /// Equal for reductions that pop and push alike.
    shape: String,
}

/// An `if` on `__code` for each pair of twins among `productions`, and those that have none.
pub(super) fn pair_up(
    reductions: &Reductions<'_>,
    productions: &[ProductionId],
) -> (Vec<TokenStream>, Vec<ProductionId>) {
    let mut single = productions.to_vec();
    let mut open: Vec<_> = single.iter().filter_map(|&id| candidate(reductions, id)).collect();
    let mut pairs = Vec::new();
    // Twins in one rule come first, as they also share their goto.
    for across_rules in [false, true] {
        let mut first = 0;
        while let Some(one) = open.get(first) {
            let is_twin = |other: &Candidate| {
                other.shape == one.shape && (across_rules || other.head == one.head)
            };
            let Some(offset) = open[first + 1..].iter().position(is_twin) else {
                first += 1;
                continue;
            };
            let (other, one) = (open.remove(first + 1 + offset), open.remove(first));
            single.retain(|&id| id != one.production && id != other.production);
            pairs.push(pair(reductions, one, other));
        }
    }
    (pairs, single)
}

fn candidate(reductions: &Reductions<'_>, production: ProductionId) -> Option<Candidate> {
    let written = &reductions.expansion.grammar.productions[production];
    let (head, length) = (written.lhs, written.rhs.len());
    let key = reductions.expansion.nonterminal_types[head].key()?;
    if length == 0 || production.0 >= u64::BITS || !NUMBERS.contains(&key) {
        return None;
    }
    let steps = reductions.steps(production, false);
    let shape = format!("{length} {key} {}", steps.pops);
    steps.push.is_some().then_some(Candidate { production, head, length, steps, shape })
}

fn pair(reductions: &Reductions<'_>, one: Candidate, other: Candidate) -> TokenStream {
    let [code, length] = [one.production.index(), one.length].map(number);
    let [value, other_value] = [&one.steps, &other.steps].map(|Steps { calls, push, .. }| {
        let value = push.as_ref().map(|push| &push.0);
        quote!({ #calls #value })
    });
    let calls = quote!(let __value = if __code == #code #value else #other_value;);
    let push = one.steps.push.map(|(_, stack)| (quote!(__value), stack));
    let values = reductions.join(Steps { pops: one.steps.pops, calls, push });
    let rule = if one.head == other.head { quote!(#code) } else { quote!(__code) };
    // LLVM would turn comparisons into a jump table, and a head that is found later into a branch.
    let both = 1_u64 << one.production.0 | 1 << other.production.0;
    quote!(if __code < 64 && #both >> __code & 1 != 0 {
        let __head = __TABLES.head(#rule);
        #values
        __stack.reduce_to(__TABLES, __head, #length);
    })
}
