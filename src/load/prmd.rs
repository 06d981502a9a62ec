//! prmd's layout: a file for each resource in `schemata/`, a `meta` file beside it, and all of them combined in one.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::paths::stem;
use super::{Disk, Document, Node};
use crate::diagnostic::{Code, Diagnostic, Severity};

const PARTS_FOLDER: &str = "schemata";
const META_FILES: [&str; 3] = ["meta.json", "meta.yml", "meta.yaml"];
/// Where prmd's guides put the parts, and then the combined file.
pub const USUAL_PLACES: [&str; 5] = [
    "schema/schemata",
    "docs/schema/schemata",
    "schema.json",
    "schema/schema.json",
    "docs/schema/schema.json",
];

/// The `schemata` folder that holds `file`.
pub fn parts_folder(file: &Path) -> Option<&Path> {
    file.ancestors()
        .skip(1)
        .find(|folder| folder.ends_with(PARTS_FOLDER))
}

/// The `meta` file beside each `schemata` folder that holds one of `files`.
pub fn meta_files<'f>(disk: &Disk, files: impl Iterator<Item = &'f Path>) -> Vec<PathBuf> {
    let folders: IndexSet<_> = files.filter_map(parts_folder).collect();
    let beside = |folder: &Path| {
        META_FILES
            .iter()
            .map(|name| folder.with_file_name(name))
            .find(|path| disk.is_file(path))
    };
    folders.into_iter().filter_map(beside).collect()
}

/// Whether a `meta` file says anything of an API. It need not look like a schema.
pub fn describes_an_api(meta: &Node) -> bool {
    ["title", "description", "links"]
        .iter()
        .any(|key| meta.get(key).is_some())
}

/// A combined file, and the files that it was made from.
struct Twins<'d> {
    combined: &'d Document,
    folder: &'d Path,
    meta: Option<&'d Document>,
    parts: Vec<&'d Document>,
}

/// Where `documents` hold one API twice, as parts and combined, keeps one form and says which.
pub fn keep_one_form(
    documents: &mut Vec<Document>,
    root: &Path,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let folders: IndexSet<_> = documents
        .iter()
        .filter_map(|document| folder_of_part(document))
        .collect();
    let mut left_out = IndexSet::new();
    for combined in documents
        .iter()
        .filter(|document| !folders.is_empty() && resources_of(document).next().is_some())
    {
        let mut candidates = folders
            .iter()
            .map(|folder| Twins::new(combined, folder, documents));
        let Some(twins) = candidates.find(Twins::are_one_api) else {
            continue;
        };
        let folder = super::paths::relative(root, twins.folder);
        if twins.needs_the_combined_file() {
            left_out.extend(twins.parts.iter().map(|part| part.path.clone()));
            let message = format!(
                "this file is read in place of its parts in {folder}/, which have no `meta` file"
            );
            diagnostics.push(twins.report(Severity::Note, message));
        } else {
            left_out.insert(combined.path.clone());
            diagnostics.push(twins.report_the_parts(&folder));
        }
    }
    documents.retain(|document| !left_out.contains(&document.path));
}

fn folder_of_part(document: &Document) -> Option<&Path> {
    let has_a_parts_id = document
        .root
        .text("id")
        .is_some_and(|id| id.contains("schemata/"));
    parts_folder(&document.path).or(document.path.parent().filter(|_| has_a_parts_id))
}

/// The keys that a combined file has both as a definition and as a property that refers to it.
fn resources_of(combined: &Document) -> impl Iterator<Item = &str> {
    let properties = combined
        .root
        .get("properties")
        .map_or(&[][..], Node::members);
    let own = |key: &str, property: &Node| {
        property
            .text("$ref")?
            .strip_prefix("#/definitions/")
            .map(|name| name == key)
    };
    properties
        .iter()
        .filter(move |member| own(&member.key, &member.value) == Some(true))
        .map(|member| &*member.key)
}

/// What the combined file calls `part`.
fn key_of(part: &Document) -> String {
    let of_id = part
        .root
        .text("id")
        .and_then(|id| id.trim_end_matches('#').rsplit('/').next());
    of_id.map_or_else(|| stem(&part.path), str::to_owned)
}

impl<'d> Twins<'d> {
    fn new(combined: &'d Document, folder: &'d Path, documents: &'d [Document]) -> Self {
        let is_meta = |document: &&Document| {
            stem(&document.path) == "meta"
                && [Some(folder), folder.parent()].contains(&document.path.parent())
        };
        let is_a_part = |document: &&Document| {
            folder_of_part(document) == Some(folder)
                && document.path != combined.path
                && !is_meta(document)
        };
        Self {
            combined,
            folder,
            meta: documents.iter().find(is_meta),
            parts: documents.iter().filter(is_a_part).collect(),
        }
    }

    /// Two versions of an API share their resources too, but not their address.
    fn are_one_api(&self) -> bool {
        let is_beside = self
            .combined
            .path
            .parent()
            .is_some_and(|folder| self.folder.starts_with(folder));
        let agrees = |meta: &Document, key| match (meta.root.get(key), self.combined.root.get(key))
        {
            (Some(own), Some(other)) => own.is_same(other),
            (own, other) => own
                .or(other)
                .is_none_or(|only| only.is_array() && only.items().is_empty()),
        };
        let is_the_same = self.meta.map_or(is_beside, |meta| {
            agrees(meta, "links") && (is_beside || agrees(meta, "title"))
        });
        is_the_same && self.only_combined().len() * 2 <= resources_of(self.combined).count()
    }

    /// The resources that no part has.
    fn only_combined(&self) -> Vec<&str> {
        let keys: IndexSet<_> = self.parts.iter().map(|part| key_of(part)).collect();
        resources_of(self.combined)
            .filter(|key| !keys.contains(*key))
            .collect()
    }

    /// The parts are what people edit. But without a `meta` file only the combined file has the title and the URL.
    fn needs_the_combined_file(&self) -> bool {
        let keys: IndexSet<_> = resources_of(self.combined).collect();
        self.meta.is_none()
            && self
                .parts
                .iter()
                .all(|part| keys.contains(key_of(part).as_str()))
    }

    fn report_the_parts(&self, folder: &str) -> Diagnostic {
        let message =
            format!("the parts in {folder}/ are read in place of this file, which combines them");
        match &self.only_combined()[..] {
            [] => self.report(Severity::Note, message),
            lost => self.report(
                Severity::Warning,
                format!("{message}; they lack its `{}`", lost.join("`, `")),
            ),
        }
    }

    fn report(&self, severity: Severity, message: String) -> Diagnostic {
        Diagnostic::new(severity, Code::CombinedSchema, message)
            .at(self.combined.at((0..0).into()))
            .help("to choose, name only one of the two in `schemas`")
    }
}
