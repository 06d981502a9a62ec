//! The files that an API was read from.

use std::path::PathBuf;

use crate::api::Api;
use crate::load::{SCHEMA_EXTENSIONS, paths};

/// The files of a project that a diff depends on.
pub struct ProjectInputs {
    /// The project's folder.
    pub root: PathBuf,
    pub config_file: Option<PathBuf>,
    /// The schema files and the configuration file, each once.
    pub files: Vec<PathBuf>,
}

impl ProjectInputs {
    pub fn of(api: &Api) -> Self {
        let config = api.config();
        let config_file = config.document.as_ref().map(|file| file.path.clone());

        let sources = api.site.sources.iter();
        let mut files: Vec<_> = sources
            .map(|source| paths::absolute(&config.root, &source.name))
            .collect();
        files.extend(config_file.clone());
        files.sort();
        files.dedup();

        Self {
            root: config.root.clone(),
            config_file,
            files,
        }
    }

    /// Returns the extensions of the files that an older state of the project may need.
    pub fn extensions(&self) -> Vec<&str> {
        let files = self.files.iter();
        let mut extensions: Vec<_> = files
            .filter_map(|file| file.extension()?.to_str())
            .collect();
        extensions.extend_from_slice(SCHEMA_EXTENSIONS);
        extensions.push("toml");
        extensions.sort_unstable();
        extensions.dedup();
        extensions
    }
}
