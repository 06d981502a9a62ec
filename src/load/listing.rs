//! Finds the files that the `schemas` setting lists, and reads those that are schemas.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::budget::ValueBudget;
use super::detect::{has_endpoints, is_openapi};
use super::paths::{canonical, relative};
use super::search::FoundFiles;
use super::{Disk, Document, FileFilter, FileSearch, Node, Selector, is_schema, prmd};
use crate::diagnostic::{
    Code, Diagnostic, Location, OrStop, Severity, Span, Stopped, stop_on_error,
};
use crate::util::parallel::par_iter_unbatched;

pub const SCHEMA_EXTENSIONS: &[&str] = &["json", "jsonc", "yaml", "yml"];

/// Files that are large, common and never schemas.
const MANIFESTS: [&str; 5] = [
    "package.json",
    "package-lock.json",
    "composer.json",
    "tsconfig.json",
    "pnpm-lock.yaml",
];

/// The settings that say where a project's schemas are.
#[derive(Clone, Copy)]
pub struct SchemaScope<'a> {
    /// The project's folder.
    pub root: &'a Path,
    pub schemas: &'a [Selector],
    /// Whether `schemas` is the default, in which an entry that matches nothing is no mistake.
    pub is_default: bool,
    pub dont_parse: &'a [Selector],
    /// The `schemas` of the chosen package. A file that they do not list is left out.
    pub package_schemas: Option<&'a [Selector]>,
    /// Our own output folders, which are never searched.
    pub outputs: &'a [PathBuf],
}

impl SchemaScope<'_> {
    /// Returns whether `dont_parse` covers `path`.
    pub(super) fn excludes(self, path: &Path) -> bool {
        self.dont_parse.iter().any(|selector| selector.covers(path))
    }

    /// Returns the search for the files of `selector` that may be schemas.
    pub(super) fn search(self, selector: &Selector) -> FileSearch {
        FileSearch {
            selector: selector.clone(),
            wanted: FileFilter::ExtensionsOrNone(SCHEMA_EXTENSIONS),
            skipped: self.outputs.to_vec(),
        }
    }
}

/// A file that may be a schema.
struct ListedFile {
    path: PathBuf,
    reason: ListingReason,
}

/// The files to read, by canonical path, so that a file with several names is read once.
type ListedFiles = IndexMap<PathBuf, ListedFile>;

/// The reason why a file is read, which decides how much like a schema it must look.
#[derive(Clone, Copy, PartialEq)]
enum ListingReason {
    /// The file is in a listed folder, or matches a glob.
    Found,
    /// The user named this very file.
    Named,
    /// The file is prmd's `meta` file for a folder of listed schemas.
    PrmdMeta,
}

impl ListingReason {
    /// Returns whether a file with the content `root` is kept.
    fn accepts(self, root: &Node) -> bool {
        match self {
            Self::Found => is_schema(root),
            Self::Named => is_schema(root) || root.is_object(),
            Self::PrmdMeta => is_schema(root) || prmd::describes_an_api(root),
        }
    }
}

/// What came of reading one listed file.
#[derive(Default)]
struct FileReading {
    /// The file's content, if it is kept as a schema.
    document: Option<Document>,
    /// The start of the file, if it is an OpenAPI document.
    openapi: Option<Location>,
    problems: Vec<Diagnostic>,
}

/// Reads the listed schemas in parallel, and returns them in order. Finding none is an error.
pub fn read_listed_schemas(
    disk: &Disk,
    scope: SchemaScope,
    budget: &ValueBudget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<Document>, Stopped> {
    let mut files = list_files(disk, scope, diagnostics);
    if files.is_empty() && scope.is_default {
        let schemas = conventional_selector(disk, scope);
        let schemas = schemas.as_slice();
        files = list_files(disk, SchemaScope { schemas, ..scope }, diagnostics);
    }
    keep_files_of_package(&mut files, disk, scope).or_stop(diagnostics)?;
    add_meta_files(&mut files, disk, scope);

    let file_count = files.len();
    let mut documents = Vec::new();
    let mut openapi_files = Vec::new();
    let mut problems = Vec::new();
    for reading in read_files(files, disk, scope, budget) {
        documents.extend(reading.document);
        openapi_files.extend(reading.openapi);
        problems.extend(reading.problems);
    }

    match budget.check() {
        Ok(()) => diagnostics.append(&mut problems),
        // Chance decides which files were read before the budget ran out, so their problems are
        // not reported.
        Err(error) => diagnostics.push(error),
    }
    stop_on_error(diagnostics)?;

    if documents.is_empty() {
        // The error below names every selector, so it replaces the messages about single ones.
        diagnostics.retain(|diagnostic| diagnostic.code() != Code::UnmatchedPath.name());
        diagnostics.push(no_schemas_error(scope, file_count));
        return Err(Stopped);
    }

    prmd::remove_duplicate_form(&mut documents, disk, scope.root, diagnostics);
    Ok(documents)
}

/// Returns the schemas in `scope` that can be read, and reports nothing.
pub fn readable_schemas(disk: &Disk, scope: SchemaScope) -> Vec<Document> {
    let mut files = list_files(disk, scope, &mut Vec::new());
    add_meta_files(&mut files, disk, scope);

    let readings = read_files(files, disk, scope, &ValueBudget::default());
    readings
        .into_iter()
        .filter_map(|reading| reading.document)
        .collect()
}

/// Returns where a build with the default `scope` takes its schemas from.
pub fn default_selectors(disk: &Disk, scope: SchemaScope) -> Vec<Selector> {
    if list_files(disk, scope, &mut Vec::new()).is_empty() {
        Vec::from_iter(conventional_selector(disk, scope))
    } else {
        scope.schemas.to_vec()
    }
}

fn read_files(
    files: ListedFiles,
    disk: &Disk,
    scope: SchemaScope,
    budget: &ValueBudget,
) -> Vec<FileReading> {
    let files: Vec<_> = files.into_values().collect();
    par_iter_unbatched(&files)
        .map(|file| read_if_schema(disk, scope.root, file, budget))
        .collect()
}

/// Reads one file, and keeps its document if it is a schema.
fn read_if_schema(
    disk: &Disk,
    root: &Path,
    file: &ListedFile,
    budget: &ValueBudget,
) -> FileReading {
    let mut warnings = Vec::new();
    let result = budget
        .check()
        .and_then(|()| Document::read(disk, root, &file.path, &mut warnings));

    let mut reading = FileReading::default();
    match result {
        Ok(document) => {
            if is_openapi(&document.root) {
                reading.openapi = Some(document.at(Span::default()));
            }
            if file.reason.accepts(&document.root) {
                budget.spend(&document);
                reading.document = Some(document);
                reading.problems = warnings;
            }
        }
        Err(error) if file.reason == ListingReason::Named => reading.problems.push(error),
        Err(error) if may_be_broken_schema(disk, &file.path) => {
            reading.problems.push(with_dont_parse_hint(error));
        }
        Err(_) => {}
    }
    reading
}

/// Says that the OpenAPI documents at `locations` are not read. That is an error if they are all
/// that there is. Beside hyper-schemas, such a file is most likely an export of them, and gets no word.
fn report_openapi_files(
    locations: Vec<Location>,
    documents: &[Document],
    diagnostics: &mut Vec<Diagnostic>,
) {
    if locations.is_empty()
        || documents
            .iter()
            .any(|document| has_endpoints(&document.root))
    {
        return;
    }

    let has_only_openapi = documents.iter().all(|document| is_openapi(&document.root));
    let (severity, code) = if has_only_openapi {
        (Severity::Error, Code::UnreadFormat)
    } else {
        (Severity::Note, Code::NothingToDocument)
    };
    for location in locations {
        let message = "this is an OpenAPI document, which hyperdocs does not read yet";
        let diagnostic = Diagnostic::new(severity, code, message)
            .at(location)
            .help("name JSON Hyper-Schema files, which describe their endpoints under `links`");
        diagnostics.push(diagnostic);
    }
}

/// Judges a file that failed to parse. One without an extension may be a licence or a script, so it
/// counts only if its text has a schema's keyword as a JSON or YAML key.
fn may_be_broken_schema(disk: &Disk, path: &Path) -> bool {
    if path.extension().is_some() {
        return true;
    }
    let Ok(source) = disk.read_text(path, "") else {
        return false;
    };

    let text = &source.text;
    ["$schema", "properties", "definitions", "links"]
        .iter()
        .any(|key| text.contains(&format!("\"{key}\"")) || text.contains(&format!("\n{key}:")))
}

/// Adds `dont_parse` to the hint of a syntax or encoding error, because a folder or a glob may have
/// caught a file that was never meant as a schema.
fn with_dont_parse_hint(error: Diagnostic) -> Diagnostic {
    const ADVICE: &str = "if this file is not to be documented, list it under `dont_parse`";

    if error.code() != Code::Syntax.name() && error.code() != Code::Encoding.name() {
        return error;
    }
    let hint = match error.hint() {
        Some(hint) => format!("{hint}; {ADVICE}"),
        None => ADVICE.to_owned(),
    };
    error.help(hint)
}

/// Searches for the files of each entry in `schemas`.
fn list_files(disk: &Disk, scope: SchemaScope, diagnostics: &mut Vec<Diagnostic>) -> ListedFiles {
    let mut files = ListedFiles::new();
    // Resolving symbolic links is slow, so it is done once for each folder and not for each file.
    let mut canonical_folders = FxHashMap::default();

    for selector in scope.schemas {
        let found = disk.search(scope.search(selector));
        report_search_problems(&found, selector, scope, diagnostics);

        for path in found.files {
            let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
                continue;
            };
            let reason = if path == selector.base {
                ListingReason::Named
            } else {
                ListingReason::Found
            };

            let is_manifest = MANIFESTS.iter().any(|manifest| name == *manifest);
            if (is_manifest && reason == ListingReason::Found) || scope.excludes(&path) {
                continue;
            }

            let canonical_path = if found.links.contains(&path) {
                canonical(&path)
            } else {
                canonical_folders
                    .entry(folder.to_owned())
                    .or_insert_with(|| canonical(folder))
                    .join(name)
            };
            files
                .entry(canonical_path)
                .or_insert(ListedFile { path, reason });
        }
    }
    files
}

fn report_search_problems(
    found: &FoundFiles,
    selector: &Selector,
    scope: SchemaScope,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for (path, error) in &found.unreadable {
        diagnostics.push(Diagnostic::io("read", relative(scope.root, path), error));
    }

    if found.files.is_empty() && !scope.is_default {
        diagnostics.push(selector.unmatched());
    }

    if let Some(folder) = found.unentered.iter().find(|path| !scope.excludes(path)) {
        let glob = &selector.text;
        let folder = relative(scope.root, folder);
        let message = format!("`{glob}` matches files, so the folder {folder} is not read");
        let note = Diagnostic::new(Severity::Note, Code::UnmatchedPath, message)
            .at(selector.location.clone())
            .help(format!("to read the folders too, add `{glob}/`"));
        diagnostics.push(note);
    }
}

/// Returns the first of prmd's conventional paths that has any files.
fn conventional_selector(disk: &Disk, scope: SchemaScope) -> Option<Selector> {
    for path in prmd::CONVENTIONAL_PATHS {
        let selector = Selector::path(&scope.root.join(path));
        let schemas = std::slice::from_ref(&selector);
        if !list_files(disk, SchemaScope { schemas, ..scope }, &mut Vec::new()).is_empty() {
            return Some(selector);
        }
    }
    None
}

/// Removes the `files` that the chosen package does not list. It is an error if that leaves none.
fn keep_files_of_package(
    files: &mut ListedFiles,
    disk: &Disk,
    scope: SchemaScope,
) -> Result<(), Diagnostic> {
    let Some(schemas) = scope.package_schemas else {
        return Ok(());
    };
    if files.is_empty() {
        return Ok(());
    }

    let of_package = list_files(disk, SchemaScope { schemas, ..scope }, &mut Vec::new());
    files.retain(|path, _| of_package.contains_key(path));
    if !files.is_empty() {
        return Ok(());
    }

    let message = format!(
        "the `schemas` of this package list no file of {}, the `schemas` of one of the `versions`",
        quoted_list(scope.schemas)
    );
    Err(Diagnostic::error(Code::Config, message)
        .at(schemas
            .first()
            .and_then(|selector| selector.location.clone()))
        .help("list the package's files of every version, or give it `versions` of its own"))
}

fn quoted_list(selectors: &[Selector]) -> String {
    let quoted: Vec<_> = selectors
        .iter()
        .map(|selector| format!("`{}`", selector.text))
        .collect();
    quoted.join(", ")
}

/// Adds the prmd `meta` files that belong to `files`, or marks them as such if they are listed.
fn add_meta_files(files: &mut ListedFiles, disk: &Disk, scope: SchemaScope) {
    let listed_paths = files.values().map(|file| file.path.as_path());
    for path in prmd::meta_files(disk, listed_paths) {
        if scope.excludes(&path) {
            continue;
        }

        let file = files.entry(canonical(&path)).or_insert(ListedFile {
            path,
            reason: ListingReason::PrmdMeta,
        });
        if file.reason == ListingReason::Found {
            file.reason = ListingReason::PrmdMeta;
        }
    }
}

/// Returns the error for a project without schemas, in which `file_count` other files were read.
fn no_schemas_error(scope: SchemaScope, file_count: usize) -> Diagnostic {
    let message = format!(
        "no schema found: looked for {} in {}",
        quoted_list(scope.schemas),
        scope.root.display()
    );

    let hint = if file_count == 0 {
        "name a file, folder or glob, as in `docs build api/`, or start a project with `docs init`"
    } else {
        "the files there have no `$schema`, `type`, `properties`, `definitions` or `links`"
    };
    let location = scope
        .schemas
        .first()
        .and_then(|selector| selector.location.clone());

    Diagnostic::error(Code::NoSchemas, message)
        .at(location)
        .help(hint)
}
