//! What could have come next, and how to say it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use super::TokenName;
use super::spelling::is_in_word;
use crate::driver::containers::{PushAll, gathered, sort_by_key};
use crate::driver::{Config, Kind, Probe, Tables};

/// How many things a message lists before it counts the rest.
const MOST_LISTED: usize = 20;

/// The tokens that can follow the input read so far.
#[derive(Clone)]
pub(crate) struct Expectation {
    pub tables: &'static Tables,
    /// The tokens in ascending order, then the named rules that can start here, numbered on from
    /// them. Junk gives millions of errors, so it is kept small.
    members: Box<[u16]>,
}

impl Expectation {
    /// What can follow in `config`.
    pub fn of(probe: &mut Probe<'_>, config: Config) -> Self {
        let (tables, phrases) = (probe.tables, &probe.tables.phrases);
        let (mut kinds, mut states) = (Vec::with_capacity(tables.invalid()), Vec::new());
        for kind in tables.kinds() {
            let known = states.len();
            let visit = |state| states.push_all((phrases.names.len() > 0).then_some(state));
            match probe.trace(config, kind, visit) {
                Some(_) => kinds.push(kind as u16),
                None => states.truncate(known),
            }
        }
        sort_by_key(&mut states, |state| state);
        let tokens = kinds.len();
        for (phrase, member) in (0..phrases.names.len()).zip(tables.invalid() as u16..=u16::MAX) {
            if phrases
                .first
                .get(phrase)
                .all(|kind| kinds[..tokens].binary_search(&(kind as u16)).is_ok())
                && phrases.states.get(phrase).any(|state| states.binary_search(&state).is_ok())
            {
                kinds.push(member);
            }
        }
        Self { tables, members: kinds.as_slice().into() }
    }

    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.members
            .iter()
            .map(|&kind| kind as Kind)
            .take_while(|&kind| kind < self.tables.invalid())
    }

    pub fn contains(&self, kind: Kind) -> bool {
        self.members.binary_search(&(kind as u16)).is_ok()
    }

    pub fn tokens(&self) -> impl Iterator<Item = TokenName> {
        self.kinds().map(|kind| TokenName::of(self.tables, kind))
    }

    /// The tokens' names, in byte order.
    pub fn names(&self) -> Vec<&'static str> {
        let mut names = gathered(self.kinds().map(|kind| self.tables.names.get(kind)));
        sort_by_key(&mut names, |name| name);
        names.dedup();
        names
    }

    /// Named rules in place of their first tokens, then the other tokens.
    fn labels(&self) -> Vec<TokenName> {
        let mut kinds = gathered(self.kinds());
        let mut labels = Vec::new();
        for &member in &self.members[kinds.len()..] {
            let (phrases, phrase) = (&self.tables.phrases, member as usize - self.tables.invalid());
            let before = kinds.len();
            kinds.retain(|&kind| phrases.first.get(phrase).all(|first| first != kind));
            if kinds.len() < before {
                labels.push(TokenName::phrase(phrases.names.get(phrase)));
            }
        }
        let phrases = labels.len();
        labels.push_all(kinds.iter().map(|&kind| TokenName::of(self.tables, kind)));
        sort_by_key(&mut labels[phrases..], |label| label);
        labels.dedup();
        labels
    }
}

/// Which names leave a long list first, from 3 down. A reader can guess that operators may follow.
fn dispensability(name: TokenName) -> usize {
    match name.as_str().as_bytes() {
        _ if !name.is_literal() => 0,
        [b')' | b']' | b'}' | b',' | b';' | b'\n'] => 1,
        b"(" | b"{" | b":" | b"=" | b"=>" => 2,
        text if text.iter().any(|&byte| is_in_word(byte)) => 2,
        _ => 3,
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut labels = self.labels();
        let all = labels.len();
        if all > MOST_LISTED + 1 {
            let mut excess = all - MOST_LISTED;
            for rank in (0..=3).rev() {
                for index in (0..labels.len()).rev() {
                    if excess > 0 && dispensability(labels[index]) == rank {
                        labels.remove(index);
                        excess -= 1;
                    }
                }
            }
        }
        for (index, label) in labels.iter().enumerate() {
            let separator = match index {
                0 => "",
                _ if index + 1 == all => " or ",
                _ => ", ",
            };
            write!(formatter, "{separator}{label}")?;
        }
        match all - labels.len() {
            0 if labels.is_empty() => formatter.write_str("nothing"),
            0 => Ok(()),
            more => write!(formatter, " or one of {more} others"),
        }
    }
}
