//! The user's files that are published as they are.

use std::path::{Path, PathBuf};

use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Disk, Wanted, paths};

pub struct StaticFile {
    pub path: PathBuf,
    /// Its path in the site.
    pub name: String,
    pub bytes: Vec<u8>,
}

pub fn read_bytes(disk: &Disk, config: &Config, path: &Path, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<u8>> {
    disk.file(path, &config.name_of(path)).map_err(|error| diagnostics.push(error)).ok()
}

/// A folder's content goes to the root of the site, and so does a single file.
pub fn read(disk: &Disk, config: &Config, diagnostics: &mut Vec<Diagnostic>) -> Vec<StaticFile> {
    let mut files = Vec::new();
    for selector in &config.static_files {
        for path in config.files(disk, std::slice::from_ref(selector), Wanted::Everything, diagnostics) {
            let base = if path == selector.base { path.parent().unwrap_or(&path) } else { &selector.base };
            let name = paths::relative(base, &path);
            if !paths::stays_inside(&name) {
                let error = Diagnostic::error(
                    Code::UnsafeOutput,
                    format!("the static file `{name}` has a name that not every host can serve"),
                );
                diagnostics.push(error.help("rename it without `:` and `\\`"));
            }
            files.extend(read_bytes(disk, config, &path, diagnostics).map(|bytes| StaticFile { path, name, bytes }));
        }
    }
    files
}
