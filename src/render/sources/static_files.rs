//! The user's files that are published as they are.

use std::path::{Path, PathBuf};

use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::{Disk, Document, SCHEMA_EXTENSIONS, Wanted, is_schema, paths};
use crate::model::Site;
use crate::schema::holds_a_private_mark;

pub struct StaticFile {
    pub path: PathBuf,
    /// Its path in the site.
    pub name: String,
    pub bytes: Vec<u8>,
}

pub fn read_bytes(
    disk: &Disk,
    config: &Config,
    path: &Path,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<u8>> {
    disk.file(path, &config.name_of(path))
        .map_err(|error| diagnostics.push(error))
        .ok()
}

/// A folder's content goes to the root of the site, and so does a single file.
pub fn read(disk: &Disk, config: &Config, diagnostics: &mut Vec<Diagnostic>) -> Vec<StaticFile> {
    let mut files = Vec::new();
    for selector in &config.static_files {
        for path in config.files(
            disk,
            std::slice::from_ref(selector),
            Wanted::Everything,
            diagnostics,
        ) {
            let base = if path == selector.base {
                path.parent().unwrap_or(&path)
            } else {
                &selector.base
            };
            let name = paths::relative(base, &path);
            if !paths::stays_inside(&name) {
                let error = Diagnostic::error(
                    Code::UnsafeOutput,
                    format!("the static file `{name}` has a name that not every host can serve"),
                );
                diagnostics.push(error.help("rename it without `:` and `\\`"));
            }
            files.extend(
                read_bytes(disk, config, &path, diagnostics).map(|bytes| StaticFile {
                    path,
                    name,
                    bytes,
                }),
            );
        }
    }
    files
}

/// Whether `path` is a schema with private parts, whether or not the site is made from it.
pub fn has_private_parts(path: &Path, site: &Site, disk: &Disk, config: &Config) -> bool {
    let is_known = || {
        site.files_with_private_parts
            .iter()
            .any(|known| paths::real(known) == paths::real(path))
    };
    let has_marks = || {
        let document = Document::read(disk, &config.root, path, &mut Vec::new());
        document
            .is_ok_and(|document| is_schema(&document.root) && holds_a_private_mark(&document.root))
    };
    is_known() || (paths::has_extension(path, SCHEMA_EXTENSIONS) && has_marks())
}

/// A note for each static file that is a schema with private parts.
pub fn with_private_parts(
    statics: &[StaticFile],
    site: &Site,
    disk: &Disk,
    config: &Config,
) -> Vec<Diagnostic> {
    let note = |file: &StaticFile| {
        let message = format!(
            "`static` publishes {} as it is, with its private parts",
            config.name_of(&file.path)
        );
        Diagnostic::new(Severity::Note, Code::PublishedPrivate, message)
            .help("publish `docs export openapi` instead, which has none")
    };
    let data_files = statics
        .iter()
        .filter(|file| paths::has_extension(&file.path, SCHEMA_EXTENSIONS));
    data_files
        .filter(|file| has_private_parts(&file.path, site, disk, config))
        .map(note)
        .collect()
}
