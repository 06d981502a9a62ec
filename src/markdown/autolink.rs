//! Addresses in running text, which GitHub makes into links.

use linkify::{LinkFinder, LinkKind, Span};

use crate::util::html::{escape, push_text};

/// `text` as HTML, if it may hold an address.
pub fn linked(text: &str) -> Option<String> {
    if !["://", "www.", "@"].iter().any(|sign| text.contains(sign)) {
        return None;
    }
    let mut finder = LinkFinder::new();
    finder.url_must_have_scheme(false);
    let mut html = String::new();
    for span in stretches(text).flat_map(|stretch| finder.spans(stretch)) {
        match href(&span) {
            Some(href) => {
                html += &format!(
                    "<a href=\"{}\">{}</a>",
                    escape(&href),
                    escape(span.as_str())
                )
            }
            None => push_text(&mut html, span.as_str()),
        }
    }
    Some(html)
}

/// In scripts without spaces, only the change to and from ASCII shows where an address ends.
/// Accented Latin, Greek and Cyrillic letters stay in it.
fn stretches(mut text: &str) -> impl Iterator<Item = &str> {
    let may_be_in_address = |c: char| c.is_ascii() || (c < '\u{530}' && c.is_alphabetic());
    std::iter::from_fn(move || {
        let kind = may_be_in_address(text.chars().next()?);
        let stretch;
        (stretch, text) = text.split_at(
            text.find(|c| may_be_in_address(c) != kind)
                .unwrap_or(text.len()),
        );
        Some(stretch)
    })
}

fn href(span: &Span) -> Option<String> {
    let address = span.as_str();
    match span.kind()? {
        LinkKind::Email => Some(format!("mailto:{address}")),
        _ if address.starts_with("www.") => Some(format!("http://{address}")),
        _ => (address.starts_with("https://") || address.starts_with("http://"))
            .then(|| address.to_owned()),
    }
}
