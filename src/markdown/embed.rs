//! Makes an author's text safe to embed in a Markdown document that we generate.
//!
//! An embedded text must not run code, swallow what follows it, disturb the document's outline, or use an anchor
//! or a footnote label that another text has. For example:
//!
//! ```text
//! # Paging                      **Paging**
//! <script>               ─►     &lt;script>
//! See the note[^a].             See the note<sup>1</sup>.
//! ```

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};
use rustc_hash::FxHashSet;

use super::anchor::GitHubAnchors;
use super::comments::without_comments;
use super::edit::{TextEdit, apply_edits};
use super::parse::{SpannedEvent, parse_events};
use super::plain::{is_plain, plain_text_of};
use super::raw_html::{HtmlPiece, StartTag, escape_unsafe_tags, split_html};
use super::url::has_unsafe_scheme;
use super::{cjk, footnotes};
use crate::util::text::stable_hash;

/// The bits of a text's hash that make its anchors unique: six hexadecimal digits.
const ANCHOR_HASH_BITS: u32 = 24;
/// The longest run of stars that opens or closes emphasis, as in `***both***`.
const MAX_STARS: usize = 3;

/// Escapes plain text, so that no character of it is read as Markdown.
pub fn escape_markdown(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '<' => out += "&lt;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '&' | '$' => {
                out.push('\\');
                out.push(c);
            }
            _ if c.is_control() => out.push(' '),
            _ => out.push(c),
        }
    }
    out
}

/// Returns the Markdown `text` in a form that is safe inside another Markdown document.
pub fn sanitized(text: &str) -> String {
    if is_plain(text) {
        return text.to_owned();
    }

    let text = without_comments(text);
    let events = parse_events(&text);

    let mut edits = headings_to_bold(&text, &events);
    edits.extend(neutralize_unsafe_markup(&text, &events));
    edits.extend(cjk_emphasis_to_html(&text, &events));
    edits.extend(number_footnotes(&text, &events));
    apply_edits(&text, edits)
}

/// Returns the plain text of the element that `events` start with.
fn text_of_first_element(events: &[SpannedEvent]) -> String {
    let Some((_, element)) = events.first() else {
        return String::new();
    };
    plain_text_of(
        events
            .iter()
            .take_while(|(_, range)| range.start < element.end),
    )
}

/// Turns headings into bold paragraphs, because they would break the document's outline.
/// A heading that `text` links to keeps an anchor, which ends in a hash of `text` so that no other text has it.
fn headings_to_bold(text: &str, events: &[SpannedEvent]) -> Vec<TextEdit> {
    let links = fragment_links(text, events);
    let linked_anchors: FxHashSet<_> = links.iter().map(|link| link.anchor).collect();
    let hash = stable_hash(0, text.as_bytes()) >> (u64::BITS - ANCHOR_HASH_BITS);

    let mut edits = Vec::new();
    let mut anchors = GitHubAnchors::default();
    let mut heading_anchors = FxHashSet::default();
    for (position, (event, range)) in events.iter().enumerate() {
        let Event::Start(Tag::Heading { .. }) = event else {
            continue;
        };
        let title = text_of_first_element(&events[position..]);
        let anchor = anchors.next(&title);

        let mut paragraph = String::new();
        if linked_anchors.contains(anchor.as_str()) {
            paragraph += &format!("<a id=\"{}\"></a>", unique_anchor(&anchor, hash));
        }
        paragraph += &format!("**{}**\n\n", escape_markdown(&title));

        edits.push(TextEdit::replace(range.clone(), paragraph));
        heading_anchors.insert(anchor);
    }

    for link in links {
        if heading_anchors.contains(link.anchor) {
            edits.push(TextEdit::replace(
                link.range,
                unique_anchor(link.anchor, hash),
            ));
        }
    }
    edits
}

fn unique_anchor(anchor: &str, hash: u64) -> String {
    format!("{anchor}-{hash:06x}")
}

/// A link such as `[see](#paging)`.
struct FragmentLink<'e> {
    /// The URL without its `#`.
    anchor: &'e str,
    /// Where the anchor stands in the text.
    range: Range<usize>,
}

fn fragment_links<'e>(text: &str, events: &'e [SpannedEvent]) -> Vec<FragmentLink<'e>> {
    let mut links = Vec::new();
    for (event, range) in events {
        if let Event::Start(Tag::Link { dest_url, .. }) = event
            && let Some(anchor) = dest_url.strip_prefix('#')
            && let Some(url_offset) = text[range.clone()].rfind(&**dest_url)
        {
            let start = range.start + url_offset + "#".len();
            links.push(FragmentLink {
                anchor,
                range: start..start + anchor.len(),
            });
        }
    }
    links
}

/// Turns unsafe HTML and unsafe links into text, and closes a code fence that was left open.
fn neutralize_unsafe_markup(text: &str, events: &[SpannedEvent]) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    for (position, (event, range)) in events.iter().enumerate() {
        let source = &text[range.clone()];
        let replacement = match event {
            Event::Html(_) | Event::InlineHtml(_) => safe_html(source),
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
                if has_unsafe_scheme(dest_url) =>
            {
                escape_markdown(&text_of_first_element(&events[position..]))
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) if !is_fence_closed(source) => {
                format!("{}\n{}", source.trim_end(), opening_fence(source))
            }
            _ => continue,
        };
        edits.push(TextEdit::replace(range.clone(), replacement));
    }
    edits
}

/// Escapes whatever could do harm in `html`. The only attribute value that survives is the `href` of a link.
fn safe_html(html: &str) -> String {
    let may_have_attributes = html.contains('=');
    if !may_have_attributes {
        return escape_unsafe_tags(html);
    }

    match safe_link_url(html) {
        Some(url) => StartTag::new("a").with_attribute("href", url).to_html(),
        None => html.replace('<', "&lt;"),
    }
}

/// Returns the URL if `html` is nothing but the start tag of a link to a safe URL.
fn safe_link_url(html: &str) -> Option<String> {
    // A single tag splits into the text before it, the tag, and the text after it.
    let [_, HtmlPiece::Start(tag), HtmlPiece::Other(after)] = &mut split_html(html)[..] else {
        return None;
    };
    let stands_alone = html.starts_with('<') && after.is_empty();
    if tag.name != "a" || !stands_alone {
        return None;
    }
    tag.take_attribute("href")
        .filter(|url| !has_unsafe_scheme(url))
}

/// Returns the backticks or tildes that a fenced `block` starts with.
fn opening_fence(block: &str) -> &str {
    let after_fence = block.trim_start_matches(['`', '~']);
    &block[..block.len() - after_fence.len()]
}

fn is_fence_closed(block: &str) -> bool {
    let Some(last_line) = block.trim_end().lines().skip(1).last() else {
        return false;
    };
    last_line
        .trim_start_matches([' ', '>'])
        .starts_with(opening_fence(block))
}

/// Writes emphasis that touches CJK punctuation as HTML, because other Markdown parsers would show its stars.
fn cjk_emphasis_to_html(text: &str, events: &[SpannedEvent]) -> Vec<TextEdit> {
    let pads = cjk::pad_positions(text);
    let has_pad = |offset: usize| pads.binary_search(&offset).is_ok();

    let mut edits = Vec::new();
    for (event, range) in events {
        let (tag, stars) = match event {
            Event::End(TagEnd::Strong) => ("strong", 2),
            Event::End(TagEnd::Emphasis) => ("em", 1),
            _ => continue,
        };
        let opening = range.start..range.start + stars;
        let closing = range.end - stars..range.end;

        // A pad (see `cjk`) marks where stars touch punctuation. It lies at the end of the whole
        // run of stars, which in `***both***` is longer than this element's own.
        let mut after_opening = opening.end..=opening.start + MAX_STARS;
        let mut before_closing = closing.end.saturating_sub(MAX_STARS)..=closing.start;
        if after_opening.any(has_pad) || before_closing.any(has_pad) {
            edits.push(TextEdit::replace(opening, format!("<{tag}>")));
            edits.push(TextEdit::replace(closing, format!("</{tag}>")));
        }
    }
    edits
}

/// Replaces footnote labels by superscript numbers, and leaves each note where it is as a paragraph.
/// Labels would clash with those of other texts, and a table cell cannot define a footnote.
fn number_footnotes(text: &str, events: &[SpannedEvent]) -> Vec<TextEdit> {
    if !text.contains("[^") {
        return Vec::new();
    }

    let (_, notes) = footnotes::split_from_body(events.to_vec());
    let superscript = |label: &str| {
        let position = notes.get_index_of(&footnotes::key(label)).unwrap_or(0);
        format!("<sup>{}</sup>", position + 1)
    };

    let mut edits = Vec::new();
    for (event, range) in events {
        match event {
            Event::FootnoteReference(label) => {
                edits.push(TextEdit::replace(range.clone(), superscript(label)));
            }
            Event::Start(Tag::FootnoteDefinition(label)) => {
                edits.extend(footnote_to_paragraph(text, range, &superscript(label)));
            }
            _ => {}
        }
    }
    edits
}

/// Turns the footnote at `definition` into paragraphs that start with `superscript`.
fn footnote_to_paragraph(
    text: &str,
    definition: &Range<usize>,
    superscript: &str,
) -> Vec<TextEdit> {
    let source = &text[definition.clone()];
    let label_length = match source.find("]:") {
        Some(offset) => offset + "]:".len(),
        None => 0,
    };
    let label = definition.start..definition.start + label_length;

    let follows_blank_line = text[..definition.start].ends_with("\n\n");
    let gap = if follows_blank_line { "" } else { "\n" };
    let mut edits = vec![TextEdit::replace(label, format!("{gap}{superscript}"))];

    // The indented lines of the note would otherwise become a code block.
    for (offset, matched) in source.match_indices("\n    ") {
        let newline = definition.start + offset;
        edits.push(TextEdit::delete(newline + 1..newline + matched.len()));
    }
    edits
}
