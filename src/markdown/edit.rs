//! Replaces ranges of a text. Markdown is changed by such edits, so that all the rest stays as its author wrote it.

use std::ops::Range;

/// A range of bytes in a text, and what replaces them.
pub struct TextEdit {
    range: Range<usize>,
    replacement: String,
}

impl TextEdit {
    pub fn replace(range: Range<usize>, replacement: impl Into<String>) -> Self {
        Self {
            range,
            replacement: replacement.into(),
        }
    }

    pub fn delete(range: Range<usize>) -> Self {
        Self::replace(range, "")
    }
}

/// Returns `text` with `edits` applied, in the order of their positions. An edit that starts inside an earlier
/// one is skipped.
pub fn apply_edits(text: &str, mut edits: Vec<TextEdit>) -> String {
    edits.sort_by_key(|edit| edit.range.start);

    let mut out = String::new();
    let mut copied_to = 0;
    for edit in edits {
        if edit.range.start >= copied_to {
            out += &text[copied_to..edit.range.start];
            out += &edit.replacement;
            copied_to = edit.range.end;
        }
    }
    out += &text[copied_to..];
    out
}
