//! Reduces Markdown to plain text, for summaries and the search index.

use std::borrow::Cow;
use std::ops::Range;

use pulldown_cmark::{Event, TagEnd};

use super::comments::strip_html_comments;
use super::parse::{SpannedEvent, parse_events};
use crate::util::text::shorten;

const SUMMARY_CHARACTERS: usize = 160;

/// Returns whether `text` is certainly one line without markup. Most descriptions are, and need no parser.
pub fn is_plain(text: &str) -> bool {
    if !text.starts_with(char::is_alphabetic) {
        return false;
    }

    // The loop has no branch and no early exit, so that the compiler can test many bytes at once.
    let bytes = text.as_bytes();
    let mut has_markup = false;
    for (&previous, &byte) in bytes.iter().zip(&bytes[1..]) {
        has_markup |= may_be_markup(previous, byte);
    }
    !has_markup
}

/// Returns whether `byte` could be part of markup or of a bare link. `|` and `&` keep this free of branches.
fn may_be_markup(previous: u8, byte: u8) -> bool {
    let mut is_special = false;
    for &special in b"\n`*[<&\\~@" {
        is_special |= byte == special;
    }

    let follows_scheme = (previous == b':') & (byte == b'/');
    let follows_www = (previous == b'w') & (byte == b'.');
    let opens_emphasis = !previous.is_ascii_alphanumeric() & (byte == b'_');
    is_special | follows_scheme | follows_www | opens_emphasis
}

/// Returns the Markdown `text` without its markup, on one line.
pub fn plain_text(text: &str) -> String {
    without_markup(text).into_owned()
}

/// Like [`plain_text`], but does not copy a text that has no markup.
pub fn without_markup(text: &str) -> Cow<'_, str> {
    if text.is_empty() || is_plain(text) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(plain_text_of(&parse_events(text)))
    }
}

/// Returns the plain text of `events`, on one line.
pub fn plain_text_of<'e, 't: 'e>(events: impl IntoIterator<Item = &'e SpannedEvent<'t>>) -> String {
    let mut out = String::new();
    // An HTML block arrives line by line. It is collected first, because a comment may span lines.
    let mut html_block = String::new();

    for (event, _) in events {
        match event {
            Event::Text(text) | Event::Code(text) => out += text,
            Event::Html(line) => html_block += line,
            Event::End(TagEnd::HtmlBlock) => {
                push_without_tags(&mut out, &html_block);
                out.push(' ');
                html_block.clear();
            }
            // These can stand in the middle of a word.
            Event::Start(_)
            | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link)
            | Event::FootnoteReference(_) => {}
            _ => out.push(' '),
        }
    }

    out.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Appends the text of `html`, without its tags and comments.
fn push_without_tags(out: &mut String, html: &str) {
    for part in strip_html_comments(html).split('<') {
        match part.split_once('>') {
            Some((_tag, text)) => out.push_str(text),
            None => out.push_str(part),
        }
    }
}

/// Returns the start of the first paragraph of `text` as plain text, for a card or a search engine.
pub fn summary(text: &str) -> String {
    let paragraph = text
        .trim()
        .split("\n\n")
        .find(|paragraph| !paragraph.starts_with('#'))
        .unwrap_or(text);
    if !paragraph.contains('[') {
        return shorten(&plain_text(paragraph), SUMMARY_CHARACTERS);
    }

    // A link or a footnote may be defined further down, so the whole text is parsed.
    // `paragraph` is a slice of `text`, so the difference of their addresses is its offset.
    let start = paragraph.as_ptr() as usize - text.as_ptr() as usize;
    summary_of(&parse_events(text), start..start + paragraph.len())
}

/// Returns the start of the plain text of those `events` that begin within `range`.
pub fn summary_of(events: &[SpannedEvent], range: Range<usize>) -> String {
    let within = events
        .iter()
        .filter(|(_, span)| range.contains(&span.start));
    shorten(&plain_text_of(within), SUMMARY_CHARACTERS)
}
