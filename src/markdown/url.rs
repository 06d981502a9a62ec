//! Which addresses are safe to link to or to load.

use crate::util::uri::scheme;

const HARMLESS_SCHEMES: [&str; 8] = [
    "http", "https", "mailto", "tel", "ftp", "urn", "endpoint", "section",
];

/// Browsers ignore blanks in a scheme, and no scheme is trusted unless it is known.
pub fn runs_code(url: &str) -> bool {
    let bare: String = url
        .chars()
        .filter(|c| !c.is_whitespace() && !c.is_control())
        .collect();
    scheme(&bare).is_some_and(|scheme| {
        !HARMLESS_SCHEMES
            .iter()
            .any(|known| scheme.eq_ignore_ascii_case(known))
    })
}

pub fn is_remote(url: &str) -> bool {
    scheme(url).is_some() || url.starts_with("//") || url.starts_with('\\')
}
