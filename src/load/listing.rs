//! The files that a project lists, and which of them are schemas.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::budget::ValueBudget;
use super::paths::{real, relative};
use super::search::Found;
use super::{Data, Disk, Document, Node, Search, Selector, Wanted, prmd};
use crate::diagnostic::{Code, Diagnostic, Severity, Stopped, stop_on_error};
use crate::util::parallel::one_by_one;

pub const SCHEMA_EXTENSIONS: &[&str] = &["json", "jsonc", "yaml", "yml"];
/// Large, common, and never schemas.
const MANIFESTS: [&str; 5] = [
    "package.json",
    "package-lock.json",
    "composer.json",
    "tsconfig.json",
    "pnpm-lock.yaml",
];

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
    pub(super) fn excludes(self, path: &Path) -> bool {
        self.dont_parse.iter().any(|selector| selector.covers(path))
    }

    pub(super) fn search(self, selector: &Selector) -> Search {
        Search {
            selector: selector.clone(),
            wanted: Wanted::ExtensionsOrNone(SCHEMA_EXTENSIONS),
            skipped: self.outputs.to_vec(),
        }
    }
}

/// Why a file is read, which says how much like a schema it must look.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    Found,
    Named,
    PrmdMeta,
}

/// Each file once, by its real path.
type Files = IndexMap<PathBuf, (PathBuf, Reason)>;

/// The listed schemas, in order. It is an error if there is none.
pub fn read(
    disk: &Disk,
    scope: SchemaScope,
    budget: &ValueBudget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<Document>, Stopped> {
    let mut files = list(disk, scope, diagnostics);
    if files.is_empty() && scope.is_default {
        files = in_a_usual_place(disk, scope, diagnostics);
    }
    add_meta_files(&mut files, disk, scope);
    let files: Vec<_> = files.into_values().collect();
    let read =
        |(path, reason): &(PathBuf, Reason)| read_schema(disk, scope.root, path, *reason, budget);
    let (documents, found): (Vec<_>, Vec<_>) = one_by_one(&files).map(read).unzip();
    match budget.check() {
        Ok(()) => diagnostics.extend(found.into_iter().flatten()),
        // Which files were read before the budget ran out is chance, so their problems are not reported.
        Err(error) => diagnostics.push(error),
    }
    stop_on_error(diagnostics)?;
    let mut documents: Vec<_> = documents.into_iter().flatten().collect();
    if documents.is_empty() {
        diagnostics.retain(|found| found.code() != Code::UnmatchedPath.name());
        diagnostics.push(nothing_found(scope, files.len()));
        return Err(Stopped);
    }
    prmd::keep_one_form(&mut documents, scope.root, diagnostics);
    Ok(documents)
}

/// The file at `path` if it is a schema, and its problems.
fn read_schema(
    disk: &Disk,
    root: &Path,
    path: &Path,
    reason: Reason,
    budget: &ValueBudget,
) -> (Option<Document>, Vec<Diagnostic>) {
    let mut found = Vec::new();
    let is_wanted = |node: &Node| match reason {
        Reason::Found => is_schema(node),
        Reason::Named => is_schema(node) || node.is_object(),
        Reason::PrmdMeta => is_schema(node) || prmd::describes_an_api(node),
    };
    match budget
        .check()
        .and_then(|()| Document::read(disk, root, path, &mut found))
    {
        Ok(document) if is_wanted(&document.root) => {
            budget.spend(&document);
            (Some(document), found)
        }
        Ok(_) => (None, Vec::new()),
        Err(error) if reason == Reason::Named => (None, vec![error]),
        Err(_) if path.extension().is_none() && !has_a_schemas_words(disk, path) => {
            (None, Vec::new())
        }
        Err(error) => (None, vec![with_a_way_out(error)]),
    }
}

/// Tells a broken schema without an extension from a licence or a script.
fn has_a_schemas_words(disk: &Disk, path: &Path) -> bool {
    let as_a_key = |text: &str, key: &str| {
        text.contains(&format!("\"{key}\"")) || text.contains(&format!("\n{key}:"))
    };
    let keys = ["$schema", "properties", "definitions", "links"];
    disk.text(path, "")
        .is_ok_and(|source| keys.iter().any(|key| as_a_key(&source.text, key)))
}

/// A folder or a glob may have caught a file that was never meant as a schema.
fn with_a_way_out(error: Diagnostic) -> Diagnostic {
    const WAY_OUT: &str = "if this file is not to be documented, list it under `dont_parse`";
    if ![Code::Syntax, Code::Encoding]
        .iter()
        .any(|code| code.name() == error.code())
    {
        return error;
    }
    let hint = error
        .hint()
        .map_or(WAY_OUT.to_owned(), |hint| format!("{hint}; {WAY_OUT}"));
    error.help(hint)
}

fn list(disk: &Disk, scope: SchemaScope, diagnostics: &mut Vec<Diagnostic>) -> Files {
    let mut real_folders = FxHashMap::default();
    let mut files = Files::new();
    for selector in scope.schemas {
        let found = disk.search(scope.search(selector));
        diagnostics.extend(problems(&found, selector, scope));
        for path in found.files {
            let reason = if path == selector.base {
                Reason::Named
            } else {
                Reason::Found
            };
            let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
                continue;
            };
            let is_a_manifest =
                reason == Reason::Found && MANIFESTS.iter().any(|manifest| name == *manifest);
            let identity = match found.links.contains(&path) {
                true => real(&path),
                false => real_folders
                    .entry(folder.to_owned())
                    .or_insert_with(|| real(folder))
                    .join(name),
            };
            if !is_a_manifest && !scope.excludes(&path) {
                files.entry(identity).or_insert((path, reason));
            }
        }
    }
    files
}

fn problems(found: &Found, selector: &Selector, scope: SchemaScope) -> Vec<Diagnostic> {
    let name = |path| relative(scope.root, path);
    let unreadable = found
        .unreadable
        .iter()
        .map(|(path, error)| Diagnostic::io("read", name(path), error));
    let unmatched = (found.files.is_empty() && !scope.is_default).then(|| selector.unmatched());
    let unentered = found
        .unentered
        .iter()
        .find(|folder| !scope.excludes(folder))
        .map(|folder| {
            let message = format!(
                "`{}` matches files, so the folder {} is not read",
                selector.text,
                name(folder)
            );
            Diagnostic::new(Severity::Note, Code::UnmatchedPath, message)
                .at(selector.location.clone())
                .help(format!("to read the folders too, add `{}/`", selector.text))
        });
    unreadable.chain(unmatched).chain(unentered).collect()
}

/// The files of the first place where prmd's users keep theirs.
fn in_a_usual_place(disk: &Disk, scope: SchemaScope, diagnostics: &mut Vec<Diagnostic>) -> Files {
    let at = |place: &&str| {
        list(
            disk,
            SchemaScope {
                schemas: &[Selector::path(&scope.root.join(place))],
                ..scope
            },
            diagnostics,
        )
    };
    prmd::USUAL_PLACES
        .iter()
        .map(at)
        .find(|files| !files.is_empty())
        .unwrap_or_default()
}

fn add_meta_files(files: &mut Files, disk: &Disk, scope: SchemaScope) {
    let found = prmd::meta_files(disk, files.values().map(|(path, _)| path.as_path()));
    for path in found.into_iter().filter(|path| !scope.excludes(path)) {
        let (_, reason) = files.entry(real(&path)).or_insert((path, Reason::PrmdMeta));
        if *reason == Reason::Found {
            *reason = Reason::PrmdMeta;
        }
    }
}

fn nothing_found(scope: SchemaScope, passed_over: usize) -> Diagnostic {
    let places: Vec<_> = scope
        .schemas
        .iter()
        .map(|selector| format!("`{}`", selector.text))
        .collect();
    let hint = match passed_over {
        0 => {
            "name a file, folder or glob, as in `docs build api/`, or start a project with `docs init`"
        }
        _ => "the files there have no `$schema`, `type`, `properties`, `definitions` or `links`",
    };
    let message = format!(
        "no schema found: looked for {} in {}",
        places.join(", "),
        scope.root.display()
    );
    Diagnostic::error(Code::NoSchemas, message)
        .at(scope
            .schemas
            .first()
            .and_then(|first| first.location.clone()))
        .help(hint)
}

/// False only for what is plainly something else.
pub fn is_schema(node: &Node) -> bool {
    let has = |keys: &[&str], test: fn(&Node) -> bool| {
        keys.iter().filter_map(|key| node.get(key)).any(test)
    };
    if node.is_array() {
        return node
            .items()
            .iter()
            .any(|item| item.is_object() && has_links(item) && is_schema(item));
    }
    let is_type = |node: &Node| {
        let names = ["object", "array", "string", "number", "integer", "boolean"];
        node.one_or_many()
            .iter()
            .filter_map(Node::as_str)
            .any(|name| names.contains(&name))
    };
    let is_map_of_schemas =
        |node: &Node| node.members().iter().any(|member| member.value.is_object());
    // A saved response has `links` too, and GeoJSON has `properties`.
    let is_data = node.get("$schema").is_none()
        && (has(&["id"], |id| matches!(id.data, Data::Number(_)))
            || matches!(node.text("type"), Some("Feature" | "FeatureCollection")));
    !is_data
        && !has(&["openapi", "swagger"], |_| true)
        && (node
            .text("$schema")
            .is_some_and(|uri| uri.contains("json-schema.org/") || uri.contains("hyper-schema"))
            || has(
                &["properties", "definitions", "$defs", "patternProperties"],
                is_map_of_schemas,
            )
            || has(&["allOf", "anyOf", "oneOf", "enum"], Node::is_array)
            || has(&["type"], is_type)
            || node.text("$id").or(node.text("$ref")).is_some()
            || (node.text("id").is_some()
                && (node.text("title").is_some() || has(&["properties"], Node::is_object)))
            || has_links(node)
            || node
                .members()
                .iter()
                .any(|member| has_links(&member.value) && member.value.get("properties").is_some()))
}

fn has_links(node: &Node) -> bool {
    let is_link = |link: &Node| {
        ["href", "rel", "$ref"]
            .iter()
            .any(|key| link.get(key).is_some())
    };
    node.get("links")
        .is_some_and(|links| links.items().iter().any(is_link))
}
