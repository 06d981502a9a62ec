//! A long text that thousands of fields refer to would be copied to each, so a section's text is counted.

use std::cell::Cell;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::resolve::context::Context;
use crate::schema::SchemaId;

#[derive(Default)]
pub struct TextBudget {
    bytes: Cell<usize>,
    is_reported: Cell<bool>,
}

impl TextBudget {
    pub fn spend(&self, context: &Context, bytes: usize) {
        context.count_text(bytes);
        self.bytes.update(|spent| spent + bytes);
    }

    /// Whether the field of `schemas` must do without its text. The first such field gets a warning.
    pub fn is_spent(&self, context: &Context, schemas: &[SchemaId]) -> bool {
        let has_just_run_out =
            !self.is_reported.get() && self.bytes.get() >= limits::SECTION_TEXT_BYTES;
        if let Some(first) = schemas.first().filter(|_| has_just_run_out) {
            let message = format!(
                "this section's fields hold more than the limit of {} MB of text",
                limits::SECTION_TEXT_BYTES >> 20
            );
            let warning = Diagnostic::warning(Code::LimitExceeded, message).at(context
                .graph
                .get(*first)
                .place
                .location());
            context.warn(warning.help(
                "from here on they are listed by name only: shorten what many of them share",
            ));
            self.is_reported.set(true);
        }
        self.is_reported.get() || context.project.is_too_large()
    }
}
