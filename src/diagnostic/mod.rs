//! Errors, warnings and notes as data. Every stage collects them, and only the caller prints them.
//!
//! A stage pushes each [`Diagnostic`] to the run's list and carries on where it can, so that one run
//! reports many problems. A stage that cannot carry on returns `Stopped`. Read the files in this
//! order:
//!
//! - This file: one diagnostic, and how a run stops.
//! - `code`: the kinds of problem.
//! - `source`: files, and positions in them.
//! - `list`: the sorted diagnostics of a whole run.
//! - `render`: the output formats. `github` writes one of them.

mod code;
mod github;
mod list;
mod render;
mod source;

use std::fmt;

pub(crate) use code::Code;
pub(crate) use github::github_annotation;
pub use list::Diagnostics;
pub use render::MessageFormat;
pub(crate) use render::printable;
pub(crate) use source::{Location, SourceFile, Span};

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// Stops the command.
    Error,
    /// Fails only a check or a strict build.
    Warning,
    /// Never fails anything.
    Note,
}

/// One problem, with its location. It displays as one line.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    severity: Severity,
    code: Code,
    message: String,
    hint: Option<String>,
    location: Option<Location>,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, code: Code, message: impl Into<String>) -> Self {
        Self {
            severity,
            code,
            message: message.into(),
            hint: None,
            location: None,
        }
    }

    pub(crate) fn error(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message)
    }

    pub(crate) fn warning(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message)
    }

    /// Returns the error for a failed file operation. `action` is a verb, such as "read".
    pub(crate) fn io(action: &str, path: impl fmt::Display, error: &std::io::Error) -> Self {
        Self::error(Code::Io, format!("cannot {action} {path}: {error}"))
    }

    /// Sets the location.
    pub(crate) fn at(mut self, location: impl Into<Option<Location>>) -> Self {
        self.location = location.into();
        self
    }

    /// Sets the hint, which tells the user what to do.
    pub(crate) fn help(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Replaces the hint with a more exact one, such as "did you mean…", if there is one.
    pub(crate) fn suggest(mut self, hint: Option<String>) -> Self {
        if hint.is_some() {
            self.hint = hint;
        }
        self
    }

    /// Lowers the severity to that of a note.
    pub(crate) fn into_note(mut self) -> Self {
        self.severity = Severity::Note;
        self
    }

    /// Returns whether this is an error, a warning or a note.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Returns the stable name of the kind of problem, such as `unresolved-ref`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// Returns the text that says what is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Returns the text that says what to do about the problem.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// Returns the file, relative to the project, and the line and column, which count from 1.
    pub fn position(&self) -> Option<(&str, usize, usize)> {
        let Location { source, span } = self.location.as_ref()?;
        let (line, column) = source.position(span.start as usize);
        Some((&source.name, line, column))
    }

    /// Returns the file, relative to the project.
    pub(crate) fn file(&self) -> Option<&str> {
        let location = self.location.as_ref()?;
        Some(&location.source.name)
    }

    pub(crate) fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Returns whether this sums up the whole project, and so is printed after the others.
    fn is_summary(&self) -> bool {
        self.code == Code::UnreadKeywords
    }
}

/// The run cannot go on. The error that says why is in the run's diagnostics already.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stopped;

/// Stops the run if any of `diagnostics` is an error.
pub(crate) fn stop_on_error(diagnostics: &[Diagnostic]) -> Result<(), Stopped> {
    if diagnostics.iter().any(Diagnostic::is_error) {
        Err(Stopped)
    } else {
        Ok(())
    }
}

/// Connects a function that returns one error to a run that collects many.
pub(crate) trait OrStop<T> {
    /// Moves the error, if there is one, to `diagnostics`, and stops the run.
    fn or_stop(self, diagnostics: &mut Vec<Diagnostic>) -> Result<T, Stopped>;
}

impl<T> OrStop<T> for Result<T, Diagnostic> {
    fn or_stop(self, diagnostics: &mut Vec<Diagnostic>) -> Result<T, Stopped> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => {
                diagnostics.push(error);
                Err(Stopped)
            }
        }
    }
}
