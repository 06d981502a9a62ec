//! Decides which URLs are safe to link to or to load.

use crate::util::uri::scheme;

const SAFE_SCHEMES: [&str; 8] = [
    "http", "https", "mailto", "tel", "ftp", "urn", "endpoint", "section",
];

/// Returns whether `url` has a scheme that is not known to be safe, such as `javascript:`.
pub fn has_unsafe_scheme(url: &str) -> bool {
    // Browsers ignore white space and control characters in a scheme.
    let compact: String = url
        .chars()
        .filter(|c| !c.is_whitespace() && !c.is_control())
        .collect();
    let Some(scheme) = scheme(&compact) else {
        return false;
    };
    !SAFE_SCHEMES
        .iter()
        .any(|safe| scheme.eq_ignore_ascii_case(safe))
}

/// Returns whether `url` has a scheme or may name another host. Browsers read a backslash as a slash.
pub fn is_remote(url: &str) -> bool {
    scheme(url).is_some() || url.starts_with("//") || url.starts_with('\\')
}
