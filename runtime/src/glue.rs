//! Small helpers that keep generated code short.

use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::{Error, Span};

#[cold]
#[inline(never)]
fn missing_value() -> ! {
    unreachable!("every symbol on the stack has its value")
}

/// Marks the path that calls it as unlikely, so that the others get the registers.
#[cold]
#[inline(never)]
pub fn cold() {}

/// Puts a value on its stack. LLVM takes the growth in `Vec::push` to be likely, and so would keep
/// the parser's state out of the registers that a call overwrites.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(values: &mut Vec<T>, value: T) {
    while values.len() == values.capacity() {
        grow(values);
    }
    values.push(value);
}

#[cold]
#[inline(never)]
fn grow<T>(values: &mut Vec<T>) {
    values.reserve(1);
}

/// Takes the value of the topmost symbol of its type.
#[inline]
pub fn pop<T>(values: &mut Vec<T>) -> T {
    values.pop().unwrap_or_else(|| missing_value())
}

/// Appends `item` to the topmost list, in place.
#[inline]
pub fn append<T>(lists: &mut [Vec<T>], item: T) {
    lists.last_mut().unwrap_or_else(|| missing_value()).push(item);
}

/// `list` with `item` after it.
#[inline]
pub fn with<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// Calls the function of an `#[extend]`. The bound lets a closure's parameters be inferred.
#[inline]
pub fn extend<X: ?Sized>(
    function: impl FnOnce(&X, &X) -> Option<usize>,
    matched: &X,
    rest: &X,
) -> Option<usize> {
    function(matched, rest)
}

/// The error for a soft keyword whose token holds no value for the name that it is read as.
#[cold]
pub fn valueless<E>(span: Span) -> Error<E> {
    Error::unusable("this keyword cannot be a name: the name's pattern does not match it", span)
}

/// Lends a grammar's parameter to an action: a copy if it is `Copy`, and else `&mut` to it.
///
/// An inherent method hides a trait's, but only where its bounds hold.
pub struct Lend<'a, T>(pub &'a mut T);

impl<T: Copy> Lend<'_, T> {
    /// A copy of the parameter.
    #[inline(always)]
    pub fn __lend(self) -> T {
        *self.0
    }
}

/// See [`Lend`].
pub trait LendMut<'a, T> {
    /// A reference to the parameter.
    fn __lend(self) -> &'a mut T;
}

impl<'a, T> LendMut<'a, T> for Lend<'a, T> {
    #[inline(always)]
    fn __lend(self) -> &'a mut T {
        self.0
    }
}

/// The arm for the productions that no action of the table names.
#[cold]
#[inline(never)]
pub fn unknown_rule() -> ! {
    unreachable!("the table names only productions that have an arm")
}

/// A value of any type, for the expansion that only an editor sees.
pub fn any<T>() -> T {
    unreachable!("the editor's expansion is never run")
}

/// Passes over the bytes from `at` that are `wanted`. It gives up at the end of `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pass(bytes: &[u8], at: usize, wanted: impl Fn(u8) -> bool) -> Option<usize> {
    Some(at + bytes.get(at..)?.iter().position(|&byte| !wanted(byte))?)
}

/// Passes over the bytes from `at` that are in the ASCII `ranges` or, if `high`, are not ASCII.
///
/// It tests eight at a time, so that a short run ends without a branch that the processor could
/// mispredict. It gives up on a run that reaches the last few of `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run(bytes: &[u8], mut at: usize, ranges: &[(u8, u8)], high: bool) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xff;
    const TOPS: u64 = ONES << 7;
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        // Adding to seven bits sets the eighth just if a byte has reached a bound.
        let reaches = |bound: u8| (word & !TOPS) + ONES * u64::from(0x80 - bound);
        let ascii = ranges
            .iter()
            .fold(0, |inside, &(first, last)| inside | reaches(first) & !reaches(last + 1));
        let outside = !(if high { ascii | word } else { ascii & !word }) & TOPS;
        if outside != 0 {
            return Some(at + outside.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    None
}

/// Makes a `T` from a keyword's text, if `T` can be made from text. It works as [`Lend`] does.
pub struct Spell<'a, T>(pub &'a str, pub PhantomData<T>);

impl<'a, T: From<&'a str>> Spell<'a, T> {
    /// The text as a `T`.
    #[inline]
    pub fn __spell(self) -> Option<T> {
        Some(self.0.into())
    }
}

/// See [`Spell`].
pub trait Unspellable<T>: Sized {
    /// Nothing.
    fn __spell(self) -> Option<T> {
        None
    }
}

impl<T> Unspellable<T> for Spell<'_, T> {}
