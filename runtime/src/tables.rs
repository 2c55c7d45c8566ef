//! The constant data that describes a parser. `rightmost_core::pack` writes it.
//!
//! Generated parsers hold their tables in `const`s, so once these methods are inlined, the tests
//! of layout and of optional features cost nothing. Debug builds do not inline them, so that they
//! are compiled once and not after each edit of a grammar.

/// A terminal's number.
pub type Kind = usize;
/// A state's number.
pub type State = usize;
/// A production's number.
pub type Rule = usize;

/// The end of the input.
pub const END: Kind = 0;

/// Little-endian numbers in a byte string, which is a single token to the compiler and the editor.
#[derive(Clone, Copy)]
pub struct Cells {
    /// Bytes to a number: 1, 2 or 4.
    pub width: u8,
    /// The numbers.
    pub bytes: &'static [u8],
}

impl Cells {
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> usize {
        match self.width {
            1 => self.bytes[index] as usize,
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]) as usize,
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]) as usize,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.bytes.len() / self.width as usize
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// A two-dimensional table.
pub enum Matrix {
    /// Every cell, at `row * row_stride + column * column_stride`.
    #[allow(missing_docs)]
    Dense { cells: Cells, row_stride: usize, column_stride: usize },
    /// Row displacement. A row's own cells start at its `base`, and those that it shares with
    /// similar rows at its `template`. A cell counts if its `check` is its column.
    #[allow(missing_docs)]
    Sparse { cells: Cells, check: Cells, base: Cells, template: Cells, default: Cells },
}

impl Matrix {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get(&self, row: usize, column: usize) -> usize {
        match self {
            Self::Dense { cells, row_stride, column_stride } => {
                cells.get(row * row_stride + column * column_stride)
            }
            Self::Sparse { cells, check, base, template, default } => {
                let own = base.get(row) + column;
                if check.get(own) == column {
                    return cells.get(own);
                }
                let shared = template.get(row) + column;
                if check.get(shared) == column { cells.get(shared) } else { default.get(row) }
            }
        }
    }
}

/// A rule with a `#[name]`, which stands for its first tokens in messages.
pub struct Phrase {
    /// What to call it.
    pub name: &'static str,
    /// The tokens that it can start with.
    pub first: Cells,
    /// The states in which it can start.
    pub states: Cells,
}

/// A parser's automaton, and the names that its messages need.
pub struct Tables {
    /// Action codes by state and token, with one more column for input that is no token. In order,
    /// the codes are: reduce each rule, shift and reduce each rule, shift to each state, refuse,
    /// accept, and decide at each offset of `decisions`.
    pub actions: Matrix,
    /// States by nonterminal and state.
    pub gotos: Matrix,
    /// How many productions there are.
    pub rules: usize,
    /// How many states there are.
    pub states: usize,
    /// Each production's length.
    pub lengths: Cells,
    /// Each production's left side.
    pub heads: Cells,
    /// For each production, the one state that reducing it always leads to, or 0.
    pub targets: Cells,
    /// Whether anything asks where a symbol on the stack starts.
    pub keeps_starts: bool,
    /// Whether anything asks where a symbol ends that is not the top one.
    pub keeps_ends: bool,
    /// Decision nodes: 1 to look ahead or 0 to look below, a count, and that many sorted pairs of
    /// a token or state and a code.
    pub decisions: Cells,
    /// Whether some decision looks ahead.
    pub looks_ahead: bool,
    /// Each token's name.
    pub names: &'static [&'static str],
    /// For each token, 1 if its name is its text.
    pub literals: Cells,
    /// The `error` symbol, or 0.
    pub error: Kind,
    /// Three cells for each token, if any is `soft`: what else it is read as or 0, the token for
    /// the rest of its text or 0, and the length of the text before that rest.
    pub soft: Cells,
    /// The named rules, those with the most first tokens first.
    pub phrases: &'static [Phrase],
}

/// A decoded action code.
#[derive(Clone, Copy)]
pub(crate) enum Action {
    Reduce(Rule),
    ShiftReduce(Rule),
    Shift(State),
    Refuse,
    Accept,
    Decide(usize),
}

/// The other reading of a `soft` token.
pub(crate) struct Reading {
    pub first: Kind,
    /// For a token that splits, the length of the first part and the kind of the second.
    pub rest: Option<(usize, Kind)>,
}

impl Tables {
    /// The code in [`Tables::actions`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn code(&self, state: State, kind: Kind) -> usize {
        self.actions.get(state, kind)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn action(&self, state: State, kind: Kind) -> Action {
        self.decode(self.code(state, kind))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn decode(&self, code: usize) -> Action {
        let refuse = 2 * self.rules + self.states;
        if code < self.rules {
            Action::Reduce(code)
        } else if code < 2 * self.rules {
            Action::ShiftReduce(code - self.rules)
        } else if code < refuse {
            Action::Shift(code - 2 * self.rules)
        } else if code == refuse {
            Action::Refuse
        } else if code == refuse + 1 || self.decisions.is_empty() {
            Action::Accept
        } else {
            Action::Decide(code - refuse - 2)
        }
    }

    /// The left side of `rule`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn head(&self, rule: Rule) -> usize {
        self.heads.get(rule)
    }

    /// The state after reducing `rule`, given the state under its symbols.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn goto(&self, rule: Rule, below: impl FnOnce() -> State) -> State {
        match self.targets.get(rule) {
            0 => self.gotos.get(self.head(rule), below()),
            target => target,
        }
    }

    /// The kind of input that is no token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn invalid(&self) -> Kind {
        self.names.len()
    }

    /// The kinds that input can have.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = Kind> {
        (0..self.names.len()).filter(|&kind| kind == END || kind != self.error)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn other_reading(&self, kind: Kind) -> Option<Reading> {
        if self.soft.is_empty() || self.soft.get(3 * kind) == 0 {
            return None;
        }
        let rest = (self.soft.get(3 * kind + 2), self.soft.get(3 * kind + 1));
        Some(Reading { first: self.soft.get(3 * kind), rest: (rest.1 != 0).then_some(rest) })
    }

    pub(crate) fn decision_looks_ahead(&self, node: usize) -> bool {
        self.decisions.get(node) == 1
    }

    /// Every branch of the decision at `node`.
    pub(crate) fn branches(&self, node: usize) -> impl Iterator<Item = Action> {
        (0..self.decisions.get(node + 1))
            .map(move |branch| self.decode(self.decisions.get(node + 3 + 2 * branch)))
    }

    /// The branch that the decision at `node` takes on a token or a state.
    pub(crate) fn branch(&self, node: usize, key: usize) -> Action {
        let (mut low, mut high) = (0, self.decisions.get(node + 1));
        while low < high {
            let middle = low.midpoint(high);
            let cell = node + 2 + 2 * middle;
            match self.decisions.get(cell).cmp(&key) {
                core::cmp::Ordering::Less => low = middle + 1,
                core::cmp::Ordering::Greater => high = middle,
                core::cmp::Ordering::Equal => return self.decode(self.decisions.get(cell + 1)),
            }
        }
        Action::Refuse
    }
}
