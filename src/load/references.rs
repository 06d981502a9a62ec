//! Finds the files that some documents refer to, before any of them is read as a schema.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::{Document, Node, paths};
use crate::util::uri::{percent_decoded, scheme};

/// Reads the file at a path, unless a reference may not reach it or it does not parse.
pub type ReadFile<'r> = &'r dyn Fn(&Path) -> Option<Document>;

/// Returns the paths that the references in `documents` name, directly or through other files.
pub fn referenced_files(documents: &[&Document], read: ReadFile) -> FxHashSet<PathBuf> {
    let mut pending = Vec::new();
    for document in documents {
        collect_paths(document, &document.root, &mut pending);
    }

    let searched: FxHashSet<_> = documents.iter().map(|document| &document.path).collect();
    let mut found = FxHashSet::default();
    while let Some(path) = pending.pop() {
        if found.contains(&path) {
            continue;
        }
        if !searched.contains(&path)
            && let Some(document) = read(&path)
        {
            collect_paths(&document, &document.root, &mut pending);
        }
        found.insert(path);
    }
    found
}

/// Returns the file that `reference` in `document` names, unless it is a URL or only a fragment.
pub fn file_of_reference(document: &Document, reference: &str) -> Option<PathBuf> {
    let address = reference.trim().split('#').next()?;
    if address.is_empty() || scheme(address).is_some() {
        return None;
    }
    let folder = document.path.parent()?;
    Some(paths::absolute(folder, percent_decoded(address)))
}

fn collect_paths(document: &Document, node: &Node, found: &mut Vec<PathBuf>) {
    if let Some(reference) = node.text("$ref") {
        found.extend(file_of_reference(document, reference));
    }
    if let Some(discriminator) = node.get("discriminator") {
        for entry in discriminator.members_of("mapping") {
            let reference = entry.value.as_str().unwrap_or_default();
            found.extend(file_of_reference(document, reference));
        }
    }

    for member in node.members() {
        collect_paths(document, &member.value, found);
    }
    for item in node.items() {
        collect_paths(document, item, found);
    }
}
