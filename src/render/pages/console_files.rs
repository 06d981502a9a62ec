//! Decides which file has the console's data for each page. `export/console/` writes the files.
//!
//! A small site has one file. On a large one, each page that shows endpoints has a file with all that
//! their consoles need: `pets.html` loads `console-data/pets.js`.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Endpoint, Site, href};
use crate::render::addresses::Assets;
use crate::render::prose::Guide;
use crate::render::sources::Theme;
use crate::util::site_files::{CONSOLE_DATA, CONSOLE_DATA_FOLDER, SiteFiles};

/// The most endpoints with which a site has one file for all its pages.
const MAX_ENDPOINTS_IN_ONE_FILE: usize = 40;
/// The names of the console's scripts, and of the script that loads them, start with this.
const SCRIPT_PREFIX: &str = "try-it";

/// The files of the console's data, for the pages that have their own.
#[derive(Default)]
pub struct ConsoleFiles {
    /// The ids of the endpoints that each file describes. This is empty if all pages share [`CONSOLE_DATA`].
    pub endpoints_by_file: BTreeMap<String, BTreeSet<String>>,
}

impl ConsoleFiles {
    pub fn new(site: &Site, guides: &[Guide], theme: &Theme) -> Self {
        let mut files = Self::default();
        let is_small = site.endpoints().count() <= MAX_ENDPOINTS_IN_ONE_FILE;
        if is_small || theme.replaces_script(SCRIPT_PREFIX) {
            return files;
        }

        for (_, endpoint) in site.endpoints() {
            files.add(&endpoint.page, endpoint);
        }

        // A configured page may show a section whose links lead to another page.
        for page in &site.pages {
            for &position in &page.sections {
                let section = &site.sections[position];
                if section.page != page.name {
                    for endpoint in &section.endpoints {
                        files.add(&page.name, endpoint);
                    }
                }
            }
        }

        for guide in guides {
            for endpoint in guide.embedded_endpoints() {
                files.add(&guide.page, endpoint);
            }
        }
        files
    }

    fn add(&mut self, page: &str, endpoint: &Endpoint) {
        let ids = self.endpoints_by_file.entry(file_for(page)).or_default();
        ids.insert(endpoint.id.clone());
    }

    /// Adds an empty file for each page, if `files` has the one that marks a site with a console.
    pub fn reserve(&self, files: &mut SiteFiles) {
        if files.contains_key(CONSOLE_DATA) {
            for file in self.endpoints_by_file.keys() {
                files.insert(file.clone(), Vec::new());
            }
        }
    }

    /// Returns the URLs that the console loads on `page`, with spaces between them.
    pub fn urls_for(&self, page: &str, assets: &Assets) -> String {
        if self.endpoints_by_file.is_empty() {
            return assets.console.join(" ");
        }
        let own_file = file_for(page);
        if !self.endpoints_by_file.contains_key(&own_file) {
            return String::new();
        }

        let own_url = href(&own_file, "");
        let mut urls = Vec::new();
        for url in &assets.console {
            if url == CONSOLE_DATA {
                urls.push(own_url.as_str());
            } else {
                urls.push(url);
            }
        }
        urls.join(" ")
    }
}

fn file_for(page: &str) -> String {
    let stem = page.strip_suffix(".html").unwrap_or(page);
    format!("{CONSOLE_DATA_FOLDER}{stem}.js")
}
