//! The bound on all schema files together.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::Document;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

/// The values that have been kept so far, by any thread.
#[derive(Default)]
pub struct ValueBudget(AtomicUsize);

impl ValueBudget {
    pub fn spend(&self, document: &Document) {
        self.0.fetch_add(document.values, Ordering::Relaxed);
    }

    pub fn check(&self) -> Result<(), Diagnostic> {
        if self.0.load(Ordering::Relaxed) <= limits::PROJECT_VALUES {
            return Ok(());
        }
        let message = format!(
            "the schemas hold more than the limit of {} million values in all",
            limits::PROJECT_VALUES / 1_000_000
        );
        Err(Diagnostic::error(Code::LimitExceeded, message)
            .help("shorten the longest lists, or leave files out with `dont_parse`"))
    }
}
