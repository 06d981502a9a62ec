//! Pieces of Markdown that stand within a block.

use crate::labels::Labels;
use crate::markdown::{literal, sanitized};
use crate::model::{Custom, Lifecycle, Note};
use crate::util::text::code;

/// Everything is on one page, so a link needs only its anchor.
pub fn link(label: &str, href: &str) -> String {
    format!(
        "[{}](#{})",
        literal(label),
        href.rsplit('#').next().unwrap_or(href)
    )
}

pub fn prose(markdown: &str) -> String {
    sanitized(markdown).trim().to_owned()
}

pub fn attributes(custom: &Custom) -> impl Iterator<Item = String> {
    custom
        .attributes
        .iter()
        .map(|attribute| format!("{}: {}", literal(&attribute.name), code(&attribute.value)))
}

pub fn lifecycle(labels: &Labels, marks: &Lifecycle) -> Option<String> {
    let label = |key| literal(labels.get(key));
    let notes = [
        marks
            .deprecated
            .then(|| format!("**{}.**", label("deprecated"))),
        marks.deprecation.as_deref().map(prose),
        marks
            .deactivate_on
            .as_deref()
            .map(|date| format!("{} {}.", label("deactivate_on"), literal(date))),
        marks
            .stability
            .as_deref()
            .map(|stability| format!("{}: {}", label("stability"), code(stability))),
    ];
    notes
        .into_iter()
        .flatten()
        .reduce(|all, note| format!("{all} {note}"))
}

pub fn note(note: &Note) -> String {
    format!("{}: {}", note.subject, prose(&note.description))
}

/// An example as a code span.
pub fn one_line(example: &str) -> String {
    code(
        &example
            .lines()
            .map(str::trim_start)
            .collect::<Vec<_>>()
            .join(" "),
    )
}
