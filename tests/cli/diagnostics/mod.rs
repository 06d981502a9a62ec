//! What `docs check` reports.

mod formats;
mod link_slips;
mod schema_mistakes;
mod template_mistakes;
