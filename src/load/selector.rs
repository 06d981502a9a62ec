//! A file, folder or glob from the configuration or the command line, and the paths that it matches.
//!
//! A glob is split into a base folder and patterns that are relative to the base:
//!
//! ```text
//! text      schemas/v*/*.{json,yml}
//! base      /project/schemas
//! patterns  v*/*.json  and  v*/*.yml
//! ```

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

use super::paths::{absolute, relative, without_verbatim_prefix};
use crate::diagnostic::{Code, Diagnostic, Location};

const MATCH_OPTIONS: MatchOptions = MatchOptions {
    case_sensitive: false,
    require_literal_separator: true,
    require_literal_leading_dot: true,
};

/// Braces are expanded only until a glob has this many patterns.
const MAX_PATTERNS: usize = 1_000;

/// A file, folder or glob, as the user wrote it.
#[derive(Clone, Debug)]
pub struct Selector {
    pub text: String,
    pub location: Option<Location>,
    /// The whole of a plain path, or the folder before the first wildcard of a glob.
    pub base: PathBuf,
    /// The rest of a glob, with one pattern for each `{a,b}` alternative. Empty for a plain path.
    patterns: Vec<Pattern>,
    /// Whether the glob ends with a slash, and so matches only folders.
    pub(super) only_folders: bool,
}

impl Selector {
    /// Parses `text`, which is relative to `folder`. A path that exists is never taken for a glob.
    pub fn new(folder: &Path, text: &str, location: Option<Location>) -> Result<Self, Diagnostic> {
        let normalized = without_verbatim_prefix(text).replace('\\', "/");
        let plain_path = absolute(folder, &normalized);

        let first_wildcard = match normalized.find(['*', '?', '[', '{']) {
            Some(offset) if !plain_path.exists() => offset,
            _ => {
                return Ok(Self {
                    text: text.to_owned(),
                    location,
                    ..Self::path(&plain_path)
                });
            }
        };

        let base_length = match normalized[..first_wildcard].rfind('/') {
            Some(slash) => slash + 1,
            None => 0,
        };
        let (base, glob) = normalized.split_at(base_length);

        let mut patterns = Vec::new();
        for alternative in expand_braces(glob.trim_end_matches('/')) {
            match Pattern::new(&alternative) {
                Ok(pattern) => patterns.push(pattern),
                Err(error) => return Err(invalid_glob(text, error.msg).at(location)),
            }
        }

        Ok(Self {
            text: text.to_owned(),
            location,
            base: absolute(folder, base),
            patterns,
            only_folders: glob.ends_with('/'),
        })
    }

    /// Returns the selector for exactly this file or folder.
    pub fn path(path: &Path) -> Self {
        Self {
            text: path.display().to_string(),
            location: None,
            base: path.to_owned(),
            patterns: Vec::new(),
            only_folders: false,
        }
    }

    /// Returns the warning that this selector matches no file.
    pub fn unmatched(&self) -> Diagnostic {
        let message = format!("`{}` matches no file", self.text);
        Diagnostic::warning(Code::UnmatchedPath, message)
            .at(self.location.clone())
            .help("paths in the configuration are relative to its folder")
    }

    /// Returns whether this selector names `path`, or a folder that holds `path`.
    pub fn covers(&self, path: &Path) -> bool {
        if !path.starts_with(&self.base) {
            return false;
        }
        if !self.is_glob() {
            return true;
        }
        path.ancestors()
            .take_while(|ancestor| *ancestor != self.base)
            .any(|ancestor| self.matches(ancestor))
    }

    pub(super) fn is_glob(&self) -> bool {
        !self.patterns.is_empty()
    }

    /// Returns whether a pattern matches `path` itself. This is never so for a plain path.
    pub(super) fn matches(&self, path: &Path) -> bool {
        let name = relative(&self.base, path);
        self.patterns
            .iter()
            .any(|pattern| pattern.matches_with(&name, MATCH_OPTIONS))
    }

    /// Returns whether some pattern matches `folder` and none of `files`, so that the pattern can
    /// only be meant for folders.
    pub(super) fn selects_folder(&self, folder: &Path, files: &[PathBuf]) -> bool {
        self.patterns.iter().any(|pattern| {
            self.pattern_matches(pattern, folder)
                && !files.iter().any(|file| self.pattern_matches(pattern, file))
        })
    }

    fn pattern_matches(&self, pattern: &Pattern, path: &Path) -> bool {
        pattern.matches_with(&relative(&self.base, path), MATCH_OPTIONS)
    }

    /// Returns how many levels below the base a match can be. A plain path and a glob with `**`
    /// have no such limit.
    pub(super) fn max_depth(&self) -> Option<usize> {
        let texts = self.patterns.iter().map(Pattern::as_str);
        if texts.clone().any(|text| text.contains("**")) {
            return None;
        }
        texts.map(|text| text.split('/').count()).max()
    }

    /// Returns whether the glob spells out how names end, as `*.schema` does. Such a glob selects
    /// files of any extension.
    pub(super) fn has_explicit_suffix(&self) -> bool {
        self.patterns
            .iter()
            .any(|pattern| !pattern.as_str().ends_with('*'))
    }
}

fn invalid_glob(text: &str, reason: &str) -> Diagnostic {
    let message = format!("`{text}` is not a valid glob: {reason}");
    Diagnostic::error(Code::Config, message).help("a glob looks like `schemas/**/*.json`")
}

/// Expands `{a,b}` into separate patterns, because the glob crate does not support braces.
fn expand_braces(glob: &str) -> Vec<String> {
    let mut expanded = Vec::new();
    let mut pending = vec![glob.to_owned()];

    while let Some(text) = pending.pop() {
        let has_room = expanded.len() + pending.len() < MAX_PATTERNS;
        match split_at_braces(&text) {
            Some((before, alternatives, after)) if has_room => {
                // `pending` is a stack, so the first alternative is pushed last.
                for alternative in alternatives.rsplit(',') {
                    pending.push(format!("{before}{alternative}{after}"));
                }
            }
            _ => expanded.push(text),
        }
    }
    expanded
}

/// Returns the text before, inside and after the first pair of braces to close.
fn split_at_braces(text: &str) -> Option<(&str, &str, &str)> {
    let (head, after) = text.split_once('}')?;
    let (before, inside) = head.rsplit_once('{')?;
    Some((before, inside, after))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn covers(selector: &str, path: &str) -> bool {
        let selector = Selector::new(Path::new("/p"), selector, None).unwrap();
        selector.covers(Path::new(path))
    }

    #[test]
    fn braces_expand_in_order() {
        assert_eq!(
            expand_braces("{a,b}/*.{json,yml}"),
            ["a/*.json", "a/*.yml", "b/*.json", "b/*.yml"]
        );
    }

    #[test]
    fn a_selector_covers_files_and_folders() {
        assert!(covers("s/wip", "/p/s/wip/a.json"));
        assert!(covers("s/**/draft-*", "/p/s/x/draft-1/a.json"));
        assert!(covers("s/*.json", "/p/s/A.JSON"));
        assert!(!covers("s/*.json", "/p/s/x/a.json"));
        assert!(!covers("s/wip", "/p/s/wipe.json"));
    }
}
