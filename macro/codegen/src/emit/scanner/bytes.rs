//! Sets of bytes, and the code that tests for them.

use proc_macro2::TokenStream;

use crate::prelude::*;
use crate::quoting::quote;

/// The fewest arms for which LLVM makes a jump table.
const FEWEST_TABLED: usize = 4;

/// The most arms that are told apart by comparisons. So few cost less than one indirect jump that
/// is mispredicted.
const MOST_COMPARED: usize = 16;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ByteSet([u128; 2]);

impl ByteSet {
    /// From `low` up to, but not including, `high`.
    pub fn range(low: usize, high: usize) -> Self {
        let below = |end: usize| if end >= 128 { u128::MAX } else { (1 << end) - 1 };
        Self([
            below(high) & !below(low),
            below(high.saturating_sub(128)) & !below(low.saturating_sub(128)),
        ])
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[byte as usize / 128] >> (byte % 128) & 1 == 1
    }

    pub fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub fn and(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    /// Its inclusive ranges.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (mut bits, base) in [(self.0[0], 0), (self.0[1], 128)] {
            while bits != 0 {
                let low = bits.trailing_zeros();
                let high = low + (bits >> low).trailing_ones();
                bits &= !Self::range(0, high as usize).0[0];
                let (low, last) = ((base + low) as u8, (base + high - 1) as u8);
                match ranges.last_mut() {
                    Some(range) if range.1 + 1 == low => range.1 = last,
                    _ => ranges.push((low, last)),
                }
            }
        }
        ranges
    }

    /// Code that passes over a run a word at a time, if that is likely to pay: the set is
    /// simple, and large enough that runs tend to be long.
    pub fn by_words(self) -> Option<TokenStream> {
        let (ranges, high) = (Self([self.0[0], 0]).ranges(), self.0[1] == u128::MAX);
        let (firsts, lasts): (Vec<u8>, Vec<u8>) = ranges.iter().copied().unzip();
        (ranges.len() <= 4 && self.0[0].count_ones() >= 26 && (high || self.0[1] == 0)).then(|| {
            quote!(match __rt::pass_words(__bytes, __at, &[#((#firsts, #lasts)),*], #high) {
                __rt::Some(__end) => __at = __end,
                __rt::None => break 'rescan,
            })
        })
    }

    pub fn pattern(self) -> TokenStream {
        let ranges = self
            .ranges()
            .into_iter()
            .map(|(low, high)| if low == high { quote!(#low) } else { quote!(#low..=#high) });
        quote!(#(#ranges)|*)
    }
}

/// Runs the code of the arm whose set has `__byte`, or gives up. It may also give up on an arm that
/// is not in the order of its lowest byte.
pub fn dispatch(arms: &[(ByteSet, TokenStream)]) -> TokenStream {
    if (FEWEST_TABLED..=MOST_COMPARED).contains(&arms.len()) {
        let lowest = |arm: usize| arms[arm].0.ranges()[0].0;
        let divides = |&cut: &usize| {
            let above = ByteSet::range(lowest(cut).into(), 256);
            arms[..cut].iter().all(|arm| arm.0.and(above) == ByteSet::default())
        };
        let cuts = (1..arms.len()).filter(divides);
        if let Some(cut) = cuts.min_by_key(|cut| cut.abs_diff(arms.len() / 2)) {
            let (bound, low, high) = (lowest(cut), dispatch(&arms[..cut]), dispatch(&arms[cut..]));
            return quote!(if __byte < #bound { #low } else { #high });
        }
    }
    let arms = arms.iter().map(|(set, code)| {
        let pattern = set.pattern();
        quote!(#pattern => { #code })
    });
    quote!(match __byte { #(#arms)* _ => break 'rescan })
}
