//! Holds the schema files of a project: those that it lists, and those that a `$ref` asks for.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::budget::ValueBudget;
use super::listing::{self, SCHEMA_EXTENSIONS, SchemaScope};
use super::paths::{canonical, has_extension, is_inside_any, relative};
use super::prmd::{self, PrmdSources};
use super::{Disk, Document, Selector, Store};
use crate::diagnostic::{Diagnostic, SourceFile, Stopped};
use crate::util::text::fold_case;

/// The reason why a referenced file was not read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OpenError {
    /// The file does not exist.
    Missing,
    /// The file could not be read or parsed, and a diagnostic has said why.
    Unreadable,
    /// The file is text that its name or its front matter hides.
    Hidden,
    /// The file is outside the project and its schema folders.
    Outside,
    /// The file is listed in `dont_parse`.
    DontParse,
}

/// Returns the offset at which the public text of a file starts, or `None` if the file is hidden.
type PublicTextStart = fn(&Arc<SourceFile>) -> Option<usize>;

/// The schema files that have been read, and the means to read more.
pub struct Library<'a> {
    /// The files that the project lists, in order.
    pub listed: Vec<&'a Document>,
    /// The fragments of OpenAPI documents that a reference may name by their `$id`.
    pub fragments_with_ids: Vec<&'a Document>,
    /// The problems in files that were read on demand.
    pub diagnostics: Vec<Diagnostic>,
    store: &'a Store<Document>,
    disk: Disk,
    scope: SchemaScope<'a>,
    budget: ValueBudget,
    /// The canonical paths of the folders that references may reach into.
    allowed_folders: Vec<PathBuf>,
    /// The result for each path that has been listed or opened.
    by_path: FxHashMap<PathBuf, Result<&'a Document, OpenError>>,
    /// The result for each path that has been opened as data or text.
    texts: FxHashMap<PathBuf, Result<&'a Document, OpenError>>,
    /// The schema files in and below each folder that has been searched.
    files_by_folder: FxHashMap<PathBuf, Vec<PathBuf>>,
    /// The prmd project of each listed file that is in one. This is found on first use.
    prmd_sources: Option<FxHashMap<&'a Path, Arc<PrmdSources<'a>>>>,
}

impl<'a> Library<'a> {
    /// Reads the schema files that `scope` lists into `store`.
    pub fn load(
        store: &'a Store<Document>,
        disk: &Disk,
        scope: SchemaScope<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let budget = ValueBudget::default();
        let documents = listing::read_listed_schemas(disk, scope, &budget, diagnostics)?;

        let keep_all = |documents: Vec<Document>| -> Vec<_> {
            documents
                .into_iter()
                .map(|document| store.keep(document))
                .collect()
        };
        let listed = keep_all(documents.documented);
        let fragments_with_ids = keep_all(documents.fragments_with_ids);
        let by_path = listed
            .iter()
            .chain(&fragments_with_ids)
            .map(|&document| (document.path.clone(), Ok(document)))
            .collect();

        Ok(Self {
            listed,
            fragments_with_ids,
            texts: FxHashMap::default(),
            diagnostics: Vec::new(),
            store,
            disk: disk.clone(),
            scope,
            budget,
            allowed_folders: scope.allowed_folders(),
            by_path,
            files_by_folder: FxHashMap::default(),
            prmd_sources: None,
        })
    }

    /// Returns the project's folder.
    pub fn root(&self) -> &'a Path {
        self.scope.root
    }

    /// Returns the file that a reference means by `path`, and reads it if need be. The path may
    /// lack the file's extension, and may be in any letter case.
    pub fn open(&mut self, path: &Path) -> Result<&'a Document, OpenError> {
        if let Some(cached) = self.by_path.get(path) {
            return *cached;
        }

        let result = self.locate(path).and_then(|file| self.open_exact(&file));
        self.by_path.insert(path.to_owned(), result);
        result
    }

    /// Like [`Self::open`], but a file without a schema's extension may also be plain text, which
    /// becomes a document that holds one string.
    pub fn open_data_or_text(
        &mut self,
        path: &Path,
        public_start: PublicTextStart,
    ) -> Result<&'a Document, OpenError> {
        if has_extension(path, SCHEMA_EXTENSIONS) || self.by_path.contains_key(path) {
            return self.open(path);
        }
        if let Some(cached) = self.texts.get(path) {
            return *cached;
        }
        if !self.is_allowed(path) || !self.disk.is_file(path) {
            return self.open(path);
        }

        let result = self.read_unless_data(path, public_start);
        self.texts.insert(path.to_owned(), result);
        result
    }

    /// Reads the file at exactly `path` as text, unless it parses as an object.
    fn read_unless_data(
        &mut self,
        path: &Path,
        public_start: PublicTextStart,
    ) -> Result<&'a Document, OpenError> {
        let root = self.scope.root;
        let real_path = canonical(path);
        if self.scope.excludes(path) || self.scope.excludes(&real_path) {
            return Err(OpenError::DontParse);
        }
        if has_hidden_part(&relative(&canonical(root), &real_path)) {
            return Err(OpenError::Hidden);
        }

        let parsed = Document::read(&self.disk, root, path, &mut Vec::new());
        if parsed.is_ok_and(|document| document.root.is_object()) {
            return self.open_exact(path);
        }

        match self.disk.read_text(path, &relative(root, path)) {
            Ok(source) => {
                let start = public_start(&source).ok_or(OpenError::Hidden)?;
                Ok(self.store.keep(Document::of_text(path, source, start)))
            }
            Err(error) => {
                self.diagnostics.push(error);
                Err(OpenError::Unreadable)
            }
        }
    }

    /// Returns the schema files in and below the deepest folder of `path` that exists.
    pub fn files_near(&mut self, path: &Path) -> &[PathBuf] {
        let Some(folder) = path.ancestors().skip(1).find(|folder| folder.is_dir()) else {
            return &[];
        };
        if !self.is_allowed(folder) {
            return &[];
        }

        self.files_by_folder
            .entry(folder.to_owned())
            .or_insert_with(|| {
                let search = self.scope.search(&Selector::path(folder));
                self.disk.search(search).files
            })
    }

    /// Returns the files that `prmd combine` would join with `file`, if that is a part or a `meta` file.
    pub fn prmd_sources(&mut self, file: &Path) -> Option<Arc<PrmdSources<'a>>> {
        let by_file = self
            .prmd_sources
            .get_or_insert_with(|| prmd::sources_by_file(&self.listed, &self.disk));
        by_file.get(file).cloned()
    }

    /// Returns the exact path of the file that a reference means by `path`.
    fn locate(&mut self, path: &Path) -> Result<PathBuf, OpenError> {
        let mut candidates = with_schema_extensions(path);
        for candidate in &candidates {
            if let Some(Ok(_)) = self.by_path.get(candidate) {
                return Ok(candidate.clone());
            }
        }

        if !self.is_allowed(path) {
            return Err(OpenError::Outside);
        }

        candidates.push(path.to_owned());
        for candidate in candidates {
            if self.disk.is_file(&candidate) {
                return Ok(candidate);
            }
        }

        let wanted = loose_name(path);
        match self
            .files_near(path)
            .iter()
            .find(|file| loose_name(file) == wanted)
        {
            Some(file) => Ok(file.clone()),
            None => Err(OpenError::Missing),
        }
    }

    /// Returns the file at exactly `path`, and reads it if need be.
    fn open_exact(&mut self, path: &Path) -> Result<&'a Document, OpenError> {
        if let Some(cached) = self.by_path.get(path) {
            return *cached;
        }
        if !self.is_allowed(path) {
            return Err(OpenError::Outside);
        }
        if self.scope.excludes(path) {
            return Err(OpenError::DontParse);
        }

        let result = match self.read_within_budget(path) {
            Ok(document) => Ok(self.store.keep(document)),
            Err(error) => {
                self.diagnostics.push(error);
                Err(OpenError::Unreadable)
            }
        };
        self.by_path.insert(path.to_owned(), result);
        result
    }

    fn read_within_budget(&mut self, path: &Path) -> Result<Document, Diagnostic> {
        self.budget.check()?;
        let document = Document::read(&self.disk, self.scope.root, path, &mut self.diagnostics)?;
        self.budget.spend(&document);
        Ok(document)
    }

    /// Returns whether a reference may reach `path`.
    fn is_allowed(&self, path: &Path) -> bool {
        is_inside_any(path, &self.allowed_folders)
    }
}

/// Returns whether the relative path `name` has a part such as `.env` or `.git`.
fn has_hidden_part(name: &str) -> bool {
    name.split('/')
        .any(|part| part.starts_with('.') && part != "..")
}

/// Returns `path` itself if it has a schema's extension, and then `path` with each one appended.
fn with_schema_extensions(path: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    if has_extension(path, SCHEMA_EXTENSIONS) {
        paths.push(path.to_owned());
    }
    for extension in SCHEMA_EXTENSIONS {
        let mut name = path.as_os_str().to_owned();
        name.push(".");
        name.push(extension);
        paths.push(PathBuf::from(name));
    }
    paths
}

/// Returns `path` in a form for comparison that ignores letter case and a schema's extension.
fn loose_name(path: &Path) -> String {
    if has_extension(path, SCHEMA_EXTENSIONS) {
        fold_case(&path.with_extension("").to_string_lossy())
    } else {
        fold_case(&path.to_string_lossy())
    }
}
