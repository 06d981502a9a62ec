//! The text of a file, and positions in it.

use std::ops::Range;
use std::sync::OnceLock;

/// A range of bytes. Files are far smaller than 4 GB: see `limits::FILE_BYTES`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }
}

pub struct Source {
    /// The path as users see it: relative to the project, with forward slashes.
    pub name: String,
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: String, text: String) -> Self {
        Self {
            name,
            text,
            line_starts: OnceLock::new(),
        }
    }

    fn line_starts(&self) -> &[usize] {
        let breaks = || self.text.match_indices('\n').map(|(at, _)| at + 1);
        self.line_starts
            .get_or_init(|| std::iter::once(0).chain(breaks()).collect())
    }

    /// The one-based number and the bytes of the line that holds `offset`.
    pub fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        let starts = self.line_starts();
        let number = starts.partition_point(|start| *start <= offset);
        (
            number,
            starts[number - 1]..starts.get(number).map_or(self.text.len(), |next| next - 1),
        )
    }

    /// One-based line and column, the column in characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset);
        let (number, line) = self.line_at(offset);
        (number, self.text[line.start..offset].chars().count() + 1)
    }

    /// The character at a one-based line and column.
    pub fn span_at(&self, line: usize, column: usize) -> Span {
        let start = self
            .line_starts()
            .get(line.saturating_sub(1))
            .copied()
            .unwrap_or(self.text.len());
        let within = self.text[start..]
            .char_indices()
            .nth(column.saturating_sub(1));
        let at = within.map_or(self.text.len(), |(at, _)| start + at);
        (at..at + 1).into()
    }
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}
