//! Diagnostics as text for people, editors and programs.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use rustc_hash::FxHashMap;
use serde_json::json;

use super::github::annotation;
use super::{Code, Diagnostic, Diagnostics, Location, Severity};
use crate::util::text::count;

/// How many problems of one kind get an excerpt; real sets repeat one mistake dozens of times.
const EXCERPTS_OF_A_KIND: usize = 5;
/// How many warnings, and how many notes, the brief format shows.
const BRIEF_OF_A_SEVERITY: usize = 3;
/// Bytes kept on each side of a place in a minified line.
const EXCERPT_REACH: usize = 160;

/// A way to print [`Diagnostics`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageFormat {
    /// Every problem: the first few of each kind with an excerpt, the rest on a line each.
    Human,
    /// Every error, the first few warnings and notes, and a count of the rest.
    Brief,
    /// A line each: `file:line:column: severity[code]: message`.
    Short,
    /// A JSON object a line.
    Json,
    /// The annotations of GitHub Actions.
    Github,
}

impl Diagnostics {
    /// The problems as text, with terminal colours if `color` is set. Empty when there are none.
    pub fn render(&self, format: MessageFormat, color: bool) -> String {
        match format {
            MessageFormat::Human => {
                let (problems, notes) = self
                    .list
                    .split_at(self.list.len() - self.count(Severity::Note));
                let (notes, summary) =
                    notes.split_at(notes.partition_point(|note| note.code != Code::UnreadKeywords));
                [problems, notes, summary]
                    .map(|list| human(list, color))
                    .concat()
            }
            MessageFormat::Brief => self
                .list
                .chunk_by(|a, b| a.severity == b.severity)
                .map(|list| brief(list, color))
                .collect(),
            MessageFormat::Short => self.iter().map(|found| format!("{found}\n")).collect(),
            MessageFormat::Github => self
                .iter()
                .map(|found| found.annotation(&self.folder))
                .collect(),
            MessageFormat::Json => self
                .iter()
                .map(|found| format!("{}\n", found.to_json()))
                .collect(),
        }
    }
}

/// The first few of `list`, which are all of one severity.
fn brief(list: &[Diagnostic], color: bool) -> String {
    let severity = list[0].severity;
    if severity == Severity::Error || list.len() <= BRIEF_OF_A_SEVERITY {
        return human(list, color);
    }
    let (shown, rest) = list.split_at(BRIEF_OF_A_SEVERITY);
    let rest = count(rest.len(), &format!("more {}", severity.name()));
    format!(
        "{}{rest} not shown: `docs check` lists them all\n",
        human(shown, color)
    )
}

fn human(list: &[Diagnostic], color: bool) -> String {
    let renderer = if color {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let mut seen = FxHashMap::default();
    let (mut text, mut repeats) = (String::new(), Vec::new());
    for found in list {
        let of_kind = seen.entry(found.code).or_insert(0);
        *of_kind += 1;
        if *of_kind <= EXCERPTS_OF_A_KIND {
            text += &found.with_excerpt(&renderer);
            text += "\n\n";
        } else {
            repeats.push(found);
        }
    }
    repeats.sort_by_key(|found| found.code);
    for kind in repeats.chunk_by(|a, b| a.code == b.code) {
        text += &format!("{} more of `{}`:\n", kind.len(), kind[0].code());
        text.extend(kind.iter().map(|found| format!("  {found}\n")));
        text += "\n";
    }
    text
}

/// Text from a schema must not move the cursor or colour the terminal.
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

impl Location {
    /// The number of the line, its text up to a little past the place, and the place within that text.
    fn line(&self) -> (usize, &str, Range<usize>) {
        let text = &self.source.text;
        let start = text.floor_char_boundary(self.span.start as usize);
        let (number, line) = self.source.line_at(start);
        let to = text.floor_char_boundary((start + EXCERPT_REACH).min(line.end));
        let end = text
            .ceil_char_boundary(self.span.end as usize)
            .clamp(start, to);
        (
            number,
            &text[line.start..to],
            start - line.start..end - line.start,
        )
    }

    fn excerpt(&self) -> &str {
        let (_, text, place) = self.line();
        &text[text.floor_char_boundary(place.start.saturating_sub(EXCERPT_REACH))..]
    }
}

impl Diagnostic {
    fn with_excerpt(&self, renderer: &Renderer) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(
            level
                .primary_title(printable(&self.message))
                .id(self.code()),
        );
        if let Some(location) = &self.location {
            let (number, text, place) = location.line();
            let mark = AnnotationKind::Primary.span(place);
            group = group.element(
                Snippet::source(text)
                    .line_start(number)
                    .path(&location.source.name)
                    .annotation(mark),
            );
        }
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.message(printable(hint)));
        }
        renderer.render(&[group])
    }

    fn annotation(&self, folder: &std::path::Path) -> String {
        let kind = if self.severity == Severity::Note {
            "notice"
        } else {
            self.severity.name()
        };
        let lines: Vec<_> = [Some(&self.message), self.hint.as_ref()]
            .into_iter()
            .flatten()
            .map(|line| printable(line))
            .collect();
        annotation(
            kind,
            folder,
            self.position(),
            self.code(),
            &lines.join("\n"),
        )
    }

    fn to_json(&self) -> serde_json::Value {
        let position = self.position();
        json!({
            "severity": self.severity.name(),
            "code": self.code(),
            "message": self.message,
            "file": position.map(|(file, _, _)| file),
            "line": position.map(|(_, line, _)| line),
            "column": position.map(|(_, _, column)| column),
            "excerpt": self.location.as_ref().map(Location::excerpt),
            "hint": self.hint,
        })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.location {
            write!(f, "{location}: ")?;
        }
        write!(
            f,
            "{}[{}]: {}",
            self.severity.name(),
            self.code(),
            printable(&self.message)
        )?;
        self.hint
            .as_ref()
            .map_or(Ok(()), |hint| write!(f, " ({})", printable(hint)))
    }
}
