//! Markdown, as far as it needs no site: pages and exports both build on this.

mod embed;
pub mod highlight;
pub mod inline;
mod nesting;
mod parse;
mod plain;
pub mod raw_html;
mod url;

pub use embed::{literal, sanitized};
pub use parse::parser;
pub use plain::{is_plain, plain_text, summary};
pub use url::{is_remote, runs_code};
