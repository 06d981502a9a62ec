//! The API in formats that other tools read.

mod console;
mod markdown;
mod openapi;

pub use console::{data as console_data, has_calls};
pub use markdown::document as markdown;
pub use openapi::document as openapi;

use crate::api::Api;
use crate::config::Downloads;
use crate::diagnostic::Diagnostic;
use crate::load::Disk;
use crate::render;
use crate::util::site_files::Files;

/// The files that `downloads` adds to a site. `losses` gets what they cannot say.
pub fn downloads(api: &Api, disk: &Disk, losses: &mut Vec<Diagnostic>) -> Files {
    let (site, schemas, config) = (&api.site, api.schemas(), api.config());
    let mut files = Files::new();
    if config.downloads.markdown {
        files = render::beside_the_pages(site, disk, config, |outside| {
            markdown::files(site, outside, config)
        });
    }
    if config.downloads.openapi {
        let text = render::with_outside_links(site, disk, config, |relink| {
            openapi(site, schemas, relink, losses)
        });
        files.insert(Downloads::OPENAPI_FILE.to_owned(), text.into_bytes());
    }
    files
}

/// What [`Generator::export`](crate::Generator::export) writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// One self-contained OpenAPI 3.1 document, as JSON.
    OpenApi,
    /// One GitHub-flavoured Markdown file.
    Markdown,
}
