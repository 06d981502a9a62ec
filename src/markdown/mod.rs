//! Markdown, as far as it needs no site: pages and exports both build on this.

mod anchor;
pub mod autolink;
mod cell;
mod cjk;
mod embed;
pub mod footnotes;
pub mod highlight;
mod nesting;
mod parse;
mod plain;
pub mod raw_html;
mod relink;
mod unseen;
mod url;

pub use anchor::GitHubAnchors;
pub use cell::blocks_in_a_cell;
pub use embed::{literal, sanitized};
pub use parse::{Placed, alert_name, events};
pub use plain::{is_plain, plain_text, summary, summary_of, words};
pub use relink::{Address, Relink, Relinker, relinked};
pub use unseen::{fenced_lines, with_fences_replaced, without_comments};
pub use url::{is_remote, runs_code};
