//! The one dialect in which all Markdown is read: GitHub's.

use std::ops::Range;

use pulldown_cmark::{BlockQuoteKind, Event, Options, Parser, TextMergeWithOffset};

use super::cjk::Padded;

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM);

/// An event, and the bytes of the text that it comes from.
pub type Placed<'t> = (Event<'t>, Range<usize>);

pub fn events(text: &str) -> Vec<Placed<'_>> {
    match Padded::new(text) {
        Some(padded) => parse(&padded.text)
            .map(|event| padded.restore(event))
            .collect(),
        None => parse(text).collect(),
    }
}

fn parse(text: &str) -> impl Iterator<Item = Placed<'_>> {
    TextMergeWithOffset::new(Parser::new_ext(text, OPTIONS).into_offset_iter())
}

/// The address of each `[name]: address`, and where that definition stands. No event tells of them.
pub fn link_definitions(text: &str) -> Vec<(String, Range<usize>)> {
    let parser = Parser::new_ext(text, OPTIONS);
    let definitions = parser.reference_definitions().iter();
    let mut found: Vec<_> = definitions
        .map(|(_, one)| (one.dest.to_string(), one.span.clone()))
        .collect();
    found.sort_by_key(|(_, range)| range.start);
    found
}

/// An alert's name, which is also the key of its label.
pub fn alert_name(kind: BlockQuoteKind) -> &'static str {
    match kind {
        BlockQuoteKind::Note => "note",
        BlockQuoteKind::Tip => "tip",
        BlockQuoteKind::Important => "important",
        BlockQuoteKind::Warning => "warning",
        BlockQuoteKind::Caution => "caution",
    }
}
