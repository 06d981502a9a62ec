//! Support for the folder layout of prmd, Heroku's tool for hyper-schemas.
//!
//! ```text
//! schema/meta.json           the API's title, description and base URL
//! schema/schemata/app.json   a part: one resource
//! schema/schemata/user.json  another part
//! schema/schema.json         the combined file, which prmd makes from the others
//! ```
//!
//! A search of `schema/` finds this API twice, so one form is dropped. The parts are kept, because
//! they are what people edit. Without `meta.json`, only the combined file would have the title and
//! the URL, and so that would be kept instead.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::paths::{relative, stem};
use super::{Disk, Document, Member, Node};
use crate::diagnostic::{Code, Diagnostic, Severity, Span};

pub const PARTS_FOLDER: &str = "schemata";
const META_FILES: [&str; 3] = ["meta.json", "meta.yml", "meta.yaml"];

/// The paths at which prmd's guides put the parts, followed by those for the combined file.
pub const CONVENTIONAL_PATHS: [&str; 5] = [
    "schema/schemata",
    "docs/schema/schemata",
    "schema.json",
    "schema/schema.json",
    "docs/schema/schema.json",
];

/// Returns the nearest `schemata` folder above `file`.
pub fn parts_folder(file: &Path) -> Option<&Path> {
    file.ancestors()
        .skip(1)
        .find(|folder| folder.ends_with(PARTS_FOLDER))
}

/// Returns the `meta` file beside each `schemata` folder that holds one of `files`.
pub fn meta_files<'f>(disk: &Disk, files: impl Iterator<Item = &'f Path>) -> Vec<PathBuf> {
    let folders: IndexSet<_> = files.filter_map(parts_folder).collect();
    folders
        .into_iter()
        .filter_map(|folder| meta_file_in(disk, folder.parent()?))
        .collect()
}

fn meta_file_in(disk: &Disk, folder: &Path) -> Option<PathBuf> {
    META_FILES
        .iter()
        .map(|name| folder.join(name))
        .find(|path| disk.is_file(path))
}

/// Returns whether a `meta` file says anything about an API. The file need not look like a schema.
pub fn describes_an_api(meta: &Node) -> bool {
    ["title", "description", "links"]
        .iter()
        .any(|key| meta.get(key).is_some())
}

/// Where `documents` hold one API both as parts and combined, removes one form and reports which.
pub fn remove_duplicate_form(
    documents: &mut Vec<Document>,
    disk: &Disk,
    root: &Path,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if !documents.iter().any(is_combined) {
        return;
    }
    let folders = parts_by_folder(documents.iter(), disk);

    let mut removed = IndexSet::new();
    for combined in documents.iter().filter(|document| is_combined(document)) {
        let same_api = folders
            .iter()
            .map(|(folder, parts)| PrmdLayout::new(combined, folder, parts, documents))
            .find(PrmdLayout::is_one_api);
        let Some(layout) = same_api else {
            continue;
        };

        let folder_name = relative(root, layout.folder);
        if layout.prefers_combined_file() {
            removed.extend(layout.parts.iter().map(|part| part.path.clone()));
            diagnostics.push(layout.report_combined_file_kept(&folder_name));
        } else {
            removed.insert(combined.path.clone());
            diagnostics.push(layout.report_parts_kept(&folder_name));
        }
    }
    documents.retain(|document| !removed.contains(&document.path));
}

/// Returns those of `documents` that are parts, by their folder of parts.
fn parts_by_folder<'d>(
    documents: impl Iterator<Item = &'d Document>,
    disk: &Disk,
) -> IndexMap<&'d Path, Vec<&'d Document>> {
    let mut has_meta_file = FxHashMap::default();
    let mut folders: IndexMap<_, Vec<_>> = IndexMap::new();

    for document in documents {
        if let Some(folder) = folder_of_part(document) {
            folders.entry(folder).or_default().push(document);
            continue;
        }

        // Some projects keep their parts in the folder of the `meta` file. Every part has an `id`.
        if let Some(folder) = document.path.parent()
            && document.root.text("id").is_some()
        {
            let is_prmd_folder = has_meta_file
                .entry(folder)
                .or_insert_with(|| meta_file_in(disk, folder).is_some());
            if *is_prmd_folder {
                folders.entry(folder).or_default().push(document);
            }
        }
    }
    folders
}

/// The files that `prmd combine` would make into one.
pub struct PrmdSources<'d> {
    pub meta: Option<&'d Document>,
    /// The parts, by the name that each has in the combined file.
    pub parts: FxHashMap<String, &'d Document>,
}

/// Returns the sources that each part and each `meta` file among `documents` belongs to, by its path.
pub fn sources_by_file<'d>(
    documents: &[&'d Document],
    disk: &Disk,
) -> FxHashMap<&'d Path, Arc<PrmdSources<'d>>> {
    let mut by_file = FxHashMap::default();
    for (folder, mut parts) in parts_by_folder(documents.iter().copied(), disk) {
        parts.retain(|part| !is_meta_file(part, folder));
        let meta = documents
            .iter()
            .copied()
            .find(|document| is_meta_file(document, folder));

        let named_parts = parts.iter().map(|&part| (resource_name(part), part));
        let sources = Arc::new(PrmdSources {
            meta,
            parts: named_parts.collect(),
        });
        for document in parts.into_iter().chain(meta) {
            by_file.insert(document.path.as_path(), Arc::clone(&sources));
        }
    }
    by_file
}

/// Returns the folder of parts that `document` belongs to, if its path or its `id` shows it to be
/// a part.
fn folder_of_part(document: &Document) -> Option<&Path> {
    if let Some(folder) = parts_folder(&document.path) {
        return Some(folder);
    }
    match document.root.text("id") {
        Some(id) if id.contains("schemata/") => document.path.parent(),
        _ => None,
    }
}

/// Returns whether `document` has the shape of a file that `prmd combine` has written.
pub fn is_combined(document: &Document) -> bool {
    resource_names(document).next().is_some()
}

/// Returns the names of the resources in a combined file. prmd writes each as a property like
/// `"app": {"$ref": "#/definitions/app"}`.
fn resource_names(combined: &Document) -> impl Iterator<Item = &str> {
    combined
        .root
        .members_of("properties")
        .iter()
        .filter(|property| refers_to_own_definition(property))
        .filter(|property| !is_defined_elsewhere(combined, &property.key))
        .map(|property| &*property.key)
}

/// A root that only refers to its resources' files is no copy of them.
fn is_defined_elsewhere(root: &Document, name: &str) -> bool {
    let definition = root.root.get("definitions").and_then(|all| all.get(name));
    definition.is_some_and(|schema| schema.members().len() == 1 && schema.text("$ref").is_some())
}

fn refers_to_own_definition(property: &Member) -> bool {
    let Some(reference) = property.value.text("$ref") else {
        return false;
    };
    reference.strip_prefix("#/definitions/") == Some(&*property.key)
}

/// Returns the name that `part` has in a combined file: the end of its `id`, or else its file stem.
fn resource_name(part: &Document) -> String {
    let Some(id) = part.root.text("id") else {
        return stem(&part.path);
    };
    let last_segment = id.trim_end_matches('#').rsplit('/').next();
    last_segment.unwrap_or_default().to_owned()
}

/// Returns whether `document` is a `meta` file in or beside the folder of parts `folder`.
fn is_meta_file(document: &Document, folder: &Path) -> bool {
    let parent = document.path.parent();
    stem(&document.path) == "meta" && (parent == Some(folder) || parent == folder.parent())
}

/// A combined file, and the files that it may have been made from.
struct PrmdLayout<'d> {
    combined: &'d Document,
    /// The folder that holds `parts`.
    folder: &'d Path,
    meta: Option<&'d Document>,
    parts: Vec<&'d Document>,
}

impl<'d> PrmdLayout<'d> {
    fn new(
        combined: &'d Document,
        folder: &'d Path,
        parts: &[&'d Document],
        documents: &'d [Document],
    ) -> Self {
        let meta = documents
            .iter()
            .find(|document| is_meta_file(document, folder));
        let parts = parts
            .iter()
            .copied()
            .filter(|document| document.path != combined.path && !is_meta_file(document, folder))
            .collect();

        Self {
            combined,
            folder,
            meta,
            parts,
        }
    }

    /// Returns whether the parts and the combined file describe the same API.
    fn is_one_api(&self) -> bool {
        let is_nearby = match self.combined.path.parent() {
            Some(parent) => self.folder.starts_with(parent),
            None => false,
        };

        // Two versions of an API share their resources too, but not the base URL in `links`.
        let has_same_identity = match self.meta {
            Some(meta) => self.agrees(meta, "links") && (is_nearby || self.agrees(meta, "title")),
            None => is_nearby,
        };
        if !has_same_identity {
            return false;
        }

        // At least half of the resources must have a part.
        self.resources_without_part().len() * 2 <= resource_names(self.combined).count()
    }

    /// Returns whether `meta` and the combined file have the same value for `key`. An empty list
    /// is the same as no value.
    fn agrees(&self, meta: &Document, key: &str) -> bool {
        match (meta.root.get(key), self.combined.root.get(key)) {
            (Some(a), Some(b)) => a.is_same(b),
            (Some(only), None) | (None, Some(only)) => only.is_array() && only.items().is_empty(),
            (None, None) => true,
        }
    }

    fn resources_without_part(&self) -> Vec<&str> {
        let in_parts: IndexSet<_> = self.parts.iter().map(|part| resource_name(part)).collect();
        resource_names(self.combined)
            .filter(|name| !in_parts.contains(*name))
            .collect()
    }

    /// The combined file is preferred if there is no `meta` file and it holds all the parts.
    fn prefers_combined_file(&self) -> bool {
        if self.meta.is_some() {
            return false;
        }
        let in_combined: IndexSet<_> = resource_names(self.combined).collect();
        self.parts
            .iter()
            .all(|part| in_combined.contains(resource_name(part).as_str()))
    }

    fn report_combined_file_kept(&self, folder: &str) -> Diagnostic {
        let message = format!(
            "this file is read in place of its parts in {folder}/, which have no `meta` file"
        );
        self.report(Severity::Note, message)
    }

    fn report_parts_kept(&self, folder: &str) -> Diagnostic {
        let message =
            format!("the parts in {folder}/ are read in place of this file, which combines them");

        let lost = self.resources_without_part();
        if lost.is_empty() {
            return self.report(Severity::Note, message);
        }
        let message = format!("{message}; they lack its `{}`", lost.join("`, `"));
        self.report(Severity::Warning, message)
    }

    fn report(&self, severity: Severity, message: String) -> Diagnostic {
        Diagnostic::new(severity, Code::CombinedSchema, message)
            .at(self.combined.at(Span::default()))
            .help("to choose, name only one of the two in `schemas`")
    }
}
