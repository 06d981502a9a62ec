//! Reads relative URLs as a browser does.

use std::borrow::Cow;

/// Replaces the `%XX` escapes in `text`. A text without any is not copied.
pub fn percent_decode(text: &str) -> Cow<'_, str> {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy()
}

/// Splits a relative URL into its decoded path and its suffix, which is the query and the fragment.
pub fn split_path(url: &str) -> (Cow<'_, str>, &str) {
    let path_end = url.find(['?', '#']).unwrap_or(url.len());
    let (path, suffix) = url.split_at(path_end);
    (percent_decode(path), suffix)
}

/// Returns where the relative `path` leads from `page`, as a path from the root of the site.
/// Returns `None` if `path` leaves the site.
pub fn resolve_in_site(page: &str, path: &str) -> Option<String> {
    let mut segments: Vec<_> = page.split('/').collect();
    // The path is relative to the page's folder.
    segments.pop();

    for segment in path.split('/') {
        match segment {
            "" | "." => {}
            ".." if segments.is_empty() => return None,
            ".." => {
                segments.pop();
            }
            _ => segments.push(segment),
        }
    }
    Some(segments.join("/"))
}
