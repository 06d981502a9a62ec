//! Tells what the last build in a folder has documented, without the help of the manifest.
//!
//! Two of a site's files list its content: `llms.txt`, and the search index if the theme has a search.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::filesystem::regular_file;
use super::obstacles::read_page;
use crate::model::href;
use crate::util::recognize;
use crate::util::site_files::SEARCH_PARTS_LINE;

pub const LLMS_TXT: &str = "llms.txt";
const SEARCH_INDEX: &str = "search-index.js";
/// How the entries of a section start in the search index.
const SECTION_ENTRY: &str = ",[[0,\"";

/// The pages and sections that the last build has listed.
#[derive(Default)]
pub struct LastBuild {
    /// The URL of each page, relative to the folder.
    pages: FxHashSet<String>,
    pub has_sections: bool,
}

impl LastBuild {
    /// Reads the lists in `folder`. A folder without a list of ours has no pages.
    pub fn read(folder: &Path) -> Self {
        let index = read_file(folder, SEARCH_INDEX);
        if recognize::is_surely_ours(SEARCH_INDEX, &index) {
            return Self::from_search_index(&index);
        }

        let llms_txt = read_file(folder, LLMS_TXT);
        if recognize::has_our_layout(LLMS_TXT, &llms_txt) {
            return Self::from_llms_txt(&llms_txt);
        }
        Self::default()
    }

    /// Each line of the index is about one page, and its first string is the page's URL. A split index
    /// has every page too, and then a line that lists its parts.
    fn from_search_index(index: &str) -> Self {
        let lines = index
            .lines()
            .filter(|line| !line.starts_with(SEARCH_PARTS_LINE));
        let urls = lines.filter_map(|line| line.split('"').nth(1));
        Self {
            pages: urls.map(str::to_owned).collect(),
            has_sections: index.contains(SECTION_ENTRY),
        }
    }

    /// The lines of `llms.txt` are like `- [Book](book.html#book): …`. Only the link to a section or an
    /// endpoint has an anchor.
    fn from_llms_txt(text: &str) -> Self {
        let mut build = Self::default();
        for line in text.lines().filter(|line| line.starts_with("- [")) {
            let Some((_, after_title)) = line.split_once("](") else {
                continue;
            };
            let url = after_title.split(')').next().unwrap_or_default();
            let page = url.split('#').next().unwrap_or_default();

            build.has_sections |= url.contains('#');
            build.pages.insert(page.to_owned());
        }
        build
    }

    pub fn has_pages(&self) -> bool {
        !self.pages.is_empty()
    }

    /// Returns whether the file `name` was one of the pages.
    pub fn has_page(&self, name: &str) -> bool {
        self.pages.contains(&href(name, ""))
    }
}

fn read_file(folder: &Path, name: &str) -> String {
    match regular_file(folder, name) {
        Some(path) => read_page(&path),
        None => String::new(),
    }
}
