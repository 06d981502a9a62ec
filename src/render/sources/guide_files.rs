//! The files of the guides.

use std::path::PathBuf;

use crate::config::Config;
use crate::diagnostic::Diagnostic;
use crate::load::{Disk, Wanted, paths};
use crate::text::{Names, slug};

pub const EXTENSIONS: &[&str] = &["md", "markdown"];

pub struct GuideFile {
    pub path: PathBuf,
    pub page: String,
}

/// A number in front of a name only orders the files.
pub fn name_of(path: &std::path::Path) -> String {
    let stem = paths::stem(path);
    let rest = stem.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.strip_prefix(['-', '_', '.', ' ']).filter(|name| !name.is_empty()).unwrap_or(&stem).to_owned()
}

pub fn find(disk: &Disk, config: &Config, diagnostics: &mut Vec<Diagnostic>) -> Vec<GuideFile> {
    let mut names = Names::default();
    let file = |path: PathBuf| {
        let name = Some(slug(&name_of(&path))).filter(|name| !name.is_empty());
        GuideFile { page: format!("guides/{}.html", names.claim(name.as_deref().unwrap_or("guide"), "-")), path }
    };
    config.files(disk, &config.guides, Wanted::Extensions(EXTENSIONS), diagnostics).into_iter().map(file).collect()
}
