//! Warns of text that YAML reads as a comment because it holds an unquoted `#`.
//!
//! ```text
//! $ref: #/definitions/app      the value is null
//! description: See order #12   the text is "See order"
//! ```

use std::sync::Arc;

use super::node::Node;
use crate::diagnostic::{Code, Diagnostic, Location, SourceFile, Span};

/// A comment in a YAML file.
struct YamlComment<'t> {
    /// The text after the `#`.
    text: &'t str,
    span: Span,
}

/// Returns a warning if a comment seems to have taken all of `value`, or its end. `key` is `None`
/// for an item of a sequence.
pub fn accidental_comment(
    source: &Arc<SourceFile>,
    key: Option<&Node>,
    value: &Node,
) -> Option<Diagnostic> {
    let (comment, effect) = if value.is_null() {
        (
            comment_in_place_of(source, key, value)?,
            "the value is null",
        )
    } else if is_prose(key, value) {
        (comment_inside(source, value)?, "the text ends before it")
    } else {
        return None;
    };

    let message = format!("YAML reads this as a comment, so {effect}");
    let warning = Diagnostic::warning(Code::YamlComment, message)
        .at(Location::new(source, comment.span))
        .help("put the whole value in quotes; if this is a comment, put a space after its `#`");
    Some(warning)
}

/// Returns the comment that stands where the null `value` is, if it looks like a value.
fn comment_in_place_of<'t>(
    source: &'t SourceFile,
    key: Option<&Node>,
    value: &Node,
) -> Option<YamlComment<'t>> {
    // The parser puts an empty value after the comment, so the search cannot start at the value.
    let offset = match key {
        Some(key) => key.span.end as usize,
        None => source.line_at(value.span.start as usize).range.start,
    };
    let comment = comment_at(source, offset)?;

    let is_reference = key.and_then(Node::as_str) == Some("$ref");
    let lacks_space = comment
        .text
        .starts_with(|c: char| !c.is_whitespace() && c != '#');
    if is_reference || lacks_space {
        Some(comment)
    } else {
        None
    }
}

/// Returns the comment after the string `value`, if it looks like the rest of the sentence.
fn comment_inside<'t>(source: &'t SourceFile, value: &Node) -> Option<YamlComment<'t>> {
    let comment = comment_at(source, value.span.end as usize)?;
    if is_plain_scalar(source, value) && starts_with_number_or_color(comment.text) {
        Some(comment)
    } else {
        None
    }
}

/// Returns the comment that starts at `offset`, after any blanks, colons and dashes.
fn comment_at(source: &SourceFile, offset: usize) -> Option<YamlComment<'_>> {
    let rest = source.text.get(offset..)?;
    let rest = rest.trim_start_matches([' ', '\t', ':', '-']);
    let text = rest.strip_prefix('#')?.lines().next().unwrap_or_default();

    let start = source.text.len() - rest.len();
    let end = start + "#".len() + text.len();
    Some(YamlComment {
        text,
        span: Span::from(start..end),
    })
}

fn is_prose(key: Option<&Node>, value: &Node) -> bool {
    let name = key.and_then(Node::as_str);
    matches!(name, Some("description" | "title" | "summary")) && value.as_str().is_some()
}

/// Returns whether `value` is written neither in quotes nor as a block.
fn is_plain_scalar(source: &SourceFile, value: &Node) -> bool {
    let up_to_end = source.text.get(..value.span.end as usize);
    !up_to_end.unwrap_or_default().ends_with(['"', '\'', '\n'])
}

/// Recognizes what follows the `#` in "order #12" or in "such as #fff".
fn starts_with_number_or_color(comment: &str) -> bool {
    let word = comment
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .unwrap_or_default();

    let is_number = word.starts_with(|c: char| c.is_ascii_digit());
    let is_color = matches!(word.len(), 3 | 6) && word.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_number || is_color
}
