//! Writes the reference as GitHub-flavoured Markdown.
//!
//! Read the files in this order:
//!
//! - `mod.rs` writes the whole reference as one file.
//! - `writer.rs` has [`MarkdownWriter`] and the basic blocks. The next files add its methods.
//! - `overview.rs` writes the title, the servers and the table of contents.
//! - `authentication.rs` writes the security schemes, and the credentials that an endpoint needs.
//! - `section.rs` writes a resource and its definitions.
//! - `endpoint.rs` writes an endpoint, with its requests and responses.
//! - `follow_ups.rs` writes callbacks, and the requests that can follow a response.
//! - `table.rs` writes fields as a table.
//! - `inline.rs` has the pieces of text that stand inside a block.
//! - `pages.rs` writes a Markdown file for each page of the site.

mod authentication;
mod endpoint;
mod follow_ups;
mod inline;
mod overview;
mod pages;
mod section;
mod table;
mod writer;

pub use pages::page_files;
use rustc_hash::FxHashSet;
use writer::MarkdownWriter;

use crate::markdown::{RelinkAction, WrittenUrl, relinked};
use crate::model::Site;
use crate::util::uri::percent_decoded;

/// Returns the whole reference as one Markdown file.
pub fn document(site: &Site) -> String {
    let mut out = MarkdownWriter::new(site);
    out.overview(site);
    for section in &site.sections {
        out.section(section);
    }
    with_links_as_anchors(site, out.text.trim_end()) + "\n"
}

/// Returns `text` with each link to a section or an endpoint turned into a link to its heading.
fn with_links_as_anchors(site: &Site, text: &str) -> String {
    let section_ids = site.sections.iter().map(|section| section.id.as_str());
    let endpoint_ids = site.endpoints().map(|(_, endpoint)| endpoint.id.as_str());
    let heading_ids: FxHashSet<_> = section_ids.chain(endpoint_ids).collect();

    relinked(text, &|address| match address {
        WrittenUrl::Link(url) => relink_to_heading(site, &heading_ids, url),
        WrittenUrl::Image(_) => RelinkAction::Keep,
    })
}

/// Decides what becomes of a link to `url`.
fn relink_to_heading(site: &Site, heading_ids: &FxHashSet<&str>, url: &str) -> RelinkAction {
    let link_to_heading = |id: &str| {
        heading_ids
            .get(id)
            .map(|id| RelinkAction::To(format!("#{id}")))
    };

    if let Some(("endpoint" | "section", id)) = url.split_once(':') {
        return link_to_heading(&percent_decoded(id)).unwrap_or(RelinkAction::Unlink);
    }

    // An unknown anchor may be the name that another generator gave to a heading.
    if let Some(anchor) = url.strip_prefix('#')
        && !heading_ids.contains(anchor)
        && let Some(relink) = site.find_by_anchor(&percent_decoded(anchor), link_to_heading)
    {
        return relink;
    }
    RelinkAction::Keep
}
