//! Text and Markdown made fit to stand in a Markdown document of ours.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};
use rustc_hash::FxHashSet;

use super::anchor::GitHubAnchors;
use super::parse::{Placed, alert_name, events};
use super::plain::{is_plain, words};
use super::raw_html::{Element, Piece, harmless_tags_only, pieces};
use super::url::runs_code;
use super::{cjk, footnotes};
use crate::util::text::{capitalize, stable_hash};

/// Some bytes of a text, and what stands in their place.
pub type Edit = (Range<usize>, String);

/// Plain text that stays plain.
pub fn literal(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '<' => out += "&lt;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '&' | '$' => {
                out.extend(['\\', c])
            }
            _ if c.is_control() => out.push(' '),
            _ => out.push(c),
        }
    }
    out
}

/// `text` for another Markdown document, where it must not run, break out, or take another text's names.
pub fn sanitized(text: &str) -> String {
    if is_plain(text) {
        return text.to_owned();
    }
    let text = &super::without_comments(text);
    let events = events(text);
    let mut edits = bold_headings(text, &events);
    edits.extend((0..events.len()).filter_map(|position| made_harmless(text, &events[position..])));
    edits.extend(emphasis_as_html(text, &events));
    edits.extend(numbered_footnotes(text, &events));
    edited(text, edits)
}

/// `text` without the blocks that a table's cell cannot hold: quotes, alerts and tasks.
pub fn flattened(text: &str) -> String {
    if !text.contains('\n') && !text.starts_with(['>', '-', '*']) {
        return text.to_owned();
    }
    let (events, mut edits) = (events(text), Vec::new());
    for (event, range) in &events {
        match event {
            Event::TaskListMarker(is_done) => {
                edits.push((range.clone(), if *is_done { "☑" } else { "☐" }.to_owned()))
            }
            Event::Start(Tag::BlockQuote(kind)) => {
                if let (Some(kind), Some(end)) = (kind, text[range.clone()].find(']')) {
                    edits.push((
                        range.start..range.start + end + 1,
                        format!("**{}:**", capitalize(alert_name(*kind))),
                    ));
                }
            }
            _ => {}
        }
    }
    let text = edited(text, edits);
    let lines = text.lines().map(|line| {
        if line.starts_with('>') {
            line.trim_start_matches(['>', ' '])
        } else {
            line
        }
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// An edit inside an earlier one is passed over.
pub fn edited(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut out, mut done) = (String::new(), 0);
    for (range, replacement) in edits {
        if range.start >= done {
            out.extend([&text[done..range.start], &replacement]);
            done = range.end;
        }
    }
    out + &text[done..]
}

/// The words of the element that `events` start with.
fn words_of_first(events: &[Placed]) -> String {
    let end = events.first().map_or(0, |(_, range)| range.end);
    words(events.iter().take_while(|(_, range)| range.start < end))
}

/// The first of `events` as text if it is harmful HTML or a harmful link, or closed if it is an open fence.
fn made_harmless(text: &str, events: &[Placed]) -> Option<Edit> {
    let (event, range) = events.first()?;
    let source = &text[range.clone()];
    let replacement = match event {
        Event::Html(_) | Event::InlineHtml(_) if source.contains('=') => {
            harmless_link(source).unwrap_or_else(|| source.replace('<', "&lt;"))
        }
        Event::Html(_) | Event::InlineHtml(_) => harmless_tags_only(source),
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
            if runs_code(dest_url) =>
        {
            literal(&words_of_first(events))
        }
        Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => closed_fence(source)?,
        _ => return None,
    };
    Some((range.clone(), replacement))
}

/// The start tag of a link, with only its address.
fn harmless_link(html: &str) -> Option<String> {
    let [_, Piece::Start(tag), Piece::Other(rest)] = &mut pieces(html)[..] else {
        return None;
    };
    let url = tag.take("href").filter(|url| {
        tag.name == "a" && html.starts_with('<') && rest.is_empty() && !runs_code(url)
    })?;
    Some(Element::new("a").with("href", url).html())
}

/// `None` if `block` is closed already.
fn closed_fence(block: &str) -> Option<String> {
    let fence: String = block
        .chars()
        .take_while(|c| matches!(c, '`' | '~'))
        .collect();
    let last_line = block.trim_end().lines().skip(1).last();
    let is_closed =
        last_line.is_some_and(|line| line.trim_start_matches([' ', '>']).starts_with(&fence));
    (!is_closed).then(|| format!("{}\n{fence}", block.trim_end()))
}

/// Headings would break the document's outline. One that `text` links to gets an anchor that no other text has.
fn bold_headings(text: &str, events: &[Placed]) -> Vec<Edit> {
    let links = events.iter().filter_map(|(event, range)| match event {
        Event::Start(Tag::Link { dest_url, .. }) => {
            let anchor = dest_url.strip_prefix('#')?;
            let start = range.start + text[range.clone()].rfind(&**dest_url)? + 1;
            Some((anchor, start..start + anchor.len()))
        }
        _ => None,
    });
    let linked: FxHashSet<_> = links.clone().map(|(anchor, _)| anchor).collect();
    let hash = stable_hash(0, text.as_bytes()) >> 40;
    let id = |anchor: &str| format!("{anchor}-{hash:06x}");
    let (mut anchors, mut own, mut edits) =
        (GitHubAnchors::default(), FxHashSet::default(), Vec::new());
    for (position, (event, range)) in events.iter().enumerate() {
        if let Event::Start(Tag::Heading { .. }) = event {
            let title = words_of_first(&events[position..]);
            let anchor = anchors.next(&title);
            let target = linked
                .contains(anchor.as_str())
                .then(|| format!("<a id=\"{}\"></a>", id(&anchor)));
            edits.push((
                range.clone(),
                format!("{}**{}**\n\n", target.unwrap_or_default(), literal(&title)),
            ));
            own.insert(anchor);
        }
    }
    edits.extend(
        links
            .filter(|(anchor, _)| own.contains(*anchor))
            .map(|(anchor, range)| (range, id(anchor))),
    );
    edits
}

/// Other readers of Markdown would show the stars that touch CJK punctuation.
fn emphasis_as_html(text: &str, events: &[Placed]) -> Vec<Edit> {
    let pads = cjk::pad_positions(text);
    let is_padded = |at: usize| pads.binary_search(&at).is_ok();
    let mut edits = Vec::new();
    for (event, range) in events {
        let (tag, stars) = match event {
            Event::End(TagEnd::Strong) => ("strong", 2),
            Event::End(TagEnd::Emphasis) => ("em", 1),
            _ => continue,
        };
        let (open, close) = (
            range.start..range.start + stars,
            range.end - stars..range.end,
        );
        // In `***both***` the pad is a star or two further in.
        if (open.end..open.start + 4)
            .chain(close.end.saturating_sub(3)..=close.start)
            .any(is_padded)
        {
            edits.extend([(open, format!("<{tag}>")), (close, format!("</{tag}>"))]);
        }
    }
    edits
}

/// Labels would clash with those of other texts, and a table's cell can define none. So notes stay in place, by number.
fn numbered_footnotes(text: &str, events: &[Placed]) -> Vec<Edit> {
    if !text.contains("[^") {
        return Vec::new();
    }
    let (_, notes) = footnotes::take_out(events.to_vec());
    let number = |label: &str| {
        notes
            .get_index_of(&footnotes::key(label))
            .unwrap_or_default()
            + 1
    };
    let mut edits = Vec::new();
    for (event, range) in events {
        match event {
            Event::FootnoteReference(label) => {
                edits.push((range.clone(), format!("<sup>{}</sup>", number(label))))
            }
            Event::Start(Tag::FootnoteDefinition(label)) => {
                let source = &text[range.clone()];
                let label_end = range.start + source.find("]:").map_or(0, |at| at + 2);
                let gap = if text[..range.start].ends_with("\n\n") {
                    ""
                } else {
                    "\n"
                };
                edits.push((
                    range.start..label_end,
                    format!("{gap}<sup>{}</sup>", number(label)),
                ));
                let indents = source
                    .match_indices("\n    ")
                    .map(|(at, indent)| (range.start + at, indent.len()));
                edits.extend(indents.map(|(at, length)| (at + 1..at + length, String::new())));
            }
            _ => {}
        }
    }
    edits
}
