//! Starting a project. Nothing that exists is overwritten.

use std::collections::BTreeSet;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::config::{self, Config, DEFAULT_THEME_FOLDER};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::editor::{EditorSchema, editor_schema};
use crate::load::{self, Disk, Document, FileFilter, SCHEMA_EXTENSIONS, Selector, paths};
use crate::pipeline::workers::on_workers;
use crate::render::{BUILT_IN_TEMPLATES, default_theme_files};

const CONFIG: &str = include_str!("../starter/docs-config.toml");
const SCHEMA: &str = include_str!("../starter/note.json");
const SCHEMA_FILE: &str = "schemas/note.json";
const SCHEMAS_LINE: &str = "schemas = [\"schemas\"]";
/// Hidden, so that no search takes them for the API's schemas. The starter's files name them.
const CONFIG_SCHEMA_FILE: &str = ".hyperdocs/config.schema.json";
const KEYWORDS_SCHEMA_FILE: &str = ".hyperdocs/keywords.schema.json";

/// What [`init_project`] or [`init_templates`] did. Paths are relative to the folder that they were given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scaffold {
    /// The files that were written.
    pub created: Vec<PathBuf>,
    /// The files that were already there, and were left alone.
    pub kept: Vec<PathBuf>,
}

impl Scaffold {
    fn write(
        &mut self,
        folder: &Path,
        name: impl Into<PathBuf>,
        bytes: &[u8],
    ) -> Result<(), Diagnostic> {
        let name = name.into();
        let path = folder.join(&name);
        let failed = |error| Diagnostic::io("write", path.display(), &error);
        path.parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .map_err(failed)?;
        match std::fs::File::create_new(&path).and_then(|mut file| file.write_all(bytes)) {
            Ok(()) => self.created.push(name),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => self.kept.push(name),
            Err(error) => return Err(failed(error)),
        }
        Ok(())
    }
}

/// Writes a configuration for the schemas in `folder`, a first schema if there is none, and what an editor
/// needs to complete both.
pub fn init_project(folder: impl AsRef<Path>) -> Result<Scaffold, Diagnostics> {
    let folder = &std::path::absolute(folder.as_ref().join("."))
        .map_err(|error| Diagnostic::io("find", "the current folder", &error))?;
    let mut scaffold = Scaffold::default();
    let package = std::fs::read_to_string(folder.join("package.json")).unwrap_or_default();
    let in_package = package
        .contains(&format!("\"{}\"", config::PACKAGE_JSON_KEY))
        .then_some("package.json");
    // A new file would take the place of the settings in package.json.
    if let Some(name) = folder
        .join(config::FILE_NAME)
        .exists()
        .then_some(config::FILE_NAME)
        .or(in_package)
    {
        scaffold.kept.push(name.into());
        return Ok(scaffold);
    }
    let found = on_workers(|| schema_places(folder))?;
    let places: Vec<_> = found
        .iter()
        .map(|place| serde_json::Value::from(place.as_str()).to_string())
        .collect();
    let config = if found.is_empty() {
        CONFIG.to_owned()
    } else {
        CONFIG.replace(SCHEMAS_LINE, &format!("schemas = [{}]", places.join(", ")))
    };
    scaffold.write(folder, config::FILE_NAME, config.as_bytes())?;
    if found.is_empty() {
        scaffold.write(folder, SCHEMA_FILE, SCHEMA.as_bytes())?;
    }
    scaffold.write(
        folder,
        CONFIG_SCHEMA_FILE,
        editor_schema(EditorSchema::Config).as_bytes(),
    )?;
    scaffold.write(
        folder,
        KEYWORDS_SCHEMA_FILE,
        editor_schema(EditorSchema::Keywords).as_bytes(),
    )?;
    scaffold.write(
        folder,
        ".vscode/settings.json",
        editor_settings(folder, found).as_bytes(),
    )?;
    Ok(scaffold)
}

/// Has Visual Studio Code use the schema of our keywords for the files at `places`.
fn editor_settings(folder: &Path, mut places: BTreeSet<String>) -> String {
    places.extend(places.is_empty().then(|| "schemas".to_owned()));
    let globs = |extensions: &[&str]| -> Vec<String> {
        let of_place = |place: &String| match folder.join(place).is_file() {
            true => Vec::from_iter(
                paths::has_extension(place.as_ref(), extensions).then(|| format!("/{place}")),
            ),
            false => extensions
                .iter()
                .map(|extension| format!("/{place}/**/*.{extension}"))
                .collect(),
        };
        places.iter().flat_map(of_place).collect()
    };
    let schema = format!("./{KEYWORDS_SCHEMA_FILE}");
    let settings = serde_json::json!({
        "json.schemas": [{"fileMatch": globs(&["json"]), "url": schema}],
        "yaml.schemas": {schema: globs(&["yaml", "yml"])},
    });
    format!("{settings:#}\n")
}

/// Copies the default theme and the built-in templates to `docs-theme` in `folder`, where builds find them.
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

/// The outermost folders that hold schemas, and the schemas that lie in `root` itself.
fn schema_places(root: &Path) -> BTreeSet<String> {
    let disk = Disk::default();
    let files = disk
        .search(Config::default().search(
            &Selector::path(root),
            FileFilter::Extensions(SCHEMA_EXTENSIONS),
        ))
        .files;
    let read = |path: &PathBuf| Document::read(&disk, root, path, &mut Vec::new()).ok();
    let mut schemas: Vec<_> = files
        .iter()
        .filter_map(read)
        .filter(|document| load::is_schema(&document.root))
        .collect();
    load::prmd::remove_duplicate_form(&mut schemas, root, &mut Vec::new());
    let places: BTreeSet<&Path> = schemas
        .iter()
        .map(|Document { path, .. }| {
            path.parent()
                .filter(|folder| *folder != root)
                .unwrap_or(path)
        })
        .collect();
    let outermost = places.iter().filter(|place| {
        !place
            .ancestors()
            .skip(1)
            .any(|above| places.contains(above))
    });
    outermost
        .map(|place| paths::relative(root, place))
        .collect()
}
