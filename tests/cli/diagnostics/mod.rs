//! What `docs check` reports.

mod formats;
mod schema_mistakes;
mod template_mistakes;
