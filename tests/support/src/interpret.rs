//! The plainest parser that a [`Table`] can drive.

use rightmost_core::automaton::StateId;
use rightmost_core::grammar::{Grammar, ProductionId, TerminalId};
use rightmost_core::table::{Action, Decision, Table};

/// More reductions in a row than any test's grammar needs.
const MAX_REDUCTIONS: usize = 2_000;

/// A parse tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    /// A token.
    Leaf(TerminalId),
    /// A production, and a tree for each of its symbols.
    Node(ProductionId, Vec<Tree>),
}

impl Tree {
    /// The tree as `(E (E (T a)) plus (T a))`.
    pub fn show(&self, grammar: &Grammar) -> String {
        match self {
            Self::Leaf(token) => grammar.terminals[*token].name.clone(),
            Self::Node(production, children) => {
                let name = &grammar.nonterminals[grammar.productions[*production].lhs].name;
                let children = children.iter().map(|child| format!(" {}", child.show(grammar)));
                format!("({name}{})", String::from_iter(children))
            }
        }
    }

    /// The productions, in the order that a parser reduces them.
    pub fn reductions(&self) -> Vec<ProductionId> {
        let Self::Node(production, children) = self else { return Vec::new() };
        children.iter().flat_map(Self::reductions).chain([*production]).collect()
    }
}

/// Why there is no tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The token at this index was refused. The end of the input has the input's length.
    Refused(usize),
    /// The table went on reducing at this index.
    Endless(usize),
}

/// Parses `input` from the grammar's entry point number `entry`.
pub fn parse(
    grammar: &Grammar,
    table: &Table,
    entry: usize,
    input: &[TerminalId],
) -> Result<Tree, Failure> {
    let (mut states, mut trees) = (vec![StateId::new(entry)], Vec::new());
    let (mut at, mut reductions) = (0, 0);
    loop {
        match action(table, &states, &input[at..]) {
            Action::Shift(target) => {
                states.push(target);
                trees.push(Tree::Leaf(input[at]));
                (at, reductions) = (at + 1, 0);
            }
            Action::Reduce(id) if grammar.accepts(id) => {
                assert_eq!((at, trees.len()), (input.len(), 1), "accepted too early");
                return Ok(trees.remove(0));
            }
            Action::Reduce(_) if reductions == MAX_REDUCTIONS => return Err(Failure::Endless(at)),
            Action::Reduce(id) => {
                let production = &grammar.productions[id];
                let children = trees.split_off(trees.len() - production.rhs.len());
                states.truncate(trees.len() + 1);
                let uncovered = &table.rows[states[trees.len()]].state;
                states.push(uncovered.goto(production.lhs).expect("the goto is there"));
                trees.push(Tree::Node(id, children));
                reductions += 1;
            }
            Action::Error | Action::Decide(_) => return Err(Failure::Refused(at)),
        }
    }
}

/// The next action, with every decision made.
fn action(table: &Table, states: &[StateId], input: &[TerminalId]) -> Action {
    fn branch<K: PartialEq>(branches: &[(K, Action)], key: Option<K>) -> Action {
        let taken = branches.iter().find(|branch| Some(&branch.0) == key.as_ref());
        taken.map_or(Action::Error, |branch| branch.1)
    }
    let (mut stack, mut ahead) = (states.iter().rev().copied(), input.iter().copied());
    let top = stack.next().expect("the start state stays");
    let mut action = table.action(top, ahead.next().unwrap_or(TerminalId::END));
    while let Action::Decide(decision) = action {
        action = match &table.decisions[decision] {
            Decision::Ahead(branches) => branch(branches, ahead.next().or(Some(TerminalId::END))),
            Decision::Below(branches) => branch(branches, stack.next()),
        };
    }
    action
}
