//! Small helpers that know nothing of schemas. Every other module may use them.
//!
//! - `text.rs`: slugs, letter case, code spans, hashes and unique names.
//! - `suggest.rs`: the "did you mean" hints, which `text.rs` re-exports.
//! - `identifiers.rs`: a name from a program, as words.
//! - `html.rs`: escaping text for HTML.
//! - `uri.rs`: splitting, resolving and percent-encoding URIs.
//! - `media_type.rs`: what a media type says about a body.
//! - `value.rs`: JSON values as the text of a URL, a form or a header.
//! - `date.rs`: whether a date has come.
//! - `site_files.rs`: a site in memory.
//! - `recognize.rs`: recognizing our own output by its content.
//! - `parallel.rs`: running tasks of unequal size on all threads.

pub mod date;
pub mod html;
pub mod identifiers;
pub mod media_type;
pub mod parallel;
pub mod recognize;
pub mod site_files;
mod suggest;
pub mod text;
pub mod uri;
pub mod value;
