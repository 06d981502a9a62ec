//! The HTML for those parts of a text that do not depend on the rest of it.

use pulldown_cmark::{CodeBlockKind, CowStr, Event};

use crate::labels::Labels;
use crate::markdown::{SpannedEvent, highlight};
use crate::util::html::escape;

/// Has pulldown-cmark write `events`, and adjusts the tables that it writes.
pub fn to_html<'t>(events: impl Iterator<Item = Event<'t>>) -> String {
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    if !html.contains("<table>") {
        return html;
    }

    // The keyboard must be able to scroll a wide table, and a strict Content-Security-Policy refuses
    // inline styles.
    html.replace("<table>", "<table tabindex=\"0\">")
        .replace("<th style=\"text-align: ", "<th align=\"")
        .replace("<td style=\"text-align: ", "<td align=\"")
}

/// Returns an event that writes `html` unchanged.
pub fn html_event<'t>(html: impl Into<CowStr<'t>>) -> Event<'t> {
    Event::InlineHtml(html.into())
}

/// Consumes the rest of a code block or HTML block, including its end, and returns its text.
pub fn take_block_text<'t>(events: &mut impl Iterator<Item = SpannedEvent<'t>>) -> String {
    let mut block_text = String::new();
    for (event, _) in events {
        match event {
            Event::Text(text) | Event::Html(text) => block_text.push_str(&text),
            _ => break,
        }
    }
    block_text
}

/// Returns a code block, highlighted for the language that its fence names.
pub fn code_block(kind: &CodeBlockKind, code: &str) -> String {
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
    html + "</code></pre>\n"
}

/// Returns the start of an alert such as `> [!NOTE]`. An alert is a block quote with a bold title, so
/// that it also reads well in a theme that has no styles for alerts.
pub fn alert_start(name: &str, labels: &Labels) -> String {
    let title = escape(labels.get(name));
    format!(
        "<blockquote class=\"alert alert-{name}\">\n<p class=\"alert-title\"><strong>{title}</strong></p>\n"
    )
}

/// Returns the checkbox of an item in a task list.
pub fn task_checkbox(is_done: bool, labels: &Labels) -> String {
    let checked = if is_done { " checked" } else { "" };
    let label_key = if is_done { "done" } else { "not_done" };
    let label = escape(labels.get(label_key));
    format!("<input class=\"task\" type=\"checkbox\" disabled{checked} aria-label=\"{label}\"> ")
}
