//! Finds where a link is written, so that a diagnostic can point at it.
//!
//! A guide is a file of its own, so the position of each link is known. A description reaches the page
//! as a plain string, so its link is looked for in the schema files, together with the text before it.
//!
//! ```text
//! description  See [the "intro"](intro.md).
//! excerpt      before: See [the "intro"](    text: intro.md
//! found in     "description": "See [the \"intro\"](intro.md)."
//! ```

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Location, SourceFile};

/// How many bytes before a link are kept to tell it from the same link in another description.
const CONTEXT_BYTES: usize = 60;

/// How many of those bytes the second search uses. They are the `](` of a Markdown link.
const BRACKET_BYTES: usize = 2;

/// Where a link is in a guide or in a description.
#[derive(Clone)]
pub enum LinkLocation {
    /// The position in a file is known.
    Known(Location),
    /// The link is `text` in some description, and follows `before` on its line.
    Excerpt { before: String, text: String },
}

impl LinkLocation {
    /// Returns the excerpt for `wanted`, which is written within `range` of `description`, or else is
    /// defined elsewhere in it, as the URL of a reference link is.
    pub fn in_description(description: &str, range: Range<usize>, wanted: &str) -> Self {
        let found = match description[range.clone()].rfind(wanted) {
            Some(offset) => Some(range.start + offset),
            None => description.rfind(wanted),
        };
        let span = match found {
            Some(start) => start..start + wanted.len(),
            None => range,
        };

        let context_start =
            description.ceil_char_boundary(span.start.saturating_sub(CONTEXT_BYTES));
        let context = &description[context_start..span.start];
        let before = context.rsplit('\n').next().unwrap_or_default();
        let text = description[span].lines().next().unwrap_or_default();

        Self::Excerpt {
            before: before.to_owned(),
            text: text.to_owned(),
        }
    }

    /// Returns a key that is the same for the same link, whichever page showed it.
    pub fn sort_key(&self) -> (&str, &str, u32) {
        match self {
            Self::Known(location) => (&location.source.name, "", location.span.start),
            Self::Excerpt { before, text } => (before, text, 0),
        }
    }

    /// Returns the link's position, searching `sources` for an excerpt.
    ///
    /// YAML may fold a line anywhere, so if the link is not found with all the text before it, it is
    /// looked for with only its brackets.
    pub fn find(&self, sources: &[&Arc<SourceFile>]) -> Option<Location> {
        match self {
            Self::Known(location) => Some(location.clone()),
            Self::Excerpt { before, text } => {
                let brackets_start =
                    before.floor_char_boundary(before.len().saturating_sub(BRACKET_BYTES));
                let brackets = &before[brackets_start..];
                find_in_any(sources, before, text).or_else(|| find_in_any(sources, brackets, text))
            }
        }
    }
}

/// Searches all `sources` for `text` after `before`, in each way in which JSON may have escaped them.
fn find_in_any(sources: &[&Arc<SourceFile>], before: &str, text: &str) -> Option<Location> {
    for (before, text) in escaped_forms(before).iter().zip(&escaped_forms(text)) {
        for source in sources {
            if let Some(location) = find_in(source, before, text) {
                return Some(location);
            }
        }
    }
    None
}

/// Returns the first place where `text` follows `before` and is not just the start of a longer URL.
fn find_in(source: &Arc<SourceFile>, before: &str, text: &str) -> Option<Location> {
    let is_whole_tag = text.ends_with('>');
    let needle = format!("{before}{text}");

    for (start, _) in source.text.match_indices(&needle) {
        let end = start + needle.len();
        if is_whole_tag || !source.text[end..].starts_with(continues_url) {
            return Some(Location::new(source, (end - text.len()..end).into()));
        }
    }
    None
}

fn continues_url(character: char) -> bool {
    character.is_alphanumeric() || "-_./#".contains(character)
}

/// Returns `text` as it is, and then with more and more of the escapes that JSON writers use.
fn escaped_forms(text: &str) -> [String; 4] {
    let quotes_escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    let unicode_escaped = escape_non_ascii(&quotes_escaped);
    let slashes_escaped = unicode_escaped.replace('/', "\\/");
    [
        text.to_owned(),
        quotes_escaped,
        unicode_escaped,
        slashes_escaped,
    ]
}

/// Writes each character that is not ASCII with `\uXXXX` escapes.
fn escape_non_ascii(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => escaped.push(char::from(byte)),
            _ => escaped += &format!("\\u{unit:04x}"),
        }
    }
    escaped
}
