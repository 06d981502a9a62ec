//! Parses Markdown into events. All Markdown is read in one dialect, GitHub's.

use std::ops::Range;

use pulldown_cmark::{BlockQuoteKind, Event, Options, Parser, TextMergeWithOffset};

use super::cjk::PaddedText;

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM);

/// An event, and the range of bytes in the text that it comes from.
pub type SpannedEvent<'t> = (Event<'t>, Range<usize>);

/// A link reference definition: `[name]: url`.
pub struct LinkReferenceDefinition {
    pub url: String,
    /// Where the whole definition stands in the text.
    pub range: Range<usize>,
}

/// Parses `text`. Adjacent pieces of text come as one event.
pub fn parse_events(text: &str) -> Vec<SpannedEvent<'_>> {
    match PaddedText::new(text) {
        Some(padded) => parser(&padded.text)
            .map(|event| padded.restore(event))
            .collect(),
        None => parser(text).collect(),
    }
}

fn parser(text: &str) -> impl Iterator<Item = SpannedEvent<'_>> {
    TextMergeWithOffset::new(Parser::new_ext(text, OPTIONS).into_offset_iter())
}

/// Returns the link reference definitions of `text`, in order. The parser emits no events for them.
pub fn link_definitions(text: &str) -> Vec<LinkReferenceDefinition> {
    let parser = Parser::new_ext(text, OPTIONS);

    let mut definitions = Vec::new();
    for (_, definition) in parser.reference_definitions().iter() {
        definitions.push(LinkReferenceDefinition {
            url: definition.dest.to_string(),
            range: definition.span.clone(),
        });
    }

    definitions.sort_by_key(|definition| definition.range.start);
    definitions
}

/// Returns the name of an alert such as `> [!NOTE]`, which is also the key of its label.
pub fn alert_name(kind: BlockQuoteKind) -> &'static str {
    match kind {
        BlockQuoteKind::Note => "note",
        BlockQuoteKind::Tip => "tip",
        BlockQuoteKind::Important => "important",
        BlockQuoteKind::Warning => "warning",
        BlockQuoteKind::Caution => "caution",
    }
}
