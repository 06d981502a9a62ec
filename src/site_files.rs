//! A site in memory: what is rendered, published and previewed.

use std::collections::BTreeMap;

/// The content of each file, by its path in the output folder.
pub type Files = BTreeMap<String, Vec<u8>>;

pub const NOT_FOUND_PAGE: &str = "404.html";
