//! Finds and parses the configuration file.

use std::path::{Path, PathBuf};

use super::{FILE_NAME, PACKAGE_JSON_KEY};
use crate::diagnostic::Diagnostic;
use crate::load::{Disk, Document, paths};

pub const PACKAGE_JSON: &str = "package.json";

/// Returns the first of these that there is: the file `named` by the user, the nearest
/// `docs-config.toml` in or above `folder`, and the nearest `package.json` with our key.
pub fn find(
    disk: &Disk,
    folder: &Path,
    named: Option<&Path>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Option<Document>, Diagnostic> {
    if let Some(named) = named {
        let path = paths::absolute(folder, named);
        return read(disk, folder, &path, warnings).map(Some);
    }

    for ancestor in folder.ancestors() {
        let path = ancestor.join(FILE_NAME);
        if exists(disk, folder, &path) {
            return read(disk, folder, &path, warnings).map(Some);
        }
    }

    for ancestor in folder.ancestors() {
        let path = ancestor.join(PACKAGE_JSON);
        if !exists(disk, folder, &path) {
            continue;
        }

        // A package.json that does not mention our key is ignored, even if it is broken.
        if let Ok(source) = disk.read_text(&path, PACKAGE_JSON)
            && mentions_our_key(&source.text)
        {
            let document = read(disk, folder, &path, &mut Vec::new())?;
            if document.root.get(PACKAGE_JSON_KEY).is_some() {
                return Ok(Some(document));
            }
        }
    }
    Ok(None)
}

/// Returns the path of the configuration file in `folder` itself, without looking above it.
pub fn directly_in(folder: &Path) -> Option<PathBuf> {
    let config_file = folder.join(FILE_NAME);
    if config_file.is_file() {
        return Some(config_file);
    }

    let package_json = folder.join(PACKAGE_JSON);
    match std::fs::read_to_string(&package_json) {
        Ok(text) if mentions_our_key(&text) => Some(package_json),
        _ => None,
    }
}

fn read(
    disk: &Disk,
    working_folder: &Path,
    path: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Document, Diagnostic> {
    let project_root = path.parent().unwrap_or(working_folder);
    Document::read(disk, project_root, path, warnings)
}

/// Tests for a file. Only a test in the working folder goes through `disk` and so is watched,
/// because the folders above it are busy with other things.
fn exists(disk: &Disk, working_folder: &Path, path: &Path) -> bool {
    if path.parent() == Some(working_folder) {
        disk.is_file(path)
    } else {
        path.is_file()
    }
}

pub fn mentions_our_key(package_json: &str) -> bool {
    package_json.contains(&format!("\"{PACKAGE_JSON_KEY}\""))
}
