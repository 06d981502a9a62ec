//! Markdown that is published as text must not hold what its page leaves out.

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use super::embed::edited;
use super::nesting::after_comment;
use super::parse::{events, link_definitions};

/// `text` without HTML comments, and without those written as `[//]: # (…)`.
pub fn without_comments(text: &str) -> String {
    if !text.contains("<!--") && !text.contains("]:") {
        return text.to_owned();
    }
    let events = events(text);
    let html = events
        .iter()
        .filter(|(event, _)| matches!(event, Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_)));
    let html = html.map(|(_, range)| (range.clone(), outside_comments(&text[range.clone()])));
    let definitions = link_definitions(text)
        .into_iter()
        .filter(|(url, _)| url.is_empty() || url == "#");
    edited(
        text,
        html.chain(definitions.map(|(_, range)| (range, String::new())))
            .collect(),
    )
}

pub fn outside_comments(mut html: &str) -> String {
    let mut out = String::new();
    while let Some(start) = html.find("<!--") {
        out += &html[..start];
        html = after_comment(&html[start + 1..]);
    }
    out + html
}

/// `text` with each fenced block of `language` as what `replacement` gives for its lines.
pub fn with_fences_replaced(
    text: &str,
    language: &str,
    replacement: impl Fn(Vec<&str>) -> String,
) -> String {
    let edits = events(text)
        .into_iter()
        .filter_map(|(event, range)| match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info)))
                if info.trim() == language =>
            {
                Some((
                    range.clone(),
                    replacement(fenced_lines(&text[range]).collect()),
                ))
            }
            _ => None,
        });
    edited(text, edits.collect())
}

/// The lines of a fenced `block` that hold words, without its fences, indentation and quote marks.
pub fn fenced_lines(block: &str) -> impl Iterator<Item = &str> {
    block
        .lines()
        .skip(1)
        .map(|line| line.trim_matches([' ', '>', '`', '~']))
        .filter(|line| !line.is_empty())
}
