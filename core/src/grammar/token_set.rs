//! Sets of terminals.

use bitvec::vec::BitVec;

use super::TerminalId;

const BITS: usize = usize::BITS as usize;

/// A set of terminals. Sets that meet must have been made for the same grammar.
///
/// `bitvec` owns the storage, but its bitwise operators are some 200 times slower than a loop over
/// words when unoptimised, so every operation here works on the words.
#[derive(Clone, Debug)]
pub struct TokenSet(BitVec);

impl TokenSet {
    /// The empty set, with room for this many terminals.
    pub fn new(terminals: usize) -> Self {
        Self(BitVec::from_vec(vec![0; terminals.div_ceil(BITS)]))
    }

    /// Adds `token`.
    pub fn insert(&mut self, token: TerminalId) {
        self.0.as_raw_mut_slice()[token.index() / BITS] |= 1 << (token.index() % BITS);
    }

    /// Whether `token` is a member.
    pub fn contains(&self, token: TerminalId) -> bool {
        self.0.as_raw_slice()[token.index() / BITS] >> (token.index() % BITS) & 1 != 0
    }

    /// The members, in ascending order.
    pub fn to_vec(&self) -> Vec<TerminalId> {
        let mut members = Vec::new();
        let mut base = 0;
        for &word in self.0.as_raw_slice() {
            let mut rest = word;
            while rest != 0 {
                members.push(TerminalId::new(base + rest.trailing_zeros() as usize));
                rest &= rest - 1;
            }
            base += BITS;
        }
        members
    }
}
