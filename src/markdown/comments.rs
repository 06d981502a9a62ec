//! Removes comments. Markdown that is published as text must not hold what its rendered page leaves out.

use pulldown_cmark::{Event, Tag};

use super::edit::{TextEdit, apply_edits};
use super::html_scan::after_comment;
use super::parse::{link_definitions, parse_events};

/// Returns the Markdown `text` without HTML comments, and without comments written as `[//]: # (…)`.
pub fn without_comments(text: &str) -> String {
    if !text.contains("<!--") && !text.contains("]:") {
        return text.to_owned();
    }

    let mut edits = Vec::new();
    for (event, range) in parse_events(text) {
        if matches!(event, Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_)) {
            let html = strip_html_comments(&text[range.clone()]);
            edits.push(TextEdit::replace(range, html));
        }
    }

    for definition in link_definitions(text) {
        let is_comment = definition.url.is_empty() || definition.url == "#";
        if is_comment {
            edits.push(TextEdit::delete(definition.range));
        }
    }

    apply_edits(text, edits)
}

/// Returns `html` without its comments.
pub fn strip_html_comments(mut html: &str) -> String {
    let mut out = String::new();
    while let Some(start) = html.find("<!--") {
        out += &html[..start];
        html = after_comment(&html[start + 1..]);
    }
    out += html;
    out
}
