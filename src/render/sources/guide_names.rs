//! Which page each guide becomes. All are in one folder, so a relative link means the same in each.

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::config::Config;
use crate::load::paths;
use crate::util::text::{Names, is_reserved_on_windows, slug};

/// What a guide is called.
#[derive(Default)]
pub struct GuideName {
    /// What stands in for a title: the name of the file, or of the folder that it introduces.
    pub words: String,
    pub page: String,
    /// The page that its file's name alone gives, where that is another. Readers have links to it.
    pub alias: Option<String>,
}

/// The name of each of the guides at `files`.
pub fn of(files: &[&Path], config: &Config) -> Vec<GuideName> {
    let mut pages = Names::default();
    let plain_names: Vec<_> = files
        .iter()
        .map(|file| pages.claim(&page_name(&file_name(file)), "-"))
        .collect();
    let shared = shared_folders(files);
    let name = |(file, plain_name): (&&Path, String)| {
        let own = file_name(file);
        let mut parts = telling_folders(file, shared[&page_name(&own)], config);
        if parts.is_empty() {
            return GuideName {
                words: own,
                page: page(&plain_name),
                alias: None,
            };
        }
        parts.extend((!is_index(file)).then_some(own));
        let name = pages.claim(&page_name(&parts.join(" ")), "-");
        GuideName {
            words: parts.pop().unwrap_or_default(),
            page: page(&name),
            alias: Some(page(&plain_name)),
        }
    };
    files.iter().zip(plain_names).map(name).collect()
}

/// For each name, the deepest folder that holds all the files that have it.
fn shared_folders<'f>(files: &[&'f Path]) -> FxHashMap<String, &'f Path> {
    let mut shared = FxHashMap::default();
    for file in files {
        let folder = shared
            .entry(page_name(&file_name(file)))
            .or_insert(folder_of(file));
        *folder = folder
            .ancestors()
            .find(|above| file.starts_with(above))
            .unwrap_or(folder);
    }
    shared
}

/// The folders that set `file` apart from others of its name, else the one that it introduces.
fn telling_folders(file: &Path, shared: &Path, config: &Config) -> Vec<String> {
    let folder = folder_of(file);
    let is_top =
        folder == config.root || config.guides.iter().any(|selector| selector.base == folder);
    let above = if folder == shared && is_index(file) && !is_top {
        folder_of(folder)
    } else {
        shared
    };
    let below = folder.strip_prefix(above).into_iter().flatten();
    below
        .map(|name| without_order(&name.to_string_lossy()).to_owned())
        .collect()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn is_index(file: &Path) -> bool {
    matches!(file_name(file).to_lowercase().as_str(), "readme" | "index")
}

fn file_name(file: &Path) -> String {
    let stem = paths::stem(file);
    let rest = stem.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.strip_prefix(['-', '_', '.', ' '])
        .filter(|name| !name.is_empty())
        .unwrap_or(&stem)
        .to_owned()
}

/// A number in front of a folder's name only orders, unless it is part of a version or a date.
fn without_order(folder: &str) -> &str {
    let rest = folder
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .strip_prefix(['-', '_', ' ']);
    rest.filter(|name| name.starts_with(char::is_alphabetic))
        .unwrap_or(folder)
}

fn page_name(name: &str) -> String {
    match slug(name) {
        slug if slug.is_empty() => "guide".to_owned(),
        slug if is_reserved_on_windows(&slug) => format!("{slug}-guide"),
        slug => slug,
    }
}

fn page(name: &str) -> String {
    format!("guides/{name}.html")
}
