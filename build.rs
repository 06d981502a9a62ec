//! Prepares the files that are embedded in the binary.

#[path = "src/render/sources/minify.rs"]
mod minify;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    // Embedded folders are invisible to Cargo. Without this, a new template would not reach the binary.
    for folder in ["templates", "themes", "starter"] {
        println!("cargo::rerun-if-changed={folder}");
    }

    let out_dir = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    let minified = PathBuf::from(out_dir).join("minified");
    if minified.exists() {
        fs::remove_dir_all(&minified)?;
    }
    minify_folder(Path::new("themes"), &minified)
}

/// Writes each style sheet and script in `source` to the same path in `target`, minified.
fn minify_folder(source: &Path, target: &Path) -> io::Result<()> {
    fs::create_dir_all(target)?;
    for entry in fs::read_dir(source)? {
        let entry = entry?;
        let from = entry.path();
        let to = target.join(entry.file_name());

        match from.extension().and_then(|extension| extension.to_str()) {
            _ if from.is_dir() => minify_folder(&from, &to)?,
            Some("css") => fs::write(to, minify::minify_style(&fs::read_to_string(from)?))?,
            Some("js") => fs::write(to, minify::minify_script(&fs::read_to_string(from)?))?,
            _ => {}
        }
    }
    Ok(())
}
