//! The HTML of the parts of a text that need nothing from around them.

use pulldown_cmark::{CodeBlockKind, CowStr, Event};

use crate::markdown::{Placed, highlight};
use crate::render::sources::Labels;
use crate::util::html::escape;

pub fn to_html<'t>(events: impl Iterator<Item = Event<'t>>) -> String {
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    if !html.contains("<table>") {
        return html;
    }
    // The keyboard must be able to scroll a wide table, and a strict Content-Security-Policy refuses inline styles.
    html.replace("<table>", "<table tabindex=\"0\">")
        .replace("<th style=\"text-align: ", "<th align=\"")
        .replace("<td style=\"text-align: ", "<td align=\"")
}

pub fn raw<'t>(html: impl Into<CowStr<'t>>) -> Event<'t> {
    Event::InlineHtml(html.into())
}

/// The text of a block of code or HTML, whose start has been taken.
pub fn block_text<'t>(events: &mut impl Iterator<Item = Placed<'t>>) -> String {
    let part = |(event, _)| match event {
        Event::Text(text) | Event::Html(text) => Some(text.into_string()),
        _ => None,
    };
    events.map_while(part).collect()
}

pub fn code_block<'t>(kind: &CodeBlockKind, code: &str) -> Event<'t> {
    let language = match kind {
        CodeBlockKind::Fenced(info) => info
            .split([' ', '\t', ',', '{', ':'])
            .next()
            .unwrap_or_default(),
        CodeBlockKind::Indented => "",
    };
    let class = if language.is_empty() {
        String::new()
    } else {
        format!(" class=\"language-{}\"", escape(language))
    };
    let mut html = format!("<pre tabindex=\"0\"><code{class}>");
    highlight::push(&mut html, code.trim_end_matches('\n'), language);
    raw(html + "</code></pre>\n")
}

/// The start of an alert. It is a quote with a bold title, so that it reads well in a theme that knows no alerts.
pub fn alert(name: &str, labels: &Labels) -> String {
    let title = escape(labels.get(name));
    format!(
        "<blockquote class=\"alert alert-{name}\">\n<p class=\"alert-title\"><strong>{title}</strong></p>\n"
    )
}

pub fn task(is_done: bool, labels: &Labels) -> String {
    let (checked, label) = if is_done {
        (" checked", "done")
    } else {
        ("", "not_done")
    };
    format!(
        "<input class=\"task\" type=\"checkbox\" disabled{checked} aria-label=\"{}\"> ",
        escape(labels.get(label))
    )
}
