//! What a run returns: a report for a build or a check, and a text for a model or an export.

use std::path::PathBuf;
use std::time::Duration;

use crate::diagnostic::Diagnostics;

/// What a build or a check found and made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// How many sections the site has. This counts all versions, as `endpoints` and `pages` do.
    pub sections: usize,
    /// How many endpoints the site has.
    pub endpoints: usize,
    /// How many pages the site has, apart from the 404 page.
    pub pages: usize,
    /// The output folder.
    pub destination: PathBuf,
    /// The report of each of the configured `packages`, in order. The counts above are then their sums, and
    /// `destination` is that of the first. The diagnostics are all in the outer report.
    pub packages: Vec<Report>,
    /// How long the run took.
    pub elapsed: Duration,
    /// The warnings and notes.
    pub diagnostics: Diagnostics,
}

/// A model or an export.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// The whole document.
    pub text: String,
    /// The warnings and notes.
    pub diagnostics: Diagnostics,
}
