//! Writes the pieces of Markdown that stand inside a block, such as links and list items.

use crate::labels::Labels;
use crate::markdown::{escape_markdown, sanitized};
use crate::model::{CustomKeywords, LifecycleStatus, Note};
use crate::util::text::code_span;

/// Returns a link to `href`. Everything is on one page, so the link keeps only the anchor.
pub fn link(label: &str, href: &str) -> String {
    let anchor = href.rsplit('#').next().unwrap_or(href);
    format!("[{}](#{anchor})", escape_markdown(label))
}

/// Returns an author's Markdown, sanitized and trimmed.
pub fn prose(markdown: &str) -> String {
    sanitized(markdown).trim().to_owned()
}

/// Returns a "name: `value`" line for each custom attribute.
pub fn attributes(custom: &CustomKeywords) -> impl Iterator<Item = String> {
    custom.attributes.iter().map(|attribute| {
        format!(
            "{}: {}",
            escape_markdown(&attribute.name),
            code_span(&attribute.value)
        )
    })
}

/// Returns the notices of deprecation and stability as one paragraph, or `None` if there are none.
pub fn lifecycle(labels: &Labels, status: &LifecycleStatus) -> Option<String> {
    let label = |key| escape_markdown(labels.get(key));

    let mut notices = Vec::new();
    if status.deprecated {
        notices.push(format!("**{}.**", label("deprecated")));
    }
    if let Some(explanation) = &status.deprecation {
        notices.push(prose(explanation));
    }
    if let Some(date) = &status.deactivate_on {
        notices.push(format!(
            "{} {}.",
            label("deactivate_on"),
            escape_markdown(date)
        ));
    }
    if let Some(stability) = &status.stability {
        notices.push(format!("{}: {}", label("stability"), code_span(stability)));
    }

    if notices.is_empty() {
        None
    } else {
        Some(notices.join(" "))
    }
}

/// Returns a line for each constraint, and then one for each note.
pub fn constraints_and_notes(constraints: &[String], notes: &[Note]) -> Vec<String> {
    let mut lines = constraints.to_vec();
    for note in notes {
        lines.push(format!("{}: {}", note.subject, prose(&note.description)));
    }
    lines
}
