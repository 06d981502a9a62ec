//! Finds the files that the `schemas` setting lists, and reads those that are schemas.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::budget::ValueBudget;
use super::detect::{has_operations, is_hyper_schema, is_openapi};
use super::openapi::{
    CandidateFile, USUAL_OPENAPI_GLOBS, passed_over, source_first, undocumented_files,
};
use super::paths::{canonical, has_extension, is_inside_any, relative};
use super::references::referenced_files;
use super::search::FoundFiles;
use super::{Disk, Document, FileFilter, FileSearch, Node, Selector, is_schema, prmd};
use crate::diagnostic::{Code, Diagnostic, OrStop, Severity, Stopped, stop_on_error};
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

    /// Returns the canonical paths of the folders that references may reach into: that of each
    /// entry in `schemas`, and the project's.
    pub(super) fn allowed_folders(self) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for selector in self.schemas {
            let folder = match selector.base.parent() {
                Some(parent) if selector.base.is_file() => parent,
                _ => &selector.base,
            };
            folders.push(canonical(folder));
        }
        folders.push(canonical(self.root));
        folders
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
#[derive(Clone)]
struct ListedFile {
    path: PathBuf,
    reason: ListingReason,
    /// The position in `schemas` of the entry that lists the file, if one does.
    entry: Option<usize>,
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
            Self::Found => is_schema(root) || is_openapi(root),
            Self::Named => is_schema(root) || root.is_object(),
            Self::PrmdMeta => is_schema(root) || prmd::describes_an_api(root),
        }
    }
}

/// A listed file that is kept as a schema or an OpenAPI document, or that has an error.
struct FileReading {
    file: ListedFile,
    /// The file's content, unless it has an error.
    document: Option<Document>,
    /// The file does not parse, and its text looks like that of a whole API.
    is_broken_api: bool,
    problems: Vec<Diagnostic>,
}

impl FileReading {
    fn root(&self) -> Option<&Node> {
        self.document.as_ref().map(|document| &document.root)
    }

    fn as_candidate(&self) -> CandidateFile<'_> {
        CandidateFile {
            path: &self.file.path,
            document: self.document.as_ref(),
            is_named: self.file.reason == ListingReason::Named,
            entry: self.file.entry,
            is_broken_api: self.is_broken_api,
        }
    }
}

/// The listed files that are kept.
#[derive(Default)]
pub struct ListedDocuments {
    /// The schemas and the OpenAPI documents that get pages, in order.
    pub documented: Vec<Document>,
    /// The fragments of OpenAPI documents that a reference may name by their `$id`.
    pub fragments_with_ids: Vec<Document>,
}

/// Reads the listed schemas in parallel, and returns them in order. Finding none is an error.
pub fn read_listed_schemas(
    disk: &Disk,
    scope: SchemaScope,
    budget: &ValueBudget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<ListedDocuments, Stopped> {
    let mut files = list_files(disk, scope, diagnostics);
    if files.is_empty() && scope.is_default {
        let schemas = conventional_selector(disk, scope);
        let schemas = schemas.as_slice();
        files = list_files(disk, SchemaScope { schemas, ..scope }, diagnostics);
    }
    keep_files_of_package(&mut files, disk, scope).or_stop(diagnostics)?;
    add_meta_files(&mut files, disk, scope);

    let file_count = files.len();
    let mut problems = Vec::new();
    let mut readings = read_files(files, disk, scope, budget);
    if scope.is_default {
        add_usual_document(&mut readings, disk, scope, budget, &mut problems);
    }
    let mut listed = sort_readings(readings, disk, scope, &mut problems);

    match budget.check() {
        Ok(()) => diagnostics.append(&mut problems),
        // Chance decides which files were read before the budget ran out, so their problems are
        // not reported.
        Err(error) => diagnostics.push(error),
    }
    stop_on_error(diagnostics)?;

    if listed.documented.is_empty() {
        // The error below names every selector, so it replaces the messages about single ones.
        diagnostics.retain(|diagnostic| diagnostic.code() != Code::UnmatchedPath.name());
        diagnostics.push(no_schemas_error(scope, file_count));
        return Err(Stopped);
    }

    prmd::remove_duplicate_form(&mut listed.documented, disk, scope.root, diagnostics);
    Ok(listed)
}

/// Returns the schemas in `scope` that can be read, without OpenAPI documents, and reports nothing.
pub fn readable_schemas(disk: &Disk, scope: SchemaScope) -> Vec<Document> {
    let mut files = list_files(disk, scope, &mut Vec::new());
    add_meta_files(&mut files, disk, scope);

    let readings = read_files(files, disk, scope, &ValueBudget::default());
    readings
        .into_iter()
        .filter_map(|reading| reading.document)
        .filter(|document| !is_openapi(&document.root))
        .collect()
}

/// Returns the OpenAPI documents with operations that a build of `scope` documents, and reports
/// nothing.
pub fn documented_openapi_files(disk: &Disk, scope: SchemaScope) -> Vec<PathBuf> {
    let budget = ValueBudget::default();
    let mut ignored = Vec::new();

    let selectors = default_selectors(disk, scope);
    let schemas = &selectors;
    let files = list_files(disk, SchemaScope { schemas, ..scope }, &mut ignored);
    let mut readings = read_files(files, disk, scope, &budget);
    if scope.is_default {
        add_usual_document(&mut readings, disk, scope, &budget, &mut ignored);
    }

    let listed = sort_readings(readings, disk, scope, &mut ignored);
    listed
        .documented
        .into_iter()
        .filter(|document| is_openapi(&document.root) && has_operations(&document.root))
        .map(|document| document.path)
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
        .filter_map(|file| read_if_schema(disk, scope.root, file, budget))
        .collect()
}

/// Reads one file. Returns `None` if it is plainly neither a schema nor an OpenAPI document.
fn read_if_schema(
    disk: &Disk,
    root: &Path,
    file: &ListedFile,
    budget: &ValueBudget,
) -> Option<FileReading> {
    let mut reading = FileReading {
        file: file.clone(),
        document: None,
        is_broken_api: false,
        problems: Vec::new(),
    };
    let result = budget
        .check()
        .and_then(|()| Document::read(disk, root, &file.path, &mut reading.problems));

    let is_named = file.reason == ListingReason::Named;
    match result {
        Ok(document) if file.reason.accepts(&document.root) => {
            if !is_named && is_openapi(&document.root) && disk.is_in_a_site(&file.path, root) {
                return None;
            }
            budget.spend(&document);
            reading.document = Some(document);
        }
        Err(error) if is_named => reading.problems = vec![error],
        Err(error) if may_be_broken_schema(disk, &file.path) => {
            reading.is_broken_api = may_be_broken_api(disk, &file.path);
            reading.problems = vec![with_dont_parse_hint(error)];
        }
        Ok(_) | Err(_) => return None,
    }
    Some(reading)
}

/// Adds the OpenAPI document in one of the usual places to `readings`, unless those are an API or
/// are schemas that the document does not use.
fn add_usual_document(
    readings: &mut Vec<FileReading>,
    disk: &Disk,
    scope: SchemaScope,
    budget: &ValueBudget,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut documents = readings.iter().filter_map(FileReading::root);
    if documents.any(|root| is_openapi(root) || is_hyper_schema(root)) {
        return;
    }

    let mut found = read_usual_documents(disk, scope, budget).into_iter();
    let Some(mut first) = found.next() else {
        return;
    };
    if let Some(document) = &first.document {
        if !readings.is_empty() && !refers_to_any(document, readings, disk, scope) {
            diagnostics.push(passed_over(document, "the project has other schemas"));
            return;
        }
        let reason = format!("{} is documented", document.source.name);
        for other in found.filter_map(|reading| reading.document) {
            diagnostics.push(passed_over(&other, &reason));
        }
    }

    first.file.entry = None;
    readings.insert(0, first);
}

/// Reads the OpenAPI documents in the usual places, the likeliest source first. One that does not
/// parse comes before all others, so that no stale copy takes its place.
fn read_usual_documents(disk: &Disk, scope: SchemaScope, budget: &ValueBudget) -> Vec<FileReading> {
    let mut selectors = Vec::new();
    for glob in USUAL_OPENAPI_GLOBS {
        if let Ok(selector) = Selector::new(scope.root, glob, None)
            && !scope.outputs.contains(&selector.base)
        {
            selectors.push(selector);
        }
    }

    let schemas = &selectors;
    let files = list_files(disk, SchemaScope { schemas, ..scope }, &mut Vec::new());
    let mut readings = read_files(files, disk, scope, budget);
    readings.retain(|reading| reading.root().is_none_or(is_openapi));
    readings.sort_by_key(|reading| reading.document.as_ref().map(source_first));
    readings
}

fn refers_to_any(
    document: &Document,
    readings: &[FileReading],
    disk: &Disk,
    scope: SchemaScope,
) -> bool {
    let referenced = referenced_files(&[document], &reader_of_references(disk, scope));
    readings
        .iter()
        .any(|reading| referenced.contains(&reading.file.path))
}

/// Returns a function that reads a schema file, if a reference may reach it.
fn reader_of_references(disk: &Disk, scope: SchemaScope) -> impl Fn(&Path) -> Option<Document> {
    let allowed_folders = scope.allowed_folders();
    move |path| {
        if !has_extension(path, SCHEMA_EXTENSIONS)
            || scope.excludes(path)
            || !is_inside_any(path, &allowed_folders)
        {
            return None;
        }
        Document::read(disk, scope.root, path, &mut Vec::new()).ok()
    }
}

/// Sorts `readings` by their use, and collects the problems of those that are kept.
fn sort_readings(
    readings: Vec<FileReading>,
    disk: &Disk,
    scope: SchemaScope,
    problems: &mut Vec<Diagnostic>,
) -> ListedDocuments {
    let candidates: Vec<_> = readings.iter().map(FileReading::as_candidate).collect();
    let read = reader_of_references(disk, scope);
    let undocumented = undocumented_files(&candidates, &read, problems);

    let mut listed = ListedDocuments::default();
    for reading in readings {
        if !undocumented.contains(&reading.file.path) {
            listed.documented.extend(reading.document);
            problems.extend(reading.problems);
        } else if reading
            .root()
            .is_some_and(|root| root.text("$id").is_some())
        {
            listed.fragments_with_ids.extend(reading.document);
            problems.extend(reading.problems);
        }
    }
    listed
}

/// Returns whether the text of a file that failed to parse looks like that of a whole API.
fn may_be_broken_api(disk: &Disk, path: &Path) -> bool {
    let Ok(source) = disk.read_text(path, "") else {
        return true;
    };
    let text = &source.text;
    has_key(text, "openapi")
        || has_key(text, "swagger")
        || (has_key(text, "links") && text.contains("href"))
}

/// Returns whether `text` has `key` as a key of JSON, or at the top level of YAML.
fn has_key(text: &str, key: &str) -> bool {
    let in_yaml = format!("{key}:");
    text.contains(&format!("\"{key}\"")) || text.lines().any(|line| line.starts_with(&in_yaml))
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

    ["$schema", "properties", "definitions", "links"]
        .iter()
        .any(|key| has_key(&source.text, key))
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

    for (position, selector) in scope.schemas.iter().enumerate() {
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
            let entry = Some(position);
            let file = files.entry(canonical_path).or_insert(ListedFile {
                path,
                reason,
                entry,
            });
            // A file may be named after the folder that holds it.
            if reason == ListingReason::Named {
                file.reason = reason;
            }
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
            entry: None,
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
        "the files there have no `$schema`, `type`, `properties`, `definitions` or `links`, and no `openapi`"
    };
    let location = scope
        .schemas
        .first()
        .and_then(|selector| selector.location.clone());

    Diagnostic::error(Code::NoSchemas, message)
        .at(location)
        .help(hint)
}
