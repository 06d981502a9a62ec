//! The list of the files that builds have written to an output folder, and may therefore remove.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use crate::diagnostic::{Code, Diagnostic};
use crate::load::paths::stays_inside;

pub const NAME: &str = ".hyperdocs-manifest.json";
const VERSION: u64 = 1;

/// Anyone can edit the manifest, so a name that no build could have written is ignored.
/// So is a manifest that cannot be read: then nothing is removed.
pub fn read(folder: &Path) -> Result<BTreeSet<String>, Diagnostic> {
    let bytes = super::folder::plain_file(folder, NAME)
        .and_then(|path| std::fs::read(path).ok())
        .unwrap_or_default();
    let manifest: Value = serde_json::from_slice(&bytes).unwrap_or_default();
    if manifest["version"]
        .as_u64()
        .is_some_and(|version| version > VERSION)
    {
        let error = Diagnostic::error(
            Code::UnsafeOutput,
            format!(
                "{} was written by a later version of hyperdocs",
                folder.display()
            ),
        );
        return Err(error.help(format!("upgrade, or remove {NAME} from it")));
    }
    let is_ours = |name: &&str| {
        stays_inside(name)
            && !name
                .split('/')
                .any(|part| part.eq_ignore_ascii_case(".git") || part.starts_with(".hyperdocs"))
    };
    Ok(manifest["files"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str)
        .filter(is_ours)
        .map(str::to_owned)
        .collect())
}

pub fn text(files: &BTreeSet<String>) -> Vec<u8> {
    (crate::hooks::pretty(&json!({"version": VERSION, "files": files})) + "\n").into_bytes()
}
