//! Markdown as plain words.

use std::ops::Range;

use pulldown_cmark::{Event, TagEnd};

use super::parse::{Placed, events};
use super::unseen::outside_comments;
use crate::util::text::shorten;

const SUMMARY_CHARACTERS: usize = 160;

/// Most descriptions are one line with no markup, and need no parser.
pub fn is_plain(text: &str) -> bool {
    // No branch and no early stop, so that the compiler tests many bytes at once.
    let is_markup = |before: u8, byte: u8| {
        b"\n`*[<&\\~@"
            .iter()
            .fold(false, |found, mark| found | (byte == *mark))
            | ((byte == b'/') & (before == b':'))
            | ((byte == b'.') & (before == b'w'))
            | ((byte == b'_') & !before.is_ascii_alphanumeric())
    };
    let bytes = text.as_bytes();
    text.starts_with(char::is_alphabetic)
        && !bytes
            .iter()
            .zip(&bytes[1..])
            .fold(false, |found, (before, byte)| {
                found | is_markup(*before, *byte)
            })
}

/// The words of `text`, on one line.
pub fn plain_text(text: &str) -> String {
    if is_plain(text) {
        text.to_owned()
    } else {
        words(&events(text))
    }
}

/// The words of some events, on one line.
pub fn words<'e, 't: 'e>(events: impl IntoIterator<Item = &'e Placed<'t>>) -> String {
    // A block of HTML comes line by line, and a comment may span lines.
    let (mut words, mut html) = (String::new(), String::new());
    for (event, _) in events {
        match event {
            Event::Text(text) | Event::Code(text) => words += text,
            Event::Html(line) => html += line,
            Event::End(TagEnd::HtmlBlock) => words += &words_of_html(&std::mem::take(&mut html)),
            Event::Start(_)
            | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link)
            | Event::FootnoteReference(_) => {}
            _ => words.push(' '),
        }
    }
    words.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn words_of_html(html: &str) -> String {
    let shown = outside_comments(html);
    shown
        .split('<')
        .map(|part| part.split_once('>').map_or(part, |(_, text)| text))
        .chain([" "])
        .collect()
}

/// The start of `text`, for a card or a search engine.
pub fn summary(text: &str) -> String {
    let first = text
        .trim()
        .split("\n\n")
        .find(|paragraph| !paragraph.starts_with('#'))
        .unwrap_or(text);
    if !first.contains('[') {
        return shorten(&plain_text(first), SUMMARY_CHARACTERS);
    }
    // A link or a footnote may be defined further down.
    let start = first.as_ptr() as usize - text.as_ptr() as usize;
    summary_of(&events(text), start..start + first.len())
}

/// The start of the words that stand at `place`.
pub fn summary_of(events: &[Placed], place: Range<usize>) -> String {
    shorten(
        &words(
            events
                .iter()
                .filter(|(_, range)| place.contains(&range.start)),
        ),
        SUMMARY_CHARACTERS,
    )
}
