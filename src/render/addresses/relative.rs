//! Relative URLs, as a browser reads them.

use std::borrow::Cow;

pub fn decoded(text: &str) -> Cow<'_, str> {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy()
}

/// A relative URL's path, and what follows it: the query and the anchor.
pub fn split_path(url: &str) -> (Cow<'_, str>, &str) {
    let (path, rest) = url.split_at(url.find(['?', '#']).unwrap_or(url.len()));
    (decoded(path), rest)
}

/// Where `path` leads in the site from `page`. `None` if it leaves the site.
pub fn in_site(page: &str, path: &str) -> Option<String> {
    let mut parts: Vec<_> = page.split('/').collect();
    parts.pop();
    for part in path.split('/').filter(|part| !matches!(*part, "" | ".")) {
        if part == ".." {
            parts.pop()?;
        } else {
            parts.push(part);
        }
    }
    Some(parts.join("/"))
}
