//! Copies the project's files that Markdown links to into the site's assets, and refuses those that
//! could reveal something.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::assets::fingerprinted;
use super::problem::LinkProblem;
use crate::config::{Config, FILE_NAME, GUIDE_EXTENSIONS};
use crate::load::{Disk, Document, FileFilter, SCHEMA_EXTENSIONS, Selector, has_endpoints, paths};
use crate::model::Site;
use crate::render::sources::static_files::has_private_parts;
use crate::util::site_files::SiteFiles;
use crate::util::text::slug;

pub const IMAGE_EXTENSIONS: &[&str] = &["png", "jpg", "jpeg", "gif", "svg", "webp", "avif", "ico"];

const STATIC_HINT: &str = "remove the link, or publish the file by listing it under `static`";

/// What came of asking for a copy of a file.
#[derive(Clone)]
pub enum CopyOutcome {
    /// The copy has this path in the site.
    Copied(String),
    Refused(CopyRefusal),
    /// The project has no such file.
    Missing,
}

/// Why a file is not copied.
#[derive(Clone, Copy)]
pub enum CopyRefusal {
    OutsideProject,
    DotFile,
    Configuration,
    Markdown,
    PrivateParts,
    DontParse,
    NoDocs,
    NotInPackage,
    Unreadable,
}

impl CopyRefusal {
    /// Returns the problem to report for a link to `path`.
    pub fn problem(self, path: &str) -> LinkProblem {
        let (reason, hint) = match self {
            Self::OutsideProject => (
                "is outside the project, and is not copied",
                "move it into the project, or link to its URL",
            ),
            Self::DotFile => (
                "has a name or a folder that starts with a dot, and is not copied",
                "if it is meant for readers, give it another name",
            ),
            Self::Configuration => (
                "is the configuration, and is not copied",
                "show the part that readers need in a code block",
            ),
            Self::Markdown => (
                "is not one of the guides",
                "check the path, that `guides` names the file, and that it is not a draft or private",
            ),
            Self::PrivateParts => (
                "is a schema with private parts, and is not copied",
                "link to a file from `docs export openapi` instead, which has none",
            ),
            Self::DontParse => (
                "is excluded by `dont_parse`, and is not copied",
                STATIC_HINT,
            ),
            Self::NoDocs => ("is excluded by `no_docs`, and is not copied", STATIC_HINT),
            Self::NotInPackage => (
                "is not among the `schemas` of this package, and is not copied",
                STATIC_HINT,
            ),
            Self::Unreadable => (
                "cannot be read, or is past the limit on a file's size",
                "check its permissions, or link to its URL",
            ),
        };
        LinkProblem::broken_link(format!("`{path}` {reason}"), hint)
    }
}

/// A file that a link has asked for.
struct LinkedFile {
    outcome: CopyOutcome,
    /// The file's content, which is empty unless the file is copied.
    bytes: Vec<u8>,
}

/// The files that links have asked for so far.
pub struct LinkedFiles<'c> {
    site: &'c Site,
    config: &'c Config,
    disk: &'c Disk,
    /// The real paths of all guides, including the hidden ones.
    guide_paths: OnceLock<Vec<PathBuf>>,
    by_path: Mutex<BTreeMap<PathBuf, LinkedFile>>,
}

impl<'c> LinkedFiles<'c> {
    pub fn new(site: &'c Site, config: &'c Config, disk: &'c Disk) -> Self {
        Self {
            site,
            config,
            disk,
            guide_paths: OnceLock::new(),
            by_path: Mutex::default(),
        }
    }

    fn by_path(&self) -> MutexGuard<'_, BTreeMap<PathBuf, LinkedFile>> {
        self.by_path.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Asks for a copy of the file at `path` in the site. Asking again gives the same outcome.
    pub fn copy(&self, path: &Path) -> CopyOutcome {
        if let Some(known) = self.by_path().get(path) {
            return known.outcome.clone();
        }

        // The lock is not held while the file is read. If another thread reads it too, the first wins.
        let file = self.load(path);
        let mut by_path = self.by_path();
        by_path
            .entry(path.to_owned())
            .or_insert(file)
            .outcome
            .clone()
    }

    /// Moves all copies into the site's `files`.
    pub fn move_into(&self, files: &mut SiteFiles) {
        let linked_files = std::mem::take(&mut *self.by_path());
        for file in linked_files.into_values() {
            if let CopyOutcome::Copied(name) = file.outcome {
                files.insert(name, file.bytes);
            }
        }
    }

    fn load(&self, path: &Path) -> LinkedFile {
        let not_copied = |outcome| LinkedFile {
            outcome,
            bytes: Vec::new(),
        };

        // A file in an output folder is not an input.
        let output_folders = self.config.schema_scope().outputs;
        let is_output = output_folders.iter().any(|folder| path.starts_with(folder));
        if is_output || !self.disk.is_file(path) {
            return not_copied(CopyOutcome::Missing);
        }

        if let Some(refusal) = self.refusal(path) {
            return not_copied(CopyOutcome::Refused(refusal));
        }
        let Ok(bytes) = self.disk.read_bytes(path, "") else {
            return not_copied(CopyOutcome::Refused(CopyRefusal::Unreadable));
        };

        let folder = self.config.versions.assets_folder();
        let name = format!("{folder}{}", asset_name(path, &bytes));
        LinkedFile {
            outcome: CopyOutcome::Copied(name),
            bytes,
        }
    }

    /// Returns why the file at `path` must not be published, if there is a reason.
    /// A symbolic link is judged both by its own name and by the name of its target.
    fn refusal(&self, path: &Path) -> Option<CopyRefusal> {
        let real_path = paths::canonical(path);
        let real_root = paths::canonical(&self.config.root);
        let Ok(real_name) = real_path.strip_prefix(&real_root) else {
            return Some(CopyRefusal::OutsideProject);
        };
        let written_name = path.strip_prefix(&self.config.root).unwrap_or(real_name);

        if is_dot_file(real_name) || is_dot_file(written_name) {
            return Some(CopyRefusal::DotFile);
        }
        if self.is_configuration(&real_path) {
            return Some(CopyRefusal::Configuration);
        }
        if is_markdown(real_name) || is_markdown(written_name) || self.is_guide(&real_path) {
            return Some(CopyRefusal::Markdown);
        }
        if has_private_parts(&real_path, self.site, self.disk, self.config) {
            return Some(CopyRefusal::PrivateParts);
        }
        self.exclusion(path, &real_path)
    }

    /// Returns the setting that keeps a file out of the site, if one does.
    fn exclusion(&self, path: &Path, real_path: &Path) -> Option<CopyRefusal> {
        let config = self.config;
        let covers_file = |selector: &Selector| selector.covers(path) || selector.covers(real_path);

        // A folder may be excluded only because it has no schemas, and still hold the site's images.
        if paths::has_extension(real_path, IMAGE_EXTENSIONS) {
            return None;
        }
        if config.dont_parse.iter().any(covers_file) {
            return Some(CopyRefusal::DontParse);
        }

        let mut undocumented_files = self.site.undocumented_files.iter();
        if undocumented_files.any(|file| paths::canonical(file) == real_path) {
            return Some(CopyRefusal::NoDocs);
        }

        let may_be_schema =
            real_path.extension().is_none() || paths::has_extension(real_path, SCHEMA_EXTENSIONS);
        if !may_be_schema {
            return None;
        }
        for entry in &config.no_docs {
            if config
                .no_docs_selector(entry)
                .as_ref()
                .is_some_and(covers_file)
            {
                return Some(CopyRefusal::NoDocs);
            }
        }
        if let Some(selectors) = &config.package_schemas
            && !selectors.iter().any(covers_file)
            && self.is_hyper_schema(real_path)
        {
            return Some(CopyRefusal::NotInPackage);
        }
        None
    }

    fn is_hyper_schema(&self, path: &Path) -> bool {
        let document = Document::read(self.disk, &self.config.root, path, &mut Vec::new());
        document.is_ok_and(|document| has_endpoints(&document.root))
    }

    fn is_configuration(&self, real_path: &Path) -> bool {
        if real_path.ends_with(FILE_NAME) {
            return true;
        }
        match &self.config.document {
            Some(document) => paths::canonical(&document.path) == real_path,
            None => false,
        }
    }

    fn is_guide(&self, real_path: &Path) -> bool {
        let guide_paths = self.guide_paths.get_or_init(|| self.find_guide_paths());
        guide_paths.iter().any(|guide| guide == real_path)
    }

    fn find_guide_paths(&self) -> Vec<PathBuf> {
        let config = self.config;
        let wanted = FileFilter::Extensions(GUIDE_EXTENSIONS);
        let guides = config.files(self.disk, &config.guides, wanted, &mut Vec::new());
        guides.iter().map(|path| paths::canonical(path)).collect()
    }
}

fn is_markdown(path: &Path) -> bool {
    paths::has_extension(path, GUIDE_EXTENSIONS)
}

/// Whether the file or one of its folders has a name that starts with a dot.
/// Images are often kept in a folder such as `.github`, so only an image's own name counts.
fn is_dot_file(path: &Path) -> bool {
    let starts_with_dot = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b".");

    if paths::has_extension(path, IMAGE_EXTENSIONS) {
        path.file_name().is_some_and(starts_with_dot)
    } else {
        path.iter().any(starts_with_dot)
    }
}

/// Returns the fingerprinted name of a file's copy. `.tar.gz` and the like are kept in one piece.
fn asset_name(path: &Path, bytes: &[u8]) -> String {
    let mut extension = slug(&path.extension().unwrap_or_default().to_string_lossy());
    if extension.is_empty() {
        let is_text = str::from_utf8(bytes).is_ok();
        extension.push_str(if is_text { "txt" } else { "bin" });
    }

    let stem = paths::stem(path);
    match stem.strip_suffix(".tar") {
        Some(archive) => {
            let tar_name = fingerprinted(&format!("{}.tar", slug(archive)), bytes);
            format!("{tar_name}.{extension}")
        }
        None => fingerprinted(&format!("{}.{extension}", slug(&stem)), bytes),
    }
}
