//! The manifest: the list of the files that builds have written to an output folder, and may therefore remove.
//!
//! ```json
//! {"version": 1, "files": ["assets/theme-0123456789.css", "index.html"]}
//! ```

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use super::filesystem::regular_file;
use crate::diagnostic::{Code, Diagnostic};
use crate::hooks::pretty_json;
use crate::load::paths::stays_inside;
use crate::util::site_files::MANIFEST_FILE;

pub const NAME: &str = MANIFEST_FILE;
const VERSION: u64 = 1;

/// Returns the names that the manifest in `folder` lists. The only error is a manifest of a later version.
///
/// A manifest that is missing or cannot be read lists nothing, so nothing is removed.
pub fn read(folder: &Path) -> Result<BTreeSet<String>, Diagnostic> {
    let manifest = read_json(folder).unwrap_or_default();

    if manifest["version"]
        .as_u64()
        .is_some_and(|version| version > VERSION)
    {
        let message = format!(
            "{} was written by a later version of hyperdocs",
            folder.display()
        );
        let help = format!("upgrade, or remove {NAME} from it");
        return Err(Diagnostic::error(Code::UnsafeOutput, message).help(help));
    }

    let Some(entries) = manifest["files"].as_array() else {
        return Ok(BTreeSet::new());
    };
    let names = entries
        .iter()
        .filter_map(Value::as_str)
        .filter(|name| is_valid_entry(name));
    Ok(names.map(str::to_owned).collect())
}

fn read_json(folder: &Path) -> Option<Value> {
    let path = regular_file(folder, NAME)?;
    let bytes = fs::read(path).ok()?;
    serde_json::from_slice(&bytes).ok()
}

/// Returns whether a build could have written `name`. Anyone can edit the manifest, so other names are ignored.
fn is_valid_entry(name: &str) -> bool {
    let is_protected =
        |part: &str| part.eq_ignore_ascii_case(".git") || part.starts_with(".hyperdocs");
    stays_inside(name) && !name.split('/').any(is_protected)
}

/// Returns the content of a manifest that lists `files`.
pub fn to_bytes(files: &BTreeSet<String>) -> Vec<u8> {
    let manifest = json!({"version": VERSION, "files": files});
    let text = pretty_json(&manifest) + "\n";
    text.into_bytes()
}
