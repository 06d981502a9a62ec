//! Writes the API in formats that other tools read.
//!
//! `views.rs` finds the schemas of which a request needs its own version. The three folders use it,
//! and are independent of each other:
//!
//! - `markdown/` writes the reference as Markdown: one file, or a file for each page of the site.
//! - `openapi/` writes an OpenAPI 3.1 document.
//! - `console/` writes the data that the site's "try it" console reads.

mod console;
mod markdown;
mod openapi;
mod views;

pub use console::{ConsoleData, has_callable_endpoints};
pub use markdown::document as markdown;
pub use openapi::document as openapi;

use crate::api::Api;
use crate::config::Downloads;
use crate::diagnostic::Diagnostic;
use crate::load::Disk;
use crate::render;
use crate::util::site_files::SiteFiles;

/// What [`Generator::export`](crate::Generator::export) writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// One self-contained OpenAPI 3.1 document, as JSON.
    OpenApi,
    /// One GitHub-flavoured Markdown file.
    Markdown,
}

/// Returns the files that the `downloads` setting adds to a site. Adds a warning to `losses` for
/// each thing that these files cannot express.
pub fn downloads(api: &Api, disk: &Disk, losses: &mut Vec<Diagnostic>) -> SiteFiles {
    let site = &api.site;
    let config = api.config();

    let mut files = SiteFiles::new();
    if config.downloads.markdown {
        files = render::with_export_links(site, disk, config, |outside| {
            markdown::page_files(site, outside, config)
        });
    }
    if config.downloads.openapi {
        let text = render::with_absolute_links(site, disk, config, |relink| {
            openapi(site, api.schemas(), relink, losses)
        });
        files.insert(Downloads::OPENAPI_FILE.to_owned(), text.into_bytes());
    }
    files
}
