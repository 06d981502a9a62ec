//! Removes the secrets from the URLs in a string of an example.
//!
//! A query loses only its private pairs. A path cannot do without a segment, so there the whole
//! string goes. If `cost` is private:
//!
//! ```text
//! https://shop.example/items?sort=-cost&page=2   becomes   https://shop.example/items?page=2
//! https://shop.example/items/7/cost              is dropped
//! ```
//!
//! A query is read as a form is, so this file and `text` call each other.

use serde_json::Value;

use super::privacy::NameMatch;
use super::secrets::Secrets;
use super::text::{form_decode, is_private_pair, words};
use crate::util::uri::split_origin;

/// The characters between the names in a path, which may be that of a URI template.
const PATH_SEPARATORS: [char; 11] = ['/', '{', '}', '?', '&', '#', ';', ',', '=', '.', '*'];

/// Returns `text` without the private parts of the URLs in it, or `None` if it must be dropped.
pub fn redact_urls(text: String, secrets: &Secrets) -> Option<String> {
    if !text.contains(['/', '?']) || !has_a_word_that_is_private_somewhere(&text, secrets) {
        return Some(text);
    }
    // An allowed value would be false if it were changed.
    if secrets.lists_publicly(&Value::from(text.as_str())) {
        return Some(text);
    }

    let url_secrets = secrets.of_embedded_text();
    let mut public = String::new();
    for piece in text.split_inclusive(ends_a_url) {
        let run = piece.trim_end_matches(ends_a_url);
        let is_closing_tag =
            public.ends_with('<') && run.rfind('/') == Some(0) && !run.contains('?');
        if looks_like_a_url(run) && !is_closing_tag {
            public += &redact_url(run, &url_secrets)?;
            public += &piece[run.len()..];
        } else {
            public += piece;
        }
    }
    Some(public)
}

/// This test is cheap, and spares nearly all strings the rest.
fn has_a_word_that_is_private_somewhere(text: &str, secrets: &Secrets) -> bool {
    let decoded = form_decode(text);
    words(&decoded).any(|word| secrets.privacy.names.is_private_somewhere(word))
}

fn ends_a_url(c: char) -> bool {
    c.is_whitespace() || matches!(c, '<' | '>' | '"' | '\'' | '(' | ')')
}

fn looks_like_a_url(run: &str) -> bool {
    let has_a_query = run
        .split_once('?')
        .is_some_and(|(_, query)| query.contains('='));
    has_a_query || run.starts_with('/') || run.contains("://")
}

fn redact_url(url: &str, secrets: &Secrets) -> Option<String> {
    // The braces of a template can hold any part of the query, so all of it counts as the path.
    let query_start = match url.find(['?', '#']) {
        Some(start) if !url.contains('{') => start,
        _ => url.len(),
    };
    let (address, rest) = url.split_at(query_start);

    let (_, path) = split_origin(address);
    for segment in path.split(PATH_SEPARATORS).map(form_decode) {
        if !segment.is_empty() && secrets.names_a_private_field(&segment) {
            secrets.privacy.record(NameMatch::Removed(segment));
            return None;
        }
    }

    let (query, fragment) = rest.split_at(rest.find('#').unwrap_or(rest.len()));
    let query = redact_pairs(query, secrets);
    let fragment = redact_pairs(fragment, secrets);
    Some(format!("{address}{query}{fragment}"))
}

/// Redacts a query or a fragment, with the `?` or `#` before it. That goes with the last pair.
fn redact_pairs(text: &str, secrets: &Secrets) -> String {
    let Some((start, pairs)) = text.split_at_checked(1) else {
        return String::new();
    };
    let separator = if pairs.contains("&amp;") {
        "&amp;"
    } else {
        "&"
    };

    let mut public = Vec::new();
    for pair in pairs.split(separator) {
        let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
        if is_private_pair(key, Some(value), secrets) {
            secrets.privacy.record(NameMatch::Removed(form_decode(key)));
        } else {
            public.push(pair);
        }
    }

    if public.is_empty() {
        return String::new();
    }
    format!("{start}{}", public.join(separator))
}
