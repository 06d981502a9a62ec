//! The names and the text of the files that `docs init` writes.

use std::path::Path;

use serde_json::{Value, json};

use super::discovery::SchemaPlaces;
use crate::load::paths;

pub const SCHEMA: &str = include_str!("../../starter/note.json");
pub const SCHEMA_FILE: &str = "schemas/note.json";
/// These two are hidden, so that no search takes them for the API's schemas.
pub const CONFIG_SCHEMA_FILE: &str = ".hyperdocs/config.schema.json";
pub const KEYWORDS_SCHEMA_FILE: &str = ".hyperdocs/keywords.schema.json";
pub const EDITOR_SETTINGS_FILE: &str = ".vscode/settings.json";

const CONFIG: &str = include_str!("../../starter/docs-config.toml");
const SCHEMA_FOLDER: &str = "schemas";
/// The line of `CONFIG` that lists `SCHEMA_FOLDER`.
const SCHEMAS_LINE: &str = "schemas = [\"schemas\"]";

/// Returns whether a configuration has the first line that `docs init` gives it.
pub fn is_from_init(configuration: &str) -> bool {
    configuration.lines().next() == CONFIG.lines().next()
}

/// Returns the text of a configuration that lists `places`.
pub fn configuration(places: &SchemaPlaces) -> String {
    let mut lines = format!("schemas = {}", toml_list(&listed_paths(places)));
    if !places.helpers.is_empty() {
        lines += "\n\n# References need these schemas, but they get no pages.\n";
        lines += &format!("no_docs = {}", toml_list(&places.helpers));
    }
    if !places.passed_over.is_empty() {
        lines += "\n\n# These have schemas too. To document them, add them to `schemas`.\n";
        lines += &format!("# {}", toml_list(&places.passed_over));
    }
    CONFIG.replace(SCHEMAS_LINE, &lines)
}

/// Returns the value of the `schemas` key.
fn listed_paths(places: &SchemaPlaces) -> Vec<String> {
    if places.documented.is_empty() {
        return vec![SCHEMA_FOLDER.to_owned()];
    }
    [places.documented.as_slice(), places.helpers.as_slice()].concat()
}

/// Writes a list of strings. TOML escapes a string as JSON does.
fn toml_list(texts: &[String]) -> String {
    let quoted: Vec<_> = texts
        .iter()
        .map(|text| Value::from(text.as_str()).to_string())
        .collect();
    format!("[{}]", quoted.join(", "))
}

/// Returns settings that make Visual Studio Code complete our keywords in the files at `places`.
pub fn editor_settings(folder: &Path, places: &SchemaPlaces) -> String {
    // An editor has its own schema for OpenAPI, which ours must not replace.
    let listed = if places.is_openapi {
        Vec::new()
    } else {
        listed_paths(places)
    };
    let json_globs = editor_globs(folder, &listed, &["json"]);
    let yaml_globs = editor_globs(folder, &listed, &["yaml", "yml"]);

    let schema = format!("./{KEYWORDS_SCHEMA_FILE}");
    let settings = json!({
        "json.schemas": [{"fileMatch": json_globs, "url": schema}],
        "yaml.schemas": {schema: yaml_globs},
    });
    format!("{settings:#}\n")
}

/// Returns globs for those files at the `listed` paths that have one of `extensions`.
fn editor_globs(folder: &Path, listed: &[String], extensions: &[&str]) -> Vec<String> {
    let mut globs = Vec::new();
    for path in listed {
        if !folder.join(path).is_file() {
            for extension in extensions {
                globs.push(format!("/{path}/**/*.{extension}"));
            }
        } else if paths::has_extension(path.as_ref(), extensions) {
            globs.push(format!("/{path}"));
        }
    }
    globs
}
