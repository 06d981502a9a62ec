//! Decides which sections are split, and names the page of each endpoint.
//!
//! The page of an endpoint is named after its id, and lies beside the page of its section. So a
//! relative link in a description means the same on both.
//!
//! ```text
//! section's page   endpoint's id   endpoint's page
//! pets.html        pets-list       pets-list.html
//! v2/shop.html     pets-list       v2/pets-list.html
//! ```

use super::entry::SectionEntry;
use super::sizes::endpoint_bytes;
use crate::config::Config;
use crate::load::paths;
use crate::model::SectionList;
use crate::schema::Schemas;
use crate::util::text::{UniqueNames, fold_case, stable_hash};

/// The estimated size of its endpoints above which a tag's section is split.
const MAX_UNSPLIT_BYTES: usize = 300_000;
/// A longer id is cut in the name of a page, because some systems limit the length of a whole path.
const MAX_NAME_BYTES: usize = 80;

/// Gives each endpoint its page, which is that of its section unless the section is split.
pub fn assign_endpoint_pages(
    entries: &mut [SectionEntry],
    pages: &[SectionList],
    schemas: &Schemas,
    config: &Config,
) {
    let mut taken = taken_names(pages, config);
    for entry in entries {
        entry.has_endpoint_pages = is_split(entry, schemas, config);

        let folder = entry.page.trim_end_matches(|character| character != '/');
        for endpoint in &mut entry.endpoints {
            endpoint.page = if entry.has_endpoint_pages {
                claim_page(folder, &endpoint.id, &mut taken)
            } else {
                entry.page.clone()
            };
        }
    }
}

fn is_split(entry: &SectionEntry, schemas: &Schemas, config: &Config) -> bool {
    // A page of another format is written by the user's own template, which needs all endpoints.
    let is_html = paths::has_extension(entry.page.as_ref(), &["html", "htm"]);
    if entry.endpoints.is_empty() || !is_html {
        return false;
    }

    match config.endpoint_pages {
        Some(choice) => choice,
        None => {
            let is_tag = schemas[entry.resource.schema].is_synthetic;
            is_tag && entry.endpoints.len() > 1 && is_too_heavy(entry, schemas)
        }
    }
}

fn is_too_heavy(entry: &SectionEntry, schemas: &Schemas) -> bool {
    let mut bytes = 0;
    for endpoint in &entry.endpoints {
        bytes += endpoint_bytes(schemas, endpoint.link);
        if bytes > MAX_UNSPLIT_BYTES {
            return true;
        }
    }
    false
}

/// Returns the paths of the other pages and of the redirects, in lower case and without `.html`.
fn taken_names(pages: &[SectionList], config: &Config) -> UniqueNames {
    let page_paths = pages.iter().map(|page| page.name.as_str());
    let old_paths = config.redirects.iter().map(|(old, _)| old.text.as_str());

    let mut taken = UniqueNames::default();
    for path in page_paths.chain(old_paths) {
        let path = fold_case(path.trim_start_matches("./").trim_start_matches('/'));
        let name = path.strip_suffix(".html").unwrap_or(&path);
        if !taken.is_taken(name) {
            taken.claim(name, "-");
        }
    }
    taken
}

/// Returns the path of a page in `folder` for the endpoint `id`, which no other page has.
fn claim_page(folder: &str, id: &str, taken: &mut UniqueNames) -> String {
    let folded_folder = fold_case(folder);
    let path = taken.claim(&format!("{folded_folder}{}", short_name(id)), "-");
    format!("{folder}{}.html", &path[folded_folder.len()..])
}

/// Returns `id`, or its start and a hash if it is long. Unlike a number, the hash does not change
/// when other endpoints come or go.
fn short_name(id: &str) -> String {
    if id.len() <= MAX_NAME_BYTES {
        return id.to_owned();
    }

    let suffix = format!("-{:08x}", stable_hash(0, id.as_bytes()) as u32);
    let end = id.floor_char_boundary(MAX_NAME_BYTES - suffix.len());
    format!("{}{suffix}", id[..end].trim_end_matches('-'))
}
