//! Decides which file has the console's data for each page. `export/console/` writes the files.
//!
//! A small site has one file. On a large one, each page that shows endpoints has a file with all that
//! their consoles need: `pets.html` loads `console-data/pets.js`. The overview has one too,
//! because the reader sets the server and the credentials there.
//!
//! Pages with few endpoints share a file with the pages that follow them by name.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Endpoint, OVERVIEW_PAGE, Site, href};
use crate::render::addresses::Assets;
use crate::render::prose::Guide;
use crate::render::sources::Theme;
use crate::util::site_files::{CONSOLE_DATA, CONSOLE_DATA_FOLDER, SiteFiles};

/// The most endpoints with which a site has one file for all its pages.
const MAX_ENDPOINTS_IN_ONE_FILE: usize = 40;
/// Pages share a file until it has this many endpoints. To write a file costs more than to fill it.
const ENDPOINTS_PER_SHARED_FILE: usize = 12;
/// The names of the console's scripts, and of the script that loads them, start with this.
const SCRIPT_PREFIX: &str = "try-it";

/// The files of the console's data, for the pages that have their own.
#[derive(Default)]
pub struct ConsoleFiles {
    /// The ids of the endpoints that each file describes. This is empty if all pages share [`CONSOLE_DATA`].
    pub endpoints_by_file: BTreeMap<String, BTreeSet<String>>,
    /// The file that each page loads, by the name that a file of its own would have.
    shared_files: BTreeMap<String, String>,
}

impl ConsoleFiles {
    pub fn new(site: &Site, guides: &[Guide], theme: &Theme) -> Self {
        let mut files = Self::default();
        let is_small = site.endpoints().count() <= MAX_ENDPOINTS_IN_ONE_FILE;
        if is_small || theme.replaces_script(SCRIPT_PREFIX) {
            return files;
        }

        let overview_file = file_for(OVERVIEW_PAGE);
        files
            .endpoints_by_file
            .insert(overview_file, BTreeSet::new());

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
        files.share();
        files
    }

    /// Joins the files of pages that have few endpoints. A joined file keeps the name of its first page.
    fn share(&mut self) {
        let mut open_file: Option<String> = None;
        for (own_file, ids) in std::mem::take(&mut self.endpoints_by_file) {
            let file = open_file.take().unwrap_or_else(|| own_file.clone());
            let shared_ids = self.endpoints_by_file.entry(file.clone()).or_default();
            shared_ids.extend(ids);
            if shared_ids.len() < ENDPOINTS_PER_SHARED_FILE {
                open_file = Some(file.clone());
            }
            self.shared_files.insert(own_file, file);
        }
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
        let Some(file) = self.shared_files.get(&file_for(page)) else {
            return String::new();
        };

        let own_url = href(file, "");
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
