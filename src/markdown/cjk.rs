//! CommonMark ends `**bold。**` only before a space, which Chinese and Japanese do not have, and Korean lacks before
//! a particle. So the parser gets a text with a letter between such stars and their punctuation, and never shows it.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Tag};

/// A non-character, which the parser takes for a letter.
const PAD: char = '\u{fdd1}';

/// A text with pads in it.
pub struct Padded {
    pub text: String,
    /// Where each pad starts in `text`.
    pads: Vec<usize>,
}

impl Padded {
    /// `None` if `original` needs no pad.
    pub fn new(original: &str) -> Option<Self> {
        let (mut text, mut pads, mut done) = (String::new(), Vec::new(), 0);
        for at in pad_positions(original) {
            text += &original[done..at];
            pads.push(text.len());
            text.push(PAD);
            done = at;
        }
        (!pads.is_empty()).then(|| Self {
            text: text + &original[done..],
            pads,
        })
    }

    /// An event of the padded text as one of the original.
    pub fn restore(&self, (event, range): (Event, Range<usize>)) -> (Event<'static>, Range<usize>) {
        let original = |at: usize| at - self.pads.partition_point(|pad| *pad < at) * PAD.len_utf8();
        (
            without_pads(event).into_static(),
            original(range.start)..original(range.end),
        )
    }
}

/// Where a pad is needed, in order. Each is at one end of a run of stars.
pub fn pad_positions(text: &str) -> Vec<usize> {
    if text.is_ascii() {
        return Vec::new();
    }
    let starts = text
        .match_indices('*')
        .map(|(at, _)| at)
        .filter(|at| !text[..*at].ends_with('*'));
    starts
        .filter_map(|start| pad_position(text, start))
        .collect()
}

fn pad_position(text: &str, start: usize) -> Option<usize> {
    let rest = text[start..].trim_start_matches('*');
    let (before, after) = (text[..start].chars().next_back()?, rest.chars().next()?);
    if before.is_whitespace()
        || after.is_whitespace()
        || before == '\\'
        || !(is_cjk(before) || is_cjk(after))
    {
        return None;
    }
    match (before.is_alphanumeric(), after.is_alphanumeric()) {
        (false, true) => Some(start),
        (true, false) => Some(text.len() - rest.len()),
        _ => None,
    }
}

fn is_cjk(c: char) -> bool {
    matches!(
        u32::from(c),
        0x1100..=0x11ff | 0x2e80..=0xa4cf | 0xac00..=0xd7ff | 0xf900..=0xfaff | 0xfe10..=0xfe6f | 0xff00..=0xffef | 0x20000..=0x3ffff
    )
}

fn without_pads(mut event: Event) -> Event {
    let strip = |text: &mut CowStr| *text = text.replace(PAD, "").into();
    match &mut event {
        Event::Text(text)
        | Event::Code(text)
        | Event::Html(text)
        | Event::InlineHtml(text)
        | Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(text))) => strip(text),
        Event::Start(
            Tag::Link {
                dest_url, title, ..
            }
            | Tag::Image {
                dest_url, title, ..
            },
        ) => {
            strip(dest_url);
            strip(title);
        }
        _ => {}
    }
    event
}
