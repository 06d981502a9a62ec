//! Reads the user's files that are published unchanged.

use std::path::{Path, PathBuf};

use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::{Disk, Document, FileFilter, SCHEMA_EXTENSIONS, is_openapi, is_schema, paths};
use crate::model::Site;
use crate::schema::{holds_a_private_mark, holds_an_extension_mark};

/// A file that the `static` setting selects.
pub struct StaticFile {
    /// The file's path in the project.
    pub path: PathBuf,
    /// The file's path in the site.
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Reads all static files. A folder's content goes to the root of the site, and so does a single file.
pub fn read(disk: &Disk, config: &Config, diagnostics: &mut Vec<Diagnostic>) -> Vec<StaticFile> {
    let mut files = Vec::new();
    for selector in &config.static_files {
        let selectors = std::slice::from_ref(selector);
        for path in config.files(disk, selectors, FileFilter::Everything, diagnostics) {
            let name = name_in_site(&path, &selector.base);
            if !paths::stays_inside(&name) {
                diagnostics.push(unsafe_name(&name));
            }

            if let Some(bytes) = read_bytes(disk, config, &path, diagnostics) {
                files.push(StaticFile { path, name, bytes });
            }
        }
    }
    files
}

/// Returns the content of a file, or reports why it cannot be read.
pub fn read_bytes(
    disk: &Disk,
    config: &Config,
    path: &Path,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<u8>> {
    match disk.read_bytes(path, &config.name_of(path)) {
        Ok(bytes) => Some(bytes),
        Err(error) => {
            diagnostics.push(error);
            None
        }
    }
}

/// Returns where `file` goes in the site. `selected` is the folder or file that `static` names.
fn name_in_site(file: &Path, selected: &Path) -> String {
    let base = if file == selected {
        file.parent().unwrap_or(file)
    } else {
        selected
    };
    paths::relative(base, file)
}

fn unsafe_name(name: &str) -> Diagnostic {
    let message = format!("the static file `{name}` has a name that not every host can serve");
    Diagnostic::error(Code::UnsafeOutput, message).help("rename it without `:` and `\\`")
}

/// Whether `path` is a schema with private parts, whether or not the site is made from it.
pub fn has_private_parts(path: &Path, site: &Site, disk: &Disk, config: &Config) -> bool {
    let is_known = site
        .files_with_private_parts
        .iter()
        .any(|known| paths::canonical(known) == paths::canonical(path));
    if is_known {
        return true;
    }
    if path.extension().is_some() && !paths::has_extension(path, SCHEMA_EXTENSIONS) {
        return false;
    }

    let Ok(document) = Document::read(disk, &config.root, path, &mut Vec::new()) else {
        return false;
    };
    let root = &document.root;
    if is_schema(root) {
        return holds_a_private_mark(root);
    }
    // A piece of an OpenAPI document, such as one path, does not say what it is.
    holds_an_extension_mark(root) || (is_openapi(root) && holds_a_private_mark(root))
}

/// Adds a note for each static file that is a schema with private parts.
pub fn report_private_parts(
    files: &[StaticFile],
    site: &Site,
    disk: &Disk,
    config: &Config,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for file in files {
        if paths::has_extension(&file.path, SCHEMA_EXTENSIONS)
            && has_private_parts(&file.path, site, disk, config)
        {
            let name = config.name_of(&file.path);
            let message = format!("`static` publishes {name} as it is, with its private parts");
            let note = Diagnostic::new(Severity::Note, Code::PublishedPrivate, message)
                .help("publish `docs export openapi` instead, which has none");
            diagnostics.push(note);
        }
    }
}
