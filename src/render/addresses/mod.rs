//! Decides where each page, asset and linked file is in the site, and checks the links between them.
//!
//! Read the files in this order:
//!
//! - `links`: where a link or an image in Markdown leads.
//! - `viewer_anchors`: the anchors that Redoc and Swagger UI give to the same things.
//! - `relative`: relative URLs, as a browser reads them.
//! - `linked_files`: the project's files that Markdown brings into the site.
//! - `problem`: what can be wrong with a link.
//! - `location`: where a link is written.
//! - `checks`: the checks that need the finished site.
//! - `html_ids`: the ids in a page's HTML.
//! - `report`: runs those checks, and turns all problems into diagnostics.
//! - `assets`: the theme's files, bundled and fingerprinted.
//! - `accent`: the user's accent colour as CSS.

mod accent;
mod assets;
mod checks;
mod html_ids;
mod linked_files;
mod links;
mod location;
mod problem;
mod relative;
mod report;
mod viewer_anchors;

pub use assets::{Assets, fingerprinted};
pub use html_ids::ids_in;
pub use links::{LinkDestination, LinkOrigin, LinkResolver};
pub use location::LinkLocation;
pub use problem::LinkProblem;
pub use relative::percent_decode;

use crate::model::{OVERVIEW_PAGE, href};
use crate::util::uri;

/// Returns the canonical URL of the page `file` under `site_url`.
pub fn canonical_url(site_url: &str, file: &str) -> String {
    let path = if file == OVERVIEW_PAGE { "" } else { file };
    format!("{site_url}/{}", uri::encode_uri(&href(path, "")))
}
