//! The schema files of a project: those that it lists, and those that references ask for.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;

use super::budget::ValueBudget;
use super::paths::{has_extension, real, relative};
use super::{Data, Disk, Document, Node, Search, Selector, Wanted};
use crate::diagnostic::{Code, Diagnostic, Stopped, stop_on_error};
use crate::text::fold;

pub const SCHEMA_EXTENSIONS: &[&str] = &["json", "jsonc", "yaml", "yml"];
/// Large, common, and never schemas.
const MANIFESTS: [&str; 5] = ["package.json", "package-lock.json", "composer.json", "tsconfig.json", "pnpm-lock.yaml"];

/// Why a referenced file was not read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    Missing,
    Outside,
    DontParse,
}

/// Where a project's schemas are.
#[derive(Clone, Copy)]
pub struct SchemaScope<'a> {
    pub root: &'a Path,
    pub schemas: &'a [Selector],
    /// Nobody named `schemas`, so one that matches nothing is no mistake.
    pub is_default: bool,
    pub dont_parse: &'a [Selector],
    /// Our own output, which is never searched.
    pub outputs: &'a [PathBuf],
}

impl SchemaScope<'_> {
    fn search(self, selector: &Selector) -> Search {
        Search {
            selector: selector.clone(),
            wanted: Wanted::Extensions(SCHEMA_EXTENSIONS),
            skipped: self.outputs.to_vec(),
        }
    }
}

/// The schema files that have been read, and the means to read more.
pub struct Library<'a> {
    arena: &'a Arena<Document>,
    disk: &'a Disk,
    scope: SchemaScope<'a>,
    /// Real paths of the folders that references may reach into.
    inside: Vec<PathBuf>,
    by_path: FxHashMap<PathBuf, Result<&'a Document, Refusal>>,
    budget: ValueBudget,
    listings: FxHashMap<PathBuf, Vec<PathBuf>>,
    /// The files that the project lists, in order.
    pub listed: Vec<&'a Document>,
    /// Problems in files read on demand.
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Library<'a> {
    pub fn load(
        arena: &'a Arena<Document>,
        disk: &'a Disk,
        scope: SchemaScope<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Stopped> {
        let files = list(disk, scope, diagnostics);
        let budget = ValueBudget::default();
        let documents = read_listed(&files, disk, scope.root, &budget, diagnostics);
        let listed: Vec<_> = documents.into_iter().map(|document| &*arena.alloc(document)).collect();
        stop_on_error(diagnostics)?;
        if listed.is_empty() {
            diagnostics.retain(|found| found.code() != Code::UnmatchedPath.name());
            diagnostics.push(nothing_found(scope, files.len()));
            return Err(Stopped);
        }
        let folders = scope.schemas.iter().map(|selector| match selector.base.parent() {
            Some(parent) if selector.base.is_file() => parent,
            _ => &selector.base,
        });
        Ok(Self {
            arena,
            disk,
            scope,
            inside: folders.chain([scope.root]).map(real).collect(),
            by_path: listed.iter().map(|document| (document.path.clone(), Ok(*document))).collect(),
            budget,
            listings: FxHashMap::default(),
            listed,
            diagnostics: Vec::new(),
        })
    }

    pub fn root(&self) -> &'a Path {
        self.scope.root
    }

    /// The file that a reference means by `path`: with or without its extension, in any letter case.
    pub fn open(&mut self, path: &Path) -> Result<&'a Document, Refusal> {
        if let Some(known) = self.by_path.get(path) {
            return *known;
        }
        let opened = self.find(path).and_then(|found| match self.by_path.get(&found) {
            Some(known) => *known,
            None => self.read(&found),
        });
        self.by_path.insert(path.to_owned(), opened);
        opened
    }

    fn find(&mut self, path: &Path) -> Result<PathBuf, Refusal> {
        let with_extension = |extension: &&str| {
            let mut name = path.as_os_str().to_owned();
            name.extend([".".as_ref(), std::ffi::OsStr::new(extension)]);
            PathBuf::from(name)
        };
        let exact = has_extension(path, SCHEMA_EXTENSIONS).then(|| path.to_owned());
        let candidates: Vec<_> = exact.into_iter().chain(SCHEMA_EXTENSIONS.iter().map(with_extension)).collect();
        if let Some(loaded) = candidates.iter().find(|path| self.by_path.get(*path).is_some_and(Result::is_ok)) {
            return Ok(loaded.clone());
        }
        if !self.is_inside(path) {
            return Err(Refusal::Outside);
        }
        if let Some(found) = candidates.into_iter().chain([path.to_owned()]).find(|path| self.disk.is_file(path)) {
            return Ok(found);
        }
        let bare = |path: &Path| {
            let path = if has_extension(path, SCHEMA_EXTENSIONS) { path.with_extension("") } else { path.to_owned() };
            fold(&path.to_string_lossy())
        };
        let wanted = bare(path);
        self.near(path).iter().find(|file| bare(file) == wanted).cloned().ok_or(Refusal::Missing)
    }

    /// The schema files in and below the last folder of `path` that exists.
    pub fn near(&mut self, path: &Path) -> &[PathBuf] {
        let folder = path.ancestors().skip(1).find(|folder| folder.is_dir());
        let Some(folder) = folder.filter(|folder| self.is_inside(folder)) else { return &[] };
        self.listings
            .entry(folder.to_owned())
            .or_insert_with(|| self.disk.search(self.scope.search(&Selector::path(folder))).files)
    }

    fn is_inside(&self, path: &Path) -> bool {
        let path = real(path);
        self.inside.iter().any(|folder| path.starts_with(folder))
    }

    fn read(&mut self, path: &Path) -> Result<&'a Document, Refusal> {
        if !self.is_inside(path) {
            return Err(Refusal::Outside);
        }
        if self.scope.dont_parse.iter().any(|selector| selector.covers(path)) {
            return Err(Refusal::DontParse);
        }
        let read =
            self.budget.check().and_then(|()| Document::read(self.disk, self.scope.root, path, &mut self.diagnostics));
        let opened = match read.inspect(|document| self.budget.spend(document)) {
            Ok(document) => Ok(&*self.arena.alloc(document)),
            Err(error) => {
                self.diagnostics.push(error);
                Err(Refusal::Missing)
            }
        };
        self.by_path.insert(path.to_owned(), opened);
        opened
    }
}

/// Those of `files` that are schemas.
fn read_listed(
    files: &[(PathBuf, bool)],
    disk: &Disk,
    root: &Path,
    budget: &ValueBudget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Document> {
    let read = |(path, named): &(PathBuf, bool)| {
        let mut found = Vec::new();
        match budget.check().and_then(|()| Document::read(disk, root, path, &mut found)) {
            Ok(document) if is_schema(&document.root) || (*named && document.root.is_object()) => {
                budget.spend(&document);
                (Some(document), found)
            }
            Ok(_) => (None, Vec::new()),
            Err(error) => (None, vec![error]),
        }
    };
    let (documents, found): (Vec<_>, Vec<_>) = files.par_iter().map(read).unzip();
    match budget.check() {
        Ok(()) => diagnostics.extend(found.into_iter().flatten()),
        // Which files were read before the budget ran out is chance, so their problems are not reported.
        Err(error) => diagnostics.push(error),
    }
    documents.into_iter().flatten().collect()
}

/// Each listed file once, and whether it was named by itself.
fn list(disk: &Disk, scope: SchemaScope, diagnostics: &mut Vec<Diagnostic>) -> Vec<(PathBuf, bool)> {
    let mut seen = FxHashSet::default();
    let mut real_folders = FxHashMap::default();
    let mut files = Vec::new();
    for selector in scope.schemas {
        let found = disk.search(scope.search(selector));
        let name = |path| relative(scope.root, path);
        diagnostics.extend(found.unreadable.iter().map(|(path, error)| Diagnostic::io("read", name(path), error)));
        if found.files.is_empty() && !scope.is_default {
            diagnostics.push(selector.unmatched());
        }
        for path in found.files {
            let named = path == selector.base;
            let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { continue };
            let excluded = scope.dont_parse.iter().any(|selector| selector.covers(&path))
                || (!named && MANIFESTS.iter().any(|manifest| name == *manifest));
            let identity = match path.is_symlink() {
                true => real(&path),
                false => real_folders.entry(folder.to_owned()).or_insert_with(|| real(folder)).join(name),
            };
            if !excluded && seen.insert(identity) {
                files.push((path, named));
            }
        }
    }
    files
}

fn nothing_found(scope: SchemaScope, passed_over: usize) -> Diagnostic {
    let places: Vec<_> = scope.schemas.iter().map(|selector| format!("`{}`", selector.text)).collect();
    let hint = match passed_over {
        0 => "name a file, folder or glob, as in `docs build api/`, or start a project with `docs init`",
        _ => "the files there have no `$schema`, `type`, `properties`, `definitions` or `links`",
    };
    let message = format!("no schema found: looked for {} in {}", places.join(", "), scope.root.display());
    Diagnostic::error(Code::NoSchemas, message)
        .at(scope.schemas.first().and_then(|first| first.location.clone()))
        .help(hint)
}

/// False only for what is plainly something else.
pub fn is_schema(node: &Node) -> bool {
    let has = |keys: &[&str], test: fn(&Node) -> bool| keys.iter().filter_map(|key| node.get(key)).any(test);
    if node.is_array() {
        return node.items().iter().any(|item| item.is_object() && has_links(item) && is_schema(item));
    }
    let is_type = |node: &Node| {
        let names = ["object", "array", "string", "number", "integer", "boolean"];
        node.one_or_many().iter().filter_map(Node::as_str).any(|name| names.contains(&name))
    };
    let is_map_of_schemas = |node: &Node| node.members().iter().any(|member| member.value.is_object());
    // A saved response has `links` too, and GeoJSON has `properties`.
    let is_data = node.get("$schema").is_none()
        && (has(&["id"], |id| matches!(id.data, Data::Number(_)))
            || matches!(node.text("type"), Some("Feature" | "FeatureCollection")));
    !is_data
        && !has(&["openapi", "swagger"], |_| true)
        && (node.text("$schema").is_some_and(|uri| uri.contains("json-schema.org/") || uri.contains("hyper-schema"))
            || has(&["properties", "definitions", "$defs", "patternProperties"], is_map_of_schemas)
            || has(&["allOf", "anyOf", "oneOf", "enum"], Node::is_array)
            || has(&["type"], is_type)
            || node.text("$id").or(node.text("$ref")).is_some()
            || (node.text("id").is_some() && (node.text("title").is_some() || has(&["properties"], Node::is_object)))
            || has_links(node)
            || node.members().iter().any(|member| has_links(&member.value) && member.value.get("properties").is_some()))
}

fn has_links(node: &Node) -> bool {
    let is_link = |link: &Node| ["href", "rel", "$ref"].iter().any(|key| link.get(key).is_some());
    node.get("links").is_some_and(|links| links.items().iter().any(is_link))
}
