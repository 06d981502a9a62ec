//! Starts a project, or copies out the built-in theme. Nothing that the user wrote is overwritten.
//!
//! - `scaffold.rs`: writing a file unless it exists, and the record of what was written.
//! - `discovery.rs`: which files and folders the new configuration lists.
//! - `starter.rs`: the text of the configuration and of the editor's settings.
//! - `mod.rs`: the two commands.

mod discovery;
mod scaffold;
mod starter;

use std::fs;
use std::path::Path;

pub use scaffold::Scaffold;
use scaffold::is_empty_file;

use crate::config::{self, DEFAULT_THEME_FOLDER};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::editor::{EditorSchema, editor_schema};
use crate::load::paths;
use crate::render::{BUILT_IN_TEMPLATES, default_theme_files};

/// Writes a configuration for the schemas in `folder`, a first schema if there is none, and what an editor
/// needs to complete both. A second call writes what the first has left out or left empty.
pub fn init_project(folder: impl AsRef<Path>) -> Result<Scaffold, Diagnostics> {
    let folder = std::path::absolute(folder.as_ref().join("."))
        .map_err(|error| Diagnostic::io("find", "the current folder", &error))?;
    let folder = paths::canonical(&folder);
    let mut scaffold = Scaffold::default();

    if let Some(name) = handwritten_configuration(&folder) {
        scaffold.kept.push(name.into());
        return Ok(scaffold);
    }

    let places = discovery::find_schemas(&folder)?;
    let config = starter::configuration(&places);
    scaffold.write_or_mend(&folder, config::FILE_NAME, &config)?;

    // A configuration that the user has edited may list schemas that are not in this folder.
    let is_unedited = read_text(&folder, config::FILE_NAME) == config;
    let needs_a_schema = places.documented.is_empty() && is_unedited;
    if needs_a_schema || is_empty_file(&folder.join(starter::SCHEMA_FILE)) {
        scaffold.write_or_mend(&folder, starter::SCHEMA_FILE, starter::SCHEMA)?;
    }

    let config_schema = editor_schema(EditorSchema::Config);
    scaffold.write_or_mend(&folder, starter::CONFIG_SCHEMA_FILE, &config_schema)?;
    let keywords_schema = editor_schema(EditorSchema::Keywords);
    scaffold.write_or_mend(&folder, starter::KEYWORDS_SCHEMA_FILE, &keywords_schema)?;
    let settings = starter::editor_settings(&folder, &places);
    scaffold.write_or_mend(&folder, starter::EDITOR_SETTINGS_FILE, &settings)?;
    Ok(scaffold)
}

/// Returns the name of the file that has the settings of `folder`, unless `docs init` wrote it.
fn handwritten_configuration(folder: &Path) -> Option<&'static str> {
    let path = folder.join(config::FILE_NAME);
    if path.exists() && !is_empty_file(&path) {
        if starter::is_from_init(&read_text(folder, config::FILE_NAME)) {
            return None;
        }
        return Some(config::FILE_NAME);
    }

    // A new file would take the place of the settings in package.json.
    if config::mentions_our_key(&read_text(folder, config::PACKAGE_JSON)) {
        return Some(config::PACKAGE_JSON);
    }
    None
}

/// Returns the text of a file, or an empty text if the file cannot be read.
fn read_text(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap_or_default()
}

/// Copies the default theme and the built-in templates to `docs-theme` in `folder`, where builds find them.
///
/// An empty file is kept like any other, because emptying a template is the way to turn it off.
pub fn init_templates(folder: impl AsRef<Path>) -> Result<Scaffold, Diagnostics> {
    let folder = folder.as_ref();
    let theme = Path::new(DEFAULT_THEME_FOLDER);
    let mut scaffold = Scaffold::default();

    for (path, content) in default_theme_files() {
        // The user may have this file at the top of the theme, where it has the same effect.
        let flat_copy = theme.join(Path::new(&path).file_name().unwrap_or_default());
        if folder.join(&flat_copy).is_file() {
            scaffold.kept.push(flat_copy);
        } else {
            scaffold.write(folder, theme.join(path), content)?;
        }
    }
    for template in BUILT_IN_TEMPLATES.files() {
        let path = theme.join("templates").join(template.path());
        scaffold.write(folder, path, template.contents())?;
    }
    Ok(scaffold)
}
