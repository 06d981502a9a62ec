//! Markdown as plain words.

use pulldown_cmark::{Event, TagEnd};

use super::parse::parser;
use crate::text::shorten;

const SUMMARY_CHARACTERS: usize = 160;

/// Most descriptions are one line with no markup, and need no parser.
pub fn is_plain(text: &str) -> bool {
    // No branch and no early stop, so that the compiler tests many bytes at once.
    let is_markup = |before: u8, byte: u8| {
        b"\n`*[<&\\~".iter().fold(false, |found, mark| found | (byte == *mark))
            | ((byte == b'/') & (before == b':'))
            | ((byte == b'_') & !before.is_ascii_alphanumeric())
    };
    let bytes = text.as_bytes();
    text.starts_with(char::is_alphabetic)
        && !bytes.iter().zip(&bytes[1..]).fold(false, |found, (before, byte)| found | is_markup(*before, *byte))
}

/// The words of `text`, on one line.
pub fn plain_text(text: &str) -> String {
    if is_plain(text) {
        return text.to_owned();
    }
    let mut words = String::new();
    for event in parser(text) {
        match event {
            Event::Text(text) | Event::Code(text) => words += &text,
            Event::Html(html) => {
                words.extend(html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)))
            }
            Event::Start(_) | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link) => {}
            _ => words.push(' '),
        }
    }
    words.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The start of `text`, for a card or a search engine.
pub fn summary(text: &str) -> String {
    let first = text.trim().split("\n\n").find(|paragraph| !paragraph.starts_with('#')).unwrap_or(text);
    shorten(&plain_text(first), SUMMARY_CHARACTERS)
}
