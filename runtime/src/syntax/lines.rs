//! Lines and columns, as the language server protocol counts them.

use alloc::vec;
use alloc::vec::Vec;

/// The unit of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// Bytes.
    Utf8,
    /// UTF-16 code units, which is the protocol's default.
    Utf16,
}

/// A place in a text. Both of its numbers count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// A line ends at a line feed, a carriage return, or the two together.
    pub line: usize,
    /// How many units of an [`Encoding`] come before it on the line.
    pub column: usize,
}

/// Converts between offsets and [`Position`]s, in logarithmic time.
#[derive(Clone, Debug)]
pub struct LineIndex {
    /// Where each line starts, and where it ends before its line break.
    lines: Vec<(usize, usize)>,
    /// The characters that are not ASCII.
    wide: Vec<Wide>,
}

/// Where a character starts and ends in the whole text, by [`Encoding`].
#[derive(Clone, Copy, Debug)]
struct Wide([(usize, usize); 2]);

impl LineIndex {
    /// The index of `text`. A byte that is not UTF-8 counts as one unit.
    pub fn new(text: impl AsRef<[u8]>) -> Self {
        let (bytes, mut lines, mut wide) = (text.as_ref(), vec![(0, 0)], Vec::new());
        for (at, &byte) in bytes.iter().enumerate() {
            let last = lines.len() - 1;
            match byte {
                b'\n' if bytes[..at].ends_with(b"\r") => lines[last] = (at + 1, at + 1),
                b'\n' | b'\r' => lines.push((at + 1, at + 1)),
                _ => lines[last].1 = at + 1,
            }
        }
        let (mut start, mut surplus) = (0, 0);
        for chunk in bytes.utf8_chunks() {
            for (at, character) in chunk.valid().char_indices().filter(|it| !it.1.is_ascii()) {
                let (at, lengths) = (start + at, [character.len_utf8(), character.len_utf16()]);
                wide.push(Wide([(at, at + lengths[0]), (at - surplus, at - surplus + lengths[1])]));
                surplus += lengths[0] - lengths[1];
            }
            start += chunk.valid().len() + chunk.invalid().len();
        }
        Self { lines, wide }
    }

    /// The position of the byte at `offset`. Inside a character or a line break, it is that of its
    /// start. Past the text, it is that of the end.
    pub fn position(&self, offset: usize, encoding: Encoding) -> Position {
        let line = self.lines.partition_point(|line| line.0 <= offset) - 1;
        let (start, end) = self.lines[line];
        let units = |offset| self.convert(offset, Encoding::Utf8, encoding);
        Position { line, column: units(offset.min(end)) - units(start) }
    }

    /// The offset of `position`, if the text has its line. A column past the line is at its end.
    pub fn offset(&self, position: Position, encoding: Encoding) -> Option<usize> {
        let &(start, end) = self.lines.get(position.line)?;
        let units = |offset| self.convert(offset, Encoding::Utf8, encoding);
        let (start, end) = (units(start), units(end));
        Some(self.convert(start + position.column.min(end - start), encoding, Encoding::Utf8))
    }

    /// So many `units` from the start of the text, in another encoding.
    fn convert(&self, units: usize, from: Encoding, to: Encoding) -> usize {
        let begun = self.wide.partition_point(|wide| wide.0[from as usize].0 <= units);
        let Some(&Wide(last)) = self.wide[..begun].last() else { return units };
        let (from, to) = (last[from as usize], last[to as usize]);
        units.checked_sub(from.1).map_or(to.0, |after| to.1 + after)
    }
}
