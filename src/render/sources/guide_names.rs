//! Decides which page each guide becomes.
//!
//! All guide pages are in one folder, so that a relative link means the same on each of them. A guide
//! is named after its file, without a number in front. Where files share a name, the folders that tell
//! them apart are put in front of it. A `README` or `index` in a subfolder is named after the folder.
//!
//! ```text
//! file in guides/      page                      alias
//! 01-intro.md          guides/intro.html
//! billing/README.md    guides/billing.html       guides/readme.html
//! cli/setup.md         guides/cli-setup.html     guides/setup.html
//! web/setup.md         guides/web-setup.html     guides/setup-2.html
//! ```

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::config::Config;
use crate::load::paths;
use crate::util::text::{UniqueNames, is_reserved_on_windows, slug};

/// What a guide is called.
#[derive(Default)]
pub struct GuideName {
    /// The name of the file, or of the folder that the file introduces. A guide without a title gets
    /// its title from this.
    pub fallback_title: String,
    /// The path of the guide's page in the site.
    pub page: String,
    /// The page that the file's name alone gives, if that differs from `page`. It is published too,
    /// because readers have links to it.
    pub alias: Option<String>,
}

/// Returns a name for each of the guides at `files`, in the same order.
pub fn assign(files: &[&Path], config: &Config) -> Vec<GuideName> {
    // The names without folders are claimed first, so that a name with folders never takes one of them.
    let mut taken = UniqueNames::default();
    let mut plain_pages = Vec::with_capacity(files.len());
    for file in files {
        plain_pages.push(claim_page(&base_name(file), &mut taken));
    }

    let common_folders = common_folders(files);
    let mut names = Vec::with_capacity(files.len());
    for (file, plain_page) in files.iter().zip(plain_pages) {
        let base_name = base_name(file);
        let common_folder = common_folders[&page_slug(&base_name)];

        let mut parts = distinguishing_folders(file, common_folder, config);
        if parts.is_empty() {
            names.push(GuideName {
                fallback_title: base_name,
                page: plain_page,
                alias: None,
            });
            continue;
        }

        if !is_index(file) {
            parts.push(base_name);
        }
        let page = claim_page(&parts.join(" "), &mut taken);
        names.push(GuideName {
            fallback_title: parts.pop().unwrap_or_default(),
            page,
            alias: Some(plain_page),
        });
    }
    names
}

/// Returns the path of a page for `name` that no other guide has.
fn claim_page(name: &str, taken: &mut UniqueNames) -> String {
    let unique_slug = taken.claim(&page_slug(name), "-");
    format!("guides/{unique_slug}.html")
}

/// Returns, for each slug, the deepest folder that holds all the files whose names give that slug.
fn common_folders<'f>(files: &[&'f Path]) -> FxHashMap<String, &'f Path> {
    let mut folders = FxHashMap::default();
    for file in files {
        let slug = page_slug(&base_name(file));
        let folder = folders.entry(slug).or_insert(parent_of(file));
        if let Some(common) = folder
            .ancestors()
            .find(|ancestor| file.starts_with(ancestor))
        {
            *folder = common;
        }
    }
    folders
}

/// Returns the names of the folders between `common_folder` and `file`, which tell the file from others
/// of its name. For an index that needs none, returns the name of the subfolder that it introduces.
fn distinguishing_folders(file: &Path, common_folder: &Path, config: &Config) -> Vec<String> {
    let folder = parent_of(file);
    let is_top_folder =
        folder == config.root || config.guides.iter().any(|selector| selector.base == folder);
    let introduces_folder = folder == common_folder && is_index(file) && !is_top_folder;

    let base = if introduces_folder {
        parent_of(folder)
    } else {
        common_folder
    };
    let Ok(subfolders) = folder.strip_prefix(base) else {
        return Vec::new();
    };
    subfolders
        .iter()
        .map(|name| strip_folder_number(&name.to_string_lossy()).to_owned())
        .collect()
}

fn parent_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn is_index(file: &Path) -> bool {
    matches!(base_name(file).to_lowercase().as_str(), "readme" | "index")
}

/// Returns a file's name without its extension and without a number that only orders it.
fn base_name(file: &Path) -> String {
    let stem = paths::stem(file);
    let after_digits = stem.trim_start_matches(|c: char| c.is_ascii_digit());

    match after_digits.strip_prefix(['-', '_', '.', ' ']) {
        Some(name) if !name.is_empty() => name.to_owned(),
        _ => stem,
    }
}

/// Removes a number that only orders a folder. A number that is part of a version or a date stays.
fn strip_folder_number(folder: &str) -> &str {
    let after_digits = folder.trim_start_matches(|c: char| c.is_ascii_digit());

    match after_digits.strip_prefix(['-', '_', ' ']) {
        Some(name) if name.starts_with(char::is_alphabetic) => name,
        _ => folder,
    }
}

/// Returns `name` as a slug that can be a file's name on every system.
fn page_slug(name: &str) -> String {
    let slug = slug(name);
    if slug.is_empty() {
        "guide".to_owned()
    } else if is_reserved_on_windows(&slug) {
        format!("{slug}-guide")
    } else {
        slug
    }
}
