//! The settings that the command line, or a program that uses the library, puts over the file's.

use std::path::{Path, PathBuf};

use super::{DEFAULT_SCHEMAS, Versions, file};
use crate::load::{
    Document, FileFilter, FileSearch, SCHEMA_EXTENSIONS, Selector, USUAL_OPENAPI_GLOBS, paths,
};

/// The caller's settings. Their paths are relative to `folder`.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// The working folder. An empty path stands for the current one.
    pub folder: PathBuf,
    /// The configuration file, if it is not to be searched for.
    pub config: Option<PathBuf>,
    pub package: Option<String>,
    pub version: Option<String>,
    /// Whether `version` is built as a part of the site with all versions, and not on its own.
    pub is_part_of_versioned_site: bool,
    /// Whether `schemas` is one side of a diff, and so may be the name or the schemas of a version.
    pub may_name_a_version: bool,
    pub schemas: Vec<String>,
    pub destination: Option<PathBuf>,
    pub api_url: Option<String>,
}

impl Overrides {
    /// Returns `folder` as an absolute path, with its symbolic links followed.
    pub fn canonical_folder(&self) -> PathBuf {
        // `absolute` refuses an empty path.
        let folder = Path::new(".").join(&self.folder);
        paths::canonical(&std::path::absolute(folder).unwrap_or_default())
    }

    /// Uses `path` as the project if it holds a configuration file. Otherwise its default schema
    /// folders and its OpenAPI document are the schemas, or without such folders, `path` itself is.
    pub fn set_project_or_schemas(&mut self, path: &str) {
        let folder = paths::absolute(&self.canonical_folder(), path);
        self.may_name_a_version = true;
        self.schemas.clear();

        if let Some(config_file) = file::directly_in(&folder) {
            self.config = Some(config_file);
            return;
        }

        for name in DEFAULT_SCHEMAS {
            if folder.join(name).is_dir() {
                self.schemas.push(format!("{path}/{name}"));
            }
        }
        if self.schemas.is_empty() {
            self.schemas.push(path.to_owned());
            return;
        }

        // The default folders may hold only the fragments of an OpenAPI document.
        for glob in USUAL_OPENAPI_GLOBS {
            if matches_a_file(&folder, glob) {
                self.schemas.push(format!("{path}/{glob}"));
            }
        }
    }

    /// Returns a copy in which `schemas`, if it names a version of `document`, has become `version`.
    pub(super) fn resolve_version_name(&self, document: Option<&Document>) -> Self {
        let mut resolved = self.clone();
        if self.may_name_a_version
            && let Some(document) = document
            && let Some(path) = self.schemas.first()
            && let Some(name) = Versions::find_by_name_or_schemas(document, path)
        {
            resolved.version = Some(name);
            resolved.schemas.clear();
        }
        resolved
    }
}

fn matches_a_file(folder: &Path, glob: &str) -> bool {
    let Ok(selector) = Selector::new(folder, glob, None) else {
        return false;
    };
    let search = FileSearch {
        selector,
        wanted: FileFilter::Extensions(SCHEMA_EXTENSIONS),
        skipped: Vec::new(),
    };
    !search.run().files.is_empty()
}
