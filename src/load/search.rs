//! Files by name, folder or glob.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use walkdir::WalkDir;

use super::paths::{absolute, has_extension, relative, without_verbatim_prefix};
use crate::diagnostic::{Code, Diagnostic, Location};

const MATCH: MatchOptions = MatchOptions {
    case_sensitive: false,
    require_literal_separator: true,
    require_literal_leading_dot: true,
};
const NEVER_SEARCHED: [&str; 2] = ["node_modules", "target"];
const MOST_ALTERNATIVES: usize = 1_000;

/// A file, folder or glob, as the user wrote it.
#[derive(Clone, Debug)]
pub struct Selector {
    pub text: String,
    pub location: Option<Location>,
    /// The part before the first wildcard.
    pub base: PathBuf,
    /// The rest, one for each `{a,b}` alternative. Empty for a plain path.
    patterns: Vec<Pattern>,
    /// The glob ends with a slash.
    wants_folders: bool,
}

impl Selector {
    pub fn new(folder: &Path, text: &str, location: Option<Location>) -> Result<Self, Diagnostic> {
        let slashed = without_verbatim_prefix(text).replace('\\', "/");
        let whole = absolute(folder, &slashed);
        let wildcard = slashed
            .find(['*', '?', '[', '{'])
            .filter(|_| !whole.exists());
        let Some(wildcard) = wildcard else {
            return Ok(Self {
                text: text.to_owned(),
                location,
                ..Self::path(&whole)
            });
        };
        let (base, rest) =
            slashed.split_at(slashed[..wildcard].rfind('/').map_or(0, |slash| slash + 1));
        let wants_folders = rest.ends_with('/');
        let patterns = alternatives(rest.trim_end_matches('/'))
            .iter()
            .map(|one| Pattern::new(one))
            .collect::<Result<_, _>>();
        match patterns {
            Ok(patterns) => Ok(Self {
                text: text.to_owned(),
                location,
                base: absolute(folder, base),
                patterns,
                wants_folders,
            }),
            Err(error) => Err(Diagnostic::error(
                Code::Config,
                format!("`{text}` is not a valid glob: {}", error.msg),
            )
            .at(location)
            .help("a glob looks like `schemas/**/*.json`")),
        }
    }

    pub fn path(path: &Path) -> Self {
        Self {
            text: path.display().to_string(),
            location: None,
            base: path.to_owned(),
            patterns: Vec::new(),
            wants_folders: false,
        }
    }

    pub fn unmatched(&self) -> Diagnostic {
        Diagnostic::warning(
            Code::UnmatchedPath,
            format!("`{}` matches no file", self.text),
        )
        .at(self.location.clone())
        .help("paths in the configuration are relative to its folder")
    }

    /// Whether `path` is what this names, or lies in a folder that it names.
    pub fn covers(&self, path: &Path) -> bool {
        let mut within = path.ancestors().take_while(|part| *part != self.base);
        path.starts_with(&self.base)
            && (self.patterns.is_empty() || within.any(|part| self.matches(part)))
    }

    fn matches(&self, path: &Path) -> bool {
        let name = relative(&self.base, path);
        self.patterns
            .iter()
            .any(|pattern| pattern.matches_with(&name, MATCH))
    }

    /// Whether an alternative that matches `folder` matches none of `files`, and so can only mean folders.
    fn names_folder(&self, folder: &Path, files: &[PathBuf]) -> bool {
        let matches = |pattern: &Pattern, path: &Path| {
            pattern.matches_with(&relative(&self.base, path), MATCH)
        };
        let mut own = self
            .patterns
            .iter()
            .filter(|pattern| matches(pattern, folder));
        own.any(|pattern| !files.iter().any(|file| matches(pattern, file)))
    }

    fn depth(&self) -> usize {
        let depth = |text: &str| {
            if text.contains("**") {
                usize::MAX
            } else {
                text.split('/').count()
            }
        };
        self.patterns
            .iter()
            .map(|pattern| depth(pattern.as_str()))
            .max()
            .unwrap_or(usize::MAX)
    }

    /// Whether the glob spells out an ending, such as `*.schema`, and so wants files of any extension.
    fn names_an_ending(&self) -> bool {
        self.patterns
            .iter()
            .any(|pattern| !pattern.as_str().ends_with('*'))
    }
}

/// Expands `{a,b}`, which the glob crate lacks.
fn alternatives(pattern: &str) -> Vec<String> {
    let (mut done, mut pending) = (Vec::new(), vec![pattern.to_owned()]);
    while let Some(text) = pending.pop() {
        let braces = text
            .find('}')
            .and_then(|close| Some((text[..close].rfind('{')?, close)));
        match braces.filter(|_| done.len() + pending.len() < MOST_ALTERNATIVES) {
            Some((open, close)) => pending.extend(
                text[open + 1..close]
                    .rsplit(',')
                    .map(|one| format!("{}{one}{}", &text[..open], &text[close + 1..])),
            ),
            None => done.push(text),
        }
    }
    done
}

/// Which files a search wants.
#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    Extensions(&'static [&'static str]),
    /// A glob also takes the files that have no extension.
    ExtensionsOrNone(&'static [&'static str]),
    /// Everything that is published as it is, `.well-known` and `.nojekyll` included.
    Everything,
}

#[derive(Clone, Debug)]
pub struct Search {
    pub selector: Selector,
    pub wanted: Wanted,
    /// Folders not to enter: our own output.
    pub skipped: Vec<PathBuf>,
}

#[derive(Debug, Default)]
pub struct Found {
    /// In the order of their paths.
    pub files: Vec<PathBuf>,
    /// Those of `files` that are symbolic links.
    pub links: BTreeSet<PathBuf>,
    /// Where a new file could appear.
    pub folders: Vec<PathBuf>,
    /// Folders with wanted files that a glob matches, but which it is not taken to mean.
    pub unentered: Vec<PathBuf>,
    pub unreadable: Vec<(PathBuf, std::io::Error)>,
}

impl Search {
    /// A glob that matches files means only those: `schemas/*` must not publish `schemas/drafts/`.
    pub fn run(&self) -> Found {
        let (mut found, matched) = self.walk();
        let outermost = matched.iter().filter(|folder| {
            !folder
                .parent()
                .is_some_and(|above| self.selector.covers(above))
        });
        let (named, others): (Vec<_>, Vec<_>) =
            outermost.partition(|folder| self.selector.names_folder(folder, &found.files));
        let within = |folder: &Path| {
            Self {
                selector: Selector::path(folder),
                ..self.clone()
            }
            .walk()
            .0
        };
        if self.selector.depth() < usize::MAX {
            found.unentered = others
                .into_iter()
                .filter(|folder| !within(folder).files.is_empty())
                .cloned()
                .collect();
        }
        for Found {
            files,
            links,
            folders,
            unreadable,
            ..
        } in named.iter().map(|folder| within(folder))
        {
            found.files.extend(files);
            found.links.extend(links);
            found.folders.extend(folders);
            found.unreadable.extend(unreadable);
        }
        if !named.is_empty() {
            found.files.sort();
            found.files.dedup();
        }
        found
    }

    /// What is found without entering the folders that a glob matches, and those folders.
    fn walk(&self) -> (Found, Vec<PathBuf>) {
        let (mut found, mut matched) = (Found::default(), Vec::new());
        let walk = WalkDir::new(&self.selector.base)
            .follow_links(true)
            .max_depth(self.selector.depth());
        let mut walk = walk.sort_by_file_name().into_iter();
        // Links can lead to one folder by many ways without ever forming a loop.
        let mut linked = rustc_hash::FxHashSet::default();
        while let Some(entry) = walk.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    let path = error.path().map(Path::to_owned);
                    let denied = error
                        .into_io_error()
                        .filter(|error| error.kind() == std::io::ErrorKind::PermissionDenied);
                    found.unreadable.extend(path.zip(denied));
                    continue;
                }
            };
            let is_base = entry.depth() == 0;
            let passed_over =
                !is_base && self.passes_over(entry.path(), entry.file_type().is_dir());
            if entry.file_type().is_dir() {
                if passed_over
                    || (entry.path_is_symlink() && !linked.insert(super::paths::real(entry.path())))
                {
                    walk.skip_current_dir();
                    continue;
                }
                if !is_base
                    && !self.selector.patterns.is_empty()
                    && self.selector.matches(entry.path())
                {
                    matched.push(entry.path().to_owned());
                }
                if entry.depth() < self.selector.depth() {
                    found.folders.push(entry.into_path());
                }
            } else if entry.file_type().is_file()
                && (is_base || (!passed_over && self.wants(entry.path())))
            {
                found
                    .links
                    .extend(entry.path_is_symlink().then(|| entry.path().to_owned()));
                found.files.push(entry.into_path());
            }
        }
        (found, matched)
    }

    fn passes_over(&self, path: &Path, is_folder: bool) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let published = matches!(self.wanted, Wanted::Everything)
            && matches!(&*name, ".well-known" | ".nojekyll" | ".htaccess");
        if is_folder
            && (NEVER_SEARCHED.contains(&&*name)
                || self.skipped.iter().any(|skipped| skipped == path))
        {
            return true;
        }
        (name.starts_with('.') && !published) || is_scratch(&name)
    }

    fn wants(&self, path: &Path) -> bool {
        let selector = &self.selector;
        let right_kind = match self.wanted {
            Wanted::ExtensionsOrNone(_)
                if !selector.patterns.is_empty() && path.extension().is_none() =>
            {
                true
            }
            Wanted::Extensions(extensions) | Wanted::ExtensionsOrNone(extensions) => {
                selector.names_an_ending() || has_extension(path, extensions)
            }
            Wanted::Everything => true,
        };
        right_kind
            && !selector.wants_folders
            && (selector.patterns.is_empty() || selector.matches(path))
    }
}

/// What editors leave beside a file, apart from dot-files.
fn is_scratch(name: &str) -> bool {
    let endings = [
        "~",
        ".swp",
        ".swx",
        ".tmp",
        ".bak",
        "___jb_tmp___",
        "___jb_old___",
        ".crswap",
    ];
    name == "4913"
        || name.starts_with("~$")
        || (name.starts_with('#') && name.ends_with('#'))
        || endings.iter().any(|ending| name.ends_with(ending))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_expand_in_order() {
        assert_eq!(
            alternatives("{a,b}/*.{json,yml}"),
            ["a/*.json", "a/*.yml", "b/*.json", "b/*.yml"]
        );
    }

    #[test]
    fn a_selector_covers_files_and_folders() {
        let covers = |text, path| {
            Selector::new(Path::new("/p"), text, None)
                .unwrap()
                .covers(Path::new(path))
        };
        assert!(covers("s/wip", "/p/s/wip/a.json"));
        assert!(covers("s/**/draft-*", "/p/s/x/draft-1/a.json"));
        assert!(covers("s/*.json", "/p/s/A.JSON"));
        assert!(!covers("s/*.json", "/p/s/x/a.json"));
        assert!(!covers("s/wip", "/p/s/wipe.json"));
    }

    #[test]
    fn scratch_files_are_known() {
        for name in [
            "a.json~",
            "#a.json#",
            "4913",
            "a.json.swp",
            "a.json___jb_tmp___",
        ] {
            assert!(is_scratch(name), "{name}");
        }
        assert!(!is_scratch("a.json"));
    }
}
