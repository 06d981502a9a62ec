//! Writes diagnostics as text for people, editors and programs.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use rustc_hash::FxHashMap;
use serde_json::json;

use super::{Diagnostic, Diagnostics, Location, Severity, github};
use crate::util::text::pluralize;

/// Only this many problems with one code get an excerpt, because real projects repeat one mistake
/// dozens of times.
const MAX_EXCERPTS_PER_CODE: usize = 5;
/// The brief format shows this many warnings, and this many notes.
const MAX_BRIEF_PER_SEVERITY: usize = 3;
/// The bytes that an excerpt keeps on each side of the problem. A minified line can be huge.
const EXCERPT_CONTEXT_BYTES: usize = 160;

/// The longest start of a line that is handed to the renderer whole.
const MAX_WHOLE_LINE_BYTES: usize = 10_000;

/// A way to print [`Diagnostics`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageFormat {
    /// Every problem: the first few of each kind with an excerpt, and the rest on one line each.
    Human,
    /// Every error, the first few warnings and notes, and a count of the rest.
    Brief,
    /// One line for each problem: `file:line:column: severity[code]: message`.
    Short,
    /// One JSON object for each problem, each on its own line.
    Json,
    /// Annotations for GitHub Actions.
    Github,
}

impl Diagnostics {
    /// Returns the problems as text, with terminal colours if `color` is set. The text is empty if
    /// there are no problems.
    pub fn render(&self, format: MessageFormat, color: bool) -> String {
        let renderer = if color {
            Renderer::styled()
        } else {
            Renderer::plain()
        };

        match format {
            MessageFormat::Human => self.render_human(&renderer),
            MessageFormat::Brief => self.render_brief(&renderer),
            MessageFormat::Short => self
                .iter()
                .map(|diagnostic| format!("{diagnostic}\n"))
                .collect(),
            MessageFormat::Json => self
                .iter()
                .map(|diagnostic| format!("{}\n", diagnostic.to_json()))
                .collect(),
            MessageFormat::Github => self
                .iter()
                .map(|diagnostic| diagnostic.to_github_annotation(&self.folder))
                .collect(),
        }
    }

    /// Writes three groups: the errors and warnings, the notes, and the summaries. The list is
    /// sorted in that order already.
    fn render_human(&self, renderer: &Renderer) -> String {
        let first_note = self.list.len() - self.count(Severity::Note);
        let (problems, notes) = self.list.split_at(first_note);

        let first_summary = notes.partition_point(|note| !note.is_summary());
        let (notes, summaries) = notes.split_at(first_summary);

        let mut text = render_group(problems, renderer);
        text += &render_group(notes, renderer);
        text += &render_group(summaries, renderer);
        text
    }

    fn render_brief(&self, renderer: &Renderer) -> String {
        let mut text = String::new();
        for group in self.list.chunk_by(|a, b| a.severity == b.severity) {
            let severity = group[0].severity;
            if severity == Severity::Error || group.len() <= MAX_BRIEF_PER_SEVERITY {
                text += &render_group(group, renderer);
                continue;
            }

            let (shown, hidden) = group.split_at(MAX_BRIEF_PER_SEVERITY);
            let how_many = pluralize(hidden.len(), &format!("more {}", severity.name()));
            text += &render_group(shown, renderer);
            text += &format!("{how_many} not shown: `docs check` lists them all\n");
        }
        text
    }
}

/// Writes the first few diagnostics of each code with an excerpt, and then the rest, by code, on one
/// line each.
fn render_group(diagnostics: &[Diagnostic], renderer: &Renderer) -> String {
    let mut text = String::new();
    let mut count_by_code = FxHashMap::default();
    let mut overflow = Vec::new();

    for diagnostic in diagnostics {
        let seen = count_by_code.entry(diagnostic.code).or_insert(0);
        *seen += 1;
        if *seen <= MAX_EXCERPTS_PER_CODE {
            text += &diagnostic.render_with_excerpt(renderer);
            text += "\n\n";
        } else {
            overflow.push(diagnostic);
        }
    }

    overflow.sort_by_key(|diagnostic| diagnostic.code);
    for same_code in overflow.chunk_by(|a, b| a.code == b.code) {
        text += &format!("{} more of `{}`:\n", same_code.len(), same_code[0].code());
        for diagnostic in same_code {
            text += &format!("  {diagnostic}\n");
        }
        text += "\n";
    }
    text
}

/// Replaces control characters with spaces, so that text from a schema cannot move the cursor or
/// colour the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

impl Severity {
    fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// The line on which a problem starts.
struct SourceExcerpt<'s> {
    line_number: usize,
    /// The line from its start to a little past the problem.
    text: &'s str,
    /// The bytes of `text` to underline.
    highlight: Range<usize>,
}

impl<'s> SourceExcerpt<'s> {
    fn of(location: &'s Location) -> Self {
        let text = &location.source.text;
        let start = text.floor_char_boundary(location.span.start as usize);
        let line = location.source.line_at(start);

        let cut = line.range.end.min(start + EXCERPT_CONTEXT_BYTES);
        let cut = text.floor_char_boundary(cut);
        let end = text.ceil_char_boundary(location.span.end as usize);
        let end = end.clamp(start, cut);

        let line_start = line.range.start;
        Self {
            line_number: line.number,
            text: &text[line_start..cut],
            highlight: start - line_start..end - line_start,
        }
    }

    /// Returns the text, cut to start only a little before the problem.
    fn text_around_highlight(&self) -> &'s str {
        let start = self.highlight.start.saturating_sub(EXCERPT_CONTEXT_BYTES);
        &self.text[self.text.floor_char_boundary(start)..]
    }
}

/// Adds the place of `location` and its line to `group`.
fn with_excerpt<'s>(group: Group<'s>, location: &'s Location) -> Group<'s> {
    let excerpt = SourceExcerpt::of(location);
    let name = &location.source.name;
    if excerpt.text.len() <= MAX_WHOLE_LINE_BYTES {
        let snippet = Snippet::source(excerpt.text)
            .line_start(excerpt.line_number)
            .path(name)
            .annotation(AnnotationKind::Primary.span(excerpt.highlight));
        return group.element(snippet);
    }

    // The renderer would go through all of a minified line, so it gets the column and only the end.
    let (line, column) = location.source.position(location.span.start as usize);
    let text = excerpt.text_around_highlight();
    let cut = excerpt.text.len() - text.len();
    let highlight = excerpt.highlight.start - cut..excerpt.highlight.end - cut;
    let snippet = Snippet::source(text)
        .line_start(line)
        .annotation(AnnotationKind::Primary.span(highlight));
    group
        .element(Origin::path(name).line(line).char_column(column))
        .element(snippet)
}

impl Diagnostic {
    /// Writes the diagnostic as rustc would, with the problem underlined in its line.
    fn render_with_excerpt(&self, renderer: &Renderer) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let title = level.primary_title(printable(&self.message));
        let mut group = Group::with_title(title.id(self.code()));

        if let Some(location) = &self.location {
            group = with_excerpt(group, location);
        }
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.message(printable(hint)));
        }
        renderer.render(&[group])
    }

    fn to_github_annotation(&self, folder: &Path) -> String {
        let level = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "notice",
        };

        let mut message = printable(&self.message);
        if let Some(hint) = &self.hint {
            message += "\n";
            message += &printable(hint);
        }
        github::github_annotation(level, folder, self.position(), self.code(), &message)
    }

    fn to_json(&self) -> serde_json::Value {
        let position = self.position();
        let excerpt = self.location.as_ref().map(SourceExcerpt::of);
        json!({
            "severity": self.severity.name(),
            "code": self.code(),
            "message": self.message,
            "file": position.map(|(file, _, _)| file),
            "line": position.map(|(_, line, _)| line),
            "column": position.map(|(_, _, column)| column),
            "excerpt": excerpt.map(|excerpt| excerpt.text_around_highlight()),
            "hint": self.hint,
        })
    }
}

/// Writes `file:line:column: severity[code]: message (hint)`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.location {
            write!(f, "{location}: ")?;
        }

        let severity = self.severity.name();
        let message = printable(&self.message);
        write!(f, "{severity}[{}]: {message}", self.code())?;

        if let Some(hint) = &self.hint {
            write!(f, " ({})", printable(hint))?;
        }
        Ok(())
    }
}
