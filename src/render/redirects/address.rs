//! The addresses in the `redirects` setting, and the files that a host serves for them.

use crate::model::OVERVIEW_PAGE;

/// The parts of a new address, such as `book.html?tab=json#book-create`.
#[derive(Clone, Copy)]
pub struct RedirectAddress<'a> {
    pub path: &'a str,
    /// The query without its `?`. It may be empty, and so may the anchor.
    pub query: &'a str,
    pub anchor: &'a str,
}

impl<'a> RedirectAddress<'a> {
    pub fn parse(text: &'a str) -> Self {
        let (before_anchor, anchor) = text.split_once('#').unwrap_or((text, ""));
        let (path, query) = before_anchor.split_once('?').unwrap_or((before_anchor, ""));
        Self {
            path,
            query,
            anchor,
        }
    }

    /// Returns the address as text, with `path` in place of its own.
    pub fn with_path(self, path: &str) -> String {
        let mut url = path.to_owned();
        if !self.query.is_empty() {
            url += &format!("?{}", self.query);
        }
        if !self.anchor.is_empty() {
            url += &format!("#{}", self.anchor);
        }
        url
    }
}

/// Returns the file to write for an old `path` in the version's `folder`: `a.html` for `/a`, and
/// `a/index.html` for `a/`.
pub fn old_file(folder: &str, path: &str) -> String {
    let path = format!("{folder}{}", without_leading_slash(path));
    let name = path.rsplit('/').next().unwrap_or_default();

    if name.is_empty() {
        format!("{path}{OVERVIEW_PAGE}")
    } else if has_file_extension(name) {
        path
    } else {
        format!("{path}.html")
    }
}

/// Returns the files that a host tries for a new `path` in the version's `folder`, in order.
pub fn candidate_files(folder: &str, path: &str) -> Vec<String> {
    let path = without_leading_slash(path);
    let path = match path.strip_prefix("../") {
        Some(from_root) if !folder.is_empty() => from_root.to_owned(),
        _ => format!("{folder}{path}"),
    };

    if path.is_empty() || path.ends_with('/') {
        return vec![format!("{path}{OVERVIEW_PAGE}")];
    }
    let page = format!("{path}.html");
    let folder_index = format!("{path}/{OVERVIEW_PAGE}");
    vec![page, path, folder_index]
}

fn without_leading_slash(path: &str) -> &str {
    path.trim_start_matches("./").trim_start_matches('/')
}

/// The end of a version number, as in `release-1.10` or `v2.x`, is no extension.
fn has_file_extension(name: &str) -> bool {
    match name.rsplit_once('.') {
        Some((_, "x")) | None => false,
        Some((_, suffix)) => !suffix.starts_with(|letter: char| letter.is_ascii_digit()),
    }
}
