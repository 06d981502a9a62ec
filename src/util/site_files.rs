//! A site in memory, as it is rendered, published and previewed.

use std::collections::BTreeMap;

/// The content of each file of a site, by its path in the output folder.
pub type SiteFiles = BTreeMap<String, Vec<u8>>;

pub const NOT_FOUND_PAGE: &str = "404.html";
/// The file that describes the requests to the console. Its name has no hash, so that an edit to one request does
/// not change every page.
pub const CONSOLE_DATA: &str = "console-data.js";
/// The file that lists what a build has written, and so marks its folder as our output.
pub const MANIFEST_FILE: &str = ".hyperdocs-manifest.json";
