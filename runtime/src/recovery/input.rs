//! The input, with as much lookahead as a search asks for.

use alloc::collections::VecDeque;

use super::values::Lexeme;
use crate::Span;
use crate::machine::{Machine, Source, Token};
use crate::tables::{END, Kind, Tables};

pub(super) struct Input<S, L, E> {
    pub source: S,
    /// The end of the last token that was taken or deleted.
    pub end: usize,
    ahead: VecDeque<Token<Lexeme<L, E>>>,
    /// The kinds of those tokens, less the input that is no token.
    kinds: VecDeque<Kind>,
}

impl<S, L, E> Input<S, L, E> {
    pub fn new(source: S) -> Self {
        Self { source, end: 0, ahead: VecDeque::new(), kinds: VecDeque::new() }
    }

    #[inline(never)]
    fn read<M: Machine<E, Lexeme = L>>(&mut self, machine: &mut M) -> Token<Lexeme<L, E>>
    where
        S: Source<M, E>,
    {
        match self.source.next(machine) {
            Ok(Token { kind, span, lexeme }) => Token { kind, span, lexeme: Lexeme::Read(lexeme) },
            Err((kind, error)) => Token { kind, span: error.span(), lexeme: Lexeme::Failed(error) },
        }
    }

    #[inline]
    pub fn take<M: Machine<E, Lexeme = L>>(&mut self, machine: &mut M) -> Token<Lexeme<L, E>>
    where
        S: Source<M, E>,
    {
        let Some(token) = self.ahead.pop_front() else { return self.read(machine) };
        if token.kind != machine.tables().invalid() {
            self.kinds.pop_front();
        }
        token
    }

    pub fn put_back(&mut self, token: Token<Lexeme<L, E>>, tables: &Tables) {
        if token.kind != tables.invalid() {
            self.kinds.push_front(token.kind);
        }
        self.ahead.push_front(token);
    }

    /// The kind and span of the next token, valid or not.
    pub fn peek<M: Machine<E, Lexeme = L>>(&mut self, machine: &mut M) -> (Kind, Span)
    where
        S: Source<M, E>,
    {
        let token = self.take(machine);
        let seen = (token.kind, token.span);
        self.put_back(token, machine.tables());
        seen
    }

    /// The kind of the `n`th valid token from here.
    pub fn kind<M: Machine<E, Lexeme = L>>(&mut self, n: usize, machine: &mut M) -> Kind
    where
        S: Source<M, E>,
    {
        while self.kinds.len() <= n && self.kinds.back() != Some(&END) {
            let token = self.read(machine);
            self.kinds.extend((token.kind != machine.tables().invalid()).then_some(token.kind));
            self.ahead.push_back(token);
        }
        self.kinds.get(n).copied().unwrap_or(END)
    }
}
