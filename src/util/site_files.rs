//! A site in memory: what is rendered, published and previewed.

use std::collections::BTreeMap;

/// The content of each file, by its path in the output folder.
pub type Files = BTreeMap<String, Vec<u8>>;

pub const NOT_FOUND_PAGE: &str = "404.html";
/// What the console knows of the requests. Its name is fixed, so that an edit does not change every page.
pub const CONSOLE_DATA: &str = "console-data.js";
