//! Makes emphasis work next to Chinese, Japanese and Korean (CJK) punctuation.
//!
//! In CommonMark, stars that follow punctuation close emphasis only if a space or more punctuation comes next.
//! Chinese and Japanese have no spaces, and Korean has none before a particle. So the parser is given a copy of
//! the text with a pad, which it takes for a letter, between the stars and the punctuation:
//!
//! ```text
//! written:  **太字。**です
//! parsed:   **太字。<PAD>**です
//! ```
//!
//! The pads are then removed from the events, and the events' ranges are mapped back to the original text.

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Tag};

use super::parse::SpannedEvent;

/// A Unicode non-character, which the parser takes for a letter.
const PAD: char = '\u{fdd1}';

/// A text with pads inserted.
pub struct PaddedText {
    pub text: String,
    /// The offset of each pad in `text`, in order.
    pads: Vec<usize>,
}

impl PaddedText {
    /// Returns `None` if `original` needs no pad.
    pub fn new(original: &str) -> Option<Self> {
        let positions = pad_positions(original);
        if positions.is_empty() {
            return None;
        }

        let mut text = String::new();
        let mut pads = Vec::new();
        let mut copied_to = 0;
        for position in positions {
            text += &original[copied_to..position];
            pads.push(text.len());
            text.push(PAD);
            copied_to = position;
        }
        text += &original[copied_to..];

        Some(Self { text, pads })
    }

    /// Converts an event of the padded text into an event of the original text.
    pub fn restore(&self, (mut event, range): SpannedEvent) -> SpannedEvent<'static> {
        remove_pads_from_event(&mut event);
        let start = self.original_offset(range.start);
        let end = self.original_offset(range.end);
        (event.into_static(), start..end)
    }

    fn original_offset(&self, offset: usize) -> usize {
        let pads_before = self.pads.partition_point(|pad| *pad < offset);
        offset - pads_before * PAD.len_utf8()
    }
}

/// Returns the offsets in `text` that need a pad, in order. Each is at one end of a run of stars.
pub fn pad_positions(text: &str) -> Vec<usize> {
    let mut positions = Vec::new();
    if text.is_ascii() {
        return positions;
    }

    for (offset, _) in text.match_indices('*') {
        let starts_run = !text[..offset].ends_with('*');
        if starts_run && let Some(position) = pad_position(text, offset) {
            positions.push(position);
        }
    }
    positions
}

/// Returns where the run of stars at `start` needs a pad: on the side of the punctuation, if the run stands
/// between punctuation and a letter of which at least one is CJK.
fn pad_position(text: &str, start: usize) -> Option<usize> {
    let rest = text[start..].trim_start_matches('*');
    let end = text.len() - rest.len();

    // A run at either end of the text needs no pad.
    let before = text[..start].chars().next_back()?;
    let after = rest.chars().next()?;

    let touches_space = before.is_whitespace() || after.is_whitespace();
    let is_escaped = before == '\\';
    let touches_cjk = is_cjk(before) || is_cjk(after);
    if touches_space || is_escaped || !touches_cjk {
        return None;
    }

    match (before.is_alphanumeric(), after.is_alphanumeric()) {
        (false, true) => Some(start),
        (true, false) => Some(end),
        _ => None,
    }
}

fn is_cjk(c: char) -> bool {
    matches!(
        u32::from(c),
        0x1100..=0x11ff // Hangul Jamo
        | 0x2e80..=0xa4cf // Radicals, punctuation, kana, ideographs and Yi
        | 0xac00..=0xd7ff // Hangul syllables
        | 0xf900..=0xfaff // Compatibility ideographs
        | 0xfe10..=0xfe6f // Vertical and small forms
        | 0xff00..=0xffef // Half-width and full-width forms
        | 0x20000..=0x3ffff // Supplementary ideographs
    )
}

fn remove_pads_from_event(event: &mut Event) {
    match event {
        Event::Text(text)
        | Event::Code(text)
        | Event::Html(text)
        | Event::InlineHtml(text)
        | Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(text))) => remove_pads(text),
        Event::Start(
            Tag::Link {
                dest_url, title, ..
            }
            | Tag::Image {
                dest_url, title, ..
            },
        ) => {
            remove_pads(dest_url);
            remove_pads(title);
        }
        _ => {}
    }
}

fn remove_pads(text: &mut CowStr) {
    *text = text.replace(PAD, "").into();
}
