//! The limit on the number of values in all schema files together.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::Document;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// Counts the values in the documents that have been kept so far, by any thread.
#[derive(Default)]
pub struct ValueBudget {
    spent: AtomicUsize,
}

impl ValueBudget {
    /// Adds the values of `document` to the count.
    pub fn spend(&self, document: &Document) {
        self.spent
            .fetch_add(document.value_count, Ordering::Relaxed);
    }

    /// Returns an error if the count is past the limit.
    pub fn check(&self) -> Result<(), Diagnostic> {
        if self.spent.load(Ordering::Relaxed) <= limits::PROJECT_VALUES {
            return Ok(());
        }

        let millions = limits::PROJECT_VALUES / 1_000_000;
        let message =
            format!("the schemas hold more than the limit of {millions} million values in all");
        Err(Diagnostic::error(Code::LimitExceeded, message)
            .help("shorten the longest lists, or leave files out with `dont_parse`"))
    }
}
