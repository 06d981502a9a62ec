//! The diagnostics of a whole run: sorted, without duplicates, and without those that are allowed.

use std::fmt;
use std::path::PathBuf;

use super::{Diagnostic, MessageFormat, Severity};

/// All the problems of one run, each once: errors first, then by file and position.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    pub(super) list: Vec<Diagnostic>,
    silenced: usize,
    /// The folder that the file names are relative to.
    pub(crate) folder: PathBuf,
}

impl Diagnostics {
    /// Sorts `all`, and drops duplicates and the warnings and notes for which `is_allowed` is true.
    pub(crate) fn new(mut all: Vec<Diagnostic>, is_allowed: impl Fn(&Diagnostic) -> bool) -> Self {
        all.sort_by(|a, b| sort_key(a).cmp(&sort_key(b)));
        all.dedup_by(|a, b| sort_key(a) == sort_key(b));

        let mut diagnostics = Self::default();
        for diagnostic in all {
            if diagnostic.is_error() || !is_allowed(&diagnostic) {
                diagnostics.list.push(diagnostic);
            } else if diagnostic.severity == Severity::Warning {
                diagnostics.silenced += 1;
            }
        }
        diagnostics
    }

    /// Combines the problems of several runs. A problem that they share is kept once.
    pub(crate) fn joined(runs: Vec<Self>) -> Self {
        let silenced = runs.iter().map(|run| run.silenced).sum();
        let all = runs.into_iter().flat_map(|run| run.list).collect();

        let mut joined = Self::new(all, |_| false);
        joined.silenced = silenced;
        joined
    }

    /// Drops the warnings and the notes.
    pub(crate) fn only_errors(mut self) -> Self {
        self.list.retain(Diagnostic::is_error);
        self
    }

    /// Keeps only the problems for which `is_kept` is true.
    pub(crate) fn retain(&mut self, is_kept: impl Fn(&Diagnostic) -> bool) {
        self.list.retain(is_kept);
    }

    /// Adds `notes` after all the other problems.
    pub(crate) fn append_notes(&mut self, notes: Vec<Diagnostic>) {
        self.list.extend(notes);
    }

    /// Passes each message and hint through `reword`.
    pub(crate) fn reworded(mut self, reword: impl Fn(&str) -> String) -> Self {
        for diagnostic in &mut self.list {
            diagnostic.message = reword(&diagnostic.message);
            diagnostic.hint = diagnostic.hint.as_deref().map(&reword);
        }
        self
    }

    /// Returns the number of warnings that `allow` has silenced.
    pub fn silenced(&self) -> usize {
        self.silenced
    }

    /// Returns the problems, in order.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.list.iter()
    }

    /// Returns the number of problems that have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.iter()
            .filter(|diagnostic| diagnostic.severity == severity)
            .count()
    }
}

/// Returns the key by which diagnostics are sorted. Two with equal keys are duplicates.
fn sort_key(diagnostic: &Diagnostic) -> impl Ord {
    let file_and_span = diagnostic
        .location
        .as_ref()
        .map(|location| (location.source.name.as_str(), location.span));
    (
        diagnostic.severity,
        diagnostic.is_summary(),
        file_and_span,
        diagnostic.code,
        diagnostic.message.as_str(),
    )
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            list: vec![diagnostic],
            ..Self::default()
        }
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(MessageFormat::Human, false))
    }
}

impl std::error::Error for Diagnostics {}
