//! A site in memory, as it is rendered, published and previewed.

use std::collections::BTreeMap;

/// The content of each file of a site, by its path in the output folder.
pub type SiteFiles = BTreeMap<String, Vec<u8>>;

pub const NOT_FOUND_PAGE: &str = "404.html";
/// The file that describes the requests to the console. Its name has no hash, so that an edit to one request does
/// not change every page.
pub const CONSOLE_DATA: &str = "console-data.js";
/// The folder that holds the console's data for each page of a large site.
pub const CONSOLE_DATA_FOLDER: &str = "console-data/";
/// The folder that holds the parts of a large site's search index.
pub const SEARCH_PARTS_FOLDER: &str = "search-index/";
/// How the line starts on which a search index lists its parts. It follows the lines of the pages.
pub const SEARCH_PARTS_LINE: &str = "window.hyperdocsIndexParts=";
/// The file that lists what a build has written, and so marks its folder as our output.
pub const MANIFEST_FILE: &str = ".hyperdocs-manifest.json";
