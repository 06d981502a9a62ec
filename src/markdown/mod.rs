//! Parsing, cleaning and highlighting the Markdown that authors write.
//!
//! Nothing here knows about a site. Both the pages (`render/`) and the exports (`export/`) build on it.
//!
//! Parsing:
//! - `parse.rs`: text to events, in GitHub's dialect.
//! - `cjk.rs`: a workaround for emphasis next to Chinese, Japanese and Korean punctuation.
//! - `footnotes.rs`: separating the footnotes from the body.
//! - `anchor.rs`: the anchors of headings.
//! - `plain.rs`: plain text and summaries.
//! - `outline.rs`: the headings of a description.
//!
//! Producing HTML:
//! - `url.rs`: which URLs are safe.
//! - `html_scan.rs`: finding where tags and comments end.
//! - `nesting.rs`: refusing HTML that is too deep to parse quickly.
//! - `raw_html.rs`: splitting and cleaning the HTML inside Markdown.
//! - `autolink.rs`: turning bare URLs into links.
//! - `highlight/`: syntax highlighting.
//!
//! Producing Markdown again, for the exports:
//! - `edit.rs`: replacing ranges of the source text, which all of the following do.
//! - `comments.rs`: removing comments.
//! - `fences.rs`: replacing fenced blocks.
//! - `relink.rs`: changing the URLs of links and images.
//! - `embed.rs`: making a text safe to embed in a larger document.
//! - `cell.rs`: fitting several blocks into a table cell.

mod anchor;
pub mod autolink;
mod cell;
mod cjk;
mod comments;
mod edit;
mod embed;
mod fences;
pub mod footnotes;
pub mod highlight;
mod html_scan;
mod nesting;
mod outline;
mod parse;
mod plain;
pub mod raw_html;
mod relink;
mod url;

pub use anchor::GitHubAnchors;
pub use cell::to_table_cell;
pub use comments::without_comments;
pub use embed::{escape_markdown, sanitized};
pub use fences::{fenced_lines, with_fences_replaced};
pub use outline::TextOutline;
pub use parse::{SpannedEvent, alert_name, parse_events};
pub use plain::{is_plain, plain_text, plain_text_of, summary, summary_of, without_markup};
pub use relink::{RelinkAction, Relinker, WrittenUrl, relinked};
pub use url::{has_unsafe_scheme, is_remote};
