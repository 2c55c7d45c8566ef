//! Draws two derivations as DeRemer and Pennello do, each right side beneath the rule that derives
//! it. A line from the rule shows how far it reaches, and what the two share stands in one column.
//!
//! ```text
//! expr ───────────────────┐
//! expr ─────────┐ "*" expr
//! expr "+" expr •
//! ```

use crate::explain::names::{self, WIDTH, fill, width};
use crate::explain::{Choice, Step};
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::prelude::*;

const INDENT: &str = "    ";

/// The most outer rules that are drawn although both derivations have them alike.
const MOST_SHARED: usize = 3;

/// The most lines in a drawing.
const MOST_LINES: usize = 30;

/// The derivations of a choice, ready to print.
pub struct Drawings {
    /// The rules that lead from the entry point to the drawings, if those start further in.
    pub path: Vec<NonterminalId>,
    pub trees: [String; 2],
}

pub fn draw(grammar: &Grammar, choice: &Choice) -> Drawings {
    let whole =
        choice.readings.both().map_both(|reading| &reading.steps[1..reading.steps.len() - 1]);
    let (path, inner) = strip(grammar, whole);
    let in_words = |steps: [&[Step]; 2]| {
        [0, 1].map_both(|side| pieces(grammar, steps[side], choice.readings[side].has_token))
    };
    let aligned = |steps| align(in_words(steps), choice.same_context);
    if path.len() <= MOST_SHARED
        && let Some(trees) = aligned(whole)
    {
        return Drawings { path: Vec::new(), trees };
    }
    let trees =
        aligned(inner).unwrap_or_else(|| in_words(inner).map_both(|pieces| outline(&pieces)));
    Drawings { path, trees }
}

/// Takes off the outer nodes that are alike in both trees, and hold neither the mark nor the token
/// but through one child.
fn strip<'a>(grammar: &Grammar, whole: [&'a [Step]; 2]) -> (Vec<NonterminalId>, [&'a [Step]; 2]) {
    let (mut path, mut inner) = (Vec::new(), whole);
    let lhs = |step| match step {
        Step::Open(production) => Some(grammar.productions[production].lhs),
        _ => None,
    };
    let [first, second] = whole;
    let prefix = first.iter().zip(second).take_while(|(a, b)| a == b).count();
    let suffix = first.iter().rev().zip(second.iter().rev()).take_while(|(a, b)| a == b).count();
    let [first_spine, second_spine] = whole.map_both(spine);
    for (&(start, end), &(other_start, other_end)) in first_spine.iter().zip(&second_spine).skip(1)
    {
        let after = first.len() - end;
        let same_before =
            start == other_start && start <= prefix && lhs(first[start]) == lhs(second[start]);
        if !same_before || after != second.len() - other_end || after > suffix {
            break;
        }
        path.extend(lhs(inner[0][0]));
        inner = [&first[start..end], &second[start..other_end]];
    }
    (path, inner)
}

/// The ranges of the nodes that hold the mark and the leaf after it, outermost first.
fn spine(steps: &[Step]) -> Vec<(usize, usize)> {
    let mark = steps.iter().position(|&step| step == Step::Mark).unwrap_or(0);
    let last = steps[mark..].iter().position(|step| step.leaf().is_some()).unwrap_or(0) + mark;
    let (mut open, mut spine) = (Vec::new(), Vec::new());
    for (index, step) in steps.iter().enumerate() {
        match step {
            Step::Open(_) => open.push(index),
            Step::Close => {
                let start = open.pop().filter(|&start| start < mark && index > last);
                spine.extend(start.map(|start| (start, index + 1)));
            }
            Step::Leaf(_) | Step::Mark => {}
        }
    }
    spine.reverse();
    spine
}

/// A [`Step`] in words.
#[derive(PartialEq)]
enum Piece {
    Open(String),
    Close,
    Leaf(String),
    /// Stands for no symbols.
    Empty,
}

impl Piece {
    fn is_mark(&self) -> bool {
        matches!(self, Self::Leaf(text) if text == MARK)
    }
}

const EMPTY: &str = "(empty)";
const MARK: &str = "•";
const GAP: &str = "⋮";

/// `steps` without clutter: how a rule vanishes is left out, and so is the middle of a long chain
/// of rules that stand for one another.
fn pieces(grammar: &Grammar, steps: &[Step], has_token: bool) -> Vec<Piece> {
    let mut pieces = Vec::new();
    // For each open node: where its piece is, if it has one, and how many leaves came before.
    let (mut open, mut leaves, mut chain) = (Vec::new(), 0, 0);
    // Rules between the mark and the token vanish, even if they were too vast to derive.
    let mut awaits_token = false;
    let is_link = |index: usize| match steps[index..] {
        [Step::Open(id), Step::Open(_), ..] => grammar.productions[id].rhs.len() == 1,
        _ => false,
    };
    for ((index, &step), alias) in steps.iter().enumerate().zip(names::aliases(grammar, steps)) {
        let name = |symbol| alias.map_or_else(|| names::written(grammar, symbol), names::printable);
        match step {
            Step::Open(id) => {
                let name = name(Symbol::Nonterminal(grammar.productions[id].lhs));
                chain = if is_link(index) { chain + 1 } else { 0 };
                let is_long = chain > 2 || chain == 2 && is_link(index + 1) && is_link(index + 2);
                let is_skipped = chain > 2 && pieces.last() == Some(&Piece::Open(GAP.to_owned()));
                open.push(((!is_skipped).then_some(pieces.len()), leaves));
                if !is_skipped {
                    pieces.push(Piece::Open(if is_long && chain == 2 {
                        GAP.to_owned()
                    } else {
                        name
                    }));
                }
                if grammar.productions[id].rhs.is_empty() {
                    pieces.push(Piece::Empty);
                }
            }
            Step::Close => {
                let Some((Some(start), before)) = open.pop() else { continue };
                if before == leaves {
                    pieces.truncate(start + 1);
                    pieces.push(Piece::Empty);
                }
                pieces.push(Piece::Close);
            }
            Step::Leaf(Symbol::Nonterminal(_)) if awaits_token => {}
            Step::Leaf(_) | Step::Mark => {
                awaits_token = has_token && step == Step::Mark;
                leaves += 1;
                let name = step.leaf().map(name);
                pieces.push(Piece::Leaf(name.unwrap_or(MARK.to_owned())));
            }
        }
    }
    // The rules that start with the token start after the mark.
    let mut mark = pieces.iter().position(Piece::is_mark).unwrap_or(0);
    while mark > 0 && matches!(pieces[mark - 1], Piece::Open(_)) {
        pieces.swap(mark - 1, mark);
        mark -= 1;
    }
    pieces
}

/// Lays both trees out, with their leaves in step for as long as they are the same, unless they do
/// not fit.
fn align(pieces: [Vec<Piece>; 2], mut in_step: bool) -> Option<[String; 2]> {
    in_step &= !pieces.iter().any(|pieces| pieces[0].is_mark());
    let mut layouts = pieces.both().map_both(|pieces| Layout { pieces, ..Layout::default() });
    loop {
        let leaves = layouts.each_mut().map_both(Layout::next_leaf);
        in_step &= leaves[0] == leaves[1];
        let column = layouts[0].column.max(layouts[1].column);
        if INDENT.len() + column > WIDTH + 1
            || layouts.iter().any(|layout| layout.rows.len() > MOST_LINES)
        {
            return None;
        }
        if leaves == [None; 2] {
            return Some(layouts.map_both(|layout| {
                layout.rows.iter().map(|row| format!("{INDENT}{row}")).gather().join("\n")
            }));
        }
        for (layout, leaf) in layouts.iter_mut().zip(leaves) {
            layout.column = if in_step { column } else { layout.column };
            leaf.into_iter().for_each(|leaf| layout.place(leaf));
        }
    }
}

#[derive(Default)]
struct Layout<'a> {
    /// What is left to lay out.
    pieces: &'a [Piece],
    rows: Vec<String>,
    /// Where the next leaf may start.
    column: usize,
    /// The open nodes, each with its column once it has a leaf.
    open: Vec<(&'a str, Option<usize>)>,
}

impl<'a> Layout<'a> {
    /// Lays out all before the next leaf, and gives that.
    fn next_leaf(&mut self) -> Option<&'a str> {
        loop {
            match self.pieces.split_off_first()? {
                Piece::Leaf(name) => return Some(name),
                Piece::Empty => self.place(EMPTY),
                Piece::Open(name) => self.open.push((name, None)),
                Piece::Close => {
                    let (name, start) = self.open.pop()?;
                    let start = start.unwrap_or(self.column);
                    let spare = self.column.saturating_sub(start + width(name) + 2);
                    let label = match spare > 0 && name != GAP {
                        true => format!("{name} {}┐", "─".repeat(spare - 1)),
                        false => name.to_owned(),
                    };
                    self.write(start, &label);
                }
            }
        }
    }

    fn place(&mut self, leaf: &str) {
        for (_, start) in self.open.iter_mut().rev().take_while(|node| node.1.is_none()) {
            *start = Some(self.column);
        }
        self.write(self.column, leaf);
    }

    fn write(&mut self, column: usize, text: &str) {
        let depth = self.open.len();
        self.rows.resize(self.rows.len().max(depth + 1), String::new());
        let row = &mut self.rows[depth];
        *row += &format!("{}{text}", " ".repeat(column - width(row)));
        self.column = self.column.max(column + width(text) + 1);
    }
}

/// A tree that is too wide to draw, as one production a line. Each is indented beneath its parent,
/// unless it is an only child and can share its line.
fn outline(pieces: &[Piece]) -> String {
    let (mut lines, mut open) = (Vec::<(usize, Vec<&str>)>::new(), Vec::<usize>::new());
    let mut rest = pieces;
    while let Some(piece) = rest.split_off_first() {
        let word = match piece {
            Piece::Open(name) | Piece::Leaf(name) => name,
            Piece::Empty => EMPTY,
            Piece::Close => {
                open.pop();
                continue;
            }
        };
        match open.last() {
            Some(&line) => lines[line].1.push(word),
            None if !matches!(piece, Piece::Open(_)) => lines.push((0, vec![word])),
            None => {}
        }
        match (piece, open.last()) {
            (Piece::Open(_), Some(&line))
                if lines[line].1.ends_with(&["→", word]) && is_last_child(rest) =>
            {
                lines[line].1.push("→");
                open.push(line);
            }
            (Piece::Open(name), parent) => {
                lines.push((parent.map_or(0, |&line| lines[line].0 + 1), vec![name, "→"]));
                open.push(lines.len() - 1);
            }
            _ => {}
        }
    }
    let mark = lines.iter().position(|line| line.1.contains(&MARK)).unwrap_or(0);
    let first = mark.saturating_sub(MOST_LINES - 5);
    let shown = &lines[first..lines.len().min(first + MOST_LINES)];
    let mut text = Vec::from_iter((first > 0).then(|| format!("{INDENT}{GAP}")));
    for (depth, words) in shown {
        let indent = format!("{INDENT}{}", "  ".repeat(depth.saturating_sub(shown[0].0).min(16)));
        text.push(fill(words.iter().copied(), &indent, &format!("{indent}      ")));
    }
    text.extend((first + shown.len() < lines.len()).then(|| format!("{INDENT}{GAP}")));
    text.join("\n")
}

/// Whether the node whose children begin `pieces` is the last of its parent's.
fn is_last_child(pieces: &[Piece]) -> bool {
    let mut depth = 1;
    let end = pieces.iter().position(|piece| {
        depth += matches!(piece, Piece::Open(_)) as isize - matches!(piece, Piece::Close) as isize;
        depth == 0
    });
    end.and_then(|end| pieces.get(end + 1)) == Some(&Piece::Close)
}
