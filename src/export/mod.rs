//! The API in formats that other tools read.

mod markdown;
mod openapi;

pub use markdown::document as markdown;
pub use openapi::document as openapi;

/// What [`Generator::export`](crate::Generator::export) writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// One self-contained OpenAPI 3.1 document, as JSON.
    OpenApi,
    /// One GitHub-flavoured Markdown file.
    Markdown,
}
