//! Turns bare URLs and email addresses in running text into links, as GitHub does.

use linkify::{LinkFinder, LinkKind, Span};

use crate::util::html::{escape, push_text};

/// Every address that becomes a link contains one of these.
const ADDRESS_MARKERS: [&str; 3] = ["://", "www.", "@"];
/// The first character after the Latin, Greek and Cyrillic blocks of Unicode.
const END_OF_CYRILLIC: char = '\u{530}';

/// Returns `text` as HTML with its addresses linked, or `None` if a quick check shows that it has none.
pub fn link_addresses(text: &str) -> Option<String> {
    if !ADDRESS_MARKERS.iter().any(|marker| text.contains(marker)) {
        return None;
    }

    let mut finder = LinkFinder::new();
    finder.url_must_have_scheme(false);

    let mut html = String::new();
    let mut rest = text;
    while let Some((run, after)) = split_first_run(rest) {
        for span in finder.spans(run) {
            push_span(&mut html, &span);
        }
        rest = after;
    }
    Some(html)
}

/// Splits `text` where it first changes between characters that can be in an address and those that cannot.
/// In scripts without spaces, only that change shows where an address ends. Returns `None` for an empty text.
fn split_first_run(text: &str) -> Option<(&str, &str)> {
    let first = text.chars().next()?;
    let in_address = may_be_in_address(first);
    let end = text.find(|c| may_be_in_address(c) != in_address);
    Some(text.split_at(end.unwrap_or(text.len())))
}

/// An address may hold ASCII, and accented Latin, Greek and Cyrillic letters.
fn may_be_in_address(c: char) -> bool {
    c.is_ascii() || (c < END_OF_CYRILLIC && c.is_alphabetic())
}

fn push_span(html: &mut String, span: &Span) {
    match href(span) {
        Some(href) => {
            let href = escape(&href);
            let label = escape(span.as_str());
            html.push_str(&format!("<a href=\"{href}\">{label}</a>"));
        }
        None => push_text(html, span.as_str()),
    }
}

/// Returns the URL that `span` links to, or `None` if the span stays text.
fn href(span: &Span) -> Option<String> {
    let address = span.as_str();
    let is_http = address.starts_with("https://") || address.starts_with("http://");
    match span.kind() {
        Some(LinkKind::Email) => Some(format!("mailto:{address}")),
        Some(_) if address.starts_with("www.") => Some(format!("http://{address}")),
        Some(_) if is_http => Some(address.to_owned()),
        _ => None,
    }
}
