//! Writes the search index, which `themes/default/site-scripts/search.js` reads.
//!
//! The index is a script rather than JSON, because a page that is opened from `file://` cannot fetch.
//! To keep it small, its pages and entries are arrays rather than objects:
//!
//! ```text
//! window.hyperdocsIndex=[["app.html", "App", [[1, "app-create", "Create", "POST /apps", "Makes an app."]]]];
//!                          URL         title    kind, anchor,   title,    context,      text
//! ```
//!
//! A large index has no fields in this file. It ends with the last word and the file of each part that holds them:
//!
//! ```text
//! window.hyperdocsIndexParts=[["id", "search-index/fields-0123456789.js"], …];
//! ```

use std::borrow::Cow;

use rayon::prelude::*;

use super::search::{INDEX_FILE, SearchEntry, SearchKind, SearchPage};
use super::search_parts;
use crate::limits;
use crate::render::addresses::fingerprinted;
use crate::util::site_files::{SEARCH_PARTS_FOLDER, SEARCH_PARTS_LINE, SiteFiles};
use crate::util::text::shorten;

/// The size that the first file of a split index aims for. It leaves room for the parts that a query loads.
const FIRST_FILE_BYTES: usize = 800_000;
/// The characters to which the first file cuts descriptions. It takes the first length with which it is small enough.
const TEXT_LENGTHS: [usize; 4] = [1_000, 400, 200, 100];
/// Roughly what the kind and the punctuation of an entry take.
const ENTRY_OVERHEAD_BYTES: usize = 16;

/// Returns the files of the index. It is split if it is large, and if the theme `reads_parts`.
pub fn write(mut pages: Vec<SearchPage>, reads_parts: bool) -> SiteFiles {
    let mut files = SiteFiles::new();
    if !reads_parts || estimated_bytes(&pages) <= limits::WHOLE_INDEX_BYTES {
        files.insert(INDEX_FILE.to_owned(), index_script(&pages));
        return files;
    }

    // A part is named by its content, so that a cached first file never gets the parts of another build.
    let mut listed_parts = Vec::new();
    for part in search_parts::split(&pages) {
        let name = fingerprinted("fields.js", &part.script);
        let file = format!("{SEARCH_PARTS_FOLDER}{name}");
        listed_parts.push((part.last_word, file.clone()));
        files.insert(file, part.script);
    }

    for page in &mut pages {
        page.entries.retain(|entry| !entry.is_field());
    }
    shorten_to_fit(&mut pages);

    let mut first_file = index_script(&pages);
    first_file.extend(SEARCH_PARTS_LINE.as_bytes());
    first_file.extend(serde_json::to_vec(&listed_parts).unwrap_or_default());
    first_file.extend(b";\n");
    files.insert(INDEX_FILE.to_owned(), first_file);
    files
}

fn estimated_bytes(pages: &[SearchPage]) -> usize {
    let mut bytes = 0;
    for page in pages {
        bytes += page.url.len() + page.title.len();
        for entry in &page.entries {
            bytes += entry.anchor.len() + entry.title.len() + entry.context.len();
            bytes += entry.text.len() + ENTRY_OVERHEAD_BYTES;
        }
    }
    bytes
}

/// Shortens the descriptions of resources, schemas and endpoints. A guide is found by its text alone,
/// so it keeps all of that.
fn shorten_to_fit(pages: &mut [SearchPage]) {
    for length in TEXT_LENGTHS {
        if estimated_bytes(pages) <= FIRST_FILE_BYTES {
            return;
        }
        for entry in pages.iter_mut().flat_map(|page| &mut page.entries) {
            if !matches!(entry.kind, SearchKind::Guide) {
                entry.text = Cow::Owned(shorten(&entry.text, length));
            }
        }
    }
}

/// Returns the script that defines `window.hyperdocsIndex`, with one line for each page.
fn index_script(pages: &[SearchPage]) -> Vec<u8> {
    let lines: Vec<_> = pages.par_iter().map(page_json).collect();
    let lines = lines.join(b",\n".as_slice());
    [b"window.hyperdocsIndex=[", lines.as_slice(), b"];\n"].concat()
}

fn page_json(page: &SearchPage) -> Vec<u8> {
    let mut rows = Vec::with_capacity(page.entries.len());
    for entry in &page.entries {
        let kind = entry.kind as u8;
        rows.push((
            kind,
            &entry.anchor,
            &entry.title,
            &entry.context,
            text_of(entry),
        ));
    }
    serde_json::to_vec(&(&page.url, page.title, rows)).unwrap_or_default()
}

/// Returns an entry's text, with which an endpoint's `operationId` is searched too.
fn text_of<'e>(entry: &'e SearchEntry) -> Cow<'e, str> {
    if entry.is_field() || entry.name.is_empty() {
        return Cow::Borrowed(&entry.text);
    }
    let joined = format!("{} {}", entry.text, entry.name);
    Cow::Owned(joined.trim().to_owned())
}
