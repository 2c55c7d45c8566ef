//! Compiles each pattern to a Thompson NFA, and joins them.

use regex_automata::nfa::thompson::{self, State, WhichCaptures};
use regex_syntax::hir::{Hir, HirKind};
use rightmost_core::id;
use rightmost_core::index::IdVec;

use super::{Pattern, PatternId};
use crate::check::patterns::Patterns;
use crate::diagnostic::Diagnostics;

/// The most memory that one regex's NFA may take.
const NFA_BYTES: usize = 4 << 20;

id!(pub NodeId);

pub enum Node {
    /// Reads a byte in one of these inclusive ranges.
    Bytes(Vec<(u8, u8, NodeId)>),
    /// Goes on to any of these, the first by preference.
    Either(Vec<NodeId>),
    Match,
}

#[derive(Default)]
pub struct Nfa {
    /// The nodes, each with the pattern that it belongs to.
    pub nodes: IdVec<NodeId, (Node, PatternId)>,
    /// Where each pattern starts, unless it is in error.
    pub starts: IdVec<PatternId, Option<NodeId>>,
    /// Whether each pattern has a lazy repetition, and so stops at its preferred match and not at
    /// its longest.
    pub lazy: IdVec<PatternId, bool>,
}

impl Nfa {
    pub fn new(patterns: &Patterns, diagnostics: &mut Diagnostics) -> Self {
        let mut nfa = Self::default();
        // The compiler keeps large caches, which are dear to allocate afresh when unoptimised.
        let mut compiler = thompson::Compiler::new();
        let config = thompson::Config::new().which_captures(WhichCaptures::None);
        compiler.configure(config.utf8(!patterns.bytes).nfa_size_limit(Some(NFA_BYTES)));
        for (id, pattern) in patterns.all.entries() {
            nfa.lazy.push(false);
            let start = if pattern.literal && (!patterns.ignore_case || pattern.text.is_ascii()) {
                Ok(nfa.literal(id, &pattern.text, patterns.ignore_case))
            } else {
                parse(pattern, patterns.bytes).and_then(|hir| nfa.regex(id, &hir, &compiler))
            };
            nfa.starts.push(start.map_err(|why| diagnostics.error(pattern.place, why)).ok());
        }
        nfa
    }

    fn literal(&mut self, pattern: PatternId, text: &str, ignore_case: bool) -> NodeId {
        let mut next = self.nodes.push((Node::Match, pattern));
        for byte in text.bytes().rev() {
            let mut ranges = vec![(byte, byte, next)];
            if ignore_case && byte.is_ascii_alphabetic() {
                ranges.push((byte ^ 0x20, byte ^ 0x20, next));
            }
            next = self.nodes.push((Node::Bytes(ranges), pattern));
        }
        next
    }

    fn regex(
        &mut self,
        pattern: PatternId,
        hir: &Hir,
        compiler: &thompson::Compiler,
    ) -> Result<NodeId, String> {
        let too_large = |_| "this regex is too large; repeat less, or use `+` and check the length in its action";
        let compiled = compiler.build_from_hir(hir).map_err(too_large)?;
        self.lazy[pattern] = is_lazy(hir);
        let base = self.nodes.len();
        let node =
            |state: regex_automata::util::primitives::StateID| NodeId::new(base + state.as_usize());
        let range = |edge: &thompson::Transition| (edge.start, edge.end, node(edge.next));
        for state in compiled.states() {
            let new = match state {
                State::ByteRange { trans } => Node::Bytes(vec![range(trans)]),
                State::Sparse(sparse) => {
                    Node::Bytes(sparse.transitions.iter().map(range).collect())
                }
                State::Dense(dense) => Node::Bytes(
                    (0..=255)
                        .filter_map(|b| dense.matches_byte(b).map(|next| (b, b, node(next))))
                        .collect(),
                ),
                State::Union { alternates } => {
                    Node::Either(alternates.iter().copied().map(node).collect())
                }
                State::BinaryUnion { alt1, alt2 } => Node::Either(vec![node(*alt1), node(*alt2)]),
                State::Capture { next, .. } | State::Look { next, .. } => {
                    Node::Either(vec![node(*next)])
                }
                State::Fail => Node::Either(Vec::new()),
                State::Match { .. } => Node::Match,
            };
            self.nodes.push((new, pattern));
        }
        Ok(node(compiled.start_anchored()))
    }
}

fn parse(pattern: &Pattern, bytes: bool) -> Result<Hir, String> {
    let regex = if pattern.literal {
        format!("(?ui){}", regex_syntax::escape(&pattern.text))
    } else {
        pattern.text.clone()
    };
    let mut parser = regex_syntax::ParserBuilder::new().unicode(!bytes).utf8(!bytes).build();
    let hir = parser.parse(&regex).map_err(|error| invalid(&regex, &error))?;
    if !hir.properties().look_set().is_empty() {
        let why = "a token's regex cannot use `^`, `$` or `\\b`: it starts where the last token \
                   ended, and takes the longest match";
        return Err(why.to_owned());
    }
    if hir.properties().minimum_len() == Some(0) {
        return Err(format!(
            "{} matches the empty text, so the lexer would never move on",
            pattern.name
        ));
    }
    Ok(hir)
}

/// A literal cannot be given a span within it, so the message draws its own caret.
fn invalid(regex: &str, error: &regex_syntax::Error) -> String {
    let (why, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
        _ => return format!("invalid regex: {error}"),
    };
    let line = regex.lines().nth(span.start.line - 1).unwrap_or_default();
    let line: String = line.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    let carets = "^".repeat(span.end.column.saturating_sub(span.start.column).max(1));
    format!("invalid regex: {why}\n  {line}\n  {}{carets}", " ".repeat(span.start.column - 1))
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
