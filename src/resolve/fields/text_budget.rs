//! Limits the text in the fields of one section.
//!
//! A long description that thousands of fields refer to is copied into each of them, so a small
//! schema could otherwise make a huge page.

use std::cell::Cell;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::resolve::context::Context;
use crate::schema::SchemaId;

/// Counts the bytes of text in the fields of one section.
#[derive(Default)]
pub struct TextBudget {
    spent_bytes: Cell<usize>,
    has_warned: Cell<bool>,
}

impl TextBudget {
    /// Counts `bytes` towards the limits of both the section and the site.
    pub fn spend(&self, context: &Context, bytes: usize) {
        context.count_text(bytes);
        self.spent_bytes.update(|spent| spent + bytes);
    }

    /// Whether the field of `schemas` must do without its text. The first such field gets a warning.
    pub fn is_exhausted(&self, context: &Context, schemas: &[SchemaId]) -> bool {
        if !self.has_warned.get()
            && self.spent_bytes.get() >= limits::SECTION_TEXT_BYTES
            && let Some(first) = schemas.first()
        {
            warn_of_too_much_text(context, *first);
            self.has_warned.set(true);
        }
        self.has_warned.get() || context.project.is_too_large()
    }
}

fn warn_of_too_much_text(context: &Context, schema: SchemaId) {
    let megabytes = limits::SECTION_TEXT_BYTES >> 20;
    let message =
        format!("this section's fields hold more than the limit of {megabytes} MB of text");
    let warning = Diagnostic::warning(Code::LimitExceeded, message)
        .at(context.graph.get(schema).place.location())
        .help("from here on they are listed by name only: shorten what many of them share");
    context.warn(warning);
}
