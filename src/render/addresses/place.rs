//! Where a link is written.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Location, Source};

/// Bytes before a link that tell it from the same link in another description.
const CONTEXT_BYTES: usize = 60;

/// A place in a guide or in a description.
#[derive(Clone)]
pub enum Place {
    Known(Location),
    /// Descriptions reach the pages without their place, so one is found by its words.
    Mention {
        before: String,
        text: String,
    },
}

impl Place {
    /// The place of `wanted`, which is written at `range` of `description`, or defined elsewhere in it.
    pub fn in_description(description: &str, range: Range<usize>, wanted: &str) -> Self {
        let inside = description[range.clone()]
            .rfind(wanted)
            .map(|at| range.start + at);
        let found = inside
            .or_else(|| description.rfind(wanted))
            .map(|at| at..at + wanted.len());
        let Range { start, end } = found.unwrap_or(range);
        let before = &description
            [description.ceil_char_boundary(start.saturating_sub(CONTEXT_BYTES))..start];
        let text = description[start..end].lines().next().unwrap_or_default();
        Self::Mention {
            before: before.rsplit('\n').next().unwrap_or_default().to_owned(),
            text: text.to_owned(),
        }
    }

    pub fn order(&self) -> (&str, &str, u32) {
        match self {
            Self::Known(location) => (&location.source.name, "", location.span.start),
            Self::Mention { before, text } => (before, text, 0),
        }
    }

    /// A mention is looked for with the words before it, then with only its brackets: YAML may fold a line anywhere.
    pub fn find(&self, sources: &[&Arc<Source>]) -> Option<Location> {
        let (before, text) = match self {
            Self::Known(location) => return Some(location.clone()),
            Self::Mention { before, text } => (before, text),
        };
        let brackets = &before[before.floor_char_boundary(before.len().saturating_sub(2))..];
        let mut tries = [before, brackets]
            .into_iter()
            .flat_map(|before| spellings(before).into_iter().zip(spellings(text)));
        tries.find_map(|(before, text)| {
            sources
                .iter()
                .find_map(|source| find_in(source, &before, &text))
        })
    }
}

fn find_in(source: &Arc<Source>, before: &str, text: &str) -> Option<Location> {
    let whole = format!("{before}{text}");
    let mut ends = source
        .text
        .match_indices(&whole)
        .map(|(at, _)| at + whole.len());
    let goes_on = |c: char| !text.ends_with('>') && (c.is_alphanumeric() || "-_./#".contains(c));
    let end = ends.find(|end| !source.text[*end..].starts_with(goes_on))?;
    Some(Location::new(source, (end - text.len()..end).into()))
}

/// `text` as it is, and as the writers of JSON escape it.
fn spellings(text: &str) -> [String; 4] {
    let quoted = text.replace('\\', "\\\\").replace('"', "\\\"");
    let unit = |unit: u16| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii() => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    let ascii: String = quoted.encode_utf16().map(unit).collect();
    let slashed = ascii.replace('/', "\\/");
    [text.to_owned(), quoted, ascii, slashed]
}
