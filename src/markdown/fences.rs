//! Reads and replaces fenced blocks whose lines are instructions to us rather than code.

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use super::edit::{TextEdit, apply_edits};
use super::parse::parse_events;

/// Replaces each fenced block of `language` in `text` by what `replacement` returns for its [`fenced_lines`].
pub fn with_fences_replaced(
    text: &str,
    language: &str,
    replacement: impl Fn(Vec<&str>) -> String,
) -> String {
    let mut edits = Vec::new();
    for (event, range) in parse_events(text) {
        if let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) = event
            && info.trim() == language
        {
            let lines = fenced_lines(&text[range.clone()]).collect();
            edits.push(TextEdit::replace(range, replacement(lines)));
        }
    }
    apply_edits(text, edits)
}

/// Returns the non-empty lines of a fenced `block`, without its fences, indentation and quote marks.
pub fn fenced_lines(block: &str) -> impl Iterator<Item = &str> {
    block
        .lines()
        .skip(1)
        .map(|line| line.trim_matches([' ', '>', '`', '~']))
        .filter(|line| !line.is_empty())
}
