//! Turns the URLs that an author gives outside Markdown into safe links.

use crate::markdown::{escape_markdown, has_unsafe_scheme, plain_text};
use crate::model::FurtherReading;
use crate::schema::ExternalDocs;
use crate::util::text::code_span;
use crate::util::uri::{encode_uri, is_http};

/// Describes `docs`, unless nothing of it can be shown.
pub fn further_reading(docs: ExternalDocs) -> Option<FurtherReading> {
    let url = safe_url(docs.url);
    let words = docs.description.map(plain_text);
    Some(FurtherReading {
        text: markdown_link(words.as_deref(), url.as_deref())?,
        url,
        description: docs.description.map(str::to_owned),
    })
}

/// Returns `url`, unless its scheme may run code.
pub fn safe_url(url: &str) -> Option<String> {
    if has_unsafe_scheme(url) {
        return None;
    }
    Some(url.trim().to_owned())
}

/// Returns plain `words` as a Markdown link to `url`. A URL that is not on the web, such as one that
/// is relative to the API, is shown as code.
pub fn markdown_link(words: Option<&str>, url: Option<&str>) -> Option<String> {
    let Some(url) = url else {
        return words.map(escape_markdown);
    };
    if is_http(url) || url.starts_with("mailto:") {
        let words = escape_markdown(words.unwrap_or(url));
        return Some(format!("[{words}](<{}>)", encode_uri(url)));
    }
    match words {
        Some(words) => Some(format!("{} ({})", escape_markdown(words), code_span(url))),
        None => Some(code_span(url)),
    }
}
