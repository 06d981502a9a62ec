//! The text of a file, and the conversion between byte offsets and lines and columns.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// A range of bytes in a file. 32 bits are enough, because of `limits::FILE_BYTES`.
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

/// A span together with its file. It displays as `file:line:column`.
#[derive(Clone, Debug)]
pub struct Location {
    pub source: Arc<SourceFile>,
    pub span: Span,
}

impl Location {
    pub fn new(source: &Arc<SourceFile>, span: Span) -> Self {
        Self {
            source: Arc::clone(source),
            span,
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.source.position(self.span.start as usize);
        write!(f, "{}:{line}:{column}", self.source.name)
    }
}

/// The name and the decoded text of a file.
pub struct SourceFile {
    /// The path as users see it: relative to the project, with forward slashes.
    pub name: String,
    pub text: String,
    /// The offset of each line. Most files never need these, so they are computed on first use.
    line_starts: OnceLock<Vec<usize>>,
}

/// One line of a file.
pub struct SourceLine {
    /// The line's number, counted from 1.
    pub number: usize,
    /// The line's bytes, without its line ending.
    pub range: Range<usize>,
}

impl SourceFile {
    pub fn new(name: String, text: String) -> Self {
        Self {
            name,
            text,
            line_starts: OnceLock::new(),
        }
    }

    /// Returns the line that holds the byte at `offset`.
    pub fn line_at(&self, offset: usize) -> SourceLine {
        let starts = self.line_starts();
        // The first line starts at 0, so the number is at least 1.
        let number = starts.partition_point(|start| *start <= offset);

        let start = starts[number - 1];
        let end = match starts.get(number) {
            Some(next_start) => next_start - 1,
            None => self.text.len(),
        };
        SourceLine {
            number,
            range: start..end,
        }
    }

    /// Returns the line and the column of `offset`. Both count from 1, and the column counts
    /// characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_at(offset);
        let column = self.text[line.range.start..offset].chars().count() + 1;
        (line.number, column)
    }

    /// Returns a span of one byte at a line and a column, which both count from 1. A position that
    /// is past the text gives the end of the text.
    pub fn span_at(&self, line: usize, column: usize) -> Span {
        let line_start = match self.line_starts().get(line.saturating_sub(1)) {
            Some(start) => *start,
            None => self.text.len(),
        };

        let mut characters = self.text[line_start..].char_indices();
        let offset = match characters.nth(column.saturating_sub(1)) {
            Some((offset_in_line, _)) => line_start + offset_in_line,
            None => self.text.len(),
        };
        Span::from(offset..offset + 1)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let mut starts = vec![0];
            for (offset, _) in self.text.match_indices('\n') {
                starts.push(offset + 1);
            }
            starts
        })
    }
}

impl fmt::Debug for SourceFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
