//! Problems as data. Every stage collects them; only the caller prints them.

mod code;
mod github;
mod render;
mod source;

use std::fmt;
use std::sync::Arc;

pub(crate) use code::Code;
pub(crate) use github::annotation;
pub use render::MessageFormat;
pub(crate) use render::printable;
pub(crate) use source::{Source, Span};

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

#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub source: Arc<Source>,
    pub span: Span,
}

impl Location {
    pub fn new(source: &Arc<Source>, span: Span) -> Self {
        Self {
            source: Arc::clone(source),
            span,
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.source.position(self.span.start as usize);
        write!(f, "{}:{line}:{column}", self.source.name)
    }
}

/// One problem, with its place. It displays as one line.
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

    pub(crate) fn io(action: &str, path: impl fmt::Display, error: &std::io::Error) -> Self {
        Self::error(Code::Io, format!("cannot {action} {path}: {error}"))
    }

    pub(crate) fn at(mut self, location: impl Into<Option<Location>>) -> Self {
        self.location = location.into();
        self
    }

    pub(crate) fn help(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    pub(crate) fn into_note(self) -> Self {
        Self {
            severity: Severity::Note,
            ..self
        }
    }

    /// Replaces the hint where there is a more exact one.
    pub(crate) fn suggest(mut self, hint: Option<String>) -> Self {
        self.hint = hint.or(self.hint);
        self
    }

    /// Whether this is an error, a warning or a note.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The stable name of the kind of problem, such as `unresolved-ref`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// The file, relative to the project, and the one-based line and column.
    pub fn position(&self) -> Option<(&str, usize, usize)> {
        let Location { source, span } = self.location.as_ref()?;
        let (line, column) = source.position(span.start as usize);
        Some((&source.name, line, column))
    }

    pub(crate) fn file(&self) -> Option<&str> {
        self.location
            .as_ref()
            .map(|location| location.source.name.as_str())
    }

    fn order(&self) -> impl Ord {
        let place = self
            .location
            .as_ref()
            .map(|location| (location.source.name.as_str(), location.span));
        let is_summary = self.code == Code::UnreadKeywords;
        (
            self.severity,
            is_summary,
            place,
            self.code,
            self.message.as_str(),
        )
    }
}

/// All the problems of one run, each once: errors first, then by file and position.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    silenced: usize,
    /// The folder from which the files are named.
    pub(crate) folder: std::path::PathBuf,
}

impl Diagnostics {
    pub(crate) fn new(mut list: Vec<Diagnostic>, is_allowed: impl Fn(&Diagnostic) -> bool) -> Self {
        list.sort_by(|a, b| a.order().cmp(&b.order()));
        list.dedup_by(|a, b| a.order() == b.order());
        let (allowed, list): (Vec<_>, _) = list
            .into_iter()
            .partition(|found| found.severity != Severity::Error && is_allowed(found));
        Self {
            list,
            silenced: allowed
                .iter()
                .filter(|found| found.severity == Severity::Warning)
                .count(),
            ..Self::default()
        }
    }

    /// The problems of several runs, each once.
    pub(crate) fn joined(parts: Vec<Self>) -> Self {
        let silenced = parts.iter().map(|part| part.silenced).sum();
        Self {
            silenced,
            ..Self::new(
                parts.into_iter().flat_map(|part| part.list).collect(),
                |_| false,
            )
        }
    }

    pub(crate) fn only_errors(mut self) -> Self {
        self.list.retain(|found| found.severity == Severity::Error);
        self
    }

    /// How many warnings `allow` has silenced.
    pub fn silenced(&self) -> usize {
        self.silenced
    }

    /// The problems, in order.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.list.iter()
    }

    /// How many problems have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.iter()
            .filter(|found| found.severity == severity)
            .count()
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(only: Diagnostic) -> Self {
        Self {
            list: vec![only],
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

/// An error has been added to the run's diagnostics, and the run cannot go on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stopped;

pub(crate) fn stop_on_error(diagnostics: &[Diagnostic]) -> Result<(), Stopped> {
    if diagnostics
        .iter()
        .any(|found| found.severity == Severity::Error)
    {
        Err(Stopped)
    } else {
        Ok(())
    }
}

/// Moves the error of a result to the run's diagnostics.
pub(crate) trait OrStop<T> {
    fn or_stop(self, diagnostics: &mut Vec<Diagnostic>) -> Result<T, Stopped>;
}

impl<T> OrStop<T> for Result<T, Diagnostic> {
    fn or_stop(self, diagnostics: &mut Vec<Diagnostic>) -> Result<T, Stopped> {
        self.map_err(|error| {
            diagnostics.push(error);
            Stopped
        })
    }
}
