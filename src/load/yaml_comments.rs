//! Values that YAML takes for comments, because they hold an unquoted `#`.

use std::sync::Arc;

use super::node::Node;
use crate::diagnostic::{Code, Diagnostic, Location, Source, Span};

/// The warning for `value`, of `key` or else in a list, if a comment has taken all of it or its end.
pub fn lost_text(source: &Arc<Source>, key: Option<&Node>, value: &Node) -> Option<Diagnostic> {
    let name = key.and_then(Node::as_str);
    let is_prose =
        matches!(name, Some("description" | "title" | "summary")) && value.as_str().is_some();
    if !value.is_null() && !is_prose {
        return None;
    }
    // The parser puts an empty value after the comment.
    let line_start = || source.line_at(value.span.start as usize).1.start as u32;
    let end = if value.is_null() {
        key.map_or_else(line_start, |key| key.span.end)
    } else {
        value.span.end
    };
    let after = source.text.get(end as usize..)?;
    let rest = after.trim_start_matches([' ', '\t', ':', '-']);
    let comment = rest.strip_prefix('#')?.lines().next().unwrap_or_default();
    let is_meant = match is_prose {
        true => is_plain(source, value) && is_number_or_colour(comment),
        false => {
            name == Some("$ref") || comment.starts_with(|c: char| !c.is_whitespace() && c != '#')
        }
    };
    let start = source.text.len() - rest.len();
    let span = Span::from(start..start + 1 + comment.len());
    let message = format!(
        "YAML reads this as a comment, so {}",
        if is_prose {
            "the text ends before it"
        } else {
            "the value is null"
        }
    );
    is_meant.then(|| {
        Diagnostic::warning(Code::YamlComment, message)
            .at(Location::new(source, span))
            .help("put the whole value in quotes; if this is a comment, put a space after its `#`")
    })
}

fn is_plain(source: &Source, value: &Node) -> bool {
    !source
        .text
        .get(..value.span.end as usize)
        .is_some_and(|text| text.ends_with(['"', '\'', '\n']))
}

/// As in "order #12" or "such as #fff".
fn is_number_or_colour(comment: &str) -> bool {
    let word = comment
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .unwrap_or_default();
    word.starts_with(|c: char| c.is_ascii_digit())
        || (matches!(word.len(), 3 | 6) && word.bytes().all(|byte| byte.is_ascii_hexdigit()))
}
